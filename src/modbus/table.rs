//! The four tables of the Modbus data model.

use std::fmt;
use std::str::FromStr;

use crate::input::{Invalid, words};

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

    /// The address that such a reference stands for, if it is one of this table's.
    pub fn referenced(self, reference: &str) -> Option<u16> {
        let digits = format!("{reference:0>5}");
        if digits.len() > 6 {
            return None;
        }
        let rest = digits.strip_prefix(&self.reference_digit().to_string())?;
        let number: u32 = rest.parse().ok()?;
        u16::try_from(number.checked_sub(1)?).ok()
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
