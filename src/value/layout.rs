//! Values in registers that no map describes, as `kmb raw` types and shows them.

use super::storage::WordOrder;
use crate::input::{Invalid, invalid, words};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum RawType {
    U16,
    I16,
    U32,
    I32,
    F32,
    Hex,
    Bits,
    /// A coil or a discrete input. The table implies it, so it is never typed.
    #[value(skip)]
    Bit,
}

impl RawType {
    pub fn name(self) -> &'static str {
        match self {
            Self::U16 => "u16",
            Self::I16 => "i16",
            Self::U32 => "u32",
            Self::I32 => "i32",
            Self::F32 => "f32",
            Self::Hex => "hex",
            Self::Bits | Self::Bit => "bits",
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Layout {
    pub kind: RawType,
    pub order: WordOrder,
}

impl Layout {
    pub fn words_each(self) -> usize {
        match self.kind {
            RawType::U32 | RawType::I32 | RawType::F32 => 2,
            _ => 1,
        }
    }

    /// The words of one typed value.
    pub fn encode(self, text: &str) -> Result<Vec<u16>, Invalid> {
        let raw = match self.kind {
            RawType::Bit => u32::from(words::boolean(text)?),
            RawType::U16 => u32::from(words::integer(text, 0, u16::MAX)?),
            RawType::I16 => u32::from(words::integer(text, i16::MIN, i16::MAX)? as u16),
            RawType::U32 => words::integer(text, 0, u32::MAX)?,
            RawType::I32 => words::integer(text, i32::MIN, i32::MAX)? as u32,
            RawType::F32 => float(text)?.to_bits(),
            RawType::Hex => digits(text, "0x", 16)?,
            RawType::Bits => digits(text, "0b", 2)?,
        };
        if self.words_each() == 2 {
            Ok(self.order.divide(raw).to_vec())
        } else {
            Ok(vec![raw as u16])
        }
    }

    pub fn show(self, words: &[u16]) -> String {
        let raw = match *words {
            [word] => u32::from(word),
            [first, second] => self.order.combine([first, second]),
            _ => return String::new(),
        };
        match self.kind {
            RawType::Bit | RawType::U16 | RawType::U32 => raw.to_string(),
            RawType::I16 => (raw as i16).to_string(),
            RawType::I32 => (raw as i32).to_string(),
            RawType::F32 => format!("{:?}", f32::from_bits(raw)),
            RawType::Hex => format!("0x{raw:04X}"),
            RawType::Bits => {
                let nibbles = [12, 8, 4, 0].map(|shift| format!("{:04b}", (raw >> shift) & 0xF));
                nibbles.join(" ")
            }
        }
    }
}

fn float(text: &str) -> Result<f32, Invalid> {
    match text.replace('−', "-").parse::<f32>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ => {
            Err(invalid!("'{text}' is not a number that f32 holds")
                .advise("Use a point for decimals."))
        }
    }
}

fn digits(text: &str, prefix: &str, radix: u32) -> Result<u32, Invalid> {
    let plain = text.to_lowercase().replace([' ', '_'], "");
    let digits = plain.strip_prefix(prefix).unwrap_or(&plain);
    match u16::from_str_radix(digits, radix) {
        Ok(word) => Ok(u32::from(word)),
        Err(_) => Err(invalid!("'{text}' is not 16 bits in base {radix}")),
    }
}
