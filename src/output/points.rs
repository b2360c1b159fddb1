//! A model's points, described rather than read.

use std::sync::Arc;

use serde_json::{Value as Json, json};

use super::json::{self, add};
use super::readings::UNVERIFIED_MARK;
use super::{Lang, Table};
use crate::input::words::join;
use crate::map::Point;
use crate::value::{Kind, Value};

fn choices(point: &Point) -> Vec<Value> {
    point
        .format
        .codes
        .iter()
        .map(|code| code.1.clone())
        .chain(point.limits.values.iter().copied().map(Value::Number))
        .collect()
}

/// A derived point spans its flags, but is placed at the first.
fn words(point: &Point) -> u16 {
    point.format.kind.words()
}

fn type_name(point: &Point) -> &'static str {
    if point.flags.is_empty() {
        point.format.kind.name()
    } else {
        "derived"
    }
}

fn remarks(point: &Point) -> Option<String> {
    let variant = point.variant.as_ref().map(|(numbers, other)| {
        let numbers = join(
            numbers.iter().map(|number| format!("0x{number:02X}")),
            " or ",
        );
        format!(
            "With Device Number {numbers}: {}.",
            other.limits.describe(&other.format).unwrap_or_default()
        )
    });
    let flags = (!point.flags.is_empty()).then(|| {
        format!(
            "From the flags {}.",
            join(point.flags.iter().map(|flag| &flag.1.name), ", ")
        )
    });
    Some(join(
        [point.note.clone(), variant, flags].into_iter().flatten(),
        " ",
    ))
    .filter(|text| !text.is_empty())
}

pub fn json(point: &Point, lang: Lang) -> Json {
    let format = &point.format;
    let mut object = json::heading(point, lang);
    object["words"] = json!(words(point));
    object["unit"] = json!(format.unit);
    object["access"] = json!(point.access.name());
    object["type"] = json!(type_name(point));
    add(
        &mut object,
        "min",
        point.limits.range.map(|range| json::number(range.0)),
    );
    add(
        &mut object,
        "max",
        point.limits.range.map(|range| json::number(range.1)),
    );
    add(&mut object, "off", point.limits.off.map(json::number));
    add(
        &mut object,
        "default",
        point
            .default
            .as_ref()
            .map(|default| json::value(Some(default))),
    );
    add(
        &mut object,
        "choices",
        Some(
            choices(point)
                .iter()
                .map(|choice| json::value(Some(choice)))
                .collect::<Vec<_>>(),
        )
        .filter(|choices| !choices.is_empty()),
    );
    add(&mut object, "level", point.level.map(|level| level.name()));
    add(
        &mut object,
        "scale",
        (format.scale != 1.into()).then(|| json::number(format.scale)),
    );
    add(
        &mut object,
        "offset",
        (!format.offset.is_zero()).then(|| json::number(format.offset)),
    );
    add(&mut object, "spn", point.spn);
    add(
        &mut object,
        "press",
        point.command.as_ref().map(|command| command.press.name()),
    );
    add(&mut object, "note", remarks(point));
    add(&mut object, "unverified", point.unverified.as_deref());
    object
}

pub fn table(points: &[Arc<Point>], lang: Lang) -> Table {
    let mut table = Table::new(["POINT", "WHERE", "RW", "DESCRIPTION"]).wrapping(&[3]);
    for point in points {
        let allowed = point
            .limits
            .describe(&point.format)
            .or_else(|| point.format.unit.clone());
        let default = point
            .default
            .as_ref()
            .map(|default| format!("factory {default}"));
        let details = join(
            [allowed, default, point.spn.map(|spn| format!("SPN {spn}"))]
                .into_iter()
                .flatten(),
            "; ",
        );
        let mut text = lang.label(point).to_owned();
        if !details.is_empty() {
            text += &format!(" ({details})");
        }
        if point.unverified.is_some() {
            text += UNVERIFIED_MARK;
        }
        // A short list has room for the small print.
        if points.len() <= 12 {
            text.extend(
                [
                    remarks(point),
                    point
                        .unverified
                        .as_ref()
                        .map(|doubt| format!("Unverified: {doubt}")),
                ]
                .into_iter()
                .flatten()
                .map(|line| format!("\n{line}")),
            );
        }
        table.row([
            point.name.clone(),
            point.location(),
            point.access.name().to_owned(),
            text,
        ]);
    }
    table
}

/// A register list for a SCADA system: all that it takes to decode each point.
pub fn csv(points: &[Arc<Point>]) -> String {
    let mut table = Table::new([
        "name",
        "label",
        "label_zh",
        "table",
        "function",
        "address",
        "reference",
        "bit",
        "bit_count",
        "words",
        "type",
        "word_order",
        "scale",
        "offset",
        "unit",
        "access",
        "min",
        "max",
        "default",
        "choices",
        "absent_codes",
        "fault_codes",
        "level",
        "spn",
        "note",
        "unverified",
    ]);
    for point in points {
        let (format, span) = (&point.format, point.span);
        let hex = |codes: &[std::ops::RangeInclusive<u32>]| {
            join(
                codes.iter().map(|run| {
                    if run.start() == run.end() {
                        format!("0x{:04X}", run.start())
                    } else {
                        format!("0x{:04X}-0x{:04X}", run.start(), run.end())
                    }
                }),
                " ",
            )
        };
        let codes = match format.kind {
            _ if !point.flags.is_empty() || format.codes.is_empty() && !format.inverted => {
                join(choices(point), "; ")
            }
            Kind::Bool if format.codes.is_empty() => "0=true; 1=false".to_owned(),
            _ => join(
                format
                    .codes
                    .iter()
                    .map(|(code, meaning)| format!("{code}={meaning}")),
                "; ",
            ),
        };
        let off = point.limits.off.map(|off| format!("{off} is off."));
        table.row([
            point.name.clone(),
            point.label.clone(),
            join(&point.zh, ""),
            span.table().to_string(),
            if point.access.can_read() {
                span.table().read_function()
            } else {
                5 + u8::from(!span.table().holds_bits())
            }
            .to_string(),
            span.first().to_string(),
            span.table().reference(span.first()),
            join(point.bit(), ""),
            join(format.field.map(|field| field.width()), ""),
            words(point).to_string(),
            type_name(point).to_owned(),
            join(
                matches!(format.kind, Kind::U32 | Kind::I32 | Kind::F32)
                    .then(|| format.order.name()),
                "",
            ),
            format.scale.to_string(),
            format.offset.to_string(),
            join(&format.unit, ""),
            point.access.name().to_owned(),
            join(point.limits.range.map(|range| range.0), ""),
            join(point.limits.range.map(|range| range.1), ""),
            join(
                point.default.as_ref().map(|default| {
                    if let Value::Bool(on) = default {
                        on.to_string()
                    } else {
                        default.to_string()
                    }
                }),
                "",
            ),
            codes,
            hex(&format.specials.absent),
            hex(&format.specials.fault),
            join(point.level.map(|level| level.name()), ""),
            join(point.spn, ""),
            join([off, remarks(point)].into_iter().flatten(), " "),
            join(&point.unverified, ""),
        ]);
    }
    table.csv()
}
