//! A value, or the reason that there is none.

use std::fmt;

use rust_decimal::Decimal;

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
