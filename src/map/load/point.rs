//! One line of a map to a [`Point`].

use std::sync::Arc;

use super::built_in::Labels;
use super::effect::effect;
use super::format::Formats;
use super::merge::PointEntry;
use super::rules::{needs, value};
use crate::input::document::Node;
use crate::input::{FileError, Invalid, invalid};
use crate::map::command::Command;
use crate::map::level::Level;
use crate::map::point::{Access, Class, Point, Variant};
use crate::modbus::{Span, Table};
use crate::value::{Kind, Limits, Value};

const MAX_NAME: usize = 100;
/// The keys that only a command may have.
const COMMAND_KEYS: &[&str] = &["state", "position", "confirm", "effect", "needs", "erases"];

/// What the points of one map share.
pub struct PointBuilder<'a> {
    pub formats: Formats<'a>,
    pub labels: Labels,
    pub needs_checking: bool,
}

impl PointBuilder<'_> {
    pub fn point(&self, entry: &PointEntry) -> Result<Point, FileError> {
        let mut point = self.point_from(&entry.node, entry)?;
        if let Some(variant) = entry.node.get("variant") {
            variant.only(&["device_number", "scale", "unit", "range", "default"])?;
            variant.require("device_number")?;
            let numbers = variant.each("device_number", |number| number.integer(0, u16::MAX))?;
            let mut node = entry.node.clone();
            node.overlay(variant);
            point.variant = Some(Variant {
                device_numbers: numbers,
                point: Arc::new(self.point_from(&node, entry)?),
            });
        }
        Ok(point)
    }

    fn point_from(&self, node: &Node, entry: &PointEntry) -> Result<Point, FileError> {
        let name: &str = &node.key;
        if self.needs_checking && !is_usable_name(name) {
            let advice = format!("Use up to {MAX_NAME} letters, digits, underscores and dots.");
            return Err(node.error("is not a usable name").advise(advice));
        }
        let format = self.formats.format(node, entry.table)?;
        let address = node.require("at")?.integer(0, u16::MAX)?;
        let Some(span) = Span::new(entry.table, address, format.kind.words()) else {
            return Err(node.error("runs past address 65535"));
        };
        let label = match node.get("label") {
            Some(label) => label.text()?,
            None => self.labels.of(name)?,
        };
        let mut point = Point::plain(name.to_owned(), label, span, entry.class, format);
        point.limits = Limits {
            range: node.optional("range", |range| range.pair(Node::decimal))?,
            values: node.each("values", Node::decimal)?,
            off: node.optional("off", Node::decimal)?,
        };
        if let Some(default) = node.get("default") {
            let parse = |text: &str| point.format.parse(text, &point.limits);
            point.default = Some(default.parse_with(parse)?);
        }
        if self.needs_checking {
            refuse_command_keys_without_press(node)?;
        }
        point.command = command(node)?;
        point.access = node
            .optional("access", Node::parse)?
            .unwrap_or(usual_access(&point));
        point.level = node
            .optional("level", Node::parse)?
            .or(level_by_name(&point));
        point.group = entry.group.clone();
        point.zero_on_write = node
            .optional("zero_on_write", Node::boolean)?
            .unwrap_or(false);
        point.zh = node.optional("zh", Node::text)?;
        point.spn = node.optional("spn", |spn| spn.integer(0, u32::MAX))?;
        point.is_users = entry.is_users;
        read_meaning(node, &mut point)?;
        if self.needs_checking {
            check(&point).map_err(|error| node.place.invalid(error.about(name)))?;
        }
        Ok(point)
    }
}

/// The keys that say what a value means to a person.
fn read_meaning(node: &Node, point: &mut Point) -> Result<(), FileError> {
    let is_set = |key| -> Result<bool, FileError> {
        Ok(node.optional(key, Node::boolean)?.unwrap_or(false))
    };
    point.note = node.optional("note", Node::text)?;
    point.unverified = node.optional("unverified", Node::text)?;
    point.unverified_values = node.each("unverified_values", value)?;
    point.sums_up = node.each("sums_up", Node::parse)?;
    point.switches = node.each("switches", Node::name)?;
    point.off_means = node.optional("off_means", Node::text)?;
    point.lags_when_negative = is_set("lags_when_negative")?;
    point.among_alarms = is_set("among_alarms")?;
    point.default_varies = is_set("default_varies")?;
    let speaks_of_off = point.off_means.is_some() || !point.switches.is_empty();
    if speaks_of_off && point.is_users && point.off_value().is_none() {
        let error = node.error("has no value that means off");
        return Err(error.advise("Give it `off`, or a choice named none."));
    }
    Ok(())
}

