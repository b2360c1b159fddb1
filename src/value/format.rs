//! Words to values.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::state::{State, Value};
use super::storage::{Field, Kind, WordOrder};
use crate::input::words::{join, printable};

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
        match self.field {
            Some(field) => field.mask(),
            None => u16::MAX,
        }
    }

    /// How far up its register the value lies, in bits.
    pub(super) fn shift(&self) -> u8 {
        match self.field {
            Some(field) => field.lowest(),
            None => 0,
        }
    }

    /// The point's own bits as one number, before sign and scale.
    pub fn raw(&self, words: &[u16]) -> u32 {
        match *words {
            [word] => u32::from((word & self.mask()) >> self.shift()),
            [first, second] => self.order.combine([first, second]),
            _ => 0,
        }
    }

    pub fn decode(&self, words: &[u16]) -> State {
        if words.len() != usize::from(self.kind.words()) {
            return State::Unread;
        }
        if let Kind::Text(_) = self.kind {
            return State::Ok(Value::Text(text(words)));
        }
        let raw = self.raw(words);
        if self
            .specials
            .absent
            .iter()
            .any(|codes| codes.contains(&raw))
        {
            return State::Absent;
        }
        if self.specials.fault.iter().any(|codes| codes.contains(&raw)) {
            return State::Fault;
        }
        match self.value_of(raw) {
            Some(value) => State::Ok(value),
            None => State::Fault,
        }
    }

    fn value_of(&self, raw: u32) -> Option<Value> {
        if let Some((_, meaning)) = self.codes.iter().find(|(code, _)| *code == raw) {
            return Some(meaning.clone());
        }
        if !self.codes.is_empty() {
            return Some(Value::Code(raw));
        }
        match (self.kind, raw) {
            (Kind::Bool, 0) => Some(Value::Bool(self.inverted)),
            (Kind::Bool, 1) => Some(Value::Bool(!self.inverted)),
            (Kind::Bool, _) => Some(Value::Code(raw)),
            _ => self.scaled(self.count(raw)?).map(Value::Number),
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

    pub(super) fn scaled(&self, count: Decimal) -> Option<Decimal> {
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
        match state {
            State::Ok(Value::Code(_)) => None,
            _ => self.unit.as_deref(),
        }
    }

    /// Some numbers, followed by the unit.
    pub(super) fn with_unit(&self, numbers: String) -> String {
        match &self.unit {
            Some(unit) => format!("{numbers} {unit}"),
            None => numbers,
        }
    }

    /// An enum's names or numbers, as a list.
    pub(super) fn choices(&self) -> String {
        self.with_unit(join(self.codes.iter().map(|(_, meaning)| meaning), ", "))
    }

    /// A value with its unit.
    pub fn show(&self, value: &Value) -> String {
        match value {
            Value::Number(number) => self.with_unit(number.to_string()),
            _ => value.to_string(),
        }
    }
}

/// Two characters a register, up to the first zero.
fn text(words: &[u16]) -> String {
    let bytes = words.iter().flat_map(|word| word.to_be_bytes());
    let bytes: Vec<u8> = bytes.take_while(|&byte| byte != 0).collect();
    printable(String::from_utf8_lossy(&bytes).trim_end())
}
