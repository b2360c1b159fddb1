//! The records of a CSV log.

use std::io::{self, Read};

use csv::ByteRecord;

use super::blank::is_blank;
use super::cell::CellReader;
use crate::input::words::{integer, printable};
use crate::input::{Invalid, invalid};
use crate::link::Origin;
use crate::modbus::Slave;
use crate::report::record::{Column, Columns, Record, Status};
use crate::report::time::TimeReader;
use crate::value::Value;

const FIXED: [&str; 4] = ["time", "slave", "model", "status"];
const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// Longer than any record, so that a quote left open can't swallow the file.
const LONGEST_RECORD: usize = 1024 * 1024;
const USE_THE_ORIGINAL: &str = "Use the log as kmb wrote it, or remove that line.";

/// What the cells under one title hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Point(usize),
    UnnamedAlarms,
    SerialNumber,
    Firmware,
    /// A fixed column, or one with no title.
    Other,
}

pub struct Header {
    /// Where each of [`FIXED`] is.
    fixed: [usize; 4],
    fields: Vec<Field>,
}

impl Header {
    /// What separates the cells, if some line of the text is a log's header.
    pub fn delimiter_in(text: &str) -> Option<u8> {
        for line in text.split(['\n', '\r']) {
            for delimiter in DELIMITERS {
                let titles = line.split(char::from(delimiter));
                let titles: Vec<String> = titles.map(|title| tidy(title.as_bytes())).collect();
                if fixed_places(&titles).is_some() {
                    return Some(delimiter);
                }
            }
        }
        None
    }

    fn parse(row: &ByteRecord, columns: &mut Columns) -> Result<Option<Self>, Invalid> {
        let titles: Vec<String> = row.iter().map(tidy).collect();
        let Some(fixed) = fixed_places(&titles) else {
            return Ok(None);
        };
        let mut fields = Vec::new();
        for (place, title) in titles.iter().enumerate() {
            let field = match title.to_lowercase().as_str() {
                _ if title.is_empty() || fixed.contains(&place) => Field::Other,
                "unnamed_alarms" => Field::UnnamedAlarms,
                "serial_number" => Field::SerialNumber,
                "firmware" => Field::Firmware,
                _ => Field::Point(columns.find_or_add(column_titled(title))),
            };
            if field != Field::Other && fields.contains(&field) {
                return Err(invalid!("two columns are titled '{title}'").advise("Remove one."));
            }
            fields.push(field);
        }
        Ok(Some(Self { fixed, fields }))
    }
}

/// A title, less any byte-order mark that a legacy code page has made into letters.
fn tidy(title: &[u8]) -> String {
    let title = String::from_utf8_lossy(title);
    let title = title.trim_start_matches(|c: char| !c.is_ascii_alphanumeric());
    printable(title.trim().trim_end_matches('"'))
}

fn fixed_places(titles: &[String]) -> Option<[usize; 4]> {
    let mut places = [0; 4];
    for (place, name) in places.iter_mut().zip(FIXED) {
        let is_it = |title: &String| title.eq_ignore_ascii_case(name);
        *place = titles.iter().position(is_it)?;
    }
    Some(places)
}

/// Reads `battery.voltage (V)` or `mode`.
fn column_titled(title: &str) -> Column {
    let mut column = Column::default();
    let mut name = title;
    if let Some((before, unit)) = title.split_once(['(', '（']) {
        name = before;
        column.unit = Some(unit.strip_suffix([')', '）']).unwrap_or(unit).to_owned());
    }
    column.name = name.trim().to_lowercase();
    column
}

/// The file, with what the CSV parser does not tell: how it ended.
struct Source {
    text: Box<dyn Read>,
    has_ended: bool,
    ends_with_line_end: bool,
    read_for_this_record: usize,
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.text.read(buffer)?;
        match buffer[..count].last() {
            Some(last) => self.ends_with_line_end = matches!(last, b'\n' | b'\r'),
            None => self.has_ended = true,
        }
        self.read_for_this_record += count;
        if self.read_for_this_record > LONGEST_RECORD {
            return Err(io::Error::other("a record has no end"));
        }
        Ok(count)
    }
}

pub struct CsvLog {
    pub line: usize,
    pub cut_line: Option<usize>,
    reader: csv::Reader<Source>,
    header: Option<Header>,
    row: ByteRecord,
    previous_row: ByteRecord,
    times: TimeReader,
    cells: CellReader,
}

impl CsvLog {
    pub fn new(text: Box<dyn Read>, delimiter: u8) -> Self {
        let source = Source {
            text,
            has_ended: false,
            ends_with_line_end: false,
            read_for_this_record: 0,
        };
        let reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .buffer_capacity(64 * 1024)
            .from_reader(source);
        Self {
            line: 1,
            cut_line: None,
            reader,
            header: None,
            row: ByteRecord::new(),
            previous_row: ByteRecord::new(),
            times: TimeReader::default(),
            cells: CellReader::new(delimiter),
        }
    }

