//! Frames for people: the trace, and decoded traffic.

use std::io::Write;

use jiff::ZonedDateTime;
use serde_json::{Value as Json, json};

use super::json::{self, add};
use super::{Lang, Table, readings};
use crate::bus::Direction;
use crate::diagnose::decode::{Explained, Role};
use crate::input::words::join;
use crate::modbus::frame::hex;

pub fn time_of_day() -> String {
    ZonedDateTime::now().strftime("%H:%M:%S%.3f").to_string()
}

/// One line on stderr, never wrapped, so that `kmb decode` can read it back.
pub fn trace(direction: Direction, bytes: &[u8], meaning: &str) {
    let direction = if direction == Direction::Sent {
        "TX"
    } else {
        "RX"
    };
    let _ = std::io::stderr().write_all(
        format!(
            "{} {direction} {}  # {meaning}\n",
            time_of_day(),
            hex(bytes)
        )
        .as_bytes(),
    );
}

fn role(frame: &Explained) -> &'static str {
    match frame.role {
        Role::Request => "request",
        Role::Reply => "reply",
        Role::Invalid => "invalid",
    }
}

/// A frame's meaning, then its bytes and values, indented.
pub fn text(frame: &Explained, time: Option<&str>, width: Option<u16>) -> String {
    let time = time.map(|time| format!("{time} ")).unwrap_or_default();
    let check = if frame.role == Role::Invalid {
        ""
    } else {
        "  (CRC ok)"
    };
    let mut text = format!(
        "{time}{:7}  {}\n  {}{check}",
        role(frame),
        frame.meaning,
        hex(&frame.bytes)
    );
    if frame.readings.is_empty() && !frame.words.is_empty() && frame.role == Role::Reply {
        text += &format!("\n  values: {}", join(&frame.words, " "));
    }
    let mut values = Table::default();
    for reading in &frame.readings {
        values.row([
            format!("  {}", reading.point.name),
            readings::shown(reading),
        ]);
    }
    super::wrapped(&text, width) + &values.text_within(None)
}

pub fn json(frame: &Explained, lang: Lang) -> Json {
    let is_valid = frame.role != Role::Invalid;
    let mut object = json!({"kind": role(frame), "hex": hex(&frame.bytes), "valid": is_valid, "meaning": frame.meaning});
    add(
        &mut object,
        "slave",
        frame.bytes.first().copied().filter(|_| is_valid),
    );
    add(
        &mut object,
        "function",
        frame.bytes.get(1).copied().filter(|_| is_valid),
    );
    add(
        &mut object,
        "right_crc",
        frame.right_crc.map(|crc| hex(&crc)),
    );
    add(
        &mut object,
        "table",
        frame.span.map(|span| span.table().name()),
    );
    add(&mut object, "address", frame.span.map(|span| span.first()));
    add(
        &mut object,
        "values",
        Some(frame.words.clone()).filter(|words| !words.is_empty()),
    );
    add(
        &mut object,
        "points",
        (!frame.readings.is_empty()).then(|| {
            frame
                .readings
                .iter()
                .map(|reading| json::reading(reading, lang))
                .collect::<Json>()
        }),
    );
    object
}
