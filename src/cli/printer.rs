//! Prints reports and failures in the format that the user chose.

use super::options::{Format, Options};
use super::output_file::OutputFile;
use crate::input::Problem;
use crate::link::Origin;
use crate::output::json::{self, Document, ErrorObject};
use crate::output::{self, Exit, Failure, Lang, Page, Report};

pub struct Printer {
    format: Format,
    lang: Lang,
    /// Takes the report in place of stdout.
    file: Option<OutputFile>,
}

impl Printer {
    pub fn new(options: &Options) -> Self {
        Self {
            format: options.format.unwrap_or(Format::Table),
            lang: options.lang,
            file: None,
        }
    }

    /// For a failure that comes before the options are known.
    pub fn for_error(format: Option<Format>) -> Self {
        Self {
            format: format.unwrap_or(Format::Table),
            lang: Lang::default(),
            file: None,
        }
    }

    pub fn save_to(&mut self, file: OutputFile) {
        self.file = Some(file);
    }

    pub fn page(&self, origin: Origin) -> Page {
        Page {
            width: output::width_of(&std::io::stdout()),
            lang: self.lang,
            origin,
        }
    }

    /// Shows people part of a result while the rest is still to come. Scripts get it at the end.
    pub fn progress(&self, text: &str) -> Result<(), Problem> {
        if self.shows_progress() {
            output::print(text)?;
        }
        Ok(())
    }

    pub fn shows_progress(&self) -> bool {
        self.format == Format::Table
    }

    /// Prints one item of a stream, which for scripts is a line of JSON.
    pub fn stream(&self, item: &dyn Report, page: &Page) -> Result<(), Problem> {
        if self.format == Format::Table {
            output::print(&item.text(page))
        } else {
            output::print(&format!("{}\n", json::line(&item.json(page))))
        }
    }

    /// Prints a command's report, its notes and any failure, and returns its exit code.
    pub fn conclude(
        &self,
        report: &dyn Report,
        page: &Page,
        notes: &[String],
        ending: Result<Exit, Failure>,
    ) -> Exit {
        let text = match self.format {
            Format::Json => Document {
                report: Some(report.json(page)),
                origin: page.origin,
                error: ending.as_ref().err().map(ErrorObject::of),
            }
            .text(),
            Format::Csv => report.csv(page),
            _ => report.text(page),
        };
        let printed = match &self.file {
            Some(file) => file.save(&text, self.format),
            None => output::print(&text),
        };
        for note in notes {
            output::note(note);
        }
        let exit = match ending {
            Ok(exit) => exit,
            Err(failure) => {
                output::note(&failure.text());
                failure.exit
            }
        };
        exit_after_printing(exit, printed)
    }

    /// Tells people and scripts of a failure that left no report.
    pub fn fail(&self, failure: &Failure) -> Exit {
        output::note(&failure.text());
        self.fail_quietly(failure)
    }

    /// Tells only scripts, of a failure that is on stderr already.
    pub fn fail_quietly(&self, failure: &Failure) -> Exit {
        if self.format != Format::Json {
            return failure.exit;
        }
        let document = Document {
            report: None,
            origin: Origin::Real,
            error: Some(ErrorObject::of(failure)),
        };
        exit_after_printing(failure.exit, output::print(&document.text()))
    }
}

fn exit_after_printing(exit: Exit, printed: Result<(), Problem>) -> Exit {
    let Err(problem) = printed else {
        return exit;
    };
    output::note(&Failure::new(Exit::LocalFailure, &problem).text());
    // A write that may have taken effect matters more than a failure to say so. And after a
    // hang-up there is no terminal left to print on.
    if matches!(exit, Exit::Unconfirmed | Exit::Interrupted) {
        exit
    } else {
        Exit::LocalFailure
    }
}
