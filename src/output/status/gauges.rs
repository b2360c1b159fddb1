//! The measurements that have no phase.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::line::Line;
use super::state::summary;
use crate::device::Snapshot;
use crate::map::layout::Layout;
use crate::map::summary::RUNNING;
use crate::map::{Class, Model, Point, Reading};
use crate::output::Lang;
use crate::value::{State, convert};

/// How many of a user's own measurements are shown.
const MAX_OWN: usize = 24;

pub fn gauges(snapshot: &Snapshot, lang: Lang) -> Vec<Line> {
    let mut lines = Vec::new();
    lines.extend(speed(snapshot, lang));
    for names in &Layout::get().gauges {
        if let Some(reading) = best(&usable(snapshot, names)) {
            lines.push(Line::of(reading, lang));
        }
    }
    lines.extend(run_time(snapshot, lang));
    lines.extend(own_measurements(snapshot, lang));
    lines
}

/// The readings of these names that mean something.
fn usable<'a>(snapshot: &'a Snapshot, names: &[String]) -> Vec<&'a Reading> {
    let readings = names.iter().filter_map(|name| snapshot.get(name));
    readings
        .filter(|reading| reading.ignored.is_none())
        .collect()
}

/// The first, unless it is absent and another has a value. A sensor's fault is never covered up.
fn best<'a>(readings: &[&'a Reading]) -> Option<&'a Reading> {
    let first = *readings.first()?;
    if first.state != State::Absent {
        return Some(first);
    }
    let with_value = readings.iter().find(|reading| reading.value().is_some());
    Some(with_value.copied().unwrap_or(first))
}

/// A controller that has not been told the flywheel's teeth reads 0 rpm on a running engine.
fn speed(snapshot: &Snapshot, lang: Lang) -> Option<Line> {
    let names = &Layout::get().speed;
    let readings = usable(snapshot, names);
    let is_turning = |speed: &&&Reading| speed.number() > Some(Decimal::ZERO);
    if let Some(turning) = readings.iter().find(is_turning) {
        return Some(Line::of(turning, lang));
    }
    let is_running = matches!(summary(snapshot, RUNNING), Some(running) if running.is_on());
    if let Some(reading) = best(&readings)
        && !(is_running && reading.number().is_some())
    {
        return Some(Line::of(reading, lang));
    }
    let first = names.iter().find_map(|name| snapshot.get(name))?;
    Some(Line::unmarked(
        lang.label(&first.point).to_owned(),
        lang.choose(["not measured", "未测量"]),
    ))
}

fn run_time(snapshot: &Snapshot, lang: Lang) -> Option<Line> {
    let label = lang.choose(["Run time", "累计运行时间"]);
    let parts = usable(snapshot, &Layout::get().run_time);
    let first = parts.first()?;
    let mut minutes = Decimal::ZERO;
    for part in &parts {
        let Some(number) = part.number() else {
            return Some(Line {
                label,
                ..Line::of(part, lang)
            });
        };
        match convert(number, part.unit(), Some("min")) {
            Some(more) => minutes = minutes.saturating_add(more),
            None => {
                return Some(Line {
                    label,
                    ..Line::of(first, lang)
                });
            }
        }
    }
    let hour = Decimal::from(60);
    let value = format!(
        "{} h {} min",
        (minutes / hour).trunc(),
        (minutes % hour).trunc()
    );
    Some(Line::unmarked(label, value))
}

/// What a user's map measures under names that have no place of their own on the screen.
fn own_measurements(snapshot: &Snapshot, lang: Lang) -> Vec<Line> {
    let mut lines = Vec::new();
    let class = if has_only_parameters(&snapshot.model) {
        Class::Parameter
    } else {
        Class::Measurement
    };
    for reading in snapshot.shown() {
        if is_own(&reading.point, class) && reading.ignored.is_none() {
            lines.push(Line::of(reading, lang));
        }
    }
    if lines.len() > MAX_OWN {
        let more = lines.len() - (MAX_OWN - 1);
        lines.truncate(MAX_OWN - 1);
        lines.push(Line::unmarked(
            lang.choose(["More in `kmb read`", "其余见 `kmb read`"]),
            more.to_string(),
        ));
    }
    lines
}

/// A map of a device with only holding registers may well keep its measurements under `[hr]`.
pub fn has_only_parameters(model: &Model) -> bool {
    let is_measured = |point: &Arc<Point>| point.class == Class::Measurement;
    !model.points.iter().any(is_measured)
}

fn is_own(point: &Point, class: Class) -> bool {
    let is_measured = point.class == class && point.level.is_none();
    point.is_users && is_measured && !Layout::get().places(point)
}
