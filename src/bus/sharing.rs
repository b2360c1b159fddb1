//! A poller offers its serial port to other programs between any two tries.
//!
//! Closing hands the unanswered requests on, and reopening takes over those of whoever came
//! between, so neither side takes the other's late reply for its own answer.

use std::time::Duration;

use tokio::time::sleep;

use super::state::Bus;
use crate::link::{LinkError, Priority};

/// A hold, with the try that ends it, stays below the 5 s that a command waits for the port.
const LONGEST_HOLD_WITH_TRY: Duration = Duration::from_secs(4);
/// A try begins only this long after the port was opened.
const LONGEST_HOLD: Duration = Duration::from_secs(2);
/// However long the timeout, prompt replies don't each cost a reopening.
const SHORTEST_HOLD: Duration = Duration::from_millis(250);

impl Bus {
    /// Lets other programs in between tries from now on. A bus that may write never does, since
    /// its checks would no longer hold.
    pub fn share_port(&mut self) {
        self.is_shared = true;
    }

    /// For how long other programs have had no chance at the port.
    pub fn held_for(&mut self) -> Duration {
        match self.connection() {
            Ok(connection) => connection.opened.elapsed(),
            Err(_) => Duration::ZERO,
        }
    }

    /// Gives others a turn if the last try went unanswered, or the next could make the hold long.
    pub(super) async fn offer_port(&mut self, timeout: Duration) -> Result<(), LinkError> {
        if !self.is_shared || !self.options.read_only {
            return Ok(());
        }
        let limit = LONGEST_HOLD_WITH_TRY
            .saturating_sub(timeout)
            .clamp(SHORTEST_HOLD, LONGEST_HOLD);
        if !self.connection()?.has_timed_out && self.held_for() <= limit {
            return Ok(());
        }
        self.overhear_waiting()?;
        // A reply too many from one of these must still spoil what it has answered.
        let asked = std::mem::take(&mut self.connection()?.asked);
        self.close();
        sleep(Priority::HANDOVER_PAUSE).await;
        self.open(Priority::Low).await?;
        self.connection()?.asked = asked;
        // A late reply that came meanwhile is no rival of the next one.
        self.discard_backlog()
    }
}
