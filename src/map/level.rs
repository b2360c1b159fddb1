//! How grave an alarm is.

use std::str::FromStr;

use crate::input::{Invalid, words};

/// An alarm's level, gravest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Shutdown,
    /// The breaker opens, and the engine cools down and stops.
    TripStop,
    /// The breaker opens and the engine runs on.
    Trip,
    Warning,
}

impl Level {
    pub const ALL: [Self; 4] = [Self::Shutdown, Self::TripStop, Self::Trip, Self::Warning];

    pub fn name(self) -> &'static str {
        match self {
            Self::Shutdown => "shutdown",
            Self::TripStop => "trip_stop",
            Self::Trip => "trip",
            Self::Warning => "warning",
        }
    }
}

impl FromStr for Level {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        words::one_of(
            "an alarm level",
            text,
            &Self::ALL.map(|level| (level.name(), level)),
        )
    }
}
