//! The keys of `[model]` that say how its controller is recognised.

use wildmatch::WildMatch;

use super::merge::Merged;
use super::names::Names;
use crate::input::FileError;
use crate::input::document::Node;
use crate::map::identification::{Ceiling, Fingerprint, Identification, Mark, Method, ProductName};

const ADDRESS: &str = "modbus.address";
const BAUD: &str = "modbus.baud";

pub fn read(header: &Node, merged: &Merged, names: &Names) -> Result<Identification, FileError> {
    let products = header.each("products", Node::text)?;
    let stand_in = header.optional("stand_in", Node::name)?;
    let fingerprint = fingerprint(header, merged, names)?;
    let method = if !products.is_empty() {
        Method::ProductName(ProductName {
            products,
            stand_in,
            address: names.0.get(ADDRESS).cloned(),
            baud: names.0.get(BAUD).cloned(),
        })
    } else if !fingerprint.marks.is_empty() {
        Method::Fingerprint(fingerprint)
    } else {
        Method::None
    };
    Ok(Identification {
        method,
        includes: merged.built_in_models(),
        look_alikes: header.each("look_alikes", Node::text)?,
        ceilings: ceilings(header)?,
    })
}

fn fingerprint(header: &Node, merged: &Merged, names: &Names) -> Result<Fingerprint, FileError> {
    let marks = match header.get("fingerprint") {
        None => Vec::new(),
        Some(table) if table.is_table() => named_marks(table, names)?,
        Some(list) => single_mark(list, names)?.into_iter().collect(),
    };
    let mut cross_check = Vec::new();
    for node in header
        .get("cross_check")
        .map(Node::items)
        .unwrap_or_default()
    {
        // A map may remove a point that a map which it includes has named here.
        let name = node.name()?;
        if !merged.removed.iter().any(|entry| entry.node.key == name) {
            cross_check.push(names.readable(node)?);
        }
    }
    Ok(Fingerprint { marks, cross_check })
}

fn named_marks(table: &Node, names: &Names) -> Result<Vec<Mark>, FileError> {
    let mut marks = Vec::new();
    for entry in table.entries()? {
        let points = table.each(&entry.key, |name| names.readable(name))?;
        if points.is_empty() {
            return Err(entry.error("needs at least one point"));
        }
        let name = entry.key.replace('_', " ");
        marks.push(Mark { name, points });
    }
    Ok(marks)
}

/// A plain list is one mark. The clock may be unset, so it counts only where the list has no more.
fn single_mark(list: &Node, names: &Names) -> Result<Option<Mark>, FileError> {
    let mut points = Vec::new();
    for name in list.items() {
        points.push(names.readable(name)?);
    }
    if points.is_empty() {
        return Ok(None);
    }
    if !points.iter().all(|point| point.role.is_clock()) {
        points.retain(|point| !point.role.is_clock());
    }
    let name = "fingerprint".to_owned();
    Ok(Some(Mark { name, points }))
}

fn ceilings(header: &Node) -> Result<Vec<Ceiling>, FileError> {
    header.each("ceilings", |entry| {
        entry.only(&["points", "most", "unit"])?;
        Ok(Ceiling {
            names: WildMatch::new(&entry.require("points")?.name()?),
            most: entry.require("most")?.decimal()?,
            unit: entry.require("unit")?.text()?,
        })
    })
}
