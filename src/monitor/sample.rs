//! What a poller hands to its logs, exporters and dashboard.

use jiff::ZonedDateTime;

use crate::bus::Counters;
use crate::device::{DeviceError, Identity, Snapshot};
use crate::modbus::Slave;

/// One slave in one cycle. Nothing in it is carried over from an earlier cycle.
#[derive(Debug, Clone)]
pub struct Sample {
    pub slave: Slave,
    pub time: ZonedDateTime,
    /// `None` while its model is unknown.
    pub snapshot: Option<Snapshot>,
    pub identity: Option<Identity>,
    /// Why all or some of it is unread.
    pub trouble: Option<DeviceError>,
    pub counters: Counters,
}

impl Sample {
    pub fn is_up(&self) -> bool {
        match &self.snapshot {
            Some(snapshot) => snapshot.has_any_value() || self.trouble.is_none(),
            None => false,
        }
    }
}

/// One round of all the slaves.
#[derive(Debug, Clone, Default)]
pub struct Cycle {
    pub samples: Vec<Sample>,
    /// What began or ended in this cycle, to be said once.
    pub notices: Vec<String>,
}
