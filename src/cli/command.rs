//! What a command is given, and what it gives back.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::connect::Connector;
use super::options::{Format, Options, Sources};
use super::printer::Printer;
use crate::input::Problem;
use crate::output::{Exit, Page, Report};

/// A command is a struct of its own options with a `run`.
pub trait Run {
    const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Csv];
    const SOURCES: Sources = Sources::All;
    const KIND: Kind = Kind::OneShot;

    async fn run(self, context: &Context<'_>) -> Result<Outcome>;

    /// Where its report is to be saved. See [`WithOutput`].
    fn report_path(&self) -> Option<&Path> {
        None
    }
}

// Gives `--output` to a command that has a CSV form. A doc comment would replace its help.
#[derive(clap::Args)]
pub struct WithOutput<C: clap::Args> {
    #[command(flatten)]
    command: C,
    /// Save the result for a spreadsheet, as CSV (or as JSON, for a .json)
    #[arg(short, long, value_name = "FILE", global = true, help_heading = None::<&str>)]
    output: Option<PathBuf>,
}

impl<C: Run + clap::Args> Run for WithOutput<C> {
    const FORMATS: &[Format] = C::FORMATS;
    const SOURCES: Sources = C::SOURCES;
    const KIND: Kind = C::KIND;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        self.command.run(context).await
    }

    fn report_path(&self) -> Option<&Path> {
        self.output.as_deref()
    }
}

/// How a command meets Ctrl-C and the other signals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// It opens no port, so a signal may simply end the process.
    Offline,
    /// A signal interrupts it.
    OneShot,
    /// It runs until a signal tells it to stop, and then tidies up by itself.
    UntilStopped,
    /// The same, and it has the terminal to give back.
    FullScreen,
}

pub struct Context<'a> {
    pub options: &'a Options,
    pub connector: Connector<'a>,
    pub printer: Printer,
}

impl Context<'_> {
    pub fn page(&self) -> Page {
        self.printer.page(self.connector.origin())
    }
}

/// How a command ended. It may have both a report and a failure, as a read that partly fails has.
pub struct Outcome {
    pub report: Option<Box<dyn Report>>,
    /// For stderr, after the report.
    pub notes: Vec<String>,
    pub ending: Result<Exit>,
    /// What stderr gets in place of a failure that has been printed already.
    pub reminder: Option<Problem>,
}

impl Outcome {
    pub fn of(report: impl Report + 'static) -> Self {
        Self {
            report: Some(Box::new(report)),
            ..Self::done()
        }
    }

    /// For a command that has printed all that it had as it went.
    pub fn done() -> Self {
        Self {
            report: None,
            notes: Vec::new(),
            ending: Ok(Exit::Done),
            reminder: None,
        }
    }

    pub fn with_exit(mut self, exit: Exit) -> Self {
        self.ending = Ok(exit);
        self
    }

    /// A failure, if there is one, outranks whatever the report says.
    pub fn with_failure(mut self, failure: Option<impl Into<anyhow::Error>>) -> Self {
        if let Some(failure) = failure {
            self.ending = Err(failure.into());
        }
        self
    }

    /// For a poller, whose notices have told of the failure. Scripts still get it whole.
    pub fn with_noticed_failure(mut self, failure: Option<impl Into<anyhow::Error>>) -> Self {
        self.reminder = Some(Problem::without_advice(
            "no value was read, for the reason above",
        ));
        self.with_failure(failure)
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }
}
