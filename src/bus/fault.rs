//! The ways in which one try fails.

use std::time::Duration;

use crate::input::words::show_duration;
use crate::modbus::Slave;

/// An intact reply or exception that belongs to the request, or why there is none.
pub type Outcome = Result<Vec<u8>, Fault>;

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

    pub(super) fn tally(self, count: usize, tries: usize, timeout: Duration) -> String {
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

    pub(super) fn advice(self) -> &'static str {
        match self {
            Self::Silence | Self::OnlyEcho => "Check --slave, the baud rate and the A/B wiring.",
            Self::Garbled => {
                "Check the baud rate and parity, the termination, and that no two devices \
                 share the address."
            }
            Self::Late => "The device is slow: raise --timeout.",
            Self::OtherSlave(_) => "Check --slave, and that no other master is on the line.",
            Self::Truncated => "Check the wiring and the adapter's USB cable.",
            Self::BadCrc => {
                "Check the termination, shielding and parity, and that no two devices \
                 share the address."
            }
            Self::Mismatch => "Check --model, and that no other master is on the line.",
            Self::LineBusy => "Another master or noise fills the line; `kmb sniff` shows which.",
        }
    }
}
