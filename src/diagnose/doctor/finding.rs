//! One thing that the doctor found.

use serde::Serialize;

use crate::input::{Explain, Problem};
use crate::link::LinkError;

pub const BIAS_ADVICE: &str = "The idle line floats or reflects: fit 120 Ω termination at both \
    ends and bias resistors at one, and connect the signal ground.";

pub const ONE_MASTER_ADVICE: &str = "A line can have one master. Stop or unplug the other (a PLC, \
    HMI or gateway), or watch it with `kmb sniff`.";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Ok,
    NoAdapter,
    NoPermission,
    PortBusy,
    NoConnection,
    OtherMaster,
    Echo,
    Junk,
    Silence,
    WrongLineSettings,
    WrongAddress,
    DuplicateAddress,
    NoisyLine,
    NeedsPause,
    SlowDevice,
    ControllerLinkDown,
    WrongModel,
    UnknownModel,
    RemoteControlOff,
}

impl Kind {
    pub(super) fn of_link(error: &LinkError) -> Self {
        match error {
            LinkError::NoPermission { .. } => Self::NoPermission,
            LinkError::Busy { .. } => Self::PortBusy,
            LinkError::Unreachable { .. } | LinkError::Closed { .. } => Self::NoConnection,
            _ => Self::NoAdapter,
        }
    }

    fn severity(self) -> Severity {
        match self {
            Self::Ok => Severity::Ok,
            Self::Echo | Self::UnknownModel | Self::RemoteControlOff => Severity::Note,
            _ => Severity::Fault,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Ok,
    /// Worth knowing, but readings work.
    Note,
    Fault,
}

#[derive(Debug, Clone, Serialize)]
pub struct Finding {
    pub kind: Kind,
    pub severity: Severity,
    pub message: String,
    pub fix: Option<String>,
}

impl Finding {
    pub fn new(kind: Kind, message: impl Into<String>, fix: impl Into<String>) -> Self {
        Self::of_problem(kind, Problem::new(message, fix))
    }

    /// A check that passed.
    pub fn ok(message: impl Into<String>) -> Self {
        Self::of_problem(Kind::Ok, Problem::without_advice(message))
    }

    pub fn of_problem(kind: Kind, problem: Problem) -> Self {
        Self {
            kind,
            severity: kind.severity(),
            message: problem.cause,
            fix: problem.advice.filter(|advice| !advice.is_empty()),
        }
    }

    pub fn of_link(error: &LinkError) -> Self {
        Self::of_problem(Kind::of_link(error), error.problem())
    }
}
