//! The records of a JSON Lines log.

use std::borrow::Cow;
use std::io::{BufRead, BufReader, Read};

use rust_decimal::Decimal;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value as Json;

use super::blank::is_blank;
use crate::input::words::printable;
use crate::input::{Invalid, invalid};
use crate::link::Origin;
use crate::modbus::Slave;
use crate::report::record::{Column, Columns, Record, Status};
use crate::report::time::TimeReader;
use crate::value::Value;

/// Longer than any record.
const LONGEST_LINE: u64 = 4 * 1024 * 1024;

#[derive(Deserialize)]
struct Line<'a> {
    model: Option<String>,
    slave: u8,
    time: String,
    #[serde(borrow)]
    points: Vec<Point<'a>>,
    #[serde(default)]
    simulated: bool,
    #[serde(default)]
    replay: bool,
    error: Option<IgnoredAny>,
    serial_number: Option<String>,
    firmware: Option<String>,
}

#[derive(Deserialize)]
struct Point<'a> {
    #[serde(borrow)]
    name: Cow<'a, str>,
    #[serde(borrow, default)]
    label: Cow<'a, str>,
    value: Json,
    unit: Option<String>,
    #[serde(borrow)]
    state: Cow<'a, str>,
    #[serde(borrow, default)]
    level: Cow<'a, str>,
    unverified: Option<String>,
}

impl Line<'_> {
    fn origin(&self) -> Origin {
        if self.simulated {
            Origin::Simulated
        } else if self.replay {
            Origin::Replay
        } else {
            Origin::Real
        }
    }
}

impl Point<'_> {
    fn value(&self) -> Result<Option<Value>, Invalid> {
        match &*self.state {
            "ok" => {}
            "absent" | "fault" | "unread" => return Ok(None),
            other => return Err(invalid!("{}: '{other}' is not a state", self.name)),
        }
        let value = match &self.value {
            Json::Null => return Ok(None),
            Json::Bool(is_on) => Value::Bool(*is_on),
            Json::String(name) => Value::Name(name.clone()),
            Json::Number(number) => match Decimal::from_str_exact(number.as_str()) {
                Ok(number) => Value::Number(number),
                Err(_) => return Err(invalid!("{}: {number} is not a reading", self.name)),
            },
            other => return Err(invalid!("{}: {other} is not a reading", self.name)),
        };
        Ok(Some(value))
    }

    fn column(&self) -> Column {
        let mut column = Column {
            name: self.name.to_string(),
            unit: self.unit.clone(),
            label: None,
            level: self.level.parse().ok(),
            unverified: self.unverified.clone(),
        };
        if !self.label.is_empty() {
            column.label = Some(printable(&self.label));
        }
        column
    }
}

pub struct JsonLog {
    pub line: usize,
    pub cut_line: Option<usize>,
    text: BufReader<Box<dyn Read>>,
    bytes: Vec<u8>,
    times: TimeReader,
}

impl JsonLog {
    pub fn new(text: BufReader<Box<dyn Read>>) -> Self {
        Self {
            line: 0,
            cut_line: None,
            text,
            bytes: Vec::new(),
            times: TimeReader::default(),
        }
    }

    pub fn next_record(&mut self, columns: &mut Columns) -> Result<Option<Record>, Invalid> {
        if !self.next_line()? {
            return Ok(None);
        }
        // A legacy code page spoils only labels and units, which the map can give again.
        let text = match str::from_utf8(&self.bytes) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => String::from_utf8_lossy(&self.bytes),
        };
        let json = text.trim_matches(['\u{feff}', '\u{1a}', '\0']);
        let line: Line<'_> = match serde_json::from_str(json) {
            Ok(line) => line,
            Err(error) if error.is_eof() && !text.ends_with('\n') => {
                self.cut_line = Some(self.line);
                return Ok(None);
            }
            Err(error) => {
                return Err(invalid!("not a record of a kmb log ({error})").advise(
                    "Give a log from `kmb log` or `kmb exercise`, with one record a line.",
                ));
            }
        };
        let mut record = Record {
            line: self.line,
            stamp: self.times.read(&line.time)?,
            slave: Slave(line.slave),
            model: line.model.as_deref().map(printable),
            status: Status::Ok,
            origin: line.origin(),
            serial_number: line.serial_number.as_deref().map(printable),
            firmware: line.firmware.as_deref().map(printable),
            values: vec![None; columns.list.len()],
        };
        let mut has_unread = line.error.is_some() || line.points.is_empty();
        let mut has_values = false;
        let mut next = 0;
        for point in &line.points {
            has_unread |= point.state == "unread";
            let Some(value) = point.value()? else {
                continue;
            };
            has_values = true;
            let column = column_of(point, next, columns);
            record.set(column, Some(value));
            next = column + 1;
        }
        if has_unread && has_values {
            record.status = Status::Partial;
        } else if has_unread {
            record.status = Status::Unread;
        }
        Ok(Some(record))
    }

    /// Passes over empty lines. False at the end of the file.
    fn next_line(&mut self) -> Result<bool, Invalid> {
        loop {
            self.bytes.clear();
            self.line += 1;
            let mut limited = self.text.by_ref().take(LONGEST_LINE);
            match limited.read_until(b'\n', &mut self.bytes) {
                Err(error) => return Err(invalid!("cannot be read: {error}")),
                Ok(0) => return Ok(false),
                Ok(length) if length as u64 == LONGEST_LINE => {
                    return Err(invalid!("the line is too long for a record of a kmb log"));
                }
                Ok(_) if is_blank(&self.bytes) => {}
                Ok(_) => return Ok(true),
            }
        }
    }
}

/// Points come in the same order on each line, so the `likely` column spares most searches.
fn column_of(point: &Point<'_>, likely: usize, columns: &mut Columns) -> usize {
    let unit = point.unit.as_deref();
    let index = match columns.list.get(likely) {
        Some(column) if column.is(&point.name, unit) => likely,
        _ => match columns.find(&point.name, unit) {
            Some(index) => index,
            None => columns.find_or_add(point.column()),
        },
    };
    // Some points are in doubt only at certain values.
    if columns.list[index].unverified.is_none() {
        columns.list[index].unverified.clone_from(&point.unverified);
    }
    index
}
