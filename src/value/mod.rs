//! Words on the wire to exact engineering values and back, with no I/O.

mod encode;
mod layout;
mod typed;
mod units;

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use rust_decimal::Decimal;

pub use encode::{Encoded, Limits};
pub use layout::{Layout, RawType};
pub use units::convert;

use crate::input::{Invalid, words};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Value {
    Number(Decimal),
    Bool(bool),
    /// An enum's name.
    Name(String),
    Text(String),
    /// An enum's or a boolean's code that the map has no meaning for. It has no unit.
    Code(u32),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Bool(on) => f.write_str(if *on { "on" } else { "off" }),
            Self::Name(text) | Self::Text(text) => f.write_str(text),
            Self::Code(code) => write!(f, "code {code}"),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum State {
    Ok(Value),
    /// No sensor, not sent, or not set.
    Absent,
    Fault,
    Unread,
}

impl State {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Ok(_) => "ok",
            Self::Absent => "absent",
            Self::Fault => "fault",
            Self::Unread => "unread",
        }
    }

    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Ok(value) => Some(value),
            _ => None,
        }
    }
}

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
        let (high, low) = if self == Self::HighFirst {
            (first, second)
        } else {
            (second, first)
        };
        u32::from(high) << 16 | u32::from(low)
    }

    pub fn divide(self, raw: u32) -> [u16; 2] {
        let (high, low) = ((raw >> 16) as u16, raw as u16);
        if self == Self::HighFirst {
            [high, low]
        } else {
            [low, high]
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
        (lowest <= highest && highest < 16).then_some(Self { lowest, highest })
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

/// Raw values that are no reading.
#[derive(Debug, Clone, Default)]
pub struct Specials {
    pub absent: Vec<RangeInclusive<u32>>,
    pub fault: Vec<RangeInclusive<u32>>,
}

/// How a point's words carry its value.
#[derive(Debug, Clone)]
pub struct Format {
    pub kind: Kind,
    pub field: Option<Field>,
    pub order: WordOrder,
    pub inverted: bool,
    pub scale: Decimal,
    pub offset: Decimal,
    pub unit: Option<String>,
    /// An enum's codes, and the names or numbers that they stand for.
    pub codes: Vec<(u32, Value)>,
    pub specials: Specials,
}

impl Default for Format {
    fn default() -> Self {
        Self {
            kind: Kind::U16,
            field: None,
            order: WordOrder::HighFirst,
            inverted: false,
            scale: Decimal::ONE,
            offset: Decimal::ZERO,
            unit: None,
            codes: Vec::new(),
            specials: Specials::default(),
        }
    }
}

impl Format {
    /// The bits of each register that belong to the point.
    pub fn mask(&self) -> u16 {
        self.field.map_or(u16::MAX, Field::mask)
    }

    /// The point's own bits as one number, before sign and scale.
    pub fn raw(&self, words: &[u16]) -> u32 {
        match *words {
            [word] => u32::from((word & self.mask()) >> self.field.map_or(0, Field::lowest)),
            [first, second] => self.order.combine([first, second]),
            _ => 0,
        }
    }

    pub fn decode(&self, words: &[u16]) -> State {
        if words.len() != usize::from(self.kind.words()) {
            return State::Unread;
        }
        if let Kind::Text(_) = self.kind {
            let bytes: Vec<u8> = words
                .iter()
                .flat_map(|word| word.to_be_bytes())
                .take_while(|&byte| byte != 0)
                .collect();
            return State::Ok(Value::Text(words::printable(
                String::from_utf8_lossy(&bytes).trim_end(),
            )));
        }
        let raw = self.raw(words);
        let is_in =
            |ranges: &[RangeInclusive<u32>]| ranges.iter().any(|range| range.contains(&raw));
        if is_in(&self.specials.absent) {
            State::Absent
        } else if is_in(&self.specials.fault) {
            State::Fault
        } else if !self.codes.is_empty() {
            State::Ok(
                self.codes
                    .iter()
                    .find(|code| code.0 == raw)
                    .map_or(Value::Code(raw), |code| code.1.clone()),
            )
        } else if self.kind == Kind::Bool {
            State::Ok(if raw > 1 {
                Value::Code(raw)
            } else {
                Value::Bool((raw == 1) != self.inverted)
            })
        } else {
            self.count(raw)
                .and_then(|count| self.scaled(count))
                .map_or(State::Fault, |number| State::Ok(Value::Number(number)))
        }
    }

    /// `None` for a float that is not a number, or beyond any physical quantity.
    fn count(&self, raw: u32) -> Option<Decimal> {
        Some(match self.kind {
            Kind::I16 => (raw as u16 as i16).into(),
            Kind::Sm16 if raw & 0x8000 != 0 => (-i64::from(raw & 0x7FFF)).into(),
            Kind::I32 => (raw as i32).into(),
            // Through its shortest decimal form, so that 0.1 stays 0.1.
            Kind::F32 => f32::from_bits(raw)
                .to_string()
                .parse::<Decimal>()
                .ok()?
                .normalize(),
            _ => raw.into(),
        })
    }

    fn scaled(&self, count: Decimal) -> Option<Decimal> {
        let mut number = count.checked_mul(self.scale)?.checked_add(self.offset)?;
        // Tenths and hundredths keep their zeros (12.0 V); binary fractions would only add noise.
        if self.scale.scale() > 2 || self.kind == Kind::F32 {
            number = number.normalize();
        } else {
            number.rescale(self.scale.scale().max(self.offset.scale()));
        }
        Some(number)
    }

    /// The unit that goes with this value.
    pub fn unit_of(&self, state: &State) -> Option<&str> {
        self.unit
            .as_deref()
            .filter(|_| !matches!(state, State::Ok(Value::Code(_))))
    }

    /// A value with its unit.
    pub fn show(&self, value: &Value) -> String {
        match (value, &self.unit) {
            (Value::Number(_), Some(unit)) => format!("{value} {unit}"),
            _ => value.to_string(),
        }
    }
}

#[cfg(test)]
mod tests;
