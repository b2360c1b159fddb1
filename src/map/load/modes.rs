//! `[modes]`, and the `mode` point of a controller that shows its mode only by flags.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::built_in::Labels;
use super::merge::Merged;
use super::names::Names;
use crate::input::FileError;
use crate::input::document::Node;
use crate::map::mode::Mode;
use crate::map::model::{ModePoints, Model};
use crate::map::point::Point;
use crate::map::role::MODE;
use crate::modbus::{Span, Table};
use crate::value::{Format, Kind};

pub fn modes(merged: &Merged, names: &Names) -> Result<BTreeMap<Mode, ModePoints>, FileError> {
    let mut modes = BTreeMap::new();
    for entry in merged.entries("modes") {
        modes.insert(entry.parse_key()?, mode_points(entry, names)?);
    }
    Ok(modes)
}

fn mode_points(entry: &Node, names: &Names) -> Result<ModePoints, FileError> {
    entry.only(&["key", "flag"])?;
    let key = entry.optional("key", |name| names.any(name))?;
    let flag = entry.optional("flag", |name| names.readable(name))?;
    if let Some(key) = &key
        && (key.span.table() != Table::Do || !key.access.can_write())
    {
        return Err(entry.error("needs a writable coil as its key"));
    }
    if let Some(flag) = &flag
        && flag.format.kind != Kind::Bool
    {
        return Err(entry.error("needs a boolean as its flag"));
    }
    Ok(ModePoints { key, flag })
}

/// `mode`, placed at the first of the flags that it comes from.
pub fn derived_mode(model: &Model, table: &Node, labels: &Labels) -> Result<Point, FileError> {
    let no_flag = || table.error("needs a flag for each mode, since the map has no `mode` point");
    let mut flags = Vec::new();
    for (&mode, points) in &model.modes {
        flags.push((mode, points.flag.clone().ok_or_else(no_flag)?));
    }
    let points: Vec<&Arc<Point>> = flags.iter().map(|(_, flag)| flag).collect();
    let Some(first) = points.iter().min_by_key(|flag| (flag.span, flag.bit())) else {
        return Err(no_flag());
    };
    let Some(span) = one_read(model, first.span, &points) else {
        return Err(table.error("needs flags that one request can read"));
    };
    let mut format = Format {
        field: first.format.field,
        ..Format::default()
    };
    for (code, (mode, _)) in (0..).zip(&flags) {
        format.codes.push((code, mode.value()));
    }
    let label = labels.of(MODE)?;
    let mut point = Point::plain(MODE.to_owned(), label, span, first.class, format);
    point.zh = Some("操作模式".to_owned());
    // The doubt about one flag is no doubt about the others.
    if points.iter().all(|flag| flag.unverified.is_some()) {
        point.unverified = points[0].unverified.clone();
    }
    point.flags = flags;
    Ok(point)
}

/// The span that holds all the flags, if one request may ask for it.
fn one_read(model: &Model, first: Span, flags: &[&Arc<Point>]) -> Option<Span> {
    let table = first.table();
    let mut span = first;
    for flag in flags {
        if flag.span.table() != table {
            return None;
        }
        span = span.with(flag.span);
    }
    let is_listed = |address| model.listed.contains(&(table, address));
    if span.count() > model.protocol.max_read || !span.addresses().all(is_listed) {
        return None;
    }
    Some(span)
}
