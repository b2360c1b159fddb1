//! How a test run ended.

use std::time::Duration;

use crate::input::Problem;

/// Why the run ended.
#[derive(Debug, Clone, PartialEq)]
pub enum Reason {
    TimeUp,
    /// It was not running within this limit.
    NoStart(Duration),
    /// A write that was to start it failed, or is in doubt.
    StartFailed(Problem),
    /// With no alarm to say why.
    EngineStopped,
    /// The mains failed or a start signal came, as this reading shows.
    Needed(String),
    /// A protection opened the breaker, and left the engine running.
    Trip(String),
    Signal,
    OutputClosed,
    /// The log, the audit file or the output could not be written.
    LocalFailure(Problem),
    /// This computer slept, or its clock was set forward.
    Slept,
    /// Someone else selected this mode.
    ModeChanged(String),
    /// Someone else stopped the engine or started it again, as this reading shows.
    Handled(String),
    Shutdown(String),
}

impl Reason {
    /// After these, kmb writes nothing more.
    pub fn forbids_writing(&self) -> bool {
        matches!(
            self,
            Self::ModeChanged(_) | Self::Handled(_) | Self::Shutdown(_)
        )
    }
}

/// How the set was left.
#[derive(Debug, Clone, PartialEq)]
pub enum Afterwards {
    /// In AUTO, and stopped.
    AtRest,
    /// In AUTO, and needed by the controller.
    InService,
    /// In AUTO, and still running when kmb stopped watching.
    StillRunning,
    /// In AUTO, but the link was lost during the cool-down.
    OutOfSight,
    /// kmb left it to a person or a protection.
    LeftAlone(Reason),
    /// kmb tried, and could not.
    NotBack(Problem),
}

impl Afterwards {
    pub fn is_back(&self) -> bool {
        !matches!(self, Self::LeftAlone(_) | Self::NotBack(_))
    }
}

#[derive(Debug, Clone)]
pub struct Ending {
    pub reason: Reason,
    pub afterwards: Afterwards,
    /// The mode that was last read.
    pub mode: String,
    pub time_to_start: Option<Duration>,
    /// From the first reading that showed it running to the last, before the return.
    pub ran: Duration,
    /// How much of that passed with no readings.
    pub unseen: Duration,
    /// Whether the generator carried the load at some time. `None` if the model can't tell.
    pub was_on_load: Option<bool>,
}
