//! Merged entries to a [`Model`].

use std::collections::BTreeSet;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::addresses::addresses;
use super::built_in::Labels;
use super::format::Formats;
use super::merge::Merged;
use super::names::Names;
use super::point::PointBuilder;
use super::{
    exceptions, exercise, identification, ignored, modes, rules, summary, unnamed, validate,
};
use crate::input::FileError;
use crate::input::document::{self, Node};
use crate::map::exercise::Exercise;
use crate::map::model::{Menus, Model, Protocol};
use crate::modbus::{Span, Table};

const MODEL_KEYS: &[&str] = &[
    "id",
    "name",
    "vendor",
    "kind",
    "manual",
    "aliases",
    "products",
    "stand_in",
    "fingerprint",
    "cross_check",
    "look_alikes",
    "ceilings",
];
const PROTOCOL_KEYS: &[&str] = &[
    "functions",
    "max_read",
    "max_write",
    "baud",
    "silence",
    "word_order",
    "pads_bits",
];

/// `file` names the map in errors, and `fallback_id` is the id of a map that gives none.
pub fn build(merged: &Merged, file: &str, fallback_id: &str) -> Result<Model, FileError> {
    let empty = document::parse(file, String::new())?;
    let header = merged.table("model").unwrap_or(&empty).only(MODEL_KEYS)?;
    let protocol = merged
        .table("protocol")
        .unwrap_or(&empty)
        .only(PROTOCOL_KEYS)?;
    let word_order = protocol.optional("word_order", Node::parse)?;
    let builder = PointBuilder {
        formats: Formats::new(merged, word_order.unwrap_or_default()),
        labels: Labels::load()?,
        needs_checking: merged.needs_checking(),
    };
    let mut points = Vec::with_capacity(merged.points.len());
    for entry in merged.points.values() {
        points.push(Arc::new(builder.point(entry)?));
    }
    if points.is_empty() {
        return Err(FileError::new(file, None, "has no points")
            .advise("Add a section such as [hr], or include a built-in map."));
    }
    let wiring = ignored::wirings(merged)?;
    let mut unnamed_alarms = unnamed::alarms(merged, &points)?;
    ignored::attach(merged, &wiring, &mut points, &mut unnamed_alarms)?;
    let names = Names::of(&points);
    let id = header
        .optional("id", Node::name)?
        .unwrap_or(fallback_id.to_owned());
    let mut model = Model {
        name: header.optional("name", Node::text)?.unwrap_or(id.clone()),
        id,
        vendor: header.optional("vendor", Node::text)?.unwrap_or_default(),
        kind: header.optional("kind", Node::text)?.unwrap_or_default(),
        manual: header.optional("manual", Node::text)?.unwrap_or_default(),
        aliases: header.each("aliases", Node::name)?,
        identification: identification::read(header, merged, &names)?,
        protocol: read_protocol(protocol)?,
        unnamed_alarms,
        listed: BTreeSet::new(),
        modes: modes::modes(merged, &names)?,
        wiring,
        summary: Vec::new(),
        cautions: Vec::new(),
        exercise: Exercise::default(),
        exceptions: Arc::default(),
        menus: menus(merged)?,
        conditions: each(merged.all("conditions"), rules::condition)?,
        rules: each(merged.all("rules"), |entry| rules::rule(entry, &names))?,
        by_name: names.0,
        points,
    };
    model.exceptions = Arc::new(exceptions::of_model(merged, &model.identification)?);
    model.listed = listed(&model, merged, &builder)?;
    if model.mode_point().is_none()
        && let Some(table) = merged.table("modes")
    {
        let mode = Arc::new(modes::derived_mode(&model, table, &builder.labels)?);
        model.by_name.insert(mode.name.clone(), mode.clone());
        model.points.push(mode);
    }
    // A derived mode goes before the flag whose place it shares.
    model.points.sort_by_key(|point| {
        let span = point.span;
        (
            span.table(),
            span.first(),
            point.bit(),
            point.flags.is_empty(),
        )
    });
    if merged.needs_checking() {
        validate::model(&model, merged)?;
    }
    model.summary = summary::points(&model, merged)?;
    for point in &model.summary {
        model.by_name.insert(point.name.clone(), point.clone());
    }
    model.cautions = summary::cautions(&model, merged)?;
    model.exercise = exercise::read(&model, merged)?;
    Ok(model)
}

fn each<T>(
    nodes: &[Node],
    read: impl Fn(&Node) -> Result<T, FileError>,
) -> Result<Vec<T>, FileError> {
    nodes.iter().map(read).collect()
}

fn read_protocol(table: &Node) -> Result<Protocol, FileError> {
    let mut functions = table.each("functions", |code| code.integer(1u8, 127))?;
    if functions.is_empty() {
        functions = vec![1, 2, 3, 4, 5, 6, 16];
    }
    let max_read = table.optional("max_read", |count| count.integer(1, 125))?;
    let max_write = table.optional("max_write", |count| count.integer(1, 123))?;
    let baud = table.optional("baud", |baud| baud.integer(300, 1_000_000))?;
    let silence = table.optional("silence", silence)?;
    Ok(Protocol {
        functions,
        max_read: max_read.unwrap_or(125),
        max_write: max_write.unwrap_or(123),
        baud: baud.unwrap_or(9600),
        silence: silence.unwrap_or(Decimal::new(35, 1)),
        pads_bits: table.optional("pads_bits", Node::boolean)?.unwrap_or(false),
    })
}

fn silence(node: &Node) -> Result<Decimal, FileError> {
    let characters = node.decimal()?;
    if characters < Decimal::ZERO || characters > Decimal::ONE_THOUSAND {
        return Err(node.error("must be 0 to 1000 characters"));
    }
    Ok(characters)
}

/// Every address that a point has or had, and those in `[reserved]`.
fn listed(
    model: &Model,
    merged: &Merged,
    builder: &PointBuilder<'_>,
) -> Result<BTreeSet<(Table, u16)>, FileError> {
    let points = model.points.iter().chain(&model.unnamed_alarms);
    let mut spans: Vec<Span> = points.map(|point| point.span).collect();
    for entry in &merged.removed {
        spans.push(builder.point(entry)?.span);
    }
    let mut listed = BTreeSet::new();
    for span in spans {
        for address in span.addresses() {
            listed.insert((span.table(), address));
        }
    }
    for reserved in merged.all("reserved") {
        for list in reserved.entries()? {
            let table = list.parse_key()?;
            for address in addresses(list)? {
                listed.insert((table, address));
            }
        }
    }
    Ok(listed)
}

fn menus(merged: &Merged) -> Result<Menus, FileError> {
    let Some(table) = merged.table("menus") else {
        return Ok(Menus::default());
    };
    table.only(&["address", "remote"])?;
    Ok(Menus {
        address: table.optional("address", Node::text)?,
        remote: table.optional("remote", Node::text)?,
    })
}
