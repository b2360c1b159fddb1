//! Frames for people: the trace, `decode` and `sniff`.

use jiff::ZonedDateTime;

use super::json::diagnosis::{FrameObject, role_name};
use super::json::{self, Json};
use super::readings;
use super::report::{Page, Report};
use super::streams::write_to_stderr;
use super::table::Table;
use super::time::{time_of_day, timestamp};
use crate::bus::Direction;
use crate::diagnose::decode::{Explained, Role};
use crate::input::words::join;
use crate::modbus::frame::hex;

/// One line on stderr, never wrapped, so that `kmb decode` can read it back.
pub fn trace(direction: Direction, bytes: &[u8], meaning: &str) {
    write_to_stderr(&trace_line(direction, bytes, meaning));
}

pub fn trace_line(direction: Direction, bytes: &[u8], meaning: &str) -> String {
    let direction = match direction {
        Direction::Sent => "TX",
        Direction::Received => "RX",
    };
    let time = time_of_day(&ZonedDateTime::now());
    format!("{time} {direction} {}  # {meaning}\n", hex(bytes))
}

/// One frame that `sniff` heard.
pub struct HeardFrame {
    pub frame: Explained,
    pub time: ZonedDateTime,
}

impl Report for HeardFrame {
    fn text(&self, page: &Page) -> String {
        frame_text(&format!("{} ", time_of_day(&self.time)), &self.frame, page)
    }

    fn json(&self, page: &Page) -> Json {
        let mut object = FrameObject::of(&self.frame, page.lang);
        object.time = Some(timestamp(&self.time));
        json::encode(&object)
    }
}

/// A frame's meaning, then its bytes and values, indented.
pub fn frame_text(prefix: &str, frame: &Explained, page: &Page) -> String {
    let role = role_name(frame.role);
    let mut text = format!(
        "{prefix}{role:7}  {}\n  {}",
        frame.meaning,
        hex(&frame.bytes)
    );
    if let Some(id) = frame.transaction {
        text += &format!("  (TCP, transaction {id})");
    } else if frame.role != Role::Invalid {
        text += "  (CRC ok)";
    }
    if frame.role == Role::Reply && frame.readings.is_empty() && !frame.words.is_empty() {
        text += &format!("\n  values: {}", join(&frame.words, " "));
    }
    let mut values = Table::default();
    for reading in &frame.readings {
        values.row([
            format!("  {}", reading.point.name),
            readings::shown(reading),
        ]);
    }
    page.paragraph(&text) + &values.text_within(None)
}
