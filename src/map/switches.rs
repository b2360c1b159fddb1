//! Settings that switch others off, and what a person should hear after writing one of either.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::model::Model;
use super::point::Point;
use super::reading::Reading;
use super::role::Role;
use crate::input::words::join;
use crate::modbus::Image;
use crate::value::{Kind, Value};

/// The choice that switches a function off.
const NONE: &str = "none";

/// The name without its last part.
fn parent(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((parent, _)) => parent,
        None => "",
    }
}

impl Point {
    /// The value that switches its function off.
    pub(super) fn off_value(&self) -> Option<Value> {
        if let Some(off) = self.limits.off {
            return Some(Value::Number(off));
        }
        if self.format.kind == Kind::Bool {
            return Some(Value::Bool(false));
        }
        let none = Value::Name(NONE.to_owned());
        self.format.encode(&none).ok()?;
        Some(none)
    }

    /// The names under which settings have no effect while this one is off.
    fn switched_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.switches.iter().map(String::as_str).collect();
        let is_switch = match self.format.kind {
            Kind::Bool => self.name.ends_with(".enabled"),
            _ => self.off_value().is_some(),
        };
        if self.role == Role::Protection && is_switch {
            names.push(parent(&self.name));
        }
        names
    }

    /// Whether it switches the other off by itself.
    fn switches_off(&self, other: &Point) -> bool {
        let covers = |name: &&str| other.name == *name || other.is_under(name);
        self.name != other.name && self.switched_names().iter().any(covers)
    }

    /// Whether it switches one of the stages that share the other, as a warning and a shutdown
    /// share a delay.
    fn switches_stage_of(&self, other: &Point) -> bool {
        let stage = parent(&self.name);
        other.role == Role::Protection
            && parent(stage) == parent(&other.name)
            && self.switched_names().contains(&stage)
    }
}

impl Reading {
    fn is_off(&self) -> bool {
        self.value().is_some() && self.value() == self.point.off_value().as_ref()
    }
}

impl Model {
    /// The settings that decide whether this one has any effect.
    pub fn switches_of(&self, point: &Point) -> Vec<Arc<Point>> {
        let decides =
            |other: &&Arc<Point>| other.switches_off(point) || other.switches_stage_of(point);
        self.settings().filter(decides).cloned().collect()
    }

    /// What to tell a person who has just set this. `image` holds its [`Self::switches_of`].
    pub fn remark_on_write(&self, written: &Reading, image: &Image) -> Option<String> {
        let point = &written.point;
        if written.is_off() {
            return meaning_of_off(written);
        }
        let mut off = Vec::new();
        let mut stages: BTreeMap<String, Vec<Reading>> = BTreeMap::new();
        for switch in self.switches_of(point) {
            let reading = switch.read(image);
            if !switch.switches_off(point) {
                let stage = parent(&switch.name).to_owned();
                stages.entry(stage).or_default().push(reading);
            } else if reading.is_off() {
                off.push(reading);
            }
        }
        let is_stage_off = |switches: &Vec<Reading>| switches.iter().any(Reading::is_off);
        if off.is_empty() && stages.values().all(is_stage_off) {
            off.extend(stages.into_values().flatten().filter(Reading::is_off));
        }
        if off.is_empty() {
            return None;
        }
        let describe = |switch: &Reading| format!("{} is {}", switch.point.name, switch.show());
        let states = join(off.iter().map(describe), " and ");
        Some(format!("{} has no effect while {states}.", point.name))
    }
}

fn meaning_of_off(written: &Reading) -> Option<String> {
    let point = &written.point;
    // "Enabled: off" speaks for itself.
    let is_plain = point.role != Role::Protection || point.format.kind == Kind::Bool;
    let meaning = match &point.off_means {
        Some(meaning) => meaning,
        None if is_plain => return None,
        None => "this protection is switched off",
    };
    Some(format!(
        "{} = {} means that {meaning}.",
        point.name,
        written.value()?
    ))
}
