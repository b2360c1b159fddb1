//! Compares two sets of settings, and finds the writes that make one into the other.

use std::collections::HashMap;
use std::sync::Arc;

use crate::input::document::Place;
use crate::input::words::join;
use crate::input::{Explain, Invalid, Problem, invalid};
use crate::map::{Model, Point, Reading};
use crate::value::{Encoded, State, Value, convert};

/// How many lines of a file one error lists.
const MOST_LISTED: usize = 20;

/// The settings that `restore` would write, from a controller, a file or the factory.
#[derive(Debug, Clone, Default)]
pub struct Settings {
    readings: Vec<Reading>,
    /// Where each is in `readings`, by name.
    positions: HashMap<String, usize>,
    /// Where each stands in its file, by name.
    places: HashMap<String, Place>,
}

/// One setting that two sides disagree on. `None` where a side doesn't give it.
#[derive(Debug, Clone)]
pub struct Difference {
    pub point: Arc<Point>,
    pub sides: [Option<Reading>; 2],
}

impl Settings {
    pub fn of_readings(readings: &[Reading]) -> Self {
        let mut settings = Self::default();
        for reading in readings {
            if reading.point.is_restorable() {
                settings.push(reading.clone());
            }
        }
        settings
    }

    /// Only those that the manual gives a factory value for.
    pub fn factory(model: &Model) -> Self {
        let mut settings = Self::default();
        for point in model.restorable() {
            if let Some(default) = &point.default
                && !point.default_varies
            {
                settings.push(holding(point, default.clone()));
            }
        }
        settings
    }

    fn push(&mut self, reading: Reading) {
        let name = reading.point.name.clone();
        self.positions.insert(name, self.readings.len());
        self.readings.push(reading);
    }

    pub(super) fn push_line(&mut self, point: &Arc<Point>, value: Value, place: Place) {
        self.places.insert(point.name.clone(), place);
        self.push(holding(point, value));
    }

    pub fn len(&self) -> usize {
        self.readings.len()
    }

    fn get(&self, name: &str) -> Option<&Reading> {
        self.readings.get(*self.positions.get(name)?)
    }

    /// Where `wanted` gives a setting and this side has another value, or none.
    pub fn differences(&self, wanted: &Self) -> Vec<Difference> {
        let mut differences = Vec::new();
        for theirs in &wanted.readings {
            let ours = self.get(&theirs.point.name);
            if let Some(ours) = ours
                && is_same(ours, theirs)
            {
                continue;
            }
            differences.push(Difference {
                point: theirs.point.clone(),
                sides: [ours.cloned(), Some(theirs.clone())],
            });
        }
        differences
    }

    /// The settings that this side gives and the other doesn't.
    pub fn beyond(&self, other: &Self) -> Vec<Difference> {
        let mut differences = Vec::new();
        for ours in &self.readings {
            if other.get(&ours.point.name).is_none() {
                differences.push(Difference {
                    point: ours.point.clone(),
                    sides: [Some(ours.clone()), None],
                });
            }
        }
        differences
    }

    /// The checked values that would make these settings the wanted ones. A value outside its
    /// range is an error only where it would have to be written.
    pub fn writes_towards(&self, wanted: &Self) -> Result<Vec<(Arc<Point>, Encoded)>, Invalid> {
        let mut writes = Vec::new();
        let mut findings = Vec::new();
        for difference in self.differences(wanted) {
            let [Some(ours), Some(theirs)] = &difference.sides else {
                continue;
            };
            match encode_for(&ours.point, theirs) {
                Ok(encoded) => writes.push((ours.point.clone(), encoded)),
                Err(error) => findings.push(Finding {
                    point: ours.point.clone(),
                    text: error.to_string(),
                }),
            }
        }
        if findings.is_empty() {
            return Ok(writes);
        }
        let problem = Problem::new(
            format!(
                "the file has values that can't be written:{}",
                wanted.list(&findings)
            ),
            "Correct those lines, or delete them to leave those settings as they are.",
        );
        Err(Invalid(problem))
    }

    /// Each finding on a line of its own, after the file and line that give its setting.
    pub(super) fn list(&self, findings: &[Finding]) -> String {
        let mut lines = Vec::new();
        for Finding { point, text } in findings.iter().take(MOST_LISTED) {
            let text = text.trim_end_matches('.');
            lines.push(match self.places.get(&point.name) {
                Some(place) => place.error(text).problem().cause,
                None => text.to_owned(),
            });
        }
        if findings.len() > MOST_LISTED {
            lines.push(format!("and {} more", findings.len() - MOST_LISTED));
        }
        format!("\n  {}", join(lines, "\n  "))
    }
}

/// What is wrong with one setting.
pub(super) struct Finding {
    pub point: Arc<Point>,
    pub text: String,
}

fn holding(point: &Arc<Point>, value: Value) -> Reading {
    Reading {
        state: State::Ok(value),
        ..Reading::unread(point)
    }
}

fn is_same(ours: &Reading, theirs: &Reading) -> bool {
    match ours.value() {
        Some(value) => in_unit_of(theirs, &ours.point).as_ref() == Some(value),
        // A code for "not set" is saved as that code.
        None if ours.raw.is_empty() => false,
        None => theirs.value() == Some(&Value::Code(ours.point.format.raw(&ours.raw))),
    }
}

/// A reading's value in another point's unit. The two differ where the Device Numbers do.
fn in_unit_of(reading: &Reading, target: &Point) -> Option<Value> {
    match reading.value()? {
        Value::Number(number) => {
            convert(*number, reading.unit(), target.format.unit.as_deref()).map(Value::Number)
        }
        other => Some(other.clone()),
    }
}

fn encode_for(point: &Point, wanted: &Reading) -> Result<Encoded, Invalid> {
    let result = match in_unit_of(wanted, point) {
        Some(value) => point.accept_value(&value),
        None => {
            let unit = point.format.unit.as_deref().unwrap_or("its units");
            Err(point.blame(&invalid!("{} is no exact number of {unit}", wanted.show())))
        }
    };
    let (ours, theirs) = (&point.format, &wanted.point.format);
    match result {
        Err(error) if ours.scale != theirs.scale || ours.unit != theirs.unit => {
            Err(error.advise("This controller's Device Number gives it another unit or scale."))
        }
        result => result,
    }
}
