//! Requests, and which replies belong to them.

use std::fmt;

use super::exception::Exception;
use super::frame;
use super::function::*;
use super::span::Span;
use super::table::Table;
use crate::input::words::join;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Request {
    /// Functions 01 to 04.
    Read(Span),
    /// Function 05.
    WriteCoil(u16, bool),
    /// Function 06.
    WriteRegister(u16, u16),
    /// Function 15 or 16, with one value for each address.
    WriteMany(Span, Vec<u16>),
    /// Function 08, sub-function 0.
    Loopback(u16),
    /// Function 17.
    Identify,
    /// Any other function code and its data, or a malformed request.
    Other(u8, Vec<u8>),
}

impl Request {
    /// A read that every known controller answers. Its reply is longer than the request, so that
    /// some of it is left to hear after a collision.
    pub fn probe() -> Self {
        Self::Read(Span::single(Table::Hr, 0).with(Span::single(Table::Hr, 3)))
    }

    pub fn parse(pdu: &[u8]) -> Self {
        let Some((&function, data)) = pdu.split_first() else {
            return Self::Other(0, Vec::new());
        };
        match Self::parse_known(function, data) {
            Some(request) => request,
            None => Self::Other(function, data.to_vec()),
        }
    }

    fn parse_known(function: u8, data: &[u8]) -> Option<Self> {
        if function == IDENTIFY && data.is_empty() {
            return Some(Self::Identify);
        }
        let (address, rest) = data.split_first_chunk()?;
        let (value, rest) = rest.split_first_chunk()?;
        let address = u16::from_be_bytes(*address);
        let value = u16::from_be_bytes(*value);
        match function {
            WRITE_COILS => Self::parse_write_many(Span::new(Table::Do, address, value)?, rest),
            WRITE_REGISTERS => Self::parse_write_many(Span::new(Table::Hr, address, value)?, rest),
            _ if !rest.is_empty() => None,
            WRITE_COIL if value == 0 => Some(Self::WriteCoil(address, false)),
            WRITE_COIL if value == 0xFF00 => Some(Self::WriteCoil(address, true)),
            WRITE_REGISTER => Some(Self::WriteRegister(address, value)),
            DIAGNOSTIC if address == 0 => Some(Self::Loopback(value)),
            _ => Self::parse_read(function, address, value),
        }
    }

    fn parse_read(function: u8, first: u16, count: u16) -> Option<Self> {
        for table in Table::ALL {
            if table.read_function() == function && count <= table.max_read() {
                return Some(Self::Read(Span::new(table, first, count)?));
            }
        }
        None
    }

    fn parse_write_many(span: Span, counted: &[u8]) -> Option<Self> {
        let data = data_of(span, counted)?;
        let mut words = frame::unpack(data, span.table());
        words.truncate(span.count().into());
        Some(Self::WriteMany(span, words))
    }

    pub fn function(&self) -> u8 {
        match self {
            Self::Read(span) => span.table().read_function(),
            Self::WriteCoil(..) => WRITE_COIL,
            Self::WriteRegister(..) => WRITE_REGISTER,
            Self::WriteMany(span, _) if span.table().holds_bits() => WRITE_COILS,
            Self::WriteMany(..) => WRITE_REGISTERS,
            Self::Loopback(_) => DIAGNOSTIC,
            Self::Identify => IDENTIFY,
            Self::Other(function, _) => *function,
        }
    }

    /// Whether it could change anything. What we don't know to be a read counts as a write.
    pub fn writes(&self) -> bool {
        match self {
            Self::Read(_) | Self::Loopback(_) | Self::Identify => false,
            Self::Other(function, data) => !matches!(
                (*function, data.as_slice()),
                (1..=4 | 7 | 11 | 12 | 17 | 20 | 24, _) | (DIAGNOSTIC, [0, 0, ..]) | (43, [14, ..])
            ),
            _ => true,
        }
    }

    /// The addresses that a write sets, and their values.
    pub fn written(&self) -> Option<(Span, Vec<u16>)> {
        match self {
            Self::WriteCoil(address, on) => {
                Some((Span::single(Table::Do, *address), vec![u16::from(*on)]))
            }
            Self::WriteRegister(address, word) => {
                Some((Span::single(Table::Hr, *address), vec![*word]))
            }
            Self::WriteMany(span, words) => Some((*span, words.clone())),
            _ => None,
        }
    }

    /// The whole reply, for the requests that determine it: writes and the loopback.
    pub fn acknowledgement(&self) -> Option<Vec<u8>> {
        let words = match self {
            Self::WriteCoil(address, on) => [*address, if *on { 0xFF00 } else { 0 }],
            Self::WriteRegister(address, word) => [*address, *word],
            Self::WriteMany(span, _) => [span.first(), span.count()],
            Self::Loopback(value) => [0, *value],
            _ => return None,
        };
        let mut pdu = vec![self.function()];
        pdu.extend(frame::pack_words(&words));
        Some(pdu)
    }

    /// Whether a PDU has the function, count and echoed fields of this request's normal reply.
    pub fn is_answered_by(&self, pdu: &[u8]) -> bool {
        if let Some(acknowledgement) = self.acknowledgement() {
            return pdu == acknowledgement;
        }
        let Some((&function, rest)) = pdu.split_first() else {
            return false;
        };
        if function != self.function() {
            return false;
        }
        match self {
            Self::Read(span) => data_of(*span, rest).is_some(),
            Self::Identify => !rest.is_empty(),
            _ => true,
        }
    }

    /// The exception, if the PDU is one for this request's function.
    pub fn exception_in(&self, pdu: &[u8]) -> Option<Exception> {
        match pdu {
            [function, code] if *function == self.function() | EXCEPTION_FLAG => {
                Some(Exception(*code))
            }
            _ => None,
        }
    }

    /// Whether a PDU is this request's reply, normal or exception.
    pub fn owns(&self, pdu: &[u8]) -> bool {
        self.is_answered_by(pdu) || self.exception_in(pdu).is_some()
    }

    /// A reply's meaning in a few words.
    pub fn describe_reply(&self, pdu: &[u8]) -> String {
        if let Some(exception) = self.exception_in(pdu) {
            return exception.to_string();
        }
        match self {
            Self::Read(span) => format!("values of {span}"),
            Self::Loopback(_) => "loopback returned".to_owned(),
            Self::Identify => "identity".to_owned(),
            Self::Other(function, _) => format!("reply to function {function:02}"),
            _ => "write acknowledged".to_owned(),
        }
    }
}

/// The data after a byte count, if both are as long as the span's values.
fn data_of(span: Span, counted: &[u8]) -> Option<&[u8]> {
    let (&count, data) = counted.split_first()?;
    if usize::from(count) == data.len() && data.len() == span.data_len() {
        Some(data)
    } else {
        None
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(span) => write!(f, "read {span}"),
            Self::WriteCoil(address, on) => {
                write!(f, "write do {address} = {}", if *on { "on" } else { "off" })
            }
            Self::WriteRegister(address, word) => write!(f, "write hr {address} = {word}"),
            Self::WriteMany(span, words) => write!(f, "write {span} = {}", join(words, " ")),
            Self::Loopback(value) => write!(f, "loopback 0x{value:04X}"),
            Self::Identify => f.write_str("identify (function 17)"),
            Self::Other(function, _) => write!(f, "function {function:02}"),
        }
    }
}
