//! Exit codes, which are also the codes in JSON errors.

use crate::bus::BusError;
use crate::device::DeviceError;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    /// It ran, and the answer is no.
    No = 1,
    BadInput = 2,
    NoLink = 3,
    NoReply = 4,
    Exception = 5,
    Refused = 6,
    Unconfirmed = 7,
    LocalFailure = 8,
    Interrupted = 130,
}

impl Exit {
    pub fn no_if(is_no: bool) -> Self {
        if is_no { Self::No } else { Self::Done }
    }

    pub fn of_device(error: &DeviceError) -> Self {
        match error {
            DeviceError::Bus(error) => Self::of_bus(error),
            DeviceError::Invalid(_) => Self::BadInput,
            DeviceError::Refused(_) => Self::Refused,
            DeviceError::Unconfirmed(_) => Self::Unconfirmed,
        }
    }

    pub fn of_bus(error: &BusError) -> Self {
        match error {
            BusError::Link(_) | BusError::LostBeforeWrite(_) => Self::NoLink,
            BusError::NoReply { .. } | BusError::Untrusted(_) => Self::NoReply,
            BusError::Exception { .. } => Self::Exception,
            BusError::ReadOnly | BusError::WriteRefused(_) => Self::Refused,
        }
    }
}
