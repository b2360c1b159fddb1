//! A point that is pressed, rather than set to a value.

use std::str::FromStr;

use super::condition::Needs;
use super::effect::Effect;
use crate::input::{Invalid, words};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Press {
    /// One pulse.
    Key,
    /// Stays on or off.
    Held,
    /// Each pulse flips a state.
    Toggle,
}

impl Press {
    pub fn name(self) -> &'static str {
        match self {
            Self::Key => "key",
            Self::Held => "held",
            Self::Toggle => "toggle",
        }
    }
}

impl FromStr for Press {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        words::one_of(
            "a kind of command",
            text,
            &[Self::Key, Self::Held, Self::Toggle].map(|press| (press.name(), press)),
        )
    }
}

#[derive(Debug, Clone)]
pub struct Command {
    pub press: Press,
    /// The boolean point that shows a toggle or a held command.
    pub state: Option<String>,
    /// For a toggle: a state that is `open` or `closed` only when it has come to rest.
    pub position: Option<String>,
    pub confirm: Needs,
    /// What shows a key that has no `state` or `confirm`.
    pub effect: Option<Effect>,
    pub needs: Needs,
    pub erases: Option<String>,
}

impl Command {
    pub const AT_REST: [&str; 2] = ["open", "closed"];
}
