//! Merged entries to a [`Model`].

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::{Arc, LazyLock};

use rust_decimal::Decimal;

use super::build_point::{Shared, needs, span_item};
use super::rule::Test;
use super::sources::{self, Merged};
use super::{
    Class, Condition, Level, Mode, ModePoints, Model, Point, Protocol, Rule, Wiring, validate,
};
use crate::input::FileError;
use crate::input::document::Node;
use crate::input::words::did_you_mean;
use crate::modbus::{Exception, Span, Table};
use crate::value::{Field, Format, Kind};

static LABELS: LazyLock<Result<HashMap<String, String>, FileError>> = LazyLock::new(|| {
    sources::vocabulary()?
        .entries()?
        .iter()
        .map(|entry| Ok((entry.key.clone(), entry.text()?)))
        .collect()
});

/// `file` names the map in errors, and `fallback_id` is the id of a map that gives none.
pub fn model(merged: &Merged, file: &str, fallback_id: &str) -> Result<Model, FileError> {
    let empty = crate::input::document::parse(file, String::new())?;
    let header = merged.table("model").unwrap_or(&empty);
    header.only(&[
        "id",
        "name",
        "vendor",
        "kind",
        "manual",
        "aliases",
        "products",
        "stand_in",
        "fingerprint",
    ])?;
    let protocol = merged.table("protocol").unwrap_or(&empty);
    protocol.only(&[
        "functions",
        "max_read",
        "max_write",
        "baud",
        "silence",
        "word_order",
    ])?;

    let shared = Shared {
        merged,
        labels: LABELS.as_ref().map_err(Clone::clone)?,
        word_order: protocol
            .optional("word_order", Node::parse)?
            .unwrap_or_default(),
    };
    let points: Vec<_> = merged
        .points
        .values()
        .map(|entry| shared.point(entry).map(Arc::new))
        .collect::<Result<_, _>>()?;
    if points.is_empty() {
        return Err(FileError::new(
            file,
            None,
            "has no points. Add a section such as [hr], or include a built-in map.",
        ));
    }
    let text = |key| {
        header
            .optional(key, Node::text)
            .map(Option::unwrap_or_default)
    };
    let id = header
        .optional("id", Node::name)?
        .unwrap_or_else(|| fallback_id.to_owned());
    let mut model = Model {
        name: header
            .optional("name", Node::text)?
            .unwrap_or_else(|| id.clone()),
        id,
        vendor: text("vendor")?,
        kind: text("kind")?,
        manual: text("manual")?,
        aliases: header.each("aliases", Node::name)?,
        products: header.each("products", Node::text)?,
        stand_in: header.optional("stand_in", Node::name)?,
        fingerprint: header.each("fingerprint", |name| readable(&points, name))?,
        protocol: read_protocol(protocol)?,
        unnamed_alarms: unnamed_alarms(merged, &points)?,
        listed: BTreeSet::new(),
        modes: merged
            .entries("modes")
            .iter()
            .map(|entry| mode(entry, &points))
            .collect::<Result<_, _>>()?,
        wiring: merged
            .entries("wiring")
            .iter()
            .map(wiring)
            .collect::<Result<_, _>>()?,
        remedies: merged
            .entries("remedies")
            .iter()
            .map(remedy)
            .collect::<Result<_, _>>()?,
        conditions: merged
            .all("conditions")
            .iter()
            .map(condition)
            .collect::<Result<_, _>>()?,
        rules: merged
            .all("rules")
            .iter()
            .map(|entry| rule(entry, &points))
            .collect::<Result<_, _>>()?,
        points,
    };
    model.listed = listed(&model, &shared)?;
    if let Some(modes) = merged
        .table("modes")
        .filter(|_| model.point("mode").is_none())
    {
        model
            .points
            .push(derived_mode(&model, modes, shared.labels)?);
    }
    model.points.sort_by_key(|point| {
        (
            point.span.table(),
            point.span.first(),
            point.bit(),
            point.flags.is_empty(),
        )
    });
    validate::model(&model, merged)?;
    Ok(model)
}

fn read_protocol(table: &Node) -> Result<Protocol, FileError> {
    let functions = table.each("functions", |code| code.integer(1u8, 127))?;
    let silence = |node: &Node| {
        Some(node.decimal()?)
            .filter(|chars| (Decimal::ZERO..=1000.into()).contains(chars))
            .ok_or_else(|| node.error("must be 0 to 1000 characters"))
    };
    Ok(Protocol {
        functions: if functions.is_empty() {
            vec![1, 2, 3, 4, 5, 6, 16]
        } else {
            functions
        },
        max_read: table
            .optional("max_read", |count| count.integer(1, 125))?
            .unwrap_or(125),
        max_write: table
            .optional("max_write", |count| count.integer(1, 123))?
            .unwrap_or(123),
        baud: table
            .optional("baud", |baud| baud.integer(300, 1_000_000))?
            .unwrap_or(9600),
        silence: table
            .optional("silence", silence)?
            .unwrap_or(Decimal::new(35, 1)),
    })
}

