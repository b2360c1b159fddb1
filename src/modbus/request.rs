//! Requests, and which replies belong to them.

use std::fmt;

use super::function::*;
use super::{Exception, Span, Table, frame};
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
        let (&function, data) = pdu.split_first().unwrap_or((&0, &[]));
        Self::parse_known(function, data).unwrap_or_else(|| Self::Other(function, data.to_vec()))
    }

    fn parse_known(function: u8, data: &[u8]) -> Option<Self> {
        if function == IDENTIFY {
            return data.is_empty().then_some(Self::Identify);
        }
        let (&[a, b, c, d], rest) = data.split_first_chunk()?;
        let (address, value) = (u16::from_be_bytes([a, b]), u16::from_be_bytes([c, d]));
        match (function, rest) {
            (WRITE_COIL, []) if matches!(value, 0 | 0xFF00) => {
                Some(Self::WriteCoil(address, value != 0))
            }
            (WRITE_REGISTER, []) => Some(Self::WriteRegister(address, value)),
            (DIAGNOSTIC, []) if address == 0 => Some(Self::Loopback(value)),
            (WRITE_COILS | WRITE_REGISTERS, [count, values @ ..]) => {
                let table = if function == WRITE_COILS {
                    Table::Do
                } else {
                    Table::Hr
                };
                let span = Span::new(table, address, value)?;
                let mut words = frame::unpack(values, table.holds_bits());
                words.truncate(value.into());
                let is_whole =
                    usize::from(*count) == values.len() && values.len() == span.data_len();
                is_whole.then_some(Self::WriteMany(span, words))
            }
            (_, []) => {
                let table = Table::ALL
                    .into_iter()
                    .find(|table| table.read_function() == function)?;
                Span::new(table, address, value)
                    .filter(|_| value <= table.max_read())
                    .map(Self::Read)
            }
            _ => None,
        }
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
        Some([vec![self.function()], frame::pack(&words, false)].concat())
    }

    /// Whether a PDU has the function, count and echoed fields of this request's normal reply.
    pub fn is_answered_by(&self, pdu: &[u8]) -> bool {
        match (self, self.acknowledgement()) {
            (_, Some(acknowledgement)) => pdu == acknowledgement,
            (Self::Read(span), _) => {
                matches!(pdu, [function, count, data @ ..]
                    if *function == self.function() && usize::from(*count) == data.len() && data.len() == span.data_len())
            }
            (Self::Identify, _) => matches!(pdu, [IDENTIFY, _, ..]),
            _ => pdu.first() == Some(&self.function()),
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
        match (self.exception_in(pdu), self) {
            (Some(exception), _) => exception.to_string(),
            (_, Self::Read(span)) => format!("values of {span}"),
            (_, Self::Loopback(_)) => "loopback returned".to_owned(),
            (_, Self::Identify) => "identity".to_owned(),
            (_, Self::Other(function, _)) => format!("reply to function {function:02}"),
            _ => "write acknowledged".to_owned(),
        }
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
