//! Exit codes, which are also the codes in JSON errors.

use crate::bus::BusError;
use crate::device::DeviceError;
use crate::input::{FileError, Invalid};
use crate::link::LinkError;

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

    /// The code for an error of any layer. One that no layer owns is a local failure.
    pub fn of(error: &(dyn std::error::Error + 'static)) -> Option<Self> {
        if error.is::<Invalid>() || error.is::<FileError>() {
            Some(Self::BadInput)
        } else if error.is::<LinkError>() {
            Some(Self::NoLink)
        } else {
            error
                .downcast_ref()
                .map(Self::of_device)
                .or_else(|| error.downcast_ref().map(Self::of_bus))
        }
    }

    pub fn of_device(error: &DeviceError) -> Self {
        match error {
            DeviceError::Bus(error) => Self::of_bus(error),
            DeviceError::Invalid(_) => Self::BadInput,
            DeviceError::Refused(_) => Self::Refused,
            DeviceError::Unconfirmed(_) => Self::Unconfirmed,
        }
    }

    fn of_bus(error: &BusError) -> Self {
        match error {
            BusError::Link(_) => Self::NoLink,
            BusError::NoReply { .. } => Self::NoReply,
            BusError::Exception { .. } => Self::Exception,
            BusError::ReadOnly => Self::Refused,
        }
    }
}
