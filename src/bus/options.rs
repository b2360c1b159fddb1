//! What a caller chooses about a bus.

use std::time::Duration;

/// How long one call waits, and how often it asks.
#[derive(Debug, Clone, Copy)]
pub struct Patience {
    /// Time to a reply's first byte.
    pub timeout: Duration,
    /// Extra tries of a read. A write is sent once.
    pub retries: u8,
    /// The least silence before a request.
    pub gap: Duration,
    /// Whether the last try is left to the caller, if all before it met silence.
    pub spares_last_try: bool,
}

impl Patience {
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    pub fn with_retries(self, retries: u8) -> Self {
        Self { retries, ..self }
    }

    pub fn sparing_last_try(self) -> Self {
        Self {
            spares_last_try: true,
            ..self
        }
    }

    /// The same, with no second try.
    pub fn once(self) -> Self {
        self.with_retries(0)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Options {
    /// What the user chose. A caller that needs another passes its own.
    pub patience: Patience,
    /// How long to wait for a busy port.
    pub wait: Duration,
    /// Whether the adapter hears itself, if the user says.
    pub echo: Option<bool>,
    pub read_only: bool,
}

impl Default for Options {
    fn default() -> Self {
        let patience = Patience {
            timeout: Duration::from_secs(1),
            retries: 2,
            gap: Duration::ZERO,
            spares_last_try: false,
        };
        Self {
            patience,
            wait: Duration::from_secs(5),
            echo: None,
            read_only: false,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Sent,
    Received,
}

/// Told of all bytes on the line, with their meaning.
pub type Tracer = fn(Direction, &[u8], &str);
