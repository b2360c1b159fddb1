use std::fmt;
use std::time::Duration;

use crate::input::words::{join, show_duration};
use crate::input::{Explain, Problem};
use crate::link::{Line, LinkError};
use crate::modbus::{Exception, Request, Slave};

/// Why one try brought no usable reply. The later, the more it says about the cause.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    Silence,
    /// The adapter's echo, then silence.
    OnlyEcho,
    /// Bytes that make no frame.
    Garbled,
    /// A reply to an earlier request.
    Late,
    OtherSlave(Slave),
    Truncated,
    BadCrc,
    /// An intact frame with the wrong function, count or echoed fields.
    Mismatch,
    /// The line never went quiet, so nothing was sent.
    LineBusy,
}

impl Fault {
    pub fn is_silence(self) -> bool {
        matches!(self, Self::Silence | Self::OnlyEcho)
    }

    fn tally(self, count: usize, tries: usize, timeout: Duration) -> String {
        let share = format!("{count} of {tries}");
        match self {
            Self::Silence => format!(
                "no reply within {} to {share} requests",
                show_duration(timeout)
            ),
            Self::OnlyEcho => format!("only the adapter's echo and no reply to {share} requests"),
            Self::Garbled => format!("garbled bytes instead of {share} replies"),
            Self::Late => format!("a late reply to an earlier request on {share} tries"),
            Self::OtherSlave(other) => {
                format!("a frame from another slave (address {other}) on {share} tries")
            }
            Self::Truncated => format!("{share} replies cut short (incomplete frame)"),
            Self::BadCrc => format!("bad CRC on {share} replies"),
            Self::Mismatch => {
                format!("wrong register count or mismatched content in {share} replies")
            }
            Self::LineBusy => format!("the line never went quiet on {share} tries"),
        }
    }

    fn advice(self) -> &'static str {
        match self {
            Self::Silence | Self::OnlyEcho => "Check --slave, the baud rate and the A/B wiring.",
            Self::Garbled => {
                "Check the baud rate and parity, the termination, and that no two devices share the address."
            }
            Self::Late => "The device is slow: raise --timeout.",
            Self::OtherSlave(_) => "Check --slave, and that no other master is on the line.",
            Self::Truncated => "Check the wiring and the adapter's USB cable.",
            Self::BadCrc => {
                "Check the termination, shielding and parity, and that no two devices share the address."
            }
            Self::Mismatch => "Check --model, and that no other master is on the line.",
            Self::LineBusy => "Another master or noise fills the line; `kmb sniff` shows which.",
        }
    }
}

#[derive(Debug, Clone, thiserror::Error)]
pub enum BusError {
    Link(#[from] LinkError),
    NoReply {
        slave: Slave,
        /// One for each try.
        faults: Vec<Fault>,
        timeout: Duration,
        lines: Vec<Line>,
        other_framing: Option<String>,
    },
    Exception {
        slave: Slave,
        request: String,
        exception: Exception,
        remedy: String,
    },
    ReadOnly,
}

impl BusError {
    pub(super) fn exception(slave: Slave, request: &Request, exception: Exception) -> Self {
        Self::Exception {
            slave,
            request: request.to_string(),
            exception,
            remedy: exception.remedy().to_owned(),
        }
    }

    pub fn code(&self) -> Option<Exception> {
        match self {
            Self::Exception { exception, .. } => Some(*exception),
            _ => None,
        }
    }

    /// The most telling of the faults.
    pub fn fault(&self) -> Option<Fault> {
        match self {
            Self::NoReply { faults, .. } => faults.iter().copied().max(),
            _ => None,
        }
    }

    /// Whether the device gave no answer, by our timeout or by a gateway's.
    pub fn is_unanswered(&self) -> bool {
        self.fault().is_some() || self.code().is_some_and(Exception::is_from_gateway)
    }
}

impl Explain for BusError {
    fn problem(&self) -> Problem {
        match self {
            Self::Link(error) => error.problem(),
            Self::ReadOnly => Problem::new(
                "refused to write: kmb is read-only here",
                "Drop --read-only, KMB_READ_ONLY or the profile's read_only to allow writes.",
            ),
            Self::Exception {
                slave,
                request,
                exception,
                remedy,
            } => Problem::new(
                format!("slave {slave} answered \"{request}\" with {exception}"),
                remedy,
            ),
            Self::NoReply {
                slave,
                faults,
                timeout,
                lines,
                other_framing,
            } => {
                let mut sorted = faults.clone();
                sorted.sort_by(|a, b| b.cmp(a));
                let tallies = sorted
                    .chunk_by(|a, b| a == b)
                    .map(|same| same[0].tally(same.len(), faults.len(), *timeout));
                let at = if lines.is_empty() {
                    String::new()
                } else {
                    format!(" at {}", join(lines, " and "))
                };
                let cause = format!("slave {slave}{at}: {}", join(tallies, ", "));
                Problem::new(cause, self.fault().map_or("", Fault::advice))
                    .advise(other_framing.as_deref().unwrap_or_default())
                    .advise("`kmb doctor` looks for the cause.")
            }
        }
    }
}

impl fmt::Display for BusError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.problem().fmt(f)
    }
}
