//! `[exercise]`: how a test run is started and watched.

use std::sync::Arc;

use super::merge::Merged;
use super::signs;
use crate::input::document::Node;
use crate::input::{FileError, words};
use crate::map::command::Press;
use crate::map::exercise::{Exercise, Figures, Load, Signs, Start};
use crate::map::mode::Mode;
use crate::map::model::Model;
use crate::map::point::Point;
use crate::modbus::Table;
use crate::value::Kind;

const KEYS: &[&str] = &[
    "mode",
    "key",
    "key_on_load",
    "load",
    "load_setting",
    "refusal",
    "called",
    "mains_live",
    "starting",
    "stopping",
    "figures",
];

pub fn read(model: &Model, merged: &Merged) -> Result<Exercise, FileError> {
    let Some(table) = merged.table("exercise") else {
        return Ok(Exercise::default());
    };
    table.only(KEYS)?;
    let find = |name: &str| model.point(name).cloned();
    let signs_of = |key| match table.get(key) {
        Some(signs) => Ok(Signs(signs::any_of(signs, &find)?)),
        None => Ok::<_, FileError>(Signs::default()),
    };
    let refusal = table.optional("refusal", Node::text)?;
    let start = match table.get("mode") {
        Some(mode) if refusal.is_none() => start(table, mode, model)?,
        _ => None,
    };
    Ok(Exercise {
        start,
        refusal,
        called: signs_of("called")?,
        mains_live: signs_of("mains_live")?,
        starting: signs_of("starting")?,
        stopping: signs_of("stopping")?,
        figures: figures(table, model)?,
    })
}

/// A user's map may have removed what a built-in file names. It then has no way to start.
fn start(table: &Node, mode_entry: &Node, model: &Model) -> Result<Option<Start>, FileError> {
    let misfit = |entry: &Node, cause: &str| {
        if entry.place.is_built_in() {
            return Ok(None);
        }
        Err(entry.error(cause))
    };
    let mode = mode_entry.parse()?;
    if matches!(mode, Mode::Auto | Mode::Off) {
        return misfit(mode_entry, "must be manual, test or start");
    }
    if model.mode_key(mode).is_none() || model.mode_key(Mode::Auto).is_none() {
        return misfit(mode_entry, "needs a key in [modes], and so does auto");
    }
    let mut keys = [None, None];
    for (key, name) in keys.iter_mut().zip(["key", "key_on_load"]) {
        let Some(entry) = table.get(name) else {
            continue;
        };
        match model.point(&entry.name()?) {
            Some(point) if is_plain_key(point) => *key = Some(point.clone()),
            _ => {
                return misfit(
                    entry,
                    "must be a coil with press = \"key\" that erases nothing",
                );
            }
        }
    }
    let [key, key_on_load] = keys;
    Ok(Some(Start {
        mode,
        key,
        key_on_load,
        load: load(table, model)?,
    }))
}

fn is_plain_key(point: &Point) -> bool {
    let Some(command) = &point.command else {
        return false;
    };
    point.span.table() == Table::Do && command.press == Press::Key && command.erases.is_none()
}

fn load(table: &Node, model: &Model) -> Result<Load, FileError> {
    if let Some(entry) = table.get("load_setting") {
        return match model.point(&entry.name()?) {
            Some(point) if point.format.kind == Kind::Bool && point.access.can_read() => {
                Ok(Load::BySetting(point.clone()))
            }
            _ if entry.place.is_built_in() => Ok(Load::Unknown),
            _ => Err(entry.error("must be a readable flag of this map")),
        };
    }
    let Some(entry) = table.get("load") else {
        return Ok(Load::Unknown);
    };
    let names = [
        ("no_switch", &Load::NoSwitch),
        ("stays", &Load::Stays),
        ("unknown", &Load::Unknown),
    ];
    let load = entry.parse_with(|text| words::one_of("what the load does", text, &names))?;
    Ok(load.clone())
}

fn figures(table: &Node, model: &Model) -> Result<Vec<Figures>, FileError> {
    let Some(groups) = table.get("figures") else {
        return Ok(Vec::new());
    };
    let mut figures = Vec::new();
    for group in groups.entries()? {
        let mut points: Vec<Arc<Point>> = Vec::new();
        for name in group.items() {
            points.extend(model.point(&name.name()?).cloned());
        }
        figures.push(Figures {
            title: group.key.to_string(),
            points,
        });
    }
    Ok(figures)
}
