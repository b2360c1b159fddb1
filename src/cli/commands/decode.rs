use std::io::{self, IsTerminal, Read};

use anyhow::Result;

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::options::Format;
use crate::diagnose::decode::{Capture, Explained, Role};
use crate::diagnose::paste::Paste;
use crate::input::words::counted;
use crate::input::{Problem, invalid};
use crate::output::json::diagnosis::FrameObject;
use crate::output::json::{ErrorObject, ListDocument};
use crate::output::{self, Exit, Failure, Page, traffic};

/// Explain RTU or Modbus TCP frames; exit 1 if one is invalid
///
/// It takes hex with or without spaces, and finds the bytes in other programs' logs and hex dumps,
/// among time stamps and labels. With --model, or a function 17 reply among the frames, it names
/// the values.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb decode 01 03 00 00 00 03 05 CB
  kmb decode --model gc4k < trace.txt        In sh or cmd.exe
  type trace.txt | kmb decode --model gc4k   In PowerShell
  xxd capture.bin | kmb decode               In sh")]
pub struct Decode {
    /// The frames [default: read them from stdin]
    hex: Vec<String>,
    /// Read lists such as [1, 3, 0, 16] as decimal, even where no CRC proves it
    #[arg(long)]
    decimal: bool,
}

impl Run for Decode {
    const FORMATS: &[Format] = &[Format::Table, Format::Json];
    const KIND: Kind = Kind::Offline;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let mut paste = self.paste()?;
        if self.decimal {
            paste.assume_decimal();
        }
        let mut capture = Capture::new(context.options.model().cloned());
        let mut listing = Listing::new(context);
        while !output::is_pipe_closed() {
            match paste.next_run() {
                Ok(Some(run)) => listing.print(&capture.push(run))?,
                Ok(None) => break,
                Err(error) => return listing.fail(error.into()),
            }
        }
        listing.print(&capture.finish())?;
        let outcome = listing.finish()?;
        match paste.skipped_lines() {
            0 => Ok(outcome),
            count => {
                let lines = counted(count, "line");
                Ok(outcome.with_note(format!("Skipped {lines} with no new bytes.")))
            }
        }
    }
}

impl Decode {
    fn paste(&self) -> Result<Paste<Box<dyn Read>>> {
        if self.hex.is_empty() && io::stdin().is_terminal() {
            let advice = "To paste several lines, use `kmb decode -` and end with Ctrl-D \
                          (on Windows, Ctrl-Z).";
            return Err(invalid!("give the frames as arguments or on stdin")
                .advise(advice)
                .into());
        }
        if self.hex.is_empty() || self.hex == ["-"] {
            return Ok(Paste::new("stdin", Box::new(io::stdin())));
        }
        // A quoted argument of several bytes is a line. Unquoted bytes are one line together.
        let are_lines = self.hex.iter().all(|word| word.len() >= 8);
        let text = self.hex.join(if are_lines { "\n" } else { " " });
        Ok(Paste::new("the arguments", Box::new(io::Cursor::new(text))))
    }
}

/// Prints frames as they are found, since a capture may be larger than memory.
struct Listing {
    page: Page,
    /// `None` for people.
    json: Option<ListDocument>,
    has_invalid: bool,
}

impl Listing {
    fn new(context: &Context<'_>) -> Self {
        let json = match context.options.format {
            Some(Format::Json) => Some(ListDocument::new("frames")),
            _ => None,
        };
        Self {
            page: context.page(),
            json,
            has_invalid: false,
        }
    }

    fn print(&mut self, frames: &[Explained]) -> Result<(), Problem> {
        let mut text = String::new();
        for frame in frames {
            self.has_invalid |= frame.role == Role::Invalid;
            text += &match &mut self.json {
                Some(document) => document.item(&FrameObject::of(frame, self.page.lang)),
                None => traffic::frame_text("", frame, &self.page),
            };
        }
        output::print(&text)
    }

    fn finish(self) -> Result<Outcome> {
        if let Some(document) = self.json {
            output::print(&document.end(None))?;
        }
        Ok(Outcome::done().with_exit(Exit::no_if(self.has_invalid)))
    }

    /// JSON that has been begun must be ended, with the error in it.
    fn fail(self, error: anyhow::Error) -> Result<Outcome> {
        match self.json {
            Some(document) if document.is_begun() => {
                let failure = Failure::of(&error);
                output::print(&document.end(Some(&ErrorObject::of(&failure))))?;
                Ok(Outcome::done()
                    .with_note(failure.text())
                    .with_exit(failure.exit))
            }
            _ => Err(error),
        }
    }
}
