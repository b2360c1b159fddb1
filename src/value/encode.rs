//! Values to words, refusing whatever the words can't hold exactly.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::format::Format;
use super::state::{State, Value};
use super::storage::Kind;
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
        let pairs = self.words.iter().zip(present);
        pairs.map(|(new, old)| (old & !self.mask) | new).collect()
    }

    pub fn words(&self) -> &[u16] {
        &self.words
    }
}

impl Format {
    pub fn encode(&self, value: &Value) -> Result<Encoded, Invalid> {
        if let (Value::Text(text), Kind::Text(words)) = (value, self.kind) {
            return encode_text(text, words);
        }
        let raw = self.raw_of_value(value)?;
        let words = match self.kind.words() {
            2 => self.order.divide(raw).to_vec(),
            _ => vec![(raw as u16) << self.shift()],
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

    fn raw_of_value(&self, value: &Value) -> Result<u32, Invalid> {
        if let Some((code, _)) = self.codes.iter().find(|(_, meaning)| meaning == value) {
            return Ok(*code);
        }
        let misfit = || invalid!("{value} does not fit a {} point", self.kind.name());
        match (value, self.kind) {
            (_, Kind::Text(_)) => Err(misfit()),
            (Value::Code(code), _) if i64::from(*code) < 1 << self.width() => Ok(*code),
            _ if !self.codes.is_empty() => Err(invalid!(
                "{} is not one of its choices: {}",
                self.show(value),
                self.choices()
            )),
            (Value::Bool(on), Kind::Bool) => Ok(u32::from(*on != self.inverted)),
            (Value::Number(number), kind) if kind != Kind::Bool => self.raw_of(*number),
            _ => Err(misfit()),
        }
    }

    fn width(&self) -> u16 {
        match self.field {
            Some(field) => field.width().into(),
            None => 16 * self.kind.words(),
        }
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
        let Some(count) = self.count_of(number) else {
            return Err(self.too_large(number));
        };
        if self.kind == Kind::F32 {
            let float: f32 = count
                .to_string()
                .parse()
                .map_err(|_| self.too_large(number))?;
            return Ok(float.to_bits());
        }
        let (least, most) = self.capacity();
        if count < least.into() || count > most.into() {
            return Err(self.too_large(number));
        }
        if !count.is_integer() || self.scaled(count.trunc()) != Some(number) {
            return Err(self.between_steps(number, count));
        }
        let count = count.to_i64().ok_or_else(|| self.too_large(number))?;
        Ok(match self.kind {
            Kind::Sm16 if count < 0 => 0x8000 | (-count) as u32,
            Kind::I16 => u32::from(count as u16),
            _ => count as u32,
        })
    }

    /// The number without its offset and scale.
    fn count_of(&self, number: Decimal) -> Option<Decimal> {
        number.checked_sub(self.offset)?.checked_div(self.scale)
    }

    fn show_count(&self, count: Decimal) -> String {
        match self.scaled(count) {
            Some(number) => self.show(&Value::Number(number)),
            None => String::new(),
        }
    }

    fn too_large(&self, number: Decimal) -> Invalid {
        let (least, most) = self.capacity();
        let least = self.show_count(least.into());
        let most = self.show_count(most.into());
        invalid!("{} is out of range", self.show(&Value::Number(number)))
            .advise(format!("The register holds {least} to {most}."))
    }

    fn between_steps(&self, number: Decimal, count: Decimal) -> Invalid {
        let number = self.show(&Value::Number(number));
        let step = self.show(&Value::Number(self.scale.abs()));
        let below = self.show_count(count.floor());
        let above = self.show_count(count.ceil());
        invalid!("{number} is not a whole number of {step} steps")
            .advise(format!("The nearest are {below} and {above}."))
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
        words: crate::modbus::frame::unpack_words(&bytes),
        mask: u16::MAX,
    })
}
