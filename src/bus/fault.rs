//! The ways in which one try fails.

use std::fmt;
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
    /// The gateway closed the connection, with the request sent and no reply.
    HungUp,
    /// Bytes that make no frame.
    Garbled,
    /// Bytes that make no Modbus TCP message.
    NotModbusTcp,
    /// A reply to an earlier request.
    Late,
    OtherSlave(Slave),
    Truncated,
    BadCrc,
    /// An intact frame with the wrong function, count or echoed fields.
    Mismatch,
    Header(WrongHeader),
    /// The line never went quiet, so nothing was sent.
    LineBusy,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum HeaderField {
    Transaction,
    Unit,
    Protocol,
    Length,
}

/// A field of a Modbus TCP header that does not fit the reply behind it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct WrongHeader {
    field: HeaderField,
    found: u16,
    expected: u16,
}

impl WrongHeader {
    pub(super) fn new(field: HeaderField, found: u16, expected: u16) -> Self {
        Self {
            field,
            found,
            expected,
        }
    }

    /// A gateway may pass on a late reply from an earlier slave under the present transaction.
    pub fn may_be_another_slaves(self) -> bool {
        self.field == HeaderField::Unit
    }
}

impl fmt::Display for WrongHeader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = match self.field {
            HeaderField::Transaction => "transaction id",
            HeaderField::Unit => "unit id",
            HeaderField::Protocol => "protocol id",
            HeaderField::Length => "length",
        };
        write!(
            f,
            "its {field} is {} and should be {}",
            self.found, self.expected
        )
    }
}

impl Fault {
    /// A header field that is wrong on every try has other values each time.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Header(one), Self::Header(other)) => one.field == other.field,
            _ => self == other,
        }
    }

    pub fn is_silence(self) -> bool {
        matches!(self, Self::Silence | Self::OnlyEcho | Self::HungUp)
    }

    pub(super) fn tally(self, count: usize, tries: usize, timeout: Duration) -> String {
        let share = format!("{count} of {tries}");
        match self {
            Self::Silence => format!(
                "no reply within {} to {share} requests",
                show_duration(timeout)
            ),
            Self::OnlyEcho => format!("only the adapter's echo and no reply to {share} requests"),
            Self::HungUp => format!("the gateway closed the connection after {share} requests"),
            Self::NotModbusTcp => {
                format!("bytes that are not Modbus TCP instead of {share} replies")
            }
            Self::Header(wrong) => format!("a wrong Modbus TCP header on {share} replies: {wrong}"),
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

    /// Behind a gateway, silence may as well be the gateway's as the device's.
    pub(super) fn advice_behind_gateway(self) -> &'static str {
        match self {
            Self::Silence | Self::OnlyEcho => {
                "The gateway takes the connection but passes on no reply. It may have hung, or be \
                 serving another client. Otherwise check --slave, the controller's power, and the \
                 gateway's baud rate and parity."
            }
            Self::Truncated => "Check the gateway's packing time and length, and the network.",
            _ => self.advice(),
        }
    }

    pub(super) fn advice(self) -> &'static str {
        match self {
            Self::Silence | Self::OnlyEcho => "Check --slave, the baud rate and the A/B wiring.",
            Self::Garbled => {
                "Check the baud rate and parity, the termination, and that no two devices \
                 share the address."
            }
            Self::HungUp => {
                "The gateway may have restarted, or may close a connection that brings no reply."
            }
            Self::NotModbusTcp => "Check the gateway's TCP port and its working mode.",
            Self::Header(_) => {
                "The gateway makes that header, and kmb takes no value from behind a wrong one. \
                 Update the gateway's firmware, or set it to pass RTU frames on unchanged."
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
