//! The states that a controller must be in before it takes a write.

use std::fmt;
use std::str::FromStr;

use crate::input::Invalid;
use crate::input::words::{self, join};
use crate::value::Value;

/// Points, by name, and the values that they must all have.
#[derive(Debug, Clone, Default)]
pub struct Needs(pub Vec<(String, Value)>);

impl fmt::Display for Needs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each = self.0.iter().map(|(name, value)| format!("{name} {value}"));
        f.write_str(&join(each, " and "))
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
