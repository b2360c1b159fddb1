//! Writes that have been checked, and how far each has got.

use std::sync::Arc;

use crate::bus::BusError;
use crate::input::Problem;
use crate::map::{Effect, Point, Reading, Rule, Scope};
use crate::modbus::{Image, Request, Span};
use crate::value::Value;

#[derive(Debug, Clone)]
pub struct Change {
    pub old: Reading,
    pub new: Value,
    /// What the last read-back gave.
    pub found: Option<Reading>,
}

impl Change {
    pub fn new(old: Reading, new: Value) -> Self {
        Self {
            old,
            new,
            found: None,
        }
    }

    pub fn point(&self) -> &Arc<Point> {
        &self.old.point
    }

    pub fn is_confirmed(&self) -> bool {
        match &self.found {
            Some(found) => found.value() == Some(&self.new),
            None => false,
        }
    }
}

/// What shows that a key has worked, where that is not one point taking one value.
#[derive(Debug, Clone)]
pub struct Sign {
    pub(super) effect: Effect,
    /// As read just before the key was sent.
    pub(super) before: Image,
    /// What the last read-back gave, as in `mode is off`.
    pub found: Option<String>,
}

impl Sign {
    pub fn new(effect: Effect) -> Self {
        Self {
            effect,
            before: Image::default(),
            found: None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    NotSent,
    /// The controller answered with an exception which proves that nothing happened.
    Rejected,
    /// Sent, with no acknowledgement.
    InDoubt,
    Acknowledged,
    Confirmed,
}

/// What a step's frames rest on. A person at the panel can change it between any two frames.
#[derive(Debug, Clone)]
pub enum Premise {
    None,
    /// The frames carry other settings along, or rules tie them to other settings.
    Settings {
        span: Span,
        rules: Vec<Rule>,
    },
    /// The key is right only in this state.
    State(Vec<Reading>),
}

/// One write. Once it has begun, all its frames go out, whatever signal comes.
#[derive(Debug, Clone)]
pub struct Step {
    /// One frame, or one for each word where the controller takes them singly.
    pub requests: Vec<Request>,
    /// The values that a read-back should show. Empty for most keys.
    pub changes: Vec<Change>,
    /// Dropped when the key is sent, if nothing could tell whether it worked.
    pub sign: Option<Sign>,
    /// It is safe only once the steps before it have taken effect.
    pub waits: bool,
    pub progress: Progress,
    /// What came in place of an acknowledgement.
    pub failure: Option<BusError>,
    pub(in crate::device) premise: Premise,
}

impl Step {
    pub(in crate::device) fn new(requests: Vec<Request>, changes: Vec<Change>) -> Self {
        Self {
            requests,
            changes,
            sign: None,
            waits: false,
            progress: Progress::NotSent,
            failure: None,
            premise: Premise::None,
        }
    }

    pub fn can_be_confirmed(&self) -> bool {
        !self.changes.is_empty() || self.sign.is_some()
    }

    pub fn may_have_written(&self) -> bool {
        !matches!(self.progress, Progress::NotSent | Progress::Rejected)
    }

    /// Whether it was sent, and has yet to show.
    pub fn is_unsettled(&self) -> bool {
        self.can_be_confirmed()
            && matches!(self.progress, Progress::InDoubt | Progress::Acknowledged)
    }
}

/// Checked writes, in a safe order. Nothing has been sent yet.
#[derive(Debug, Clone)]
pub struct Plan {
    pub scope: Scope,
    pub steps: Vec<Step>,
    /// Points that already have the wanted value.
    pub unchanged: Vec<Reading>,
    /// After a failure: the states of the panel that may explain it.
    pub obstacles: Vec<Problem>,
}

impl Plan {
    pub(in crate::device) fn new(scope: Scope, steps: Vec<Step>, unchanged: Vec<Reading>) -> Self {
        Self {
            scope,
            steps,
            unchanged,
            obstacles: Vec::new(),
        }
    }

    pub fn may_have_written(&self) -> bool {
        self.steps.iter().any(Step::may_have_written)
    }
}
