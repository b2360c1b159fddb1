//! `[wiring]` and `[[ignore]]`: when a reading means nothing.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::merge::Merged;
use super::signs;
use crate::input::FileError;
use crate::input::document::Node;
use crate::map::point::{Expect, Ignore, Point, Sign};
use crate::map::role::Role;
use crate::map::wiring::{Phase, Wiring};

pub fn wirings(merged: &Merged) -> Result<BTreeMap<String, Wiring>, FileError> {
    let mut wirings = BTreeMap::new();
    for entry in merged.entries("wiring") {
        entry.only(&["has", "means"])?;
        let mut wiring = Wiring::default();
        for name in entry.each("has", Node::name)? {
            wiring.has.extend(Phase::of(&name));
        }
        for pair in entry.optional("means", Node::entries)?.unwrap_or_default() {
            if let (Some(named), Some(real)) = (Phase::of(&pair.key), Phase::of(&pair.name()?)) {
                wiring.means.insert(named, real);
            }
        }
        wirings.insert(entry.key.to_string(), wiring);
    }
    Ok(wirings)
}

/// Gives each point the rules that apply to it. The points are not shared yet, so none is copied.
pub fn attach(
    merged: &Merged,
    wirings: &BTreeMap<String, Wiring>,
    points: &mut [Arc<Point>],
    unnamed_alarms: &mut [Arc<Point>],
) -> Result<(), FileError> {
    attach_wirings(wirings, points);
    for entry in merged.all("ignore") {
        entry.only(&["points", "when", "why", "missing"])?;
        let find = |name: &str| points.iter().find(|point| point.name == name).cloned();
        let Some(when) = signs::all_of(entry.require("when")?, &find)? else {
            continue;
        };
        let rule = Arc::new(Ignore {
            when,
            why: entry.require("why")?.text()?,
            may_be_missing: entry.optional("missing", Node::boolean)?.unwrap_or(false),
        });
        for item in entry.require("points")?.items() {
            let word = item.name()?;
            let mut is_used = false;
            for point in points.iter_mut().chain(unnamed_alarms.iter_mut()) {
                let is_in_group = point.group.as_ref() == Some(&word);
                if point.name == word || point.is_under(&word) || is_in_group {
                    Arc::make_mut(point).ignored.push(rule.clone());
                    is_used = true;
                }
            }
            if !is_used && !item.place.is_built_in() {
                return Err(item
                    .error(format!("names '{word}', which is no point of this map"))
                    .advise("Give a name, a prefix or a group."));
            }
        }
    }
    Ok(())
}

fn attach_wirings(wirings: &BTreeMap<String, Wiring>, points: &mut [Arc<Point>]) {
    let Some(system) = points
        .iter()
        .find(|point| point.role == Role::PhaseSystem)
        .cloned()
    else {
        return;
    };
    for (name, wiring) in wirings {
        let Ok(value) = system.format.parse(name, &system.limits) else {
            continue;
        };
        let mut when = Vec::new();
        // A controller with one phase system need not be asked which it has.
        if system.format.codes.len() != 1 {
            when.push(Sign {
                point: system.clone(),
                expect: Expect::OneOf(vec![value]),
            });
        }
        let rule = Arc::new(Ignore {
            when,
            why: format!("a {name} system has no such phase"),
            may_be_missing: false,
        });
        for point in points.iter_mut() {
            if let Some(phase) = point.phase
                && wiring.real_phase(phase).is_none()
            {
                Arc::make_mut(point).ignored.push(rule.clone());
            }
        }
    }
}
