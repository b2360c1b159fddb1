//! One line of a map to a [`Point`].

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::sources::{Merged, PointEntry};
use super::{Access, Class, Command, Level, Needs, Point};
use crate::input::document::{Data, Node};
use crate::input::words::{self, did_you_mean};
use crate::input::{FileError, Invalid};
use crate::modbus::{Span, Table};
use crate::value::{Field, Format, Kind, Limits, Specials, Value, WordOrder};

pub const KEYS: &[&str] = &[
    "at",
    "type",
    "words",
    "order",
    "bit",
    "bits",
    "inverted",
    "scale",
    "offset",
    "unit",
    "range",
    "values",
    "off",
    "enum",
    "special",
    "default",
    "access",
    "level",
    "variant",
    "zero_on_write",
    "label",
    "zh",
    "spn",
    "note",
    "unverified",
    "press",
    "state",
    "position",
    "confirm",
    "needs",
    "erases",
];

/// What the points of one map share.
pub struct Shared<'a> {
    pub merged: &'a Merged,
    pub labels: &'a HashMap<String, String>,
    pub word_order: WordOrder,
}

impl Shared<'_> {
    pub fn point(&self, entry: &PointEntry) -> Result<Point, FileError> {
        let mut point = self.point_from(&entry.node, entry)?;
        if let Some(variant) = entry.node.get("variant") {
            variant
                .only(&["device_number", "scale", "unit", "range", "default"])?
                .require("device_number")?;
            let mut node = entry.node.clone();
            node.overlay(variant);
            let numbers = variant.each("device_number", |number| number.integer(0, u16::MAX))?;
            point.variant = Some((numbers, Arc::new(self.point_from(&node, entry)?)));
        }
        Ok(point)
    }

    fn point_from(&self, node: &Node, entry: &PointEntry) -> Result<Point, FileError> {
        let name = &node.key;
        let is_word = |part: &str| {
            !part.is_empty()
                && part
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        if !name.split('.').all(is_word) || name.len() > 100 {
            return Err(node.error(
                "is not a usable name. Use up to 100 letters, digits, underscores and dots.",
            ));
        }
        let format = self.format(node, entry.table)?;
        let span = Span::new(
            entry.table,
            node.require("at")?.integer(0, u16::MAX)?,
            format.kind.words(),
        );
        let span = span.ok_or_else(|| node.error("runs past address 65535"))?;
        let label = node
            .optional("label", Node::text)?
            .or_else(|| self.labels.get(name).cloned())
            .unwrap_or_else(|| name.clone());
        let limits = Limits {
            range: node.optional("range", |range| range.pair(Node::decimal))?,
            values: node.each("values", Node::decimal)?,
            off: node.optional("off", Node::decimal)?,
        };
        let default = node.optional("default", |default| {
            default.parse_with(|text| format.parse(text, &limits))
        })?;
        let command = command(node)?;
        let usual_access = match entry.class {
            _ if command.is_some() => Access::Write,
            Class::Parameter => Access::ReadWrite,
            _ => Access::Read,
        };
        let named_level = Level::ALL.into_iter().find(|level| {
            name.split('.').next() == Some(level.name()) && format.kind == Kind::Bool
        });
        let point = Point {
            zh: node.optional("zh", Node::text)?,
            access: node
                .optional("access", Node::parse)?
                .unwrap_or(usual_access),
            limits,
            default,
            level: node.optional("level", Node::parse)?.or(named_level),
            group: entry.group.clone(),
            command,
            zero_on_write: node
                .optional("zero_on_write", Node::boolean)?
                .unwrap_or(false),
            spn: node.optional("spn", |spn| spn.integer(0, u32::MAX))?,
            note: node.optional("note", Node::text)?,
            unverified: node.optional("unverified", Node::text)?,
            ..Point::plain(name.clone(), label, span, entry.class, format)
        };
        check(&point).map_err(|cause| node.place.error(format!("{name}: {cause}")))?;
        Ok(point)
    }

    fn format(&self, node: &Node, table: Table) -> Result<Format, FileError> {
        let bit_number = |bit: &Node| bit.integer(0u8, 15);
        let single = node.optional("bit", bit_number)?;
        let several = node.optional("bits", |bits| bits.pair(bit_number))?;
        let field = single
            .map(|bit| (bit, bit))
            .or(several)
            .and_then(|(lowest, highest)| Field::new(lowest, highest));
        let stated: Option<Kind> = node.optional("type", Node::parse)?;
        let is_bit = table.holds_bits() || single.is_some();
        let kind = match stated {
            _ if field.is_some()
                && (table.holds_bits() || (single.is_some() && several.is_some())) =>
            {
                return Err(node.error("may have `bit` or `bits`, and only in a register"));
            }
            None | Some(Kind::Bool) if is_bit => Kind::Bool,
            None => Kind::U16,
            Some(kind)
                if is_bit || (field.is_some() && !matches!(kind, Kind::U16 | Kind::Bool)) =>
            {
                return Err(node.error(format!(
                    "is a bit or a field, so it can't be {}",
                    kind.name()
                )));
            }
            Some(Kind::Text(_)) => Kind::Text(node.require("words")?.integer(1, 120)?),
            Some(kind) => kind,
        };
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
        if let Some(key) = misplaced.iter().find(|key| node.get(key).is_some()) {
            return Err(node.error(format!("has `{key}`, which means nothing for its type")));
        }
        Ok(Format {
            kind,
            field,
            order: node
                .optional("order", Node::parse)?
                .unwrap_or(self.word_order),
            inverted: node.optional("inverted", Node::boolean)?.unwrap_or(false),
            scale: node
                .optional("scale", |scale| factor(scale, false))?
                .unwrap_or(Decimal::ONE),
            offset: node
                .optional("offset", |offset| factor(offset, true))?
                .unwrap_or_default(),
            unit: node
                .optional("unit", Node::text)?
                .filter(|unit| !unit.is_empty()),
            codes: node
                .optional("enum", |codes| enum_codes(self.named("enums", codes)?))?
                .unwrap_or_default(),
            specials: node
                .optional("special", |name| specials(self.named("specials", name)?))?
                .unwrap_or_default(),
        })
    }

    /// The shared table that a value names, or the value itself if it is a table.
    fn named<'a>(&'a self, kind: &str, node: &'a Node) -> Result<&'a Node, FileError> {
        if node.is_table() {
            return Ok(node);
        }
        let name = node.name()?;
        let known = self.merged.entries(kind);
        known.iter().find(|entry| entry.key == name).ok_or_else(|| {
            let hint = did_you_mean(&name, known.iter().map(|entry| entry.key.as_str()));
            node.error(format!(
                "names [{kind}.{name}], which is not defined.{hint}"
            ))
        })
    }
}

