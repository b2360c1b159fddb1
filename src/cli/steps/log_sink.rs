//! Where a log's records go, and the rules for appending to a file.

use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::Result;

use super::log_format::LogFormat;
use crate::cli::options::Format;
use crate::cli::output_file::unless_stdout;
use crate::input::words::counted;
use crate::input::{Invalid, Problem, file_name, invalid};
use crate::monitor::{LogFile, Sample};
use crate::output::json::readings::SampleObject;
use crate::output::records::{self, Columns};
use crate::output::{self, BYTE_ORDER_MARK, Outlet, Page, json};

/// How many columns a refusal names.
const MOST_NAMED: usize = 3;

pub struct Sink {
    format: LogFormat,
    page: Page,
    /// With neither a file nor a device, the records go to stdout.
    file: Option<LogFile>,
    /// A named pipe or the like, whose reader may fall behind.
    device: Option<&'static Outlet>,
    name: String,
    /// A CSV log's columns, once its header is written or found.
    columns: Option<Columns>,
    /// Whether records can be written, which for CSV takes some slave's model.
    is_ready: bool,
    were_all_up: bool,
    has_identity: bool,
    has_base_units: bool,
}

impl Sink {
    pub fn open(path: Option<&Path>, format: Option<Format>, page: Page) -> Result<Self> {
        let path = unless_stdout(path);
        let format = LogFormat::choose(path, format);
        let mut sink = Self {
            format,
            page,
            file: None,
            device: None,
            name: String::new(),
            columns: None,
            is_ready: false,
            were_all_up: false,
            has_identity: false,
            has_base_units: false,
        };
        if let Some(path) = path {
            sink.name = path.display().to_string();
            if path.exists() && !path.is_file() {
                // Open for reading too, a named pipe waits for no reader and outlives each.
                let device = File::options().read(true).write(true).open(path);
                let device = device.map_err(|error| open_failure(path, &error))?;
                sink.device = Some(output::device_outlet(device));
                return Ok(sink);
            }
            file_name::check(path)?;
            let file = LogFile::open(path).map_err(|error| open_failure(path, &error))?;
            sink.file = Some(file);
            sink.check_kind()?;
        }
        Ok(sink)
    }

    /// Has each record carry the serial number and firmware too, as the group `report` does.
    pub fn record_identity(&mut self) {
        self.has_identity = true;
    }

    /// Has InfluxDB's numbers take the names and units that they have in Prometheus.
    pub fn use_base_units(&mut self) {
        self.has_base_units = true;
    }

    fn print(&self, text: &str) -> Result<(), Problem> {
        let Some(device) = self.device else {
            return output::print(text);
        };
        device
            .write(text.as_bytes())
            .map_err(|error| write_failure(&self.name, &error))
    }

    fn columns_of(&self, samples: &[Sample]) -> Columns {
        let columns = Columns::of(samples);
        if self.has_identity {
            return columns.with_identity();
        }
        columns
    }

    pub fn is_ready(&self) -> bool {
        self.is_ready
    }

    /// Makes the columns fit the slaves. A slave that was off at the start may bring new ones.
    pub fn prepare(&mut self, samples: &[Sample]) -> Result<()> {
        // A slave's model can change only across an outage.
        let are_all_up = samples.iter().all(Sample::is_up);
        if are_all_up && self.were_all_up {
            return Ok(());
        }
        self.were_all_up = are_all_up;
        if self.format != LogFormat::Csv {
            return self.get_ready(samples);
        }
        let needed = self.columns_of(samples);
        if needed.0.is_empty() {
            return Ok(());
        }
        self.get_ready(samples)?;
        self.add_columns(&needed)
    }

    /// Writes one cycle's records at once. CSV has none until some slave's columns are known.
    pub fn write(&mut self, samples: &[&Sample]) -> Result<()> {
        let mut lines = String::new();
        for sample in samples {
            lines += &self.record(sample);
        }
        let Some(file) = &mut self.file else {
            return Ok(self.print(&lines)?);
        };
        let is_new = file
            .starts_afresh()
            .map_err(|error| write_failure(&self.name, &error))?;
        if is_new && let Some(columns) = &self.columns {
            lines.insert_str(0, &file_header(columns));
        }
        file.append(&lines)
            .map_err(|error| write_failure(&self.name, &error))?;
        Ok(())
    }

    fn record(&self, sample: &Sample) -> String {
        let origin = self.page.origin;
        match (self.format, &self.columns) {
            (LogFormat::Csv, Some(columns)) if self.is_ready => columns.row(sample, origin),
            (LogFormat::Csv, _) => String::new(),
            (LogFormat::Influx, _) if self.has_base_units => {
                records::influx_in_base_units(sample, origin)
            }
            (LogFormat::Influx, _) => records::influx(sample, origin),
            (LogFormat::JsonLines, _) => {
                let mut object = SampleObject::of(sample, self.page.lang, origin);
                if self.has_identity
                    && let Some(identity) = &sample.identity
                {
                    object.add_identity(identity);
                }
                json::line(&object) + "\n"
            }
        }
    }

