//! The page that Prometheus scrapes, with conventional names and base units.

mod families;
mod names;
mod units;

use rust_decimal::Decimal;

use self::families::{Families, Labels, Metric};
use self::names::{Parts, Suffix};
use self::units::BaseUnit;
use crate::device::Snapshot;
use crate::link::Origin;
use crate::map::role::Role;
use crate::map::{Point, Reading};
use crate::monitor::Sample;
use crate::value::{State, Value};

/// The page for the last poll. If that is stale, every slave is down and has no readings.
pub fn page(samples: &[Sample], is_stale: bool, origin: Origin) -> String {
    let mut families = Families::default();
    for sample in samples {
        let mut labels = Labels::default().with("slave", sample.slave);
        if let Some(mark) = origin.mark() {
            labels = labels.with(mark, "true");
        }
        let is_up = sample.is_up() && !is_stale;
        families.add(names::UP, &labels, u8::from(is_up));
        families.add(names::REQUESTS, &labels, sample.counters.requests);
        families.add(names::REPLIES, &labels, sample.counters.replies);
        families.add(names::TIMEOUTS, &labels, sample.counters.timeouts);
        families.add(names::DAMAGED_REPLIES, &labels, sample.counters.damaged);
        if is_up && let Some(snapshot) = &sample.snapshot {
            let labels = labels.with("model", &snapshot.model.id);
            add_snapshot(&mut families, snapshot, &labels);
        }
    }
    families.to_string()
}

fn add_snapshot(families: &mut Families, snapshot: &Snapshot, labels: &Labels) {
    let mut unread = 0;
    for reading in snapshot.shown() {
        add_reading(families, reading, labels);
        if reading.state == State::Unread {
            unread += 1;
        }
    }
    families.add(names::UNREAD_POINTS, labels, unread);

    // A count of 0 must mean that the alarms were read, and that none is active.
    let is_alarm = |reading: &Reading| reading.point.level.is_some();
    if snapshot.readings.iter().any(is_alarm) && !snapshot.has_unread_alarms() {
        families.add(names::ACTIVE_ALARMS, labels, snapshot.active_alarms().len());
    }
}

fn add_reading(families: &mut Families, reading: &Reading, labels: &Labels) {
    let Some(value) = reading.value() else {
        return;
    };
    let point = &reading.point;
    let named = labels.with("name", &point.name);
    if let Some(level) = point.level {
        let is_active = u8::from(reading.is_active_alarm());
        families.add(names::ALARM, &named.with("level", level.name()), is_active);
        return;
    }
    match value {
        Value::Bool(is_set) => families.add(names::FLAG, &named, u8::from(*is_set)),
        Value::Number(number) => add_number(families, point, *number, labels),
        _ if point.role == Role::Mode => families.add(names::MODE, &labels.with("mode", value), 1),
        _ => families.add(names::STATE, &named.with("state", value), 1),
    }
}

fn add_number(families: &mut Families, point: &Point, mut number: Decimal, labels: &Labels) {
    let mut unit = point.format.unit.as_deref().unwrap_or_default();
    if let Some(base) = BaseUnit::of(unit) {
        let Some(converted) = base.convert(number) else {
            return;
        };
        number = converted;
        unit = base.name;
    }
    let parts = Parts::of(&point.name);
    let labels = match parts.suffix {
        Some(Suffix::Phase(phase)) => labels.with("phase", phase),
        Some(Suffix::PartOfTime(part)) => labels.with("part", part),
        None => labels.clone(),
    };
    let metric = Metric {
        name: &parts.metric_name(unit),
        help: &parts.help(),
    };
    families.add(metric, &labels, number.normalize());
}

#[cfg(test)]
mod tests;
