//! Tables of signs, such as `{ "gen.frequency" = true, "engine.state" = ["idle", "running"] }`.
//!
//! A built-in file names points that a map may lack, or that a user's map has removed or changed,
//! so a sign of its that does not fit is left out. In a user's file that is a mistake.

use std::sync::Arc;

use super::rules::value;
use crate::input::FileError;
use crate::input::document::{Data, Node};
use crate::map::point::{Expect, Point, Sign};
use crate::value::{Kind, Value};

/// Finds a point by its name.
pub type Find<'a> = &'a dyn Fn(&str) -> Option<Arc<Point>>;

/// The signs of which any one is enough.
pub fn any_of(table: &Node, find: Find<'_>) -> Result<Vec<Sign>, FileError> {
    Ok(read(table, find)?.into_iter().flatten().collect())
}

/// The signs that must all hold. `None` if they never can on this map.
pub fn all_of(table: &Node, find: Find<'_>) -> Result<Option<Vec<Sign>>, FileError> {
    Ok(read(table, find)?.into_iter().collect())
}

fn read(table: &Node, find: Find<'_>) -> Result<Vec<Option<Sign>>, FileError> {
    let mut signs = Vec::new();
    for entry in table.clone().flattened(&|_| false)? {
        let sign = match find(&entry.key) {
            Some(point) if point.access.can_read() => sign(&entry, point),
            _ if entry.place.is_built_in() => {
                signs.push(None);
                continue;
            }
            _ => Err(entry
                .error("is no readable point of this map")
                .advise("Check its name against its line.")),
        };
        match sign {
            Ok(sign) => signs.push(Some(sign)),
            Err(_) if entry.place.is_built_in() => signs.push(None),
            Err(error) => return Err(error),
        }
    }
    Ok(signs)
}

fn sign(entry: &Node, point: Arc<Point>) -> Result<Sign, FileError> {
    let format = &point.format;
    if let Data::Bool(on) = entry.data {
        let has_names = format
            .codes
            .iter()
            .any(|(_, meaning)| matches!(meaning, Value::Name(_)));
        if has_names || matches!(format.kind, Kind::Text(_)) {
            let error = entry.error("is neither a flag nor a number");
            return Err(error.advise("Give the choices that count, in quotes."));
        }
        let expect = if on { Expect::On } else { Expect::Off };
        return Ok(Sign { point, expect });
    }
    let mut values = Vec::new();
    for item in entry.items() {
        let value = value(item)?;
        match format.encode(&value) {
            Ok(_) => values.push(value),
            Err(_) if entry.place.is_built_in() => {}
            Err(error) => return Err(entry.place.invalid(error.about(&entry.key))),
        }
    }
    if values.is_empty() {
        return Err(entry.error("needs a value"));
    }
    let expect = Expect::OneOf(values);
    Ok(Sign { point, expect })
}
