//! A delay that runs for as long as its condition holds.

use std::time::Duration;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Timer {
    #[default]
    Idle,
    Until(Duration),
    Done,
}

impl Timer {
    /// Whether the condition has now held for the whole delay.
    pub fn run(&mut self, condition: bool, delay: Duration, now: Duration) -> bool {
        if !condition {
            *self = Self::Idle;
            return false;
        }
        if *self == Self::Idle {
            *self = Self::Until(now + delay);
        }
        if let Self::Until(end) = *self
            && end <= now
        {
            *self = Self::Done;
        }
        *self == Self::Done
    }

    /// When it will run out, if it is running.
    pub fn end(self) -> Option<Duration> {
        match self {
            Self::Until(end) => Some(end),
            _ => None,
        }
    }
}
