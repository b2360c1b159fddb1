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
    Heartbeat,
    Registration,
    WrongHeader,
    /// Something comes back, and its bytes prove no cause.
    UnusableReply,
    ReadLimit,
    ReadFails,
    OutOfTime,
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

    /// For the verdict, which follows the finding and need not repeat it.
    pub fn title(self) -> &'static str {
        match self {
            Self::Ok => "no fault found",
            Self::NoAdapter => "no usable adapter",
            Self::NoPermission => "no permission for the port",
            Self::PortBusy => "the port is in use",
            Self::NoConnection => "no connection to the gateway",
            Self::OtherMaster => "another master on the line",
            Self::Echo => "an adapter that echoes",
            Self::Junk => "junk on the line",
            Self::Silence => "silence",
            Self::WrongLineSettings => "wrong line settings",
            Self::WrongAddress => "wrong address",
            Self::DuplicateAddress => "most likely a duplicate address",
            Self::NoisyLine => "noisy line",
            Self::NeedsPause => "the device needs a pause",
            Self::SlowDevice => "slow device",
            Self::ControllerLinkDown => "the module answers, but not for its controller",
            Self::WrongModel => "wrong model",
            Self::UnknownModel => "unknown model",
            Self::RemoteControlOff => "remote control is off",
            Self::Heartbeat => "a gateway's heartbeat",
            Self::Registration => "a gateway's registration packet",
            Self::WrongHeader => "the gateway sends wrong headers",
            Self::UnusableReply => "what comes back is no usable reply",
            Self::ReadLimit => "a limit on the length of reads",
            Self::ReadFails => "some values can't be read",
            Self::OutOfTime => "not all checks were made",
        }
    }

    fn severity(self) -> Severity {
        match self {
            Self::Ok => Severity::Ok,
            Self::Echo
            | Self::UnknownModel
            | Self::RemoteControlOff
            | Self::Heartbeat
            | Self::Registration
            | Self::ReadLimit => Severity::Note,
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
