//! Device addresses.

use std::fmt;

use crate::input::{Invalid, invalid, words};

/// A device's address on the line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
pub struct Slave(pub u8);

impl Slave {
    pub const BROADCAST: Self = Self(0);

    /// Reads `7` or `7-9`.
    pub fn range(text: &str) -> Result<Vec<Self>, Invalid> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let first = words::integer(first, 1u8, 255)?;
        let last = words::integer(last, 1u8, 255)?;
        if first > last {
            return Err(
                invalid!("'{text}' runs backwards").advise(format!("Write {last}-{first}."))
            );
        }
        Ok((first..=last).map(Self).collect())
    }
}

impl fmt::Display for Slave {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
