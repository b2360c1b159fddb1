//! A serial port that is opened ahead of its use, so that a silence can pass during other work.

use tokio::time::Instant;

use super::line::Line;
use super::serial;
use super::stream::Link;

/// Nothing has been sent on it or taken from it.
pub struct EarlyLink {
    pub link: Link,
    pub opened: Instant,
}

impl EarlyLink {
    /// `None` if the port is busy or at fault. [`Link::open`] then waits for it, or says why not.
    pub fn open(path: &str, line: Line) -> Option<Self> {
        let Ok(Some(port)) = serial::open_if_free(path, line) else {
            return None;
        };
        Some(Self {
            link: Link::over_serial(port, path, line),
            opened: Instant::now(),
        })
    }
}
