use serde::Serialize;

use crate::link::LinkError;

pub const BIAS_ADVICE: &str = "The idle line floats or reflects: fit 120 Ω termination at both ends and bias resistors at one, and connect the signal ground.";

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
        let severity = match kind {
            Kind::Ok => Severity::Ok,
            Kind::Echo | Kind::UnknownModel | Kind::RemoteControlOff => Severity::Note,
            _ => Severity::Fault,
        };
        Self {
            kind,
            severity,
            message: message.into(),
            fix: Some(fix.into()).filter(|fix| !fix.is_empty()),
        }
    }

    /// From an error whose first line is the cause, and whose others are the advice.
    pub fn of_error(kind: Kind, error: &impl ToString) -> Self {
        let text = error.to_string();
        let (cause, advice) = text.split_once('\n').unwrap_or((&text, ""));
        Self::new(kind, cause.trim_end_matches('.'), advice)
    }

    pub fn of_link(error: &LinkError) -> Self {
        let kind = match error {
            LinkError::NoPermission { .. } => Kind::NoPermission,
            LinkError::Busy { .. } => Kind::PortBusy,
            LinkError::Unreachable { .. } | LinkError::Closed { .. } => Kind::NoConnection,
            _ => Kind::NoAdapter,
        };
        Self::of_error(kind, error)
    }
}
