//! One reading as people and spreadsheets see it.

use super::lang::Lang;
use crate::map::{Level, Reading};
use crate::value::Value;

/// Follows the value of a point that its manual leaves in doubt.
pub const UNVERIFIED_MARK: &str = " ?";
/// How many points a footnote names.
const MAX_NAMES: usize = 12;

/// The value as people read it: an alarm stands out, and doubt is marked.
pub fn shown(reading: &Reading) -> String {
    let mut text = if reading.is_active_alarm() && reading.is_on() {
        "ACTIVE".to_owned()
    } else {
        reading.show()
    };
    if reason_to_ignore(reading).is_some() {
        text += " (ignore)";
    }
    if doubt_about(reading).is_some() {
        text += UNVERIFIED_MARK;
    }
    text
}

/// Why the value is in doubt. A reading with no value has nothing to doubt.
pub fn doubt_about(reading: &Reading) -> Option<&str> {
    reading.value()?;
    reading.doubt()
}

/// The reading as a spreadsheet cell: empty where it has no value.
pub fn cell(reading: &Reading) -> String {
    value_cell(reading.value())
}

pub fn value_cell(value: Option<&Value>) -> String {
    match value {
        Some(Value::Bool(is_on)) => is_on.to_string(),
        Some(value) => value.to_string(),
        None => String::new(),
    }
}

/// An alarm's level, as in `TRIP STOP`.
pub fn level(alarm: &Reading) -> String {
    match alarm.point.level {
        Some(level) => level_name(level),
        None => String::new(),
    }
}

pub fn level_name(level: Level) -> String {
    level.name().to_uppercase().replace('_', " ")
}

/// A value as JSON has it, without quotes.
pub fn bare(value: &Value) -> String {
    match value {
        Value::Code(code) => code.to_string(),
        _ => value_cell(Some(value)),
    }
}

pub fn marked_label(reading: &Reading, lang: Lang) -> String {
    let mut label = lang.label(&reading.point).to_owned();
    if reading.doubt().is_some() {
        label += UNVERIFIED_MARK;
    }
    label
}

/// What the marks of doubt mean, each doubt once. Empty if there are none.
pub fn doubts<'a>(readings: impl IntoIterator<Item = &'a Reading>) -> String {
    footnotes("? Unverified", readings, doubt_about)
}

/// Why some readings are to be ignored, each reason once. Empty if none are.
pub fn reasons_to_ignore<'a>(readings: impl IntoIterator<Item = &'a Reading>) -> String {
    footnotes("Ignore", readings, reason_to_ignore)
}

fn reason_to_ignore(reading: &Reading) -> Option<&str> {
    reading.value()?;
    Some(&reading.ignored.as_ref()?.why)
}

fn footnotes<'a>(
    heading: &str,
    readings: impl IntoIterator<Item = &'a Reading>,
    reason_of: fn(&Reading) -> Option<&str>,
) -> String {
    struct Footnote<'a> {
        reason: &'a str,
        names: Vec<&'a str>,
    }

    let mut footnotes: Vec<Footnote<'_>> = Vec::new();
    for reading in readings {
        let Some(reason) = reason_of(reading) else {
            continue;
        };
        let name = reading.point.name.as_str();
        match footnotes.iter_mut().find(|known| known.reason == reason) {
            Some(known) => known.names.push(name),
            None => footnotes.push(Footnote {
                reason,
                names: vec![name],
            }),
        }
    }
    let mut text = String::new();
    for Footnote { reason, names } in footnotes {
        let names = match names.len() {
            ..=MAX_NAMES => names.join(", "),
            count => format!("{} and {} more", names[0], count - 1),
        };
        text += &format!("\n{heading} ({names}): {reason}");
    }
    text
}
