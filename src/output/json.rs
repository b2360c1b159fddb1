//! The JSON that scripts depend on. Fields may be added, but never changed.

use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use super::{Exit, Lang, timestamp};
use crate::device::Snapshot;
use crate::input::words::{first_line, join};
use crate::map::{Point, Reading};
use crate::monitor::Sample;
use crate::value::Value;

/// A number with exactly these digits.
pub fn number(number: Decimal) -> Json {
    number.to_string().parse().map_or(Json::Null, Json::Number)
}

pub fn value(value: Option<&Value>) -> Json {
    match value {
        None => Json::Null,
        Some(Value::Number(decimal)) => number(*decimal),
        Some(Value::Bool(on)) => json!(on),
        Some(Value::Name(text) | Value::Text(text)) => json!(text),
        Some(Value::Code(code)) => json!(code),
    }
}

/// Adds a field where there is something to put in it.
pub fn add(object: &mut Json, key: &str, value: Option<impl Into<Json>>) {
    if let Some(value) = value {
        object[key] = value.into();
    }
}

/// What a point is called and where it is, as both `read` and `points` begin.
pub fn heading(point: &Point, lang: Lang) -> Json {
    json!({
        "name": point.name,
        "label": lang.label(point),
        "table": point.span.table().name(),
        "address": point.span.first(),
        "bit": point.bit(),
    })
}

pub fn reading(reading: &Reading, lang: Lang) -> Json {
    let point = &reading.point;
    let mut object = heading(point, lang);
    object["raw"] = json!(reading.raw);
    object["value"] = value(reading.value());
    object["unit"] = json!(reading.unit());
    object["state"] = json!(reading.state.name());
    add(&mut object, "level", point.level.map(|level| level.name()));
    add(&mut object, "unverified", point.unverified.as_deref());
    object
}

pub fn snapshot<'a>(
    snapshot: &Snapshot,
    readings: impl IntoIterator<Item = &'a Reading>,
    lang: Lang,
) -> Json {
    let points: Vec<_> = readings.into_iter().map(|one| reading(one, lang)).collect();
    let mut object = json!({"model": snapshot.model.id, "slave": snapshot.slave, "time": timestamp(&snapshot.time)});
    object["points"] = points.into();
    object
}

/// A `read` object. A slave that was never identified has no model and no points.
pub fn sample(sample: &Sample, lang: Lang, is_simulated: bool) -> Json {
    let mut object = match &sample.snapshot {
        Some(read) => snapshot(read, read.shown(), lang),
        None => {
            json!({"model": null, "slave": sample.slave, "time": timestamp(&sample.time), "points": []})
        }
    };
    add(&mut object, "simulated", is_simulated.then_some(true));
    add(
        &mut object,
        "error",
        sample.trouble.as_ref().map(
            |error| json!({"code": Exit::of_device(error) as u8, "message": first_line(error)}),
        ),
    );
    object
}

/// An object with each item of its lists on a line of its own.
pub fn text(object: &Json) -> String {
    let field = |(key, value): (&String, &Json)| match value {
        Json::Array(items) if items.first().is_some_and(Json::is_object) => {
            format!("{}:[\n  {}\n]", json!(key), join(items, ",\n  "))
        }
        _ => format!("{}:{value}", json!(key)),
    };
    format!(
        "{{{}}}\n",
        join(object.as_object().into_iter().flatten().map(field), ",")
    )
}