fn named(points: &[Arc<Point>], node: &Node) -> Result<Arc<Point>, FileError> {
    let name = node.name()?;
    points
        .iter()
        .find(|point| point.name == name)
        .cloned()
        .ok_or_else(|| {
            let hint = did_you_mean(&name, points.iter().map(|point| point.name.as_str()));
            node.error(format!(
                "names '{name}', which is no point of this map.{hint}"
            ))
        })
}

fn readable(points: &[Arc<Point>], node: &Node) -> Result<Arc<Point>, FileError> {
    Some(named(points, node)?)
        .filter(|point| point.access.can_read())
        .ok_or_else(|| node.error("must name points that can be read"))
}

/// The addresses in the span lists of a table such as `[reserved]`, under each of its keys.
fn addresses_by_key<T>(table: &Node) -> Result<Vec<(T, BTreeSet<u16>)>, FileError>
where
    T: std::str::FromStr<Err = crate::input::Invalid>,
{
    let by_key = |entry: &Node| {
        let key = entry
            .key
            .parse()
            .map_err(|error| entry.place.error(format!("{error}")))?;
        let mut spans: Vec<_> = entry
            .items()
            .iter()
            .map(|item| span_item(item, u16::MAX))
            .collect::<Result<_, _>>()?;
        spans.sort_by_key(|span| *span.start());
        let mut addresses = BTreeSet::new();
        for span in spans {
            // From where the last ended, so that overlapping spans cost nothing.
            let first = addresses.last().copied().unwrap_or(0).max(*span.start());
            addresses.extend(first..=*span.end());
        }
        Ok((key, addresses))
    };
    table.entries()?.iter().map(by_key).collect()
}

fn listed(model: &Model, shared: &Shared<'_>) -> Result<BTreeSet<(Table, u16)>, FileError> {
    let mut spans: Vec<Span> = model
        .points
        .iter()
        .chain(&model.unnamed_alarms)
        .map(|point| point.span)
        .collect();
    for entry in &shared.merged.removed {
        spans.push(shared.point(entry)?.span);
    }
    let mut listed: BTreeSet<_> = spans
        .iter()
        .flat_map(|span| span.addresses().map(|address| (span.table(), address)))
        .collect();
    for reserved in shared.merged.all("reserved") {
        for (table, addresses) in addresses_by_key::<Table>(reserved)? {
            listed.extend(addresses.into_iter().map(|address| (table, address)));
        }
    }
    Ok(listed)
}

fn unnamed_alarms(merged: &Merged, points: &[Arc<Point>]) -> Result<Vec<Arc<Point>>, FileError> {
    let mut registers = BTreeMap::new();
    for tables in merged.all("alarm_registers") {
        for table in tables.only(&["ai", "hr"])?.entries()? {
            let kind = if table.key == "ai" {
                Table::Ai
            } else {
                Table::Hr
            };
            for (level, addresses) in addresses_by_key::<Level>(table)? {
                registers.extend(
                    addresses
                        .into_iter()
                        .map(|address| (Span::single(kind, address), level)),
                );
            }
            if registers.len() > 256 {
                return Err(table.error("lists over 256 alarm registers"));
            }
        }
    }
    let mut unnamed = Vec::new();
    for (span, level) in registers {
        let neighbours: Vec<_> = points
            .iter()
            .filter(|point| point.span.overlaps(span))
            .collect();
        let taken = neighbours
            .iter()
            .fold(0, |bits, point| bits | point.format.mask());
        for bit in (0..16).filter(|bit| taken & 1 << bit == 0) {
            let (table, address) = (span.table(), span.first());
            let name = format!("{}.unnamed.{table}{address}_bit{bit}", level.name());
            let label = format!("Unnamed alarm: register {address} bit {bit}");
            let format = Format {
                kind: Kind::Bool,
                field: Field::new(bit, bit),
                ..Format::default()
            };
            let class = if table == Table::Ai {
                Class::Measurement
            } else {
                Class::Flag
            };
            let group = neighbours.first().and_then(|point| point.group.clone());
            let zh = Some(format!("未命名报警: 寄存器 {address} 位 {bit}"));
            unnamed.push(Arc::new(Point {
                level: Some(level),
                is_unnamed: true,
                group,
                zh,
                ..Point::plain(name, label, span, class, format)
            }));
        }
    }
    Ok(unnamed)
}

