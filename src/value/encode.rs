//! Values to words, refusing whatever the words can't hold exactly.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::{Field, Format, Kind, State, Value};
use crate::input::words::join;
use crate::input::{Invalid, invalid};

/// A value ready for its registers: `mask` says which bits of each word it owns.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Encoded {
    words: Vec<u16>,
    mask: u16,
}

impl Encoded {
    /// The registers after the write, with their other fields as they were.
    pub fn over(&self, present: &[u16]) -> Vec<u16> {
        self.words
            .iter()
            .zip(present)
            .map(|(new, old)| old & !self.mask | new)
            .collect()
    }

    pub fn words(&self) -> &[u16] {
        &self.words
    }
}

/// The values that the manual allows, in displayed units.
#[derive(Debug, Clone, Default)]
pub struct Limits {
    pub range: Option<(Decimal, Decimal)>,
    pub values: Vec<Decimal>,
    /// The value that switches the function off.
    pub off: Option<Decimal>,
}

impl Limits {
    pub fn check(&self, value: &Value, format: &Format) -> Result<(), Invalid> {
        let number = match value {
            Value::Number(number) if Some(*number) != self.off => number,
            Value::Code(_) => return Err(invalid!("{value} has no documented meaning")),
            _ => return Ok(()),
        };
        let is_in_range = self
            .range
            .is_none_or(|(min, max)| (min..=max).contains(number));
        if is_in_range && (self.values.is_empty() || self.values.contains(number)) {
            return Ok(());
        }
        let problem = if is_in_range {
            "not in its list"
        } else {
            "out of range"
        };
        Err(invalid!(
            "{} is {problem}. Allowed: {}.",
            format.show(value),
            self.describe(format).unwrap_or_default()
        ))
    }

    /// What may be written, in a few words.
    pub fn describe(&self, format: &Format) -> Option<String> {
        let unit = format
            .unit
            .as_ref()
            .map(|unit| format!(" {unit}"))
            .unwrap_or_default();
        let allowed = if !format.codes.is_empty() {
            format!(
                "{}{unit}",
                join(format.codes.iter().map(|code| &code.1), ", ")
            )
        } else if !self.values.is_empty() {
            format!("{}{unit}", join(&self.values, ", "))
        } else {
            let (min, max) = self.range?;
            let has_steps = format.scale != Decimal::ONE && format.kind != Kind::F32;
            let steps = if has_steps {
                format!(" in steps of {}", format.scale.abs())
            } else {
                String::new()
            };
            format!("{min} to {max}{unit}{steps}")
        };
        Some(match self.off {
            Some(off) => format!("{allowed}; {off} is off"),
            None => allowed,
        })
    }
}

impl Format {
    pub fn encode(&self, value: &Value) -> Result<Encoded, Invalid> {
        let raw = match (value, self.kind) {
            (Value::Text(text), Kind::Text(words)) => return encode_text(text, words),
            (_, Kind::Text(_)) => None,
            (Value::Code(code), _) => {
                Some(*code).filter(|&code| i64::from(code) < 1 << self.width())
            }
            _ if !self.codes.is_empty() => self
                .codes
                .iter()
                .find(|code| code.1 == *value)
                .map(|code| code.0),
            (Value::Bool(on), Kind::Bool) => Some(u32::from(*on != self.inverted)),
            (_, Kind::Bool) => None,
            (Value::Number(number), _) => Some(self.raw_of(*number)?),
            _ => None,
        };
        let raw = raw.ok_or_else(|| match Limits::default().describe(self) {
            Some(choices) => invalid!("{} is not one of its choices: {choices}", self.show(value)),
            None => invalid!("{value} does not fit a {} point", self.kind.name()),
        })?;
        let words = match self.kind.words() {
            2 => self.order.divide(raw).to_vec(),
            _ => vec![(raw as u16) << self.field.map_or(0, Field::lowest)],
        };
        if matches!(value, Value::Number(_)) && !matches!(self.decode(&words), State::Ok(_)) {
            return Err(invalid!(
                "{} is this point's code for no value",
                self.show(value)
            ));
        }
        Ok(Encoded {
            words,
            mask: self.mask(),
        })
    }

    fn width(&self) -> u16 {
        self.field
            .map_or(16 * self.kind.words(), |field| field.width().into())
    }

    /// The least and the most counts that the words can hold.
    fn capacity(&self) -> (i64, i64) {
        match self.kind {
            Kind::I16 => (i16::MIN.into(), i16::MAX.into()),
            Kind::Sm16 => (-0x7FFF, 0x7FFF),
            Kind::I32 => (i32::MIN.into(), i32::MAX.into()),
            _ => (0, (1 << self.width()) - 1),
        }
    }

    fn raw_of(&self, number: Decimal) -> Result<u32, Invalid> {
        let show = |number: Decimal| self.show(&Value::Number(number));
        let at = |count: Decimal| self.scaled(count).map(show).unwrap_or_default();
        let (least, most) = self.capacity();
        let too_large = || {
            invalid!(
                "{} is out of range. The register holds {} to {}.",
                show(number),
                at(least.into()),
                at(most.into())
            )
        };
        let count = number
            .checked_sub(self.offset)
            .and_then(|above| above.checked_div(self.scale))
            .ok_or_else(too_large)?;
        if self.kind == Kind::F32 {
            return count
                .to_string()
                .parse::<f32>()
                .map(f32::to_bits)
                .map_err(|_| too_large());
        }
        if count < least.into() || count > most.into() {
            return Err(too_large());
        }
        if !count.is_integer() || self.scaled(count.trunc()) != Some(number) {
            let (step, below, above) =
                (show(self.scale.abs()), at(count.floor()), at(count.ceil()));
            return Err(invalid!(
                "{} is not a whole number of {step} steps. The nearest are {below} and {above}.",
                show(number)
            ));
        }
        let count = count.to_i64().ok_or_else(too_large)?;
        Ok(match self.kind {
            Kind::Sm16 if count < 0 => 0x8000 | (-count) as u32,
            Kind::I16 => u32::from(count as u16),
            _ => count as u32,
        })
    }
}

fn encode_text(text: &str, words: u16) -> Result<Encoded, Invalid> {
    let room = usize::from(words) * 2;
    if text.len() > room || text.contains(|c: char| c.is_control() || c == '\u{fffd}') {
        return Err(invalid!(
            "the text must be printable and fit in {room} bytes"
        ));
    }
    let mut bytes = text.as_bytes().to_vec();
    bytes.resize(room, 0);
    Ok(Encoded {
        words: crate::modbus::frame::unpack(&bytes, false),
        mask: u16::MAX,
    })
}
