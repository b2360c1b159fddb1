//! Values as people type them: `250`, `250V`, `-3`, `on`, an enum's name.

use rust_decimal::Decimal;

use super::format::Format;
use super::limits::Limits;
use super::state::Value;
use super::storage::Kind;
use super::units;
use crate::input::words::{self, join, squash};
use crate::input::{Invalid, invalid};

impl Format {
    pub fn parse(&self, text: &str, limits: &Limits) -> Result<Value, Invalid> {
        if let Kind::Text(_) = self.kind {
            return Ok(Value::Text(text.replace('−', "-")));
        }
        let text = text.trim();
        if self.kind == Kind::Bool {
            return words::boolean(text).map(Value::Bool);
        }
        if self
            .codes
            .iter()
            .any(|(_, meaning)| matches!(meaning, Value::Name(_)))
        {
            return self.parse_name(text);
        }
        match limits.off {
            Some(off) if matches!(text.to_lowercase().as_str(), "off" | "none" | "disabled") => {
                Ok(Value::Number(off))
            }
            _ => self.parse_number(text).map(Value::Number),
        }
    }

    fn parse_name(&self, text: &str) -> Result<Value, Invalid> {
        let names: Vec<&Value> = self.codes.iter().map(|(_, name)| name).collect();
        for &name in &names {
            if name.to_string().eq_ignore_ascii_case(text) {
                return Ok(name.clone());
            }
        }
        // Punctuation is forgiven only around letters: -1 is not 1.
        if text.contains(char::is_alphabetic) {
            for &name in &names {
                if squash(&name.to_string()) == squash(text) {
                    return Ok(name.clone());
                }
            }
        }
        Err(invalid!(
            "'{text}' is not one of its choices: {}",
            join(names, ", ")
        ))
    }

    fn parse_number(&self, text: &str) -> Result<Decimal, Invalid> {
        let plain = text.replace('−', "-");
        let end = plain
            .find(|c: char| !(c.is_ascii_digit() || "+-.,".contains(c)))
            .unwrap_or(plain.len());
        let digits = &plain[..end];
        let unit = plain[end..].trim();
        if digits.contains(',') {
            let decimal = digits.replace(',', ".");
            let thousands = digits.replace(',', "");
            return Err(
                invalid!("'{plain}' is ambiguous: a comma may mark decimals or thousands")
                    .advise(format!("Write {decimal} or {thousands}.")),
            );
        }
        let not_a_number =
            || invalid!("'{plain}' is not a number in plain decimal digits, such as 250 or 12.5");
        let number = Decimal::from_str_exact(digits).map_err(|_| not_a_number())?;
        match self.unit.as_deref() {
            _ if unit.is_empty() => Ok(number),
            Some(own) if units::is_spelling_of(unit, own) => Ok(number),
            _ if unit.contains(|c: char| c.is_ascii_digit()) => Err(not_a_number()),
            Some(own) => Err(invalid!(
                "'{plain}' has the wrong unit: this point is set in {own}, not {unit}"
            )),
            None => Err(invalid!(
                "'{plain}' has a unit, but this point is a plain number"
            )),
        }
    }
}
