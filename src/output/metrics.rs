//! The page that Prometheus scrapes, with conventional names and base units.

mod families;
mod gauge;
mod names;
mod units;

use self::families::{Families, Labels, Metric};
pub use self::gauge::Gauge;
pub use self::names::Suffix;
use crate::device::Snapshot;
use crate::link::Origin;
use crate::map::Reading;
use crate::map::role::Role;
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
    // A user's unit gets a second series, in its base unit. These come last, so that
    // they never take a name from another point.
    for reading in snapshot.shown() {
        if let Some(Value::Number(number)) = reading.value()
            && reading.point.level.is_none()
            && let Some(gauge) = Gauge::in_base_unit(&reading.point, *number)
        {
            add_gauge(families, &gauge, labels);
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
        Value::Number(number) => {
            let gauge = Gauge::in_users_unit(point, *number)
                .or_else(|| Gauge::in_base_unit(point, *number));
            if let Some(gauge) = gauge {
                add_gauge(families, &gauge, labels);
            }
        }
        _ if point.role == Role::Mode => families.add(names::MODE, &labels.with("mode", value), 1),
        _ => families.add(names::STATE, &named.with("state", value), 1),
    }
}

fn add_gauge(families: &mut Families, gauge: &Gauge<'_>, labels: &Labels) {
    let labels = match &gauge.suffix {
        Some(suffix) => labels.with(suffix.label(), suffix.value()),
        None => labels.clone(),
    };
    let metric = Metric {
        name: &gauge.name,
        help: &gauge.help,
    };
    families.add(metric, &labels, gauge.value);
}

#[cfg(test)]
mod tests;
