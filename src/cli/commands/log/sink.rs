//! Where `log` puts its records, and the rules for appending to a file.

use std::io;
use std::path::Path;

use anyhow::{Result, anyhow};

use crate::cli::app::App;
use crate::cli::args::Format;
use crate::input::words::{counted, join};
use crate::input::{Invalid, invalid};
use crate::monitor::{LogFile, Sample};
use crate::output::records::{self, Columns};
use crate::output::{self, Lang, json};

/// Without it, Excel reads a unit such as °C in the local code page.
const BYTE_ORDER_MARK: char = '\u{feff}';

pub struct Sink {
    format: Format,
    lang: Lang,
    is_simulated: bool,
    file: Option<LogFile>,
    name: String,
    /// A CSV log's columns, once its header is written or found.
    columns: Option<Columns>,
    is_checked: bool,
    were_all_up: bool,
}

impl Sink {
    pub fn open(app: &App, path: Option<&Path>) -> Result<Self> {
        let format = match app.options.format() {
            Some(Format::Json) => Format::Jsonl,
            format => format.unwrap_or(Format::Csv),
        };
        let name = path
            .map(|path| path.display().to_string())
            .unwrap_or_default();
        let file = path.map(LogFile::open).transpose().map_err(|error| match error.kind() {
            io::ErrorKind::WouldBlock => {
                invalid!("another kmb is logging to {name}. Stop it, or choose another file.").into()
            }
            io::ErrorKind::NotFound | io::ErrorKind::IsADirectory => {
                invalid!("cannot open {name}: {error}. Give a file in a folder that exists.").into()
            }
            _ => anyhow!("cannot open {name}: {error}.\nCheck its permissions, and that no spreadsheet has it open."),
        })?;
        let mut sink = Self {
            format,
            lang: app.lang(),
            is_simulated: app.is_simulated,
            file,
            name,
            columns: None,
            is_checked: false,
            were_all_up: false,
        };
        sink.check_kind()?;
        Ok(sink)
    }

    fn failure(&self, error: &io::Error) -> anyhow::Error {
        anyhow!(
            "cannot write {}: {error}.\nThe earlier records are intact. Free some space and start kmb again: it carries on in the same file.",
            self.name
        )
    }

    fn refusal(&self, reason: &str) -> Invalid {
        invalid!(
            "{} {reason}. Nothing was added to it.\nChoose another file with --output, or log what it holds.",
            self.name
        )
    }

    /// Refuses a file that is no kmb log in this format.
    fn check_kind(&mut self) -> Result<()> {
        let Some(file) = &mut self.file else {
            return Ok(());
        };
        let line = file.first_line().map_err(|error| self.failure(&error))?;
        let line = line.trim_start_matches(BYTE_ORDER_MARK);
        let start = match self.format {
            Format::Csv => "time,slave,model,status",
            Format::Influx => "kmb,",
            _ => "{\"model\":",
        };
        if !line.starts_with(start) && !start.starts_with(line) {
            return Err(self
                .refusal("is not a kmb log in this format: its columns or records differ")
                .into());
        }
        self.columns = Columns::parse(line).filter(|_| line.ends_with('\n'));
        Ok(())
    }

    /// Makes the columns fit the slaves. A slave that was off at the start may bring new ones.
    pub fn prepare(&mut self, samples: &[Sample]) -> Result<()> {
        // A slave's model can change only across an outage.
        let are_all_up = samples.iter().all(Sample::is_up);
        if std::mem::replace(&mut self.were_all_up, are_all_up) && are_all_up {
            return Ok(());
        }
        let needed = if self.format == Format::Csv {
            Columns::of(samples)
        } else {
            Columns::default()
        };
        if !self.is_checked && (self.format != Format::Csv || !needed.0.is_empty()) {
            self.check_columns(samples)?;
            self.drop_partial_line()?;
            self.is_checked = true;
        }
        let added = needed.lacking_from(self.columns.as_ref().unwrap_or(&Columns::default()));
        if added.is_empty() {
            return Ok(());
        }
        if self.columns.is_some() {
            output::note(&format!(
                "A slave has brought {}, so the header has grown.",
                counted(added.len(), "new column")
            ));
        }
        let columns = self.columns.get_or_insert_default();
        columns.0.extend(added.iter().cloned());
        let header = columns.header();
        let marked = marked(&header);
        match &mut self.file {
            Some(file) => file
                .widen(&marked, added.len())
                .map_err(|error| self.failure(&error)),
            None => Ok(output::print(&header)?),
        }
    }

