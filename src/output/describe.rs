//! Facts about a point that the list of points has in each of its forms.

use crate::input::words::join;
use crate::map::{Model, Point};
use crate::value::Value;

/// The values that it takes, where they are a list and not a range.
pub fn choices(point: &Point) -> Vec<Value> {
    let mut choices = Vec::new();
    for (_, meaning) in &point.format.codes {
        choices.push(meaning.clone());
    }
    for &number in &point.limits.values {
        choices.push(Value::Number(number));
    }
    choices
}

pub fn type_name(point: &Point) -> &'static str {
    if point.flags.is_empty() && point.summary.is_none() {
        point.format.kind.name()
    } else {
        "derived"
    }
}

/// The map's note, and what else sets the point apart.
pub fn remarks(point: &Point) -> Option<String> {
    let mut remarks = Vec::new();
    remarks.extend(point.note.clone());
    if let Some(variant) = &point.variant {
        let other = &variant.point;
        let numbers = variant
            .device_numbers
            .iter()
            .map(|number| format!("0x{number:02X}"));
        let numbers = join(numbers, " or ");
        let allowed = other.limits.describe(&other.format).unwrap_or_default();
        remarks.push(format!("With Device Number {numbers}: {allowed}."));
    }
    if !point.flags.is_empty() {
        let names = point.flags.iter().map(|(_, flag)| &flag.name);
        remarks.push(format!("From the flags {}.", join(names, ", ")));
    }
    if let Some(meaning) = &point.off_means {
        remarks.push(format!("Off means that {meaning}."));
    }
    if point.default_varies {
        remarks.push("The factory value differs by type.".to_owned());
    }
    if point.summary.is_some() {
        remarks.push("Worked out from other points.".to_owned());
    }
    if remarks.is_empty() {
        return None;
    }
    Some(remarks.join(" "))
}

pub fn count_unverified(model: &Model) -> usize {
    let points = model.points.iter();
    points.filter(|point| point.unverified.is_some()).count()
}
