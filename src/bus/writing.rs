//! What the bus remembers about a command that writes.

use tokio::time::Instant;

use crate::link::WriteLock;
use crate::modbus::Slave;

/// A listen that found nobody but the slave on the line.
pub struct LineCheck {
    pub slave: Slave,
    pub time: Instant,
}

#[derive(Default)]
pub struct Writing {
    pub is_intended: bool,
    /// How many writes have gone out.
    pub sent: u64,
    pub lock: Option<WriteLock>,
    pub last_check: Option<LineCheck>,
    pub has_read_since_check: bool,
}

impl Writing {
    pub fn is_being_prepared(&self) -> bool {
        self.is_intended && !self.has_begun()
    }

    /// From then on, kmb can't say that nothing was written.
    pub fn has_begun(&self) -> bool {
        self.sent > 0
    }
}
