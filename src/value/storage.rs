//! How a value lies in its registers: its type, its word order and its bits.

use std::str::FromStr;

use crate::input::{Invalid, words};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Kind {
    #[default]
    U16,
    I16,
    /// Bit 15 is the sign and the rest the magnitude.
    Sm16,
    U32,
    I32,
    F32,
    Bool,
    /// Two characters a register, in this many registers.
    Text(u16),
}

impl Kind {
    pub fn words(self) -> u16 {
        match self {
            Self::U32 | Self::I32 | Self::F32 => 2,
            Self::Text(words) => words,
            _ => 1,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::U16 => "u16",
            Self::I16 => "i16",
            Self::Sm16 => "sm16",
            Self::U32 => "u32",
            Self::I32 => "i32",
            Self::F32 => "f32",
            Self::Bool => "bool",
            Self::Text(_) => "text",
        }
    }
}

impl FromStr for Kind {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let all = [
            Self::U16,
            Self::I16,
            Self::Sm16,
            Self::U32,
            Self::I32,
            Self::F32,
            Self::Bool,
            Self::Text(1),
        ];
        words::one_of("a type", text, &all.map(|kind| (kind.name(), kind)))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum WordOrder {
    #[default]
    HighFirst,
    LowFirst,
}

impl WordOrder {
    pub fn name(self) -> &'static str {
        match self {
            Self::HighFirst => "high_first",
            Self::LowFirst => "low_first",
        }
    }

    pub fn combine(self, [first, second]: [u16; 2]) -> u32 {
        let [high, low] = match self {
            Self::HighFirst => [first, second],
            Self::LowFirst => [second, first],
        };
        u32::from(high) << 16 | u32::from(low)
    }

    pub fn divide(self, raw: u32) -> [u16; 2] {
        let high = (raw >> 16) as u16;
        let low = raw as u16;
        match self {
            Self::HighFirst => [high, low],
            Self::LowFirst => [low, high],
        }
    }
}

impl FromStr for WordOrder {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        words::one_of(
            "a word order",
            text,
            &[
                ("high-first", Self::HighFirst),
                ("low-first", Self::LowFirst),
            ],
        )
    }
}

/// Some of one register's bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Field {
    lowest: u8,
    highest: u8,
}

impl Field {
    pub fn new(lowest: u8, highest: u8) -> Option<Self> {
        if lowest > highest || highest > 15 {
            return None;
        }
        Some(Self { lowest, highest })
    }

    pub fn lowest(self) -> u8 {
        self.lowest
    }

    pub fn width(self) -> u8 {
        self.highest - self.lowest + 1
    }

    pub fn mask(self) -> u16 {
        u16::MAX >> (16 - self.width()) << self.lowest
    }
}
