use std::io::{self, IsTerminal};

use anyhow::Result;

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::options::Format;
use crate::diagnose::decode::{Decoder, Role};
use crate::diagnose::hex;
use crate::input::{encoding, invalid};
use crate::output::Exit;
use crate::output::traffic::DecodeReport;

/// Explain RTU frames given in hex; exit 1 if one is invalid
///
/// It takes hex with or without spaces, 0x and commas, mbpoll's [01][03] and <01><03>, and kmb's
/// own --trace. With --model, or a function 17 reply among the frames, it names the values.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb decode 01 03 00 00 00 03 05 CB
  kmb decode --model gc4k < trace.txt")]
pub struct Decode {
    /// The frames [default: read them from stdin]
    hex: Vec<String>,
}

impl Run for Decode {
    const FORMATS: &[Format] = &[Format::Table, Format::Json];
    const KIND: Kind = Kind::Offline;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let lines = self.lines()?;
        let frames = Decoder::new(context.options.model().cloned()).lines(&lines);
        let exit = Exit::no_if(frames.iter().any(|frame| frame.role == Role::Invalid));
        Ok(Outcome::of(DecodeReport { frames }).with_exit(exit))
    }
}

impl Decode {
    fn lines(&self) -> Result<Vec<Vec<u8>>> {
        if self.hex.is_empty() && io::stdin().is_terminal() {
            let advice = "To paste several lines, use `kmb decode -` and end with Ctrl-D \
                          (on Windows, Ctrl-Z).";
            return Err(invalid!("give the frames as arguments or on stdin")
                .advise(advice)
                .into());
        }
        if self.hex.is_empty() || self.hex == ["-"] {
            let text = encoding::read_text("stdin", io::stdin())?;
            return Ok(hex::parse("stdin", &text)?);
        }
        // A quoted argument of several bytes is a line. Unquoted bytes are one line together.
        let are_lines = self.hex.iter().all(|word| word.len() >= 8);
        let separator = if are_lines { "\n" } else { " " };
        Ok(hex::parse("the arguments", &self.hex.join(separator))?)
    }
}
