//! A model that the user named. A built-in one is loaded only when it is first needed.

use std::sync::{Arc, OnceLock};

use crate::input::Invalid;
use crate::map::{Model, catalogue};

#[derive(Clone)]
pub enum NamedModel {
    BuiltIn {
        id: &'static str,
        loaded: OnceLock<Arc<Model>>,
    },
    /// It is read at once, since it may have mistakes.
    UsersMap(Arc<Model>),
}

impl NamedModel {
    pub fn built_in(word: &str) -> Result<Self, Invalid> {
        Ok(Self::BuiltIn {
            id: catalogue::find_id(word)?,
            loaded: OnceLock::new(),
        })
    }

    pub fn load(&self) -> &Arc<Model> {
        match self {
            Self::BuiltIn { id, loaded } => loaded.get_or_init(|| catalogue::model(id)),
            Self::UsersMap(model) => model,
        }
    }

    pub fn is_loaded(&self) -> bool {
        match self {
            Self::BuiltIn { loaded, .. } => loaded.get().is_some(),
            Self::UsersMap(_) => true,
        }
    }
}
