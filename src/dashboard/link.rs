//! How well a slave is being read.

use crate::bus::BusError;
use crate::device::DeviceError;
use crate::monitor::Sample;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Link {
    Up,
    PartlyUnread,
    /// Something answers, but kmb has no values: another model, perhaps, or only exceptions.
    Unread,
    /// The port is lost, or no valid reply comes.
    Down,
}

impl Link {
    pub fn of(sample: &Sample) -> Self {
        match &sample.trouble {
            None => Self::Up,
            Some(_) if sample.is_up() => Self::PartlyUnread,
            Some(DeviceError::Bus(BusError::Link(_))) => Self::Down,
            Some(DeviceError::Bus(error)) if error.is_unanswered() => Self::Down,
            Some(_) => Self::Unread,
        }
    }

    pub fn brings_values(self) -> bool {
        matches!(self, Self::Up | Self::PartlyUnread)
    }
}