fn is_usable_name(name: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    let is_word = |part: &str| !part.is_empty() && part.bytes().all(is_allowed);
    name.len() <= MAX_NAME && name.split('.').all(is_word)
}

fn usual_access(point: &Point) -> Access {
    if point.command.is_some() {
        Access::Write
    } else if point.class == Class::Parameter {
        Access::ReadWrite
    } else {
        Access::Read
    }
}

fn level_by_name(point: &Point) -> Option<Level> {
    if point.format.kind != Kind::Bool {
        return None;
    }
    let first_part = point.name.split('.').next()?;
    Level::ALL
        .into_iter()
        .find(|level| level.name() == first_part)
}

fn refuse_command_keys_without_press(node: &Node) -> Result<(), FileError> {
    if node.get("press").is_some() {
        return Ok(());
    }
    for key in COMMAND_KEYS {
        if node.get(key).is_some() {
            return Err(node.error(format!("has `{key}`, which needs `press`")));
        }
    }
    Ok(())
}

fn command(node: &Node) -> Result<Option<Box<Command>>, FileError> {
    let Some(press) = node.optional("press", Node::parse)? else {
        return Ok(None);
    };
    Ok(Some(Box::new(Command {
        press,
        state: node.optional("state", Node::name)?,
        position: node.optional("position", Node::name)?,
        confirm: node.optional("confirm", needs)?.unwrap_or_default(),
        effect: node.optional("effect", effect)?,
        needs: node.optional("needs", needs)?.unwrap_or_default(),
        erases: node.optional("erases", Node::text)?,
    })))
}

/// What one point can get wrong by itself.
fn check(point: &Point) -> Result<(), Invalid> {
    check_access(point)?;
    if point.level.is_some() && point.format.kind != Kind::Bool {
        return Err(invalid!("an alarm must be a bit or a bool"));
    }
    for (code, _) in &point.format.codes {
        if point.format.encode(&Value::Code(*code)).is_err() {
            return Err(invalid!("enum code {code} does not fit its bits"));
        }
    }
    // A measurement's range only describes it, and manuals round those.
    if point.access.can_write() {
        check_limits(point)?;
    }
    check_default(point).map_err(|mut error| {
        error.0.cause.insert_str(0, "the default ");
        error
    })
}

fn check_access(point: &Point) -> Result<(), Invalid> {
    let table = point.span.table();
    if point.access.can_write() && matches!(table, Table::Di | Table::Ai) {
        return Err(invalid!("inputs can't be written").advise("Put it in [do] or [hr]."));
    }
    let is_whole_boolean = point.format.kind == Kind::Bool && point.format.field.is_none();
    if point.command.is_some() && !(point.access.can_write() && is_whole_boolean) {
        return Err(invalid!(
            "a command must be a writable coil, or a whole register with type = \"bool\""
        ));
    }
    if point.access == Access::Write && point.command.is_none() && table == Table::Hr {
        let error = invalid!("a register that can't be read back must be a command");
        return Err(error.advise("Add `press`."));
    }
    Ok(())
}

fn check_limits(point: &Point) -> Result<(), Invalid> {
    let mut numbers = Vec::new();
    if let Some((min, max)) = point.limits.range {
        numbers.extend([min, max]);
    }
    numbers.extend(&point.limits.values);
    numbers.extend(point.limits.off);
    for number in numbers {
        point.format.encode(&Value::Number(number))?;
    }
    Ok(())
}

fn check_default(point: &Point) -> Result<(), Invalid> {
    if let Some(default) = &point.default {
        point.limits.check(default, &point.format)?;
        point.format.encode(default)?;
    }
    Ok(())
}
