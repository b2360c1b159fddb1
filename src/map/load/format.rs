//! The keys of a point that say how its words carry its value.

use std::collections::HashMap;

use rust_decimal::Decimal;

use super::addresses::range;
use super::merge::Merged;
use crate::input::FileError;
use crate::input::document::{Data, Node};
use crate::input::words::{self, did_you_mean};
use crate::modbus::Table;
use crate::value::{Field, Format, Kind, Specials, Value, WordOrder};

const MAX_CODES: usize = 1024;

/// The tables of one kind that points refer to by name, such as `[enums.baud]`.
struct SharedTables<'a> {
    kind: &'static str,
    by_name: HashMap<&'a str, &'a Node>,
}

impl<'a> SharedTables<'a> {
    fn new(merged: &'a Merged, kind: &'static str) -> Self {
        let mut by_name = HashMap::new();
        for entry in merged.entries(kind) {
            by_name.insert(entry.key.as_ref(), entry);
        }
        Self { kind, by_name }
    }

    /// The table that a value names, or the value itself if it is a table.
    fn find(&self, node: &'a Node) -> Result<&'a Node, FileError> {
        if node.is_table() {
            return Ok(node);
        }
        let name = node.name()?;
        if let Some(table) = self.by_name.get(name.as_str()) {
            return Ok(table);
        }
        let mut known: Vec<&str> = self.by_name.keys().copied().collect();
        known.sort_unstable();
        let error = node.error(format!(
            "names [{}.{name}], which is not defined",
            self.kind
        ));
        Err(error.advise(did_you_mean(&name, known)))
    }
}

/// What the formats of one map share.
pub struct Formats<'a> {
    enums: SharedTables<'a>,
    specials: SharedTables<'a>,
    word_order: WordOrder,
    needs_checking: bool,
}

impl<'a> Formats<'a> {
    pub fn new(merged: &'a Merged, word_order: WordOrder) -> Self {
        Self {
            enums: SharedTables::new(merged, "enums"),
            specials: SharedTables::new(merged, "specials"),
            word_order,
            needs_checking: merged.needs_checking(),
        }
    }

    pub fn format(&self, node: &Node, table: Table) -> Result<Format, FileError> {
        let field = field(node, table)?;
        let kind = kind(node, table)?;
        if self.needs_checking {
            refuse_misplaced_keys(node, kind)?;
        }
        let mut format = Format {
            kind,
            field,
            order: node
                .optional("order", Node::parse)?
                .unwrap_or(self.word_order),
            inverted: node.optional("inverted", Node::boolean)?.unwrap_or(false),
            scale: node.optional("scale", scale)?.unwrap_or(Decimal::ONE),
            offset: node.optional("offset", factor)?.unwrap_or_default(),
            ..Format::default()
        };
        if let Some(unit) = node.optional("unit", Node::text)?
            && !unit.is_empty()
        {
            format.unit = Some(unit);
        }
        if let Some(codes) = node.get("enum") {
            format.codes = enum_codes(self.enums.find(codes)?)?;
        }
        if let Some(name) = node.get("special") {
            format.specials = specials(self.specials.find(name)?)?;
        }
        Ok(format)
    }
}

fn field(node: &Node, table: Table) -> Result<Option<Field>, FileError> {
    let bit_number = |bit: &Node| bit.integer(0u8, 15);
    let single = node.optional("bit", bit_number)?;
    let several = node.optional("bits", |bits| bits.pair(bit_number))?;
    let is_register = !table.holds_bits();
    match (single, several) {
        (None, None) => Ok(None),
        (Some(bit), None) if is_register => Ok(Field::new(bit, bit)),
        (None, Some((lowest, highest))) if is_register => Ok(Field::new(lowest, highest)),
        _ => Err(node.error("may have `bit` or `bits`, and only in a register")),
    }
}

fn kind(node: &Node, table: Table) -> Result<Kind, FileError> {
    let is_bit = table.holds_bits() || node.get("bit").is_some();
    let is_field = node.get("bits").is_some();
    match node.optional("type", Node::parse)? {
        None if is_bit => Ok(Kind::Bool),
        None => Ok(Kind::U16),
        Some(Kind::Bool) => Ok(Kind::Bool),
        Some(Kind::U16) if !is_bit => Ok(Kind::U16),
        Some(kind) if is_bit || is_field => {
            let name = kind.name();
            Err(node.error(format!("is a bit or a field, so it can't be {name}")))
        }
        Some(Kind::Text(_)) => Ok(Kind::Text(node.require("words")?.integer(1, 120)?)),
        Some(kind) => Ok(kind),
    }
}

fn refuse_misplaced_keys(node: &Node, kind: Kind) -> Result<(), FileError> {
    let misplaced: &[&str] = match kind {
        Kind::Text(_) => &[
            "inverted", "scale", "offset", "range", "values", "off", "enum", "special",
        ],
        Kind::Bool => &["words", "scale", "offset", "range", "values", "off"],
        _ if node.get("enum").is_some() => {
            &["words", "inverted", "scale", "offset", "range", "values"]
        }
        _ => &["words", "inverted"],
    };
    for key in misplaced {
        if node.get(key).is_some() {
            return Err(node.error(format!("has `{key}`, which means nothing for its type")));
        }
    }
    Ok(())
}

/// A scale or offset, small enough that no reading can overflow or be rounded.
fn factor(node: &Node) -> Result<Decimal, FileError> {
    let number = node.decimal()?.normalize();
    if number.abs() > 1_000_000.into() || number.scale() > 12 {
        return Err(node.error("must be within a million, with 12 decimals at most"));
    }
    Ok(number)
}

fn scale(node: &Node) -> Result<Decimal, FileError> {
    let number = factor(node)?;
    if number.is_zero() {
        return Err(node.error("must be other than 0"));
    }
    Ok(number)
}

fn enum_codes(table: &Node) -> Result<Vec<(u32, Value)>, FileError> {
    let entries = table.entries()?;
    if entries.len() > MAX_CODES {
        return Err(table.error(format!("has over {MAX_CODES} codes")));
    }
    let mut codes: Vec<(u32, Value)> = Vec::with_capacity(entries.len());
    for entry in entries {
        let code = words::integer(&entry.key, 0, u32::MAX)
            .map_err(|error| entry.place.error(format!("enum code {}", error.0.cause)))?;
        let meaning = match entry.data {
            Data::Number(number) => Value::Number(number),
            _ => Value::Name(entry.name()?),
        };
        for (known_code, known_meaning) in &codes {
            if *known_code == code || *known_meaning == meaning {
                let cause = format!("enum code {code} or its meaning '{meaning}' stands twice");
                return Err(entry.place.error(cause).advise("Change one."));
            }
        }
        codes.push((code, meaning));
    }
    codes.sort_by_key(|(code, _)| *code);
    Ok(codes)
}

fn specials(table: &Node) -> Result<Specials, FileError> {
    table.only(&["absent", "fault"])?;
    Ok(Specials {
        absent: table.each("absent", |item| range(item, u32::MAX))?,
        fault: table.each("fault", |item| range(item, u32::MAX))?,
    })
}
