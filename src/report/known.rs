//! What the maps can add to a log, which names its model and its points and little else.

use std::sync::Arc;

use crate::map::{Model, Point, catalogue};

pub enum Known {
    Model(Arc<Model>),
    /// The log was made by a user's map that is not at hand. Names mean the same on every model,
    /// so the built-in ones stand in for it.
    Vocabulary(Vec<Arc<Model>>),
}

impl Known {
    pub fn find(id: &str, given: Option<&Arc<Model>>) -> Self {
        if let Some(model) = given
            && model.id.eq_ignore_ascii_case(id)
        {
            return Self::Model(model.clone());
        }
        match catalogue::saved_as(id) {
            Some(model) => Self::Model(model),
            None => Self::Vocabulary(catalogue::all().collect()),
        }
    }

    pub fn model(&self) -> Option<&Arc<Model>> {
        match self {
            Self::Model(model) => Some(model),
            Self::Vocabulary(_) => None,
        }
    }

    /// The point of this name in each model that may speak for the log.
    pub fn points(&self, name: &str) -> Vec<Arc<Point>> {
        let models = match self {
            Self::Model(model) => std::slice::from_ref(model),
            Self::Vocabulary(models) => models,
        };
        let mut points = Vec::new();
        for model in models {
            let unnamed = model.unnamed_alarms.iter().find(|bit| bit.name == name);
            points.extend(model.point(name).or(unnamed).cloned());
        }
        points
    }
}
