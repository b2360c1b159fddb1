//! Single values.

use rust_decimal::Decimal;
use serde::{Serialize, Serializer};

use crate::value::Value;

/// A number with exactly these digits: 220.6, never 220.60000000000002.
#[derive(Debug, Clone, Copy)]
pub struct Number(pub Decimal);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.to_string().parse::<serde_json::Number>() {
            Ok(number) => number.serialize(serializer),
            Err(_) => serializer.serialize_none(),
        }
    }
}

/// A point's value: a number, a boolean, a name, or a code that has no name.
#[derive(Debug, Clone, Copy)]
pub struct Scalar<'a>(pub &'a Value);

impl Serialize for Scalar<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Number(number) => Number(*number).serialize(serializer),
            Value::Bool(is_on) => serializer.serialize_bool(*is_on),
            Value::Name(text) | Value::Text(text) => serializer.serialize_str(text),
            Value::Code(code) => serializer.serialize_u32(*code),
        }
    }
}

/// For a flag that is left out unless it is set.
pub fn is_false(flag: &bool) -> bool {
    !flag
}
