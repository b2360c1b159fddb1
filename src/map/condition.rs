//! The states that a controller must be in before it takes a write.

use std::fmt;
use std::str::FromStr;

use crate::input::Invalid;
use crate::input::words::{self, join};
use crate::value::Value;

/// A point, by name, and the value that it must have.
#[derive(Debug, Clone, PartialEq)]
pub struct Need {
    pub name: String,
    pub value: Value,
}

impl Need {
    pub fn new(name: &str, value: Value) -> Self {
        let name = name.to_owned();
        Self { name, value }
    }
}

impl fmt::Display for Need {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.name, self.value)
    }
}

#[derive(Debug, Clone, Default)]
pub struct Needs {
    pub all: Vec<Need>,
}

impl fmt::Display for Needs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&join(&self.all, " and "))
    }
}

/// The kinds of write that a condition can apply to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Settings,
    Mode,
    Commands,
}

impl FromStr for Scope {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        words::one_of(
            "a kind of write",
            text,
            &[
                ("settings", Self::Settings),
                ("mode", Self::Mode),
                ("commands", Self::Commands),
            ],
        )
    }
}

#[derive(Debug, Clone)]
pub struct Condition {
    pub scopes: Vec<Scope>,
    pub needs: Needs,
    /// Whether kmb refuses. Otherwise it tries, and the advice explains a failure.
    pub refuse: bool,
    pub advice: String,
}
