//! Readings as a table and as CSV.

use super::{Lang, Table, timestamp};
use crate::device::Snapshot;
use crate::input::words::join;
use crate::map::Reading;
use crate::value::Value;

/// Follows the value of a point that its manual leaves in doubt.
pub const UNVERIFIED_MARK: &str = " ?";

/// The value as people read it: an alarm stands out, and doubt is marked.
pub fn shown(reading: &Reading) -> String {
    let text = if reading.is_active_alarm() && reading.is_on() {
        "ACTIVE".to_owned()
    } else {
        reading.show()
    };
    if reading.point.unverified.is_some() && reading.value().is_some() {
        text + UNVERIFIED_MARK
    } else {
        text
    }
}

/// The value as a spreadsheet cell: empty where there is none.
pub fn cell(reading: &Reading) -> String {
    match reading.value() {
        Some(Value::Bool(on)) => on.to_string(),
        other => other.map(Value::to_string).unwrap_or_default(),
    }
}

pub fn table(readings: &[&Reading], lang: Lang) -> Table {
    let mut table = Table::new(["POINT", "VALUE", "LABEL"]).wrapping(&[2]);
    for reading in readings {
        table.row([
            reading.point.name.clone(),
            shown(reading),
            lang.label(&reading.point).to_owned(),
        ]);
    }
    table
}

pub fn alarm_table(alarms: &[&Reading], lang: Lang) -> Table {
    let mut table = Table::new(["LEVEL", "ALARM", "POINT"]).wrapping(&[1]);
    for alarm in alarms {
        table.row([
            level(alarm),
            marked_label(alarm, lang),
            alarm.point.name.clone(),
        ]);
    }
    table
}

pub fn level(alarm: &Reading) -> String {
    alarm
        .point
        .level
        .map(|level| level.name().to_uppercase().replace('_', " "))
        .unwrap_or_default()
}

pub fn marked_label(reading: &Reading, lang: Lang) -> String {
    format!(
        "{}{}",
        lang.label(&reading.point),
        if reading.point.unverified.is_some() {
            UNVERIFIED_MARK
        } else {
            ""
        }
    )
}

/// What the marks mean, each doubt once. Empty if there are none.
pub fn doubts(readings: &[&Reading]) -> String {
    let mut doubts: Vec<(&str, Vec<&str>)> = Vec::new();
    for point in readings
        .iter()
        .filter(|reading| reading.value().is_some())
        .map(|reading| &reading.point)
    {
        let Some(doubt) = point.unverified.as_deref() else {
            continue;
        };
        match doubts.iter_mut().find(|known| known.0 == doubt) {
            Some(known) => known.1.push(&point.name),
            None => doubts.push((doubt, vec![&point.name])),
        }
    }
    doubts
        .iter()
        .map(|(doubt, names)| format!("\n? Unverified ({}): {doubt}", join(names, ", ")))
        .collect()
}

pub fn csv(snapshot: &Snapshot, readings: &[&Reading], lang: Lang) -> String {
    let mut table = Table::new([
        "name",
        "label",
        "value",
        "unit",
        "state",
        "table",
        "address",
        "bit",
        "level",
        "unverified",
        "model",
        "slave",
        "time",
    ]);
    for reading in readings {
        let point = &reading.point;
        table.row([
            point.name.clone(),
            lang.label(point).to_owned(),
            cell(reading),
            reading.unit().unwrap_or_default().to_owned(),
            reading.state.name().to_owned(),
            point.span.table().to_string(),
            point.span.first().to_string(),
            join(point.bit(), ""),
            join(point.level.map(|level| level.name()), ""),
            point.unverified.clone().unwrap_or_default(),
            snapshot.model.id.clone(),
            snapshot.slave.to_string(),
            timestamp(&snapshot.time),
        ]);
    }
    table.csv()
}
