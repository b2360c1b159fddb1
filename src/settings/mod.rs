//! A controller's settings as a whole: saved to a file, compared, and turned into writes.

mod backup;
mod file;

use std::sync::Arc;

pub use backup::{Backup, render};
pub use file::{check_target, save};

use crate::input::words::join;
use crate::input::{Invalid, invalid};
use crate::map::{Model, Point, Reading};
use crate::value::{Encoded, State, Value, convert};

/// The settings that `restore` would write, from a controller, a file or the factory.
#[derive(Debug, Clone)]
pub struct Settings(Vec<Reading>);

/// One setting that two sides disagree on. `None` where a side doesn't give it.
#[derive(Debug, Clone)]
pub struct Difference {
    pub point: Arc<Point>,
    pub sides: [Option<Reading>; 2],
}

fn holding(point: &Arc<Point>, value: Value) -> Reading {
    Reading {
        state: State::Ok(value),
        ..Reading::unread(point)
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

impl Settings {
    pub fn of_readings(readings: &[Reading]) -> Self {
        Self(
            readings
                .iter()
                .filter(|reading| reading.point.is_restorable())
                .cloned()
                .collect(),
        )
    }

    /// Only those that the manual gives a factory value for.
    pub fn factory(model: &Model) -> Self {
        Self(
            model
                .restorable()
                .filter_map(|point| Some(holding(point, point.default.clone()?)))
                .collect(),
        )
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    fn get(&self, name: &str) -> Option<&Reading> {
        self.0.iter().find(|reading| reading.point.name == name)
    }

    /// Where `wanted` gives a setting and this side has another value, or none.
    pub fn differences(&self, wanted: &Self) -> Vec<Difference> {
        let compare = |theirs: &Reading| {
            let ours = self.get(&theirs.point.name);
            let is_same = ours.is_some_and(|ours| {
                ours.value().is_some() && in_unit_of(theirs, &ours.point).as_ref() == ours.value()
            });
            (!is_same).then(|| Difference {
                point: theirs.point.clone(),
                sides: [ours.cloned(), Some(theirs.clone())],
            })
        };
        wanted.0.iter().filter_map(compare).collect()
    }

    /// The settings that this side gives and the other doesn't.
    pub fn beyond(&self, other: &Self) -> Vec<Difference> {
        let own = self
            .0
            .iter()
            .filter(|ours| other.get(&ours.point.name).is_none());
        own.map(|ours| Difference {
            point: ours.point.clone(),
            sides: [Some(ours.clone()), None],
        })
        .collect()
    }

    /// The checked values that would make these settings the wanted ones. A value outside its
    /// range is an error only where it would have to be written.
    pub fn writes_towards(&self, wanted: &Self) -> Result<Vec<(Arc<Point>, Encoded)>, Invalid> {
        let (mut writes, mut problems) = (Vec::new(), Vec::new());
        for difference in self.differences(wanted) {
            let [Some(present), Some(wanted)] = &difference.sides else {
                continue;
            };
            let point = &present.point;
            let inexact = || {
                point.blame(&invalid!(
                    "{} is no exact number of {}",
                    wanted.show(),
                    point.format.unit.as_deref().unwrap_or("its units")
                ))
            };
            match in_unit_of(wanted, point)
                .ok_or_else(inexact)
                .and_then(|value| point.accept_value(&value))
            {
                Ok(encoded) => writes.push((point.clone(), encoded)),
                Err(error)
                    if wanted.point.format.scale != point.format.scale
                        || wanted.point.format.unit != point.format.unit =>
                {
                    problems.push(format!(
                        "{error} (This controller's Device Number gives it another unit or scale.)"
                    ));
                }
                Err(error) => problems.push(error.to_string()),
            }
        }
        if problems.is_empty() {
            return Ok(writes);
        }
        Err(invalid!(
            "the file has values that can't be written:\n  {}\nCorrect those lines, or delete them to leave those settings as they are.",
            join(problems, "\n  ")
        ))
    }
}

#[cfg(test)]
mod tests;
