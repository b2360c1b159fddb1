//! A serial line's settings, and how long things take on it.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use crate::input::{Invalid, words};

/// The rates in the manuals, likeliest first. The first two are the factory settings.
pub const BAUD_RATES: [u32; 9] = [38400, 9600, 19200, 115200, 57600, 14400, 4800, 2400, 1200];
const START_AND_DATA_BITS: u64 = 9;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Parity {
    #[default]
    None,
    Even,
    Odd,
}

impl Parity {
    /// As in 8N1.
    fn letter(self) -> &'static str {
        match self {
            Self::None => "N",
            Self::Even => "E",
            Self::Odd => "O",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Even => "even",
            Self::Odd => "odd",
        }
    }
}

impl FromStr for Parity {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let all = [Self::None, Self::Even, Self::Odd];
        for parity in all {
            if parity.letter().eq_ignore_ascii_case(text.trim()) {
                return Ok(parity);
            }
        }
        words::one_of("a parity", text, &all.map(|parity| (parity.name(), parity)))
    }
}

/// Always eight data bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Line {
    pub baud: u32,
    pub parity: Parity,
    pub stop_bits: u8,
}

impl Line {
    pub fn plain(baud: u32) -> Self {
        Self {
            baud,
            parity: Parity::None,
            stop_bits: 1,
        }
    }

    pub fn parse_baud(text: &str) -> Result<u32, Invalid> {
        words::integer(text, 300, 1_000_000)
    }

    /// Every setting in the manuals, likeliest first.
    pub fn all() -> Vec<Self> {
        let framings = [
            (Parity::None, 1),
            (Parity::Even, 1),
            (Parity::Odd, 1),
            (Parity::None, 2),
        ];
        let mut lines = Vec::new();
        for (parity, stop_bits) in framings {
            for baud in BAUD_RATES {
                lines.push(Self {
                    baud,
                    parity,
                    stop_bits,
                });
            }
        }
        // One change from a factory setting is likelier than two.
        lines.sort_by_key(|line| line.changes_from_factory());
        lines
    }

    fn changes_from_factory(self) -> u8 {
        let mut changes = 0;
        if !BAUD_RATES[..2].contains(&self.baud) {
            changes += 1;
        }
        if self != Self::plain(self.baud) {
            changes += 1;
        }
        changes
    }

    /// The time that some characters take on the wire.
    pub fn time_of(self, characters: usize) -> Duration {
        let parity_bits = if self.parity == Parity::None { 0 } else { 1 };
        let bits = START_AND_DATA_BITS + parity_bits + u64::from(self.stop_bits);
        Duration::from_nanos(characters as u64 * bits * 1_000_000_000 / u64::from(self.baud))
    }

    /// The silence between frames. Above 19200 baud it is never under 1.75 ms (serial line
    /// specification, section 2.5.1.1).
    pub fn silence(self, characters: f64) -> Duration {
        self.time_of(1)
            .mul_f64(characters)
            .max(Duration::from_micros(1750))
    }

    /// The options that select this line, beyond the defaults.
    pub fn options(self) -> String {
        let mut options = format!("--baud {}", self.baud);
        if self.parity != Parity::None {
            options += &format!(" --parity {}", self.parity.name());
        }
        if self.stop_bits == 2 {
            options += " --stop-bits 2";
        }
        options
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} 8{}{}",
            self.baud,
            self.parity.letter(),
            self.stop_bits
        )
    }
}
