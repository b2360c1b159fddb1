//! The values that a manual allows.

use rust_decimal::Decimal;

use super::format::Format;
use super::state::Value;
use super::storage::Kind;
use crate::input::words::join;
use crate::input::{Invalid, invalid};

/// In displayed units.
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
        let problem = match self.range {
            Some((min, max)) if !(min..=max).contains(number) => "out of range",
            _ if !self.values.is_empty() && !self.values.contains(number) => "not in its list",
            _ => return Ok(()),
        };
        let allowed = self.describe(format).unwrap_or_default();
        Err(invalid!("{} is {problem}", format.show(value)).advise(format!("Allowed: {allowed}.")))
    }

    /// What may be written, in a few words.
    pub fn describe(&self, format: &Format) -> Option<String> {
        let mut allowed = if !format.codes.is_empty() {
            format.choices()
        } else if !self.values.is_empty() {
            format.with_unit(join(&self.values, ", "))
        } else {
            self.describe_range(format)?
        };
        if let Some(off) = self.off {
            allowed += &format!("; {off} is off");
        }
        Some(allowed)
    }

    fn describe_range(&self, format: &Format) -> Option<String> {
        let (min, max) = self.range?;
        let mut range = format.with_unit(format!("{min} to {max}"));
        if format.scale != Decimal::ONE && format.kind != Kind::F32 {
            range += &format!(" in steps of {}", format.scale.abs());
        }
        Some(range)
    }
}
