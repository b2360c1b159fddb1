//! InfluxDB line protocol: a measurement with its tags, then fields, then the time.

use crate::link::Origin;
use crate::map::{Point, Reading};
use crate::monitor::Sample;
use crate::value::Value;

pub fn influx(sample: &Sample, origin: Origin) -> String {
    // InfluxDB prefers tags in the order of their names, and refuses an empty one.
    let mut tags = Vec::new();
    let mut fields = vec![format!("kmb_up={}", sample.is_up())];
    if let Some(snapshot) = &sample.snapshot {
        if !snapshot.model.id.is_empty() {
            tags.push(format!("model={}", tag_value(&snapshot.model.id)));
        }
        for reading in snapshot.shown() {
            if let Some(value) = field_value(reading) {
                fields.push(format!("{}={value}", reading.point.name));
            }
        }
    }
    if let Some(mark) = origin.mark() {
        tags.push(format!("{mark}=true"));
    }
    tags.push(format!("slave={}", sample.slave));
    let time = sample.time.timestamp().as_nanosecond();
    format!("kmb,{} {} {time}\n", tags.join(","), fields.join(","))
}

/// A backslash can't be escaped in a tag, so it is replaced.
fn tag_value(text: &str) -> String {
    text.replace('\\', "/")
        .replace(',', "\\,")
        .replace('=', "\\=")
        .replace(' ', "\\ ")
}

fn field_value(reading: &Reading) -> Option<String> {
    match reading.value()? {
        Value::Number(number) => Some(number.to_string()),
        Value::Bool(is_set) => Some(is_set.to_string()),
        // A field keeps one type for ever, so a code with no meaning can't join numbers.
        Value::Code(_) if !has_named_choices(&reading.point) => None,
        other => {
            let text = other.to_string().replace('\\', "\\\\").replace('"', "\\\"");
            Some(format!("\"{text}\""))
        }
    }
}

fn has_named_choices(point: &Point) -> bool {
    let mut codes = point.format.codes.iter();
    codes.any(|(_, value)| matches!(value, Value::Name(_)))
}