/// A scale or offset, small enough that no reading can overflow or be rounded.
fn factor(node: &Node, may_be_zero: bool) -> Result<Decimal, FileError> {
    let number = node.decimal()?.normalize();
    if number.abs() > 1_000_000.into() || number.scale() > 12 || (number.is_zero() && !may_be_zero)
    {
        return Err(node
            .error("must be within a million, with 12 decimals at most, and a scale can't be 0"));
    }
    Ok(number)
}

fn enum_codes(table: &Node) -> Result<Vec<(u32, Value)>, FileError> {
    let mut codes: Vec<(u32, Value)> = Vec::new();
    for entry in table.entries()? {
        let code = words::integer(&entry.key, 0, u32::MAX)
            .map_err(|error| entry.place.error(format!("enum code {error}")))?;
        let meaning = match entry.data {
            Data::Number(number) => Value::Number(number),
            _ => Value::Name(entry.name()?),
        };
        if codes.len() >= 1024
            || codes
                .iter()
                .any(|known| known.0 == code || known.1 == meaning)
        {
            return Err(entry.place.error(format!(
                "enum code {code} or its meaning '{meaning}' stands twice, or there are over 1024 codes"
            )));
        }
        codes.push((code, meaning));
    }
    codes.sort_by_key(|code| code.0);
    Ok(codes)
}

