//! Modbus itself, with no I/O: addresses, requests, frame lengths, the CRC and exceptions.

mod exception;
pub mod frame;
mod request;
pub mod split;

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

pub use exception::Exception;
pub use request::Request;

use crate::input::{Invalid, invalid, words};

/// Function codes, as the Modbus application protocol numbers them.
pub mod function {
    pub const WRITE_COIL: u8 = 5;
    pub const WRITE_REGISTER: u8 = 6;
    pub const DIAGNOSTIC: u8 = 8;
    pub const WRITE_COILS: u8 = 15;
    pub const WRITE_REGISTERS: u8 = 16;
    pub const IDENTIFY: u8 = 17;
    /// Set in the function code of an exception reply.
    pub const EXCEPTION_FLAG: u8 = 0x80;
}

/// A device's address on the line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
pub struct Slave(pub u8);

impl Slave {
    pub const BROADCAST: Self = Self(0);

    /// Reads `7` or `7-9`.
    pub fn range(text: &str) -> Result<Vec<Self>, Invalid> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let (first, last) = (
            words::integer(first, 1u8, 255)?,
            words::integer(last, 1u8, 255)?,
        );
        if first > last {
            return Err(
                invalid!("'{text}' runs backwards").advise(format!("Write {last}-{first}."))
            );
        }
        Ok((first..=last).map(Self).collect())
    }
}

impl fmt::Display for Slave {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Table {
    /// Discrete inputs.
    Di,
    /// Coils.
    Do,
    /// Input registers.
    Ai,
    /// Holding registers.
    Hr,
}

impl Table {
    pub const ALL: [Self; 4] = [Self::Di, Self::Do, Self::Ai, Self::Hr];

    pub fn name(self) -> &'static str {
        match self {
            Self::Di => "di",
            Self::Do => "do",
            Self::Ai => "ai",
            Self::Hr => "hr",
        }
    }

    pub fn read_function(self) -> u8 {
        match self {
            Self::Do => 1,
            Self::Di => 2,
            Self::Hr => 3,
            Self::Ai => 4,
        }
    }

    pub fn holds_bits(self) -> bool {
        matches!(self, Self::Di | Self::Do)
    }

    /// The most that one read may ask for (application protocol, sections 6.1 to 6.4).
    pub fn max_read(self) -> u16 {
        if self.holds_bits() { 2000 } else { 125 }
    }

    /// The first digit of the one-based notation of SCADA systems, as in 40001.
    pub fn reference_digit(self) -> u32 {
        match self {
            Self::Do => 0,
            Self::Di => 1,
            Self::Ai => 3,
            Self::Hr => 4,
        }
    }

    /// An address in that notation: five digits, or six where five can't hold it.
    pub fn reference(self, address: u16) -> String {
        let width = if address < 9999 { 4 } else { 5 };
        format!(
            "{}{:0width$}",
            self.reference_digit(),
            u32::from(address) + 1
        )
    }
}

impl FromStr for Table {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        words::one_of(
            "a table",
            text,
            &Self::ALL.map(|table| (table.name(), table)),
        )
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A run of one or more addresses in one table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    table: Table,
    first: u16,
    last: u16,
}

impl Span {
    /// `None` for an empty span, or one that runs past address 65535.
    pub fn new(table: Table, first: u16, count: u16) -> Option<Self> {
        Some(Self {
            table,
            first,
            last: first.checked_add(count.checked_sub(1)?)?,
        })
    }

    pub fn single(table: Table, address: u16) -> Self {
        Self {
            table,
            first: address,
            last: address,
        }
    }

    pub fn table(self) -> Table {
        self.table
    }

    pub fn first(self) -> u16 {
        self.first
    }

    pub fn last(self) -> u16 {
        self.last
    }

    pub fn count(self) -> u16 {
        (self.last - self.first).saturating_add(1)
    }

    pub fn addresses(self) -> std::ops::RangeInclusive<u16> {
        self.first..=self.last
    }

    /// The smallest span that holds both.
    pub fn with(self, other: Self) -> Self {
        Self {
            table: self.table,
            first: self.first.min(other.first),
            last: self.last.max(other.last),
        }
    }

    pub fn contains(self, other: Self) -> bool {
        self.table == other.table && self.first <= other.first && other.last <= self.last
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.table == other.table && self.first <= other.last && other.first <= self.last
    }

    /// How many bytes its values take in a frame.
    pub fn data_len(self) -> usize {
        let count = usize::from(self.count());
        if self.table.holds_bits() {
            count.div_ceil(8)
        } else {
            count * 2
        }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.table, self.first)?;
        if self.last > self.first {
            write!(f, "-{}", self.last)
        } else {
            Ok(())
        }
    }
}

/// What is known of a device's memory. A bit is a word that holds 0 or 1.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Image(BTreeMap<(Table, u16), u16>);

impl Image {
    pub fn put(&mut self, span: Span, words: &[u16]) {
        self.0.extend(
            span.addresses()
                .zip(words)
                .map(|(address, &word)| ((span.table, address), word)),
        );
    }

    /// `None` unless the whole span is known.
    pub fn get(&self, span: Span) -> Option<Vec<u16>> {
        span.addresses()
            .map(|address| self.0.get(&(span.table, address)).copied())
            .collect()
    }
}
