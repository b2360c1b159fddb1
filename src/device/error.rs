//! Why a job on a controller failed.

use crate::bus::BusError;
use crate::input::{Explain, Invalid, Problem};

#[derive(Debug, Clone, thiserror::Error)]
pub enum DeviceError {
    #[error(transparent)]
    Bus(#[from] BusError),
    #[error(transparent)]
    Invalid(#[from] Invalid),
    /// kmb declined, and nothing was written.
    #[error("{0}")]
    Refused(Problem),
    /// Something may have been written.
    #[error("{0}")]
    Unconfirmed(Problem),
}

impl Explain for DeviceError {
    fn problem(&self) -> Problem {
        match self {
            Self::Bus(error) => error.problem(),
            Self::Invalid(error) => error.problem(),
            Self::Refused(problem) | Self::Unconfirmed(problem) => problem.clone(),
        }
    }
}