    /// The file may have more columns while a slave's model is unknown, and fewer if one was unknown last time.
    fn check_columns(&mut self, samples: &[Sample]) -> Result<()> {
        let (Some(found), Some(file)) = (&self.columns, &mut self.file) else {
            return Ok(());
        };
        let tail = file.tail().map_err(|error| self.failure(&error))?;
        let tail = String::from_utf8_lossy(&tail);
        let was_known = |sample: &&Sample| !tail.contains(&format!(",{},,unread", sample.slave));
        let expected = Columns::of(
            &samples
                .iter()
                .filter(was_known)
                .cloned()
                .collect::<Vec<_>>(),
        );
        let is_known = |sample: &Sample| {
            sample
                .snapshot
                .as_ref()
                .is_some_and(|snapshot| !snapshot.model.has_variants())
        };
        let some = |columns: Vec<String>| {
            join(columns.iter().take(3), ", ") + if columns.len() > 3 { ", ..." } else { "" }
        };
        let reason = match (
            expected.lacking_from(found),
            found.lacking_from(&Columns::of(samples)),
        ) {
            (lacking, _) if !lacking.is_empty() => format!("it lacks {}", some(lacking)),
            (_, extra) if !extra.is_empty() && samples.iter().all(is_known) => {
                format!("it also has {}", some(extra))
            }
            _ => return Ok(()),
        };
        Err(self.refusal(&format!("has other columns: {reason}")).into())
    }

    /// Whether records can be written, which for CSV takes some slave's model.
    pub fn is_ready(&self) -> bool {
        self.is_checked
    }

    fn drop_partial_line(&mut self) -> Result<()> {
        let Some(file) = &mut self.file else {
            return Ok(());
        };
        let dropped = file
            .drop_partial_line()
            .map_err(|error| self.failure(&error))?;
        if dropped > 0 {
            output::note(&format!(
                "{} ended in a record that was cut short; those {} were removed.",
                self.name,
                counted(dropped, "byte")
            ));
        }
        Ok(())
    }

    /// One cycle's records, in one write. CSV has none until some slave's columns are known.
    pub fn write<'a>(&mut self, samples: impl Iterator<Item = &'a Sample>) -> Result<()> {
        let record = |sample| match self.format {
            Format::Csv => self
                .columns
                .as_ref()
                .filter(|_| self.is_checked)
                .map(|columns| columns.row(sample, self.is_simulated)),
            Format::Influx => Some(records::influx(sample, self.is_simulated)),
            _ => Some(format!(
                "{}\n",
                json::sample(sample, self.lang, self.is_simulated)
            )),
        };
        let lines: String = samples.filter_map(record).collect();
        let Some(file) = &mut self.file else {
            return Ok(output::print(&lines)?);
        };
        let result = file.starts_afresh().and_then(|is_new| {
            let header = self
                .columns
                .as_ref()
                .filter(|_| is_new)
                .map(|columns| marked(&columns.header()));
            file.append(&(header.unwrap_or_default() + &lines))
        });
        result.map_err(|error| self.failure(&error))
    }
}

fn marked(header: &str) -> String {
    if header.is_ascii() {
        header.to_owned()
    } else {
        format!("{BYTE_ORDER_MARK}{header}")
    }
}
