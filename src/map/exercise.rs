//! How a model is started for a test run, and what to watch meanwhile.

use std::sync::Arc;

use super::mode::Mode;
use super::point::{Point, Sign};
use super::reading::{Answer, Reading};

#[derive(Debug, Clone, Default)]
pub struct Exercise {
    /// `None` for a model with no safe way.
    pub start: Option<Start>,
    /// Why it has none, as a clause.
    pub refusal: Option<String>,
    /// The set is needed in earnest: the mains have failed, or a start signal is on.
    pub called: Signs,
    /// Each shows live mains. One that held at the start and then ends is a mains failure.
    pub mains_live: Signs,
    /// A start is under way. The starter may be turning the engine, but it does not run yet.
    pub starting: Signs,
    /// The controller is stopping the engine because it was told to, and not for a fault.
    pub stopping: Signs,
    pub figures: Vec<Figures>,
}

#[derive(Debug, Clone)]
pub struct Start {
    pub mode: Mode,
    /// Pressed once the mode shows.
    pub key: Option<Arc<Point>>,
    /// Pressed in its place for a test on load.
    pub key_on_load: Option<Arc<Point>>,
    pub load: Load,
}

/// Whether the controller moves the load to the generator during the test.
#[derive(Debug, Clone)]
pub enum Load {
    /// It works no transfer switch.
    NoSwitch,
    Stays,
    /// It does if this setting is on.
    BySetting(Arc<Point>),
    /// The manual does not say.
    Unknown,
}

/// Live values that are shown together.
#[derive(Debug, Clone)]
pub struct Figures {
    pub title: String,
    pub points: Vec<Arc<Point>>,
}

/// Signs of which any one is enough.
#[derive(Debug, Clone, Default)]
pub struct Signs(pub Vec<Sign>);

impl Signs {
    /// The readings that show it.
    pub fn shown_by<'a>(&self, readings: &'a [Reading]) -> Vec<&'a Reading> {
        let mut showing = Vec::new();
        for sign in &self.0 {
            if let Some(reading) = readings.iter().find(|it| it.point.name == sign.point.name)
                && sign.answer_from(reading) == Answer::Yes
            {
                showing.push(reading);
            }
        }
        showing
    }
}

impl Exercise {
    /// The points that its signs rest on.
    pub fn watched(&self) -> Vec<Arc<Point>> {
        let mut points = Vec::new();
        for signs in [
            &self.called,
            &self.mains_live,
            &self.starting,
            &self.stopping,
        ] {
            points.extend(signs.0.iter().map(|sign| sign.point.clone()));
        }
        points
    }
}
