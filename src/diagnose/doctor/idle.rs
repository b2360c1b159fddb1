//! Listens to the line before anything is sent.

use std::time::Duration;

use super::finding::{BIAS_ADVICE, Kind, ONE_MASTER_ADVICE};
use super::state::Doctor;
use crate::input::words::{counted, join};
use crate::link::LinkError;
use crate::modbus::split::{Piece, Splitter};

/// Long enough to drain what was queued before the port was opened.
const DRAIN: Duration = Duration::from_millis(20);
/// Long enough to hear a master that polls once a second.
const LISTEN: Duration = Duration::from_millis(1100);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum IdleLine {
    Quiet,
    Junk,
    OtherMaster,
}

impl Doctor<'_> {
    pub(super) async fn check_idle_line(&mut self) -> Result<IdleLine, LinkError> {
        self.bus.listen_for(DRAIN).await?;
        let heard = self.bus.listen_for(LISTEN).await?;
        if heard.is_empty() {
            self.tell_ok("the line is quiet when idle");
            return Ok(IdleLine::Quiet);
        }
        if let Some(addresses) = slaves_of_other_master(&heard) {
            let message = format!(
                "another master is talking on this line (to slave {}), so kmb sent nothing",
                join(addresses, ", ")
            );
            self.tell(Kind::OtherMaster, message, ONE_MASTER_ADVICE);
            return Ok(IdleLine::OtherMaster);
        }
        let count = counted(heard.len(), "junk byte");
        let fix = format!(
            "{BIAS_ADVICE} If they come in bursts, another master may be talking at another \
             baud rate."
        );
        self.tell_junk(
            heard,
            format!("{count} arrived while nobody was asked"),
            fix,
        );
        Ok(IdleLine::Junk)
    }
}

/// The addresses in these bytes, if they show a master at work.
fn slaves_of_other_master(heard: &[u8]) -> Option<Vec<u8>> {
    let mut splitter = Splitter::default();
    let mut pieces = splitter.push(heard);
    pieces.extend(splitter.flush());

    let mut has_request = false;
    let mut addresses = Vec::new();
    for piece in &pieces {
        if matches!(piece, Piece::Request(..)) {
            has_request = true;
        }
        if !matches!(piece, Piece::Damaged(_)) {
            addresses.push(piece.bytes()[0]);
        }
    }
    // One reply alone may be a late answer to an earlier command.
    if !has_request && addresses.len() <= 1 {
        return None;
    }
    addresses.sort_unstable();
    addresses.dedup();
    Some(addresses)
}