fn mode(entry: &Node, points: &[Arc<Point>]) -> Result<(Mode, ModePoints), FileError> {
    let mode = entry
        .key
        .parse()
        .map_err(|error| entry.place.error(format!("{error}")))?;
    let key = entry
        .only(&["key", "flag"])?
        .optional("key", |name| named(points, name))?;
    let flag = entry.optional("flag", |name| readable(points, name))?;
    if key
        .as_ref()
        .is_some_and(|key| key.span.table() != Table::Do || !key.access.can_write())
    {
        return Err(entry.error("needs a writable coil as its key"));
    }
    if flag
        .as_ref()
        .is_some_and(|flag| flag.format.kind != Kind::Bool)
    {
        return Err(entry.error("needs a boolean as its flag"));
    }
    Ok((mode, ModePoints { key, flag }))
}

/// `mode`, placed at the first of the flags that it comes from.
fn derived_mode(
    model: &Model,
    modes: &Node,
    labels: &HashMap<String, String>,
) -> Result<Arc<Point>, FileError> {
    let flags: Option<Vec<_>> = model
        .modes
        .iter()
        .map(|(&mode, points)| Some((mode, points.flag.clone()?)))
        .collect();
    let flags = flags.unwrap_or_default();
    let first = flags
        .iter()
        .map(|(_, flag)| flag)
        .min_by_key(|flag| (flag.span, flag.bit()));
    let first = first.ok_or_else(|| {
        modes.error("needs a flag for each mode, since the map has no `mode` point")
    })?;
    let span = flags
        .iter()
        .fold(first.span, |span, (_, flag)| span.with(flag.span));
    let is_one_read = span.count() <= model.protocol.max_read
        && span
            .addresses()
            .all(|address| model.listed.contains(&(span.table(), address)));
    if !is_one_read
        || flags
            .iter()
            .any(|(_, flag)| flag.span.table() != span.table())
    {
        return Err(modes.error("needs flags that one request can read"));
    }
    let codes = (0..)
        .zip(&flags)
        .map(|(code, (mode, _))| (code, mode.value()))
        .collect();
    let format = Format {
        field: first.format.field,
        codes,
        ..Format::default()
    };
    let label = labels.get("mode").cloned().unwrap_or_default();
    let plain = Point::plain("mode".to_owned(), label, span, first.class, format);
    // The doubt about one flag is no doubt about the others.
    let doubts: Option<Vec<_>> = flags
        .iter()
        .map(|(_, flag)| flag.unverified.clone())
        .collect();
    let unverified = doubts.and_then(|doubts| doubts.into_iter().next());
    Ok(Arc::new(Point {
        zh: Some("操作模式".to_owned()),
        unverified,
        flags,
        ..plain
    }))
}

fn wiring(entry: &Node) -> Result<(String, Wiring), FileError> {
    let means = entry
        .only(&["has", "means"])?
        .optional("means", Node::entries)?
        .unwrap_or_default();
    let means = means
        .iter()
        .map(|phase| Ok((phase.key.clone(), phase.name()?)))
        .collect::<Result<_, FileError>>()?;
    Ok((
        entry.key.clone(),
        Wiring {
            has: entry.each("has", Node::name)?,
            means,
        },
    ))
}

fn remedy(entry: &Node) -> Result<(Exception, String), FileError> {
    let code = u8::from_str_radix(entry.key.trim_start_matches("0x"), 16)
        .map_err(|_| entry.error("is not an exception code in hex"))?;
    Ok((Exception(code), entry.text()?))
}

fn condition(entry: &Node) -> Result<Condition, FileError> {
    entry
        .only(&["for", "needs", "refuse", "advice"])?
        .require("for")?;
    Ok(Condition {
        scopes: entry.each("for", Node::parse)?,
        needs: needs(entry.require("needs")?)?,
        refuse: entry.optional("refuse", Node::boolean)?.unwrap_or(true),
        advice: entry.require("advice")?.text()?,
    })
}

fn rule(entry: &Node, points: &[Arc<Point>]) -> Result<Rule, FileError> {
    entry.only(&["at_least_one", "at_most_one", "equal", "unless", "why"])?;
    let unless = entry.optional("unless", |name| readable(points, name))?;
    let tests = [
        ("at_least_one", Test::AtLeastOne),
        ("at_most_one", Test::AtMostOne),
        (
            "equal",
            Test::Equal {
                unless: unless.clone(),
            },
        ),
    ];
    let mut given = tests
        .into_iter()
        .filter(|(key, _)| entry.get(key).is_some());
    match (given.next(), given.next()) {
        (Some((key, test)), None) if unless.is_none() || key == "equal" => Ok(Rule {
            test,
            points: entry.each(key, |name| readable(points, name))?,
            why: entry.require("why")?.text()?,
        }),
        _ => Err(entry.error(
            "each need one of at_least_one, at_most_one and equal, and only equal takes `unless`",
        )),
    }
}