    /// Refuses a file that is no kmb log in this format.
    fn check_kind(&mut self) -> Result<()> {
        let Some(file) = &mut self.file else {
            return Ok(());
        };
        let line = file
            .first_line()
            .map_err(|error| write_failure(&self.name, &error))?;
        let line = line.trim_start_matches(BYTE_ORDER_MARK);
        let opening = self.format.opening();
        // A kill may have left less than the opening.
        if !line.starts_with(opening) && !opening.starts_with(line) {
            let reason = "is not a kmb log in this format: its columns or records differ";
            return Err(self.refusal(reason).into());
        }
        if line.ends_with('\n') {
            self.columns = Columns::parse(line);
        }
        Ok(())
    }

    fn get_ready(&mut self, samples: &[Sample]) -> Result<()> {
        if !self.is_ready {
            self.check_columns(samples)?;
            self.drop_partial_line()?;
            self.is_ready = true;
        }
        Ok(())
    }

    /// The file may have more columns while a slave's model is unknown, and fewer if one was
    /// unknown last time.
    fn check_columns(&mut self, samples: &[Sample]) -> Result<()> {
        let (Some(found), Some(file)) = (&self.columns, &mut self.file) else {
            return Ok(());
        };
        let tail = file
            .tail()
            .map_err(|error| write_failure(&self.name, &error))?;
        let tail = String::from_utf8_lossy(&tail);
        let mut known_last_time = Vec::new();
        for sample in samples {
            if !tail.contains(&format!(",{},,unread", sample.slave)) {
                known_last_time.push(sample.clone());
            }
        }
        let lacking = self.columns_of(&known_last_time).lacking_from(found);
        if !lacking.is_empty() {
            let reason = format!("has other columns: it lacks {}", some_of(&lacking));
            return Err(self.refusal(&reason).into());
        }
        let extra = found.lacking_from(&self.columns_of(samples));
        if !extra.is_empty() && samples.iter().all(has_final_columns) {
            let reason = format!("has other columns: it also has {}", some_of(&extra));
            return Err(self.refusal(&reason).into());
        }
        Ok(())
    }

    fn drop_partial_line(&mut self) -> Result<()> {
        let Some(file) = &mut self.file else {
            return Ok(());
        };
        let dropped = file
            .drop_partial_line()
            .map_err(|error| write_failure(&self.name, &error))?;
        if dropped > 0 {
            output::note(&format!(
                "{} ended in a record that was cut short; those {} were removed.",
                self.name,
                counted(dropped, "byte")
            ));
        }
        Ok(())
    }

    fn add_columns(&mut self, needed: &Columns) -> Result<()> {
        let had_header = self.columns.is_some();
        let columns = self.columns.get_or_insert_default();
        let added = needed.lacking_from(columns);
        let count = added.len();
        if count == 0 {
            return Ok(());
        }
        columns.0.extend(added);
        if had_header {
            let brought = counted(count, "new column");
            output::note(&format!(
                "A slave has brought {brought}, so the header has grown."
            ));
        }
        match &mut self.file {
            Some(file) => file
                .widen(&file_header(columns), count)
                .map_err(|error| write_failure(&self.name, &error))?,
            None => {
                let header = columns.header();
                self.print(&header)?;
            }
        }
        Ok(())
    }

    fn refusal(&self, reason: &str) -> Invalid {
        invalid!("{} {reason}", self.name).advise(
            "Nothing was added to it. Choose another file with --output, or log what it holds.",
        )
    }
}

fn open_failure(path: &Path, error: &io::Error) -> anyhow::Error {
    let name = path.display();
    let cause = format!("cannot open {name}: {error}");
    match error.kind() {
        io::ErrorKind::WouldBlock => invalid!("another kmb is logging to {name}")
            .advise("Stop it, or choose another file.")
            .into(),
        io::ErrorKind::NotFound | io::ErrorKind::IsADirectory => Invalid::new(cause)
            .advise("Give a file in a folder that exists.")
            .into(),
        _ => Problem::new(
            cause,
            "Check its permissions, and that no spreadsheet has it open.",
        )
        .into(),
    }
}

fn write_failure(name: &str, error: &io::Error) -> Problem {
    let advice = if error.kind() == io::ErrorKind::FileTooLarge {
        "The earlier records are intact. Log to a new file, or raise the limit on a file's size \
         (`ulimit -f`)."
    } else {
        "The earlier records are intact. Free some space and start kmb again: \
         it carries on in the same file."
    };
    Problem::new(format!("cannot write {name}: {error}"), advice)
}

/// Whether its model, and so each of its units, is known.
fn has_final_columns(sample: &Sample) -> bool {
    match &sample.snapshot {
        Some(snapshot) => !snapshot.model.has_variants(),
        None => false,
    }
}

fn some_of(columns: &[String]) -> String {
    if columns.len() > MOST_NAMED {
        format!("{}, ...", columns[..MOST_NAMED].join(", "))
    } else {
        columns.join(", ")
    }
}

fn file_header(columns: &Columns) -> String {
    let mut header = columns.header();
    if !header.is_ascii() {
        header.insert(0, BYTE_ORDER_MARK);
    }
    header
}