fn specials(table: &Node) -> Result<Specials, FileError> {
    table.only(&["absent", "fault"])?;
    Ok(Specials {
        absent: table.each("absent", |span| span_item(span, u32::MAX))?,
        fault: table.each("fault", |span| span_item(span, u32::MAX))?,
    })
}

/// One item of a span list: a number, or an inclusive pair.
pub fn span_item<T: TryFrom<i64> + Into<i64> + Copy + Default + PartialOrd>(
    node: &Node,
    max: T,
) -> Result<RangeInclusive<T>, FileError> {
    let number = |node: &Node| node.integer(T::default(), max);
    match node.data {
        Data::List(_) => node.pair(number).map(|(first, last)| first..=last),
        _ => number(node).map(|only| only..=only),
    }
}

pub fn needs(table: &Node) -> Result<Needs, FileError> {
    let need = |entry: Node| {
        let value = match entry.data {
            Data::Bool(on) => Value::Bool(on),
            Data::Number(number) => Value::Number(number),
            _ => Value::Name(entry.name()?),
        };
        Ok((entry.key, value))
    };
    Ok(Needs(
        table
            .clone()
            .flattened(&|_| false)?
            .into_iter()
            .map(need)
            .collect::<Result<_, FileError>>()?,
    ))
}

fn command(node: &Node) -> Result<Option<Command>, FileError> {
    let Some(press) = node.optional("press", Node::parse)? else {
        return match ["state", "position", "confirm", "needs", "erases"]
            .into_iter()
            .find(|key| node.get(key).is_some())
        {
            Some(key) => Err(node.error(format!("has `{key}`, which needs `press`"))),
            None => Ok(None),
        };
    };
    Ok(Some(Command {
        press,
        state: node.optional("state", Node::name)?,
        position: node.optional("position", Node::name)?,
        confirm: node.optional("confirm", needs)?.unwrap_or_default(),
        needs: node.optional("needs", needs)?.unwrap_or_default(),
        erases: node.optional("erases", Node::text)?,
    }))
}

/// What one point can get wrong by itself.
fn check(point: &Point) -> Result<(), Invalid> {
    let (format, limits) = (&point.format, &point.limits);
    let refuse = |cause: &str| Err(Invalid::new(cause.to_owned()));
    if point.access.can_write() && matches!(point.span.table(), Table::Di | Table::Ai) {
        return refuse("inputs can't be written. Put it in [do] or [hr].");
    }
    if point.level.is_some() && format.kind != Kind::Bool {
        return refuse("an alarm must be a bit or a bool");
    }
    if point.command.is_some()
        && (!point.access.can_write() || format.kind != Kind::Bool || format.field.is_some())
    {
        return refuse(
            "a command must be a writable coil, or a whole register with type = \"bool\"",
        );
    }
    if point.access == Access::Write && point.command.is_none() && point.span.table() == Table::Hr {
        return refuse("a register that can't be read back must be a command. Add `press`.");
    }
    for (code, _) in &format.codes {
        format
            .encode(&Value::Code(*code))
            .map_err(|_| Invalid::new(format!("enum code {code} does not fit its bits")))?;
    }
    let bounds = limits.range.into_iter().flat_map(|(min, max)| [min, max]);
    for number in bounds
        .chain(limits.values.iter().copied())
        .chain(limits.off)
    {
        // A measurement's range only describes it, and manuals round those.
        if point.access.can_write() {
            format.encode(&Value::Number(number))?;
        }
    }
    match &point.default {
        Some(default) => limits
            .check(default, format)
            .and_then(|()| format.encode(default))
            .map(drop)
            .map_err(|error| Invalid::new(format!("the default {error}"))),
        None => Ok(()),
    }
}
