//! Text to a tree of [`Node`]s.

use std::borrow::Cow;
use std::path::Path;

use rust_decimal::Decimal;
use toml::de::{DeTable, DeValue};

use super::node::{Data, Node, refuse_repeats};
use super::place::Place;
use super::slips;
use crate::input::encoding;
use crate::input::error::FileError;

pub fn open(path: &Path) -> Result<Node, FileError> {
    parse(&path.display().to_string(), encoding::read_file(path)?)
}

pub fn parse(name: &str, text: String) -> Result<Node, FileError> {
    root(Place::start_of(name, Cow::Owned(text.into_bytes())))
}

/// For a file that is compiled into the program.
pub fn parse_built_in(name: &str, text: &'static str) -> Result<Node, FileError> {
    root(Place::start_of(name, Cow::Borrowed(text.as_bytes())))
}

fn root(start: Place) -> Result<Node, FileError> {
    let text = start.text();
    let entries = match DeTable::parse(&text) {
        Ok(table) => entries(table.into_inner(), &start)?,
        Err(_) => match DeTable::parse(&slips::with_lower_case_code(&text)) {
            Ok(table) => entries(table.into_inner(), &start)?,
            Err(error) => return Err(slips::explain(&start, &error)),
        },
    };
    Ok(Node::root(start, entries))
}

/// A table's entries, in the file's order.
fn entries(table: DeTable<'_>, file: &Place) -> Result<Vec<Node>, FileError> {
    let mut entries = Vec::with_capacity(table.len());
    let mut is_any_key_changed = false;
    for (name, value) in table {
        let key = name.get_ref().trim().to_lowercase();
        is_any_key_changed |= key != *name.get_ref();
        entries.push(node(key, file.at(name.span().start), value.into_inner())?);
    }
    entries.sort_unstable_by_key(|entry| entry.place.offset);
    // The parser has refused any other repeat.
    if is_any_key_changed {
        refuse_repeats(&entries)?;
    }
    Ok(entries)
}

fn node(key: String, place: Place, value: DeValue<'_>) -> Result<Node, FileError> {
    let unusable = || place.error(format!("{key} is too large or too fine a number"));
    let data = match value {
        DeValue::String(text) => Data::Text(text.into_owned().into()),
        DeValue::Boolean(flag) => Data::Bool(flag),
        DeValue::Datetime(time) => Data::Text(time.to_string().into()),
        DeValue::Integer(number) => match i64::from_str_radix(number.as_str(), number.radix()) {
            Ok(number) => Data::Number(number.into()),
            Err(_) => return Err(unusable()),
        },
        DeValue::Float(number) => Data::Number(exact(number.as_str()).ok_or_else(unusable)?),
        DeValue::Array(items) => {
            let mut list = Vec::with_capacity(items.len());
            for item in items {
                let place = place.at(item.span().start);
                list.push(node(key.clone(), place, item.into_inner())?);
            }
            Data::List(list)
        }
        DeValue::Table(table) => Data::Table(entries(table, &place)?),
    };
    let key = Cow::Owned(key);
    Ok(Node { key, place, data })
}

pub(super) fn exact(text: &str) -> Option<Decimal> {
    match Decimal::from_str_exact(text) {
        Ok(number) => Some(number),
        Err(_) => Decimal::from_scientific(text).ok(),
    }
}
