//! How `raw` reads and shows the words of a table.

use anyhow::Result;
use clap::ValueEnum;
use serde_json::{Value as Json, json};

use crate::cli::app::App;
use crate::input::words::{self, join};
use crate::input::{Invalid, invalid};
use crate::modbus::{Span, Table};
use crate::output::{self, Exit};
use crate::value::WordOrder;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Type {
    U16,
    I16,
    U32,
    I32,
    F32,
    Hex,
    Bits,
}

#[derive(clap::Args)]
pub struct Layout {
    /// How registers hold a value
    #[arg(
        short = 't',
        long = "type",
        default_value = "u16",
        ignore_case = true,
        value_name = "TYPE"
    )]
    kind: Type,
    /// For 32-bit types: high-first (Kutai) or low-first (SmartGen)
    #[arg(long, default_value = "high-first", value_name = "ORDER")]
    word_order: WordOrder,
}

impl Layout {
    pub fn words_each(&self, table: Table) -> Result<usize, Invalid> {
        match self.kind {
            Type::U16 | Type::Bits => Ok(1),
            _ if table.holds_bits() => Err(invalid!(
                "the table {table} holds bits, so --type does not apply"
            )),
            Type::I16 | Type::Hex => Ok(1),
            _ => Ok(2),
        }
    }

    pub fn encode(&self, table: Table, values: &[String]) -> Result<Vec<u16>, Invalid> {
        let width = self.words_each(table)?;
        let mut words = Vec::new();
        for text in values {
            let raw = if table.holds_bits() {
                words::boolean(text)?.into()
            } else {
                self.raw_of(text)?
            };
            words.extend(if width == 2 {
                self.word_order.divide(raw).to_vec()
            } else {
                vec![raw as u16]
            });
        }
        Ok(words)
    }

    fn raw_of(&self, text: &str) -> Result<u32, Invalid> {
        let digits = |prefix, radix| {
            let plain = text.to_lowercase().replace([' ', '_'], "");
            let digits = plain.strip_prefix(prefix).unwrap_or(&plain);
            u16::from_str_radix(digits, radix)
                .map(u32::from)
                .map_err(|_| invalid!("'{text}' is not 16 bits in base {radix}"))
        };
        match self.kind {
            Type::U16 => words::integer(text, 0, u16::MAX).map(u32::from),
            Type::I16 => {
                words::integer(text, i16::MIN, i16::MAX).map(|number| u32::from(number as u16))
            }
            Type::U32 => words::integer(text, 0, u32::MAX),
            Type::I32 => words::integer(text, i32::MIN, i32::MAX).map(|number| number as u32),
            Type::F32 => {
                let number = text
                    .replace('−', "-")
                    .parse::<f32>()
                    .ok()
                    .filter(|number| number.is_finite());
                number.map(f32::to_bits).ok_or_else(|| {
                    invalid!("'{text}' is not a number that f32 holds. Use a point for decimals.")
                })
            }
            Type::Hex => digits("0x", 16),
            Type::Bits => digits("0b", 2),
        }
    }

    fn text_of(&self, table: Table, words: &[u16]) -> String {
        let raw = <[u16; 2]>::try_from(words)
            .map_or(words[0].into(), |pair| self.word_order.combine(pair));
        match self.kind {
            _ if table.holds_bits() => raw.to_string(),
            Type::U16 | Type::U32 => raw.to_string(),
            Type::I16 => (raw as i16).to_string(),
            Type::I32 => (raw as i32).to_string(),
            Type::F32 => format!("{:?}", f32::from_bits(raw)),
            Type::Hex => format!("0x{raw:04X}"),
            Type::Bits => join(
                (0..4)
                    .rev()
                    .map(|nibble| format!("{:04b}", raw >> (4 * nibble) & 15)),
                " ",
            ),
        }
    }

    pub fn show(&self, app: &mut App, span: Span, words: &[u16]) -> Result<Exit> {
        let (table, width) = (span.table(), self.words_each(span.table())?);
        let mut rows =
            output::Table::new(["ADDRESS", "REFERENCE", "VALUE"]).right_aligned(&[0, 1, 2]);
        let mut values = Vec::new();
        for (address, words) in span.addresses().step_by(width).zip(words.chunks(width)) {
            let text = self.text_of(table, words);
            let is_text = matches!(self.kind, Type::Hex | Type::Bits) && !table.holds_bits();
            // JSON has no NaN or infinity: those are null, and `raw` has their bits.
            let value = if is_text {
                json!(text)
            } else {
                text.parse().map_or(Json::Null, Json::Number)
            };
            values.push(json!({"address": address, "raw": words, "value": value}));
            rows.row([address.to_string(), table.reference(address), text]);
        }
        let kind = if table.holds_bits() {
            "bits".to_owned()
        } else {
            format!("{:?}", self.kind).to_lowercase()
        };
        let order = (width == 2).then(|| self.word_order.name());
        let slave = app.slave()?;
        app.say_title(&format!(
            "Slave {slave}, {span} as {kind}{}",
            order
                .map(|order| format!(", {}", order.replace('_', " word ")))
                .unwrap_or_default()
        ))?;
        app.emit(
            &rows,
            || json!({"slave": slave, "table": table.name(), "type": kind, "word_order": order, "values": values}),
        )?;
        Ok(Exit::Done)
    }
}
