//! Opens a log, and tells its encoding and its format from how it begins.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::csv_log::{CsvLog, Header};
use super::json_log::JsonLog;
use crate::input::FileError;
use crate::input::encoding::unmarked_utf_16;
use crate::report::record::{Columns, MOST_COLUMNS, Record};

/// Enough for a title and the longest header.
const HEAD_SIZE: u64 = 256 * 1024;
const MAKE_ONE: &str = "Give a CSV or JSON Lines file from `kmb log` or `kmb exercise`.";

enum Format {
    Csv(Box<CsvLog>),
    Json(JsonLog),
}

pub struct Log {
    pub name: String,
    pub columns: Columns,
    format: Format,
}

impl Log {
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| FileError::unreadable(&name, &error))?;
        Self::new(&name, file)
    }

    pub fn new(name: &str, source: impl Read + 'static) -> Result<Self, FileError> {
        let mut text = decoded(source).map_err(|error| FileError::unreadable(name, &error))?;
        let mut head = Vec::new();
        let read = text.by_ref().take(HEAD_SIZE).read_to_end(&mut head);
        read.map_err(|error| FileError::unreadable(name, &error))?;
        let start = String::from_utf8_lossy(&head).into_owned();
        let whole: Box<dyn Read> = Box::new(Cursor::new(head).chain(text));

        let format = if start.trim_start().starts_with('{') {
            Format::Json(JsonLog::new(BufReader::new(whole)))
        } else if let Some(delimiter) = Header::delimiter_in(&start) {
            Format::Csv(Box::new(CsvLog::new(whole, delimiter)))
        } else {
            return Err(refusal(name, &start));
        };
        Ok(Self {
            name: name.to_owned(),
            columns: Columns::default(),
            format,
        })
    }

    pub fn next_record(&mut self) -> Result<Option<Record>, FileError> {
        let record = match &mut self.format {
            Format::Csv(log) => log.next_record(&mut self.columns),
            Format::Json(log) => log.next_record(&mut self.columns),
        };
        if self.columns.list.len() > MOST_COLUMNS {
            let cause = format!("has over {MOST_COLUMNS} points, so it is not a kmb log");
            return Err(FileError::new(&self.name, None, cause).advise(MAKE_ONE));
        }
        let line = match &self.format {
            Format::Csv(log) => log.line,
            Format::Json(log) => log.line,
        };
        record.map_err(|error| error.in_file(&self.name, Some(line)))
    }

    /// The last line, if it was cut short and so left out.
    pub fn cut_line(&self) -> Option<usize> {
        match &self.format {
            Format::Csv(log) => log.cut_line,
            Format::Json(log) => log.cut_line,
        }
    }
}

/// UTF-16 becomes UTF-8. Anything else passes as it is, less any byte-order mark.
fn decoded(mut source: impl Read + 'static) -> io::Result<Box<dyn Read>> {
    let mut first = Vec::new();
    source.by_ref().take(2).read_to_end(&mut first)?;
    let reader = DecodeReaderBytesBuilder::new()
        .encoding(unmarked_utf_16(&first))
        .utf8_passthru(true)
        .strip_bom(true)
        .build(Cursor::new(first).chain(source));
    Ok(Box::new(reader))
}

fn refusal(name: &str, start: &str) -> FileError {
    let cause = if start.trim().is_empty() {
        "is empty"
    } else if start.starts_with("kmb,") {
        "is an InfluxDB log, which has no units to report by"
    } else if start.starts_with("PK\u{3}\u{4}") {
        "is a workbook or an archive, not text"
    } else {
        "is not a kmb log: no header has the columns time, slave, model and status"
    };
    FileError::new(name, None, cause).advise(MAKE_ONE)
}
