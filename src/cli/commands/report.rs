use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::options::{Format, Options, Sources};
use crate::cli::output_file::unless_stdout;
use crate::input::saving::{self, IfExists};
use crate::input::{Invalid, Problem, invalid, words};
use crate::output::load_test::{self, Heading, LoadTestReport};
use crate::report::time::{Millis, Time};
use crate::report::{self, Findings, Log, Rated, Request};

/// Sum up a log of a load test, and make a page to print and sign
///
/// It reads a CSV or JSON Lines file from `kmb exercise` or `kmb log`, and needs no controller.
/// `kmb log report` records all that it can use. With --slave, it reports only those slaves.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb report test.csv
  kmb report test.csv --rated 100kW --site \"Pump house\" --output test.html

One test out of a long log:
  kmb report month.csv --from 2026-12-20T09:00 --to 2026-12-20T11:30 --json")]
pub struct Report {
    /// The log to read
    #[arg(value_name = "LOG")]
    log: PathBuf,
    /// The set's rating, such as 100kW or 125kVA
    ///
    /// The report then gives the longest time at 30, 50, 75 and 100 % of it.
    #[arg(long, value_name = "POWER")]
    rated: Option<Rated>,
    /// Write the page to this HTML file, or with - to stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Where the test was made, for the page
    #[arg(long, value_name = "TEXT")]
    site: Option<String>,
    /// Who made it, for the page
    #[arg(long, value_name = "NAME")]
    technician: Option<String>,
    /// A paragraph of notes for the page. It can be repeated
    #[arg(long, alias = "note", value_name = "TEXT")]
    notes: Vec<String>,
    /// The time between rows in the table of readings
    ///
    /// Without it, the table fills one page at most.
    #[arg(long, value_name = "TIME", value_parser = length)]
    step: Option<Millis>,
    /// Leave out the records before this date and time
    #[arg(long, value_name = "WHEN", value_parser = Time::typed)]
    from: Option<Time>,
    /// Leave out the records after this date and time
    #[arg(long, value_name = "WHEN", value_parser = Time::typed)]
    to: Option<Time>,
    /// Take a silence up to this long for no change
    ///
    /// A log made with --changes needs it.
    #[arg(long, value_name = "TIME", value_parser = length)]
    max_gap: Option<Millis>,
}

impl Run for Report {
    const FORMATS: &[Format] = &[Format::Table, Format::Json];
    // A profile's slave must not hide the others in a log.
    const SOURCES: Sources = Sources::Unnarrowed;
    const KIND: Kind = Kind::Offline;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let log = Log::open(&self.log)?;
        let file = unless_stdout(self.output.as_deref());
        if let Some(output) = file {
            check_output(output)?;
        }
        let findings = report::analyse(log, &self.request(context.options))?;
        let mut notes = self.hints(&findings);
        if let Some(output) = &self.output {
            let page = load_test::html(&findings, &self.heading(), context.options.lang)?;
            if file.is_none() {
                crate::output::print(&page)?;
                return Ok(Outcome::done().with_notes(notes));
            }
            save(output, &page)?;
            let name = output.display();
            notes.push(format!("Wrote {name}. Open it in a browser to print it."));
        }
        Ok(Outcome::of(LoadTestReport(findings)).with_notes(notes))
    }
}

impl Report {
    fn request(&self, options: &Options) -> Request {
        let mut slaves = Vec::new();
        if options.has_slaves {
            slaves.extend(options.targets.iter().map(|target| target.slave));
        }
        Request {
            rated: self.rated,
            step: self.step,
            max_gap: self.max_gap,
            from: self.from,
            to: self.to,
            slaves,
            map: options.given_model().cloned(),
        }
    }

    fn heading(&self) -> Heading {
        // The folder is the technician's own business.
        let log_name = self.log.file_name().unwrap_or_default();
        Heading {
            site: self.site.clone().unwrap_or_default(),
            technician: self.technician.clone().unwrap_or_default(),
            notes: self.notes.clone(),
            log_name: log_name.to_string_lossy().into_owned(),
        }
    }

    /// What the technician could do for a better report. None of it belongs on the page.
    fn hints(&self, findings: &Findings) -> Vec<String> {
        let tests = &findings.tests;
        let mut hints = Vec::new();
        if self.max_gap.is_none() && tests.iter().any(|test| test.has_silences) {
            hints.push(
                "The log falls silent at times, and those count as gaps. If it was made with \
                 --changes, give --max-gap."
                    .to_owned(),
            );
        }
        for test in tests {
            if let (Some(id), None) = (&test.model_id, &test.model_name) {
                hints.push(format!(
                    "'{id}' is not a built-in model. Give its --map, for its labels, alarm \
                     levels and unverified marks."
                ));
            }
        }
        hints.dedup();
        hints
    }
}

fn length(text: &str) -> Result<Millis, Invalid> {
    let length = words::duration(text)?;
    if length < Duration::from_millis(100) {
        return Err(invalid!("'{text}' is too short").advise("Give 100ms or more."));
    }
    Ok(length.as_millis() as Millis)
}

/// Only a web page is replaced. That keeps every log safe, under any of its names.
fn check_output(path: &Path) -> Result<(), Invalid> {
    let name = path.display();
    if path.exists() && !path.is_file() {
        return Err(invalid!("{name} is not an ordinary file")
            .advise("Give a file name, such as report.html."));
    }
    if !saving::check_target(path)? {
        return Ok(());
    }
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(64).read_to_end(&mut start));
    let is_page = start.trim_ascii_start().starts_with(b"<");
    if read.is_ok() && (start.is_empty() || is_page) && Log::open(path).is_err() {
        return Ok(());
    }
    Err(
        invalid!("{name} exists and is not a web page, so it was left as it is")
            .advise("Give --output another name, such as report.html."),
    )
}

fn save(path: &Path, page: &str) -> Result<(), Problem> {
    saving::save(path, page, IfExists::Replace).map_err(|error| {
        Problem::new(
            format!("cannot write {}: {error}", path.display()),
            "Check the free space and the folder's permissions.",
        )
    })
}
