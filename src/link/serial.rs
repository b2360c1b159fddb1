//! Opening a serial port, and taking turns with other programs.
//!
//! kmb takes only the port's own exclusive lock, so nothing is left behind by a crash.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::path::Path;
use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::error::LinkError;
use super::holders::{Process, holders};
use super::line::Line;
use super::uucp;
#[cfg(unix)]
pub use unix::SerialPort;
#[cfg(windows)]
pub use windows::SerialPort;

/// How hard to compete for a busy port.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Priority {
    /// A one-shot command tries often, so that it fits into a poller's pause.
    High,
    /// A poller tries rarely, so that waiting commands go first.
    Low,
}

impl Priority {
    /// A pause that is long enough for a waiter of high priority to get the port.
    pub const HANDOVER_PAUSE: Duration = Duration::from_millis(20);

    fn retry_after(self) -> Duration {
        // Processes that retried in step would keep losing to the same rival.
        let spread = Duration::from_micros(u64::from(std::process::id() % 16) * 250);
        match self {
            Self::High => spread + Duration::from_millis(4),
            Self::Low => spread + Duration::from_millis(45),
        }
    }
}

fn lock_owner(path: &str) -> Option<Process> {
    uucp::owner(Path::new(uucp::FOLDER), path)
}

/// `None` while another program has the port.
pub fn open_if_free(path: &str, line: Line) -> Result<Option<SerialPort>, LinkError> {
    if lock_owner(path).is_some() {
        return Ok(None);
    }
    SerialPort::try_open(path, line)
}

pub async fn open(
    path: &str,
    line: Line,
    wait: Duration,
    priority: Priority,
) -> Result<SerialPort, LinkError> {
    let deadline = Instant::now() + wait;
    loop {
        if let Some(port) = open_if_free(path, line)? {
            return Ok(port);
        }
        if Instant::now() >= deadline {
            let holders = match lock_owner(path) {
                Some(owner) => vec![owner],
                None => holders(path),
            };
            return Err(LinkError::Busy {
                port: path.to_owned(),
                waited: wait,
                holders,
            });
        }
        sleep(priority.retry_after()).await;
    }
}
