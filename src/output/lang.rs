//! The language of labels. Names never change with it.

use std::str::FromStr;

use crate::input::{Invalid, words};
use crate::map::Point;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Lang {
    #[default]
    En,
    Zh,
}

impl Lang {
    /// From an English and a Chinese title.
    pub fn choose(self, [english, chinese]: [&str; 2]) -> String {
        match self {
            Self::En => english.to_owned(),
            Self::Zh => chinese.to_owned(),
        }
    }

    pub fn label(self, point: &Point) -> &str {
        match (self, &point.zh) {
            (Self::Zh, Some(chinese)) => chinese,
            _ => &point.label,
        }
    }
}

impl FromStr for Lang {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        words::one_of("a language", text, &[("en", Self::En), ("zh", Self::Zh)])
    }
}
