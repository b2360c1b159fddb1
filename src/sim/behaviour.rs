//! How simulated controllers behave, from `maps/simulation.toml`.

use std::collections::HashMap;

use rust_decimal::Decimal;
use wildmatch::WildMatch;

use crate::input::FileError;
use crate::input::document::Node;
use crate::map::{Point, catalogue};
use crate::value::{Encoded, Limits, Value};

/// Most strings are names of points. That file says what each field is for.
pub struct Behaviour {
    pub manufacturer: String,
    pub address: String,
    pub baud: String,
    pub mode_flags: String,
    pub start_keys: Vec<String>,
    pub stop_keys: Vec<String>,
    pub stopped_while: Vec<String>,
    pub runs_in_auto_while: Vec<String>,
    pub runs_in_auto_with: Vec<String>,
    pub keys: HashMap<String, KeyAction>,
    values: Vec<(WildMatch, Node)>,
}

pub enum KeyAction {
    /// This flag follows the key.
    Shows(String),
    Clears(String),
    ResetsSettings,
}

pub struct Plausible {
    pub stopped: Encoded,
    pub running: Encoded,
}

impl Behaviour {
    pub fn load() -> Result<Self, FileError> {
        let root = catalogue::simulation()?;
        let engine = root.require("engine")?;
        let mut keys = HashMap::new();
        for entry in root.require("keys")?.entries()? {
            keys.insert(entry.key.clone(), key_action(entry)?);
        }
        let mut values = Vec::new();
        for entry in root.require("values")?.entries()? {
            values.push((WildMatch::new(&entry.key), entry.clone()));
        }
        Ok(Self {
            manufacturer: root.require("manufacturer")?.text()?,
            address: root.require("address")?.name()?,
            baud: root.require("baud")?.name()?,
            mode_flags: root.require("mode_flags")?.name()?,
            start_keys: engine.each("start_keys", Node::name)?,
            stop_keys: engine.each("stop_keys", Node::name)?,
            stopped_while: engine.each("stopped_while", Node::name)?,
            runs_in_auto_while: engine.each("runs_in_auto_while", Node::name)?,
            runs_in_auto_with: engine.each("runs_in_auto_with", Node::name)?,
            keys,
            values,
        })
    }

    /// `None` for an alarm, and for a point that has no entry or can't hold its values.
    pub fn plausible(&self, point: &Point) -> Option<Plausible> {
        if point.level.is_some() {
            return None;
        }
        let (_, entry) = self
            .values
            .iter()
            .find(|(glob, _)| glob.matches(&point.name))?;
        let mut entry = entry;
        if entry.is_table() {
            entry = entry.get(&point.format.unit.as_ref()?.to_lowercase())?;
        }
        Some(Plausible {
            stopped: encode(point, entry.items().first()?)?,
            running: encode(point, entry.items().last()?)?,
        })
    }
}

fn key_action(entry: &Node) -> Result<KeyAction, FileError> {
    if let Some(flag) = entry.get("shows") {
        return Ok(KeyAction::Shows(flag.name()?));
    }
    if let Some(total) = entry.get("clears") {
        return Ok(KeyAction::Clears(total.name()?));
    }
    entry.require("resets_settings")?;
    Ok(KeyAction::ResetsSettings)
}

/// A number is rounded to the point's steps.
fn encode(point: &Point, node: &Node) -> Option<Encoded> {
    let format = &point.format;
    let mut value = format.parse(&node.typed().ok()?, &Limits::default()).ok()?;
    if let Value::Number(number) = &mut value {
        let steps = ((*number - format.offset) / format.scale).round();
        *number = steps * format.scale + format.offset;
        if point.lags_when_negative {
            *number = Decimal::ZERO - *number;
        }
    }
    format.encode(&value).ok()
}
