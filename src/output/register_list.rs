//! A register list for a SCADA system: all that it takes to decode each point.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::csv::or_blank;
use super::describe;
use super::readings::value_cell;
use super::table::Table;
use crate::input::words::join;
use crate::map::{Level, Point};
use crate::modbus::{self, Span, function};
use crate::value::{Field, Kind};

const HEADER: [&str; 26] = [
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
];

pub fn csv(points: &[Arc<Point>]) -> String {
    let mut table = Table::new(HEADER);
    for point in points {
        table.row(row(point));
    }
    table.csv()
}

fn row(point: &Point) -> [String; HEADER.len()] {
    let format = &point.format;
    let span = point.address();
    let (min, max) = point.limits.range.unzip();
    let word_order = match format.kind {
        Kind::U32 | Kind::I32 | Kind::F32 => format.order.name(),
        _ => "",
    };
    [
        point.name.clone(),
        point.label.clone(),
        or_blank(point.zh.as_ref()),
        or_blank(span.map(Span::table)),
        or_blank(span.map(|span| function_code(point, span.table()))),
        or_blank(span.map(Span::first)),
        or_blank(span.map(|span| span.table().reference(span.first()))),
        or_blank(point.bit()),
        or_blank(format.field.map(Field::width)),
        format.kind.words().to_string(),
        describe::type_name(point).to_owned(),
        word_order.to_owned(),
        format.scale.to_string(),
        format.offset.to_string(),
        or_blank(format.unit.as_ref()),
        point.access.name().to_owned(),
        or_blank(min),
        or_blank(max),
        value_cell(point.default.as_ref()),
        choices(point),
        in_hex(&format.specials.absent),
        in_hex(&format.specials.fault),
        or_blank(point.level.map(Level::name)),
        or_blank(point.spn),
        note(point),
        or_blank(point.unverified.as_ref()),
    ]
}

/// The function that reads it or, for a command, writes it.
fn function_code(point: &Point, table: modbus::Table) -> u8 {
    if point.access.can_read() {
        table.read_function()
    } else if table.holds_bits() {
        function::WRITE_COIL
    } else {
        function::WRITE_REGISTER
    }
}

/// With their raw codes, where a register holds any.
fn choices(point: &Point) -> String {
    let format = &point.format;
    let is_derived = !point.flags.is_empty() || point.summary.is_some();
    if !is_derived && !format.codes.is_empty() {
        let codes = format.codes.iter();
        return join(
            codes.map(|(code, meaning)| format!("{code}={meaning}")),
            "; ",
        );
    }
    if !is_derived && format.inverted {
        return "0=true; 1=false".to_owned();
    }
    join(describe::choices(point), "; ")
}

fn in_hex(codes: &[RangeInclusive<u32>]) -> String {
    let mut runs = Vec::new();
    for run in codes {
        if run.start() == run.end() {
            runs.push(format!("0x{:04X}", run.start()));
        } else {
            runs.push(format!("0x{:04X}-0x{:04X}", run.start(), run.end()));
        }
    }
    runs.join(" ")
}

fn note(point: &Point) -> String {
    let mut sentences = Vec::new();
    if let Some(off) = point.limits.off {
        sentences.push(format!("{off} is off."));
    }
    sentences.extend(describe::remarks(point));
    sentences.join(" ")
}
