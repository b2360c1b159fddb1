//! Judges a key's [`Effect`] on the state just before the key, and after it.

use std::sync::Arc;

use rust_decimal::Decimal;

use crate::input::words::join;
use crate::map::{Effect, Model, Point, Reading, Sought};
use crate::modbus::Image;
use crate::value::convert;

impl Effect {
    fn names(&self) -> Vec<&String> {
        match self {
            Self::AnyOf(sought) => sought.iter().map(|sought| &sought.name).collect(),
            Self::Clears(total) => vec![total],
            Self::Restarts {
                countdown,
                from,
                due,
            } => countdown.iter().chain(from).chain(due).collect(),
            Self::FactorySettings => Vec::new(),
        }
    }

    /// The points to read, before and after.
    pub fn points(&self, model: &Model) -> Vec<Arc<Point>> {
        if let Self::FactorySettings = self {
            let known = model.restorable().filter(|point| point.default.is_some());
            return known.cloned().collect();
        }
        let points = self.names().into_iter();
        points
            .filter_map(|name| model.point(name).cloned())
            .collect()
    }

    /// False where it is so already, and the key could change nothing that is to be seen.
    pub fn can_show(&self, model: &Model, before: &Image) -> bool {
        match self {
            Self::AnyOf(sought) => first_found(sought, model, before).is_none(),
            Self::Clears(total) => number(total, model, before) > Some(Decimal::ZERO),
            Self::Restarts {
                countdown,
                from,
                due,
            } => {
                let Some(left) = seconds(countdown, model, before) else {
                    return false;
                };
                if left.is_zero() && !due.is_empty() {
                    return is_any_on(due, model, before);
                }
                if from.is_some() {
                    return seconds(from.as_slice(), model, before) != Some(left);
                }
                // With no setting to say so, a whole number of its largest unit may be all of it.
                countdown.len() == 1 || seconds(&countdown[..1], model, before) != Some(left)
            }
            Self::FactorySettings => {
                let points = self.points(model);
                points.iter().any(|point| !has_default(point, before))
            }
        }
    }

    pub fn has_shown(&self, model: &Model, before: &Image, after: &Image) -> bool {
        match self {
            Self::AnyOf(sought) => first_found(sought, model, after).is_some(),
            Self::Clears(total) => {
                let now = number(total, model, after);
                now.is_some() && now < number(total, model, before)
            }
            Self::Restarts {
                countdown, from, ..
            } => {
                let left = seconds(countdown, model, after);
                // It goes down to a setting that has been shortened.
                let is_full = from.is_some() && left == seconds(from.as_slice(), model, after);
                left.is_some() && (is_full || left > seconds(countdown, model, before))
            }
            // One is proof enough, and not every factory value in the manuals is right.
            Self::FactorySettings => self.count_reset(model, before, after) > 0,
        }
    }

    /// What there is to see after the key, as in `mode is off`.
    pub fn describe(&self, model: &Model, before: &Image, after: &Image) -> String {
        let mut points = self.points(model);
        match self {
            Self::AnyOf(sought) => match first_found(sought, model, after) {
                Some(found) => points = vec![found.point],
                None => points.truncate(1),
            },
            Self::Restarts { countdown, .. } => points.truncate(countdown.len()),
            Self::Clears(_) => {}
            Self::FactorySettings => {
                let changed = points.iter().filter(|point| !has_default(point, before));
                return format!(
                    "{} of {} changed settings went back to the factory value",
                    self.count_reset(model, before, after),
                    changed.count()
                );
            }
        }
        let still = match self.has_shown(model, before, after) {
            true => "",
            false => "still ",
        };
        let values = points.iter().map(|point| point.read(after).show());
        match points.first() {
            Some(first) if points.len() == 1 => {
                format!("{} is {still}{}", first.name, join(values, " "))
            }
            _ => format!("the countdown is {still}at {}", join(values, " ")),
        }
    }

    /// What a restarted countdown begins at, in the unit of its first point, if a setting says.
    pub fn full_countdown(&self, model: &Model, image: &Image) -> Option<Decimal> {
        let Self::Restarts {
            countdown,
            from: Some(from),
            ..
        } = self
        else {
            return None;
        };
        let start = model.point(from)?.read(image);
        let unit = model.point(countdown.first()?)?.format.unit.as_deref();
        convert(start.number()?, start.unit(), unit)
    }

    fn count_reset(&self, model: &Model, before: &Image, after: &Image) -> usize {
        let was_reset =
            |point: &&Arc<Point>| !has_default(point, before) && has_default(point, after);
        self.points(model).iter().filter(was_reset).count()
    }
}

fn first_found(sought: &[Sought], model: &Model, image: &Image) -> Option<Reading> {
    for Sought { name, values } in sought {
        let reading = model.point(name)?.read(image);
        if values.iter().any(|value| reading.value() == Some(value)) {
            return Some(reading);
        }
    }
    None
}

fn is_any_on(flags: &[String], model: &Model, image: &Image) -> bool {
    let mut points = flags.iter().filter_map(|name| model.point(name));
    points.any(|point| point.read(image).is_on())
}

fn number(name: &str, model: &Model, image: &Image) -> Option<Decimal> {
    model.point(name)?.read(image).number()
}

/// The sum of some times. `None` if one has no value.
fn seconds(names: &[String], model: &Model, image: &Image) -> Option<Decimal> {
    let mut sum = Decimal::ZERO;
    for name in names {
        let part = in_seconds(number(name, model, image)?, model.point(name)?)?;
        sum = sum.checked_add(part)?;
    }
    Some(sum)
}

fn in_seconds(number: Decimal, point: &Point) -> Option<Decimal> {
    convert(number, point.format.unit.as_deref(), Some("s"))
}

fn has_default(point: &Arc<Point>, image: &Image) -> bool {
    point.read(image).value() == point.default.as_ref()
}