    pub fn next_record(&mut self, columns: &mut Columns) -> Result<Option<Record>, Invalid> {
        while self.next_row()? {
            if self.is_cut_short() {
                self.cut_line = Some(self.line);
                return Ok(None);
            }
            // A log on stdout repeats its header when that grows, and so do files that were joined.
            if !self.begins_with_a_date() {
                if let Some(header) = Header::parse(&self.row, columns)? {
                    self.header = Some(header);
                    continue;
                }
                // Above the header there may be a title.
                if self.header.is_none() {
                    continue;
                }
            }
            return self.record(columns);
        }
        Ok(None)
    }

    /// Passes over empty rows. False at the end of the file.
    fn next_row(&mut self) -> Result<bool, Invalid> {
        std::mem::swap(&mut self.row, &mut self.previous_row);
        loop {
            self.reader.get_mut().read_for_this_record = 0;
            let read = self.reader.read_byte_record(&mut self.row);
            // The reader has passed the row's line end, unless that is CR LF or missing.
            let end = self.reader.position().line() as usize;
            if let Some(start) = self.row.position() {
                self.line = (start.line() as usize).max(end - 1).max(self.line);
            }
            match read {
                Ok(false) => return Ok(false),
                Ok(true) if is_blank(self.row.as_slice()) => {}
                Ok(true) => return Ok(true),
                Err(error) => {
                    return Err(invalid!("cannot be read: {error}").advise(USE_THE_ORIGINAL));
                }
            }
        }
    }

    /// A last line with no line end may have lost digits. An editor also leaves one, so it is
    /// trusted if it ends as the line before it does.
    fn is_cut_short(&self) -> bool {
        let source = self.reader.get_ref();
        if !source.has_ended || source.ends_with_line_end {
            return false;
        }
        self.row.len() != self.previous_row.len()
            || self.row.iter().next_back() != self.previous_row.iter().next_back()
    }

    fn begins_with_a_date(&self) -> bool {
        let Some(header) = &self.header else {
            return false;
        };
        let time = self.row.get(header.fixed[0]).unwrap_or_default();
        matches!(time.trim_ascii_start().first(), Some(b'0'..=b'9'))
    }

    fn record(&mut self, columns: &mut Columns) -> Result<Option<Record>, Invalid> {
        let Some(header) = &self.header else {
            return Ok(None);
        };
        let [time, slave, model, status] = header
            .fixed
            .map(|place| String::from_utf8_lossy(self.row.get(place).unwrap_or_default()));
        let status = status.trim().to_lowercase();
        let mut record = Record {
            line: self.line,
            stamp: self.times.read(&time)?,
            slave: slave_numbered(&slave)?,
            model: text_of(&model),
            status: status_named(&status)?,
            origin: Origin::marked_in(&status),
            serial_number: None,
            firmware: None,
            values: vec![None; columns.list.len()],
        };
        for (place, cell) in self.row.iter().enumerate() {
            match header.fields.get(place) {
                // Most cells of a long log are alarms that are not set.
                Some(&Field::Point(column)) if cell == b"false" => {
                    record.values[column] = Some(Value::Bool(false));
                }
                Some(Field::Point(_)) if cell.is_empty() => {}
                Some(&Field::Point(column)) => {
                    let value = self.cells.read(cell);
                    let name = &columns.list[column].name;
                    record.values[column] = value.map_err(|error| error.about(name))?;
                }
                Some(Field::UnnamedAlarms) => add_unnamed_alarms(&mut record, cell, columns),
                Some(Field::SerialNumber) => record.serial_number = text_after("SN ", cell),
                Some(Field::Firmware) => record.firmware = text_after("FW ", cell),
                None if !cell.trim_ascii().is_empty() => {
                    let error = invalid!("the row has more cells than the header has titles");
                    return Err(error.advise(USE_THE_ORIGINAL));
                }
                Some(Field::Other) | None => {}
            }
        }
        Ok(Some(record))
    }
}

fn slave_numbered(cell: &str) -> Result<Slave, Invalid> {
    // A spreadsheet may give every number decimals.
    let number = match cell.trim().split_once(['.', ',']) {
        Some((whole, "0" | "00")) => whole,
        _ => cell,
    };
    match integer(number, 0u8, 255) {
        Ok(address) => Ok(Slave(address)),
        Err(error) => Err(error.about("slave").advise(USE_THE_ORIGINAL)),
    }
}

fn status_named(status: &str) -> Result<Status, Invalid> {
    match status.split_whitespace().next() {
        Some("ok") => Ok(Status::Ok),
        Some("partial") => Ok(Status::Partial),
        Some("unread") => Ok(Status::Unread),
        _ => Err(
            invalid!("the status '{status}' is not ok, partial or unread").advise(USE_THE_ORIGINAL),
        ),
    }
}

fn text_of(cell: &str) -> Option<String> {
    match cell.trim() {
        "" => None,
        text => Some(printable(text)),
    }
}

fn text_after(prefix: &str, cell: &[u8]) -> Option<String> {
    let cell = String::from_utf8_lossy(cell.trim_ascii());
    text_of(cell.strip_prefix(prefix).unwrap_or(&cell))
}

/// They share one cell, which names those that are set.
fn add_unnamed_alarms(record: &mut Record, cell: &[u8], columns: &mut Columns) {
    for name in String::from_utf8_lossy(cell).split_whitespace() {
        let column = columns.find_or_add(Column {
            name: printable(name).to_lowercase(),
            ..Column::default()
        });
        record.set(column, Some(Value::Bool(true)));
    }
}
