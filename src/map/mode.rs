//! The operating modes, under the same names on every model.

use std::fmt;
use std::str::FromStr;

use crate::input::{Invalid, words};
use crate::value::Value;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Auto,
    Off,
    Manual,
    Test,
    Start,
}

impl Mode {
    pub const ALL: [Self; 5] = [Self::Auto, Self::Off, Self::Manual, Self::Test, Self::Start];

    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Off => "off",
            Self::Manual => "manual",
            Self::Test => "test",
            Self::Start => "start",
        }
    }

    /// The value of the `mode` point in this mode.
    pub fn value(self) -> Value {
        Value::Name(self.name().to_owned())
    }
}

impl FromStr for Mode {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match words::squash(text).as_str() {
            "stop" => Ok(Self::Off),
            "manu" => Ok(Self::Manual),
            _ => words::one_of("a mode", text, &Self::ALL.map(|mode| (mode.name(), mode))),
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
