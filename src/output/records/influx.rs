//! InfluxDB line protocol: a measurement with its tags, then fields, then the time.

use std::collections::BTreeMap;

use crate::link::Origin;
use crate::map::{Point, Reading};
use crate::monitor::Sample;
use crate::output::metrics::{Gauge, Suffix};
use crate::value::Value;

/// One line, with each field under its point's name and in its manual's unit.
pub fn influx(sample: &Sample, origin: Origin) -> String {
    let mut fields = vec![format!("kmb_up={}", sample.is_up())];
    if let Some(snapshot) = &sample.snapshot {
        for reading in snapshot.shown() {
            fields.extend(field(reading));
        }
    }
    line(sample, origin, None, &fields)
}

/// The numbers as Prometheus has them. Its labels `phase` and `part` become tags, so each of
/// their values has a line of its own after the first.
pub fn influx_in_base_units(sample: &Sample, origin: Origin) -> String {
    let mut fields = vec![format!("kmb_up={}", sample.is_up())];
    let mut tagged: BTreeMap<Suffix<'_>, Vec<String>> = BTreeMap::new();
    if let Some(snapshot) = &sample.snapshot {
        for reading in snapshot.shown() {
            let Some(Value::Number(number)) = reading.value() else {
                fields.extend(field(reading));
                continue;
            };
            let Some(gauge) = Gauge::in_base_unit(&reading.point, *number) else {
                continue;
            };
            let field = format!("kmb_{}={}", gauge.name, gauge.value);
            match gauge.suffix {
                Some(suffix) => tagged.entry(suffix).or_default().push(field),
                None => fields.push(field),
            }
        }
    }
    let mut lines = line(sample, origin, None, &fields);
    for (suffix, fields) in &tagged {
        lines += &line(sample, origin, Some(suffix), fields);
    }
    lines
}

fn line(sample: &Sample, origin: Origin, suffix: Option<&Suffix<'_>>, fields: &[String]) -> String {
    // InfluxDB prefers tags in the order of their names, and refuses an empty one.
    let mut tags = Vec::new();
    if let Some(snapshot) = &sample.snapshot
        && !snapshot.model.id.is_empty()
    {
        tags.push(format!("model={}", tag_value(&snapshot.model.id)));
    }
    if let Some(suffix) = suffix {
        tags.push(format!("{}={}", suffix.label(), suffix.value()));
    }
    if let Some(mark) = origin.mark() {
        tags.push(format!("{mark}=true"));
    }
    tags.push(format!("slave={}", sample.slave));
    let time = sample.time.timestamp().as_nanosecond();
    format!("kmb,{} {} {time}\n", tags.join(","), fields.join(","))
}

fn field(reading: &Reading) -> Option<String> {
    Some(format!("{}={}", reading.point.name, field_value(reading)?))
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
