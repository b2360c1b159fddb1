use std::io::{self, IsTerminal};

use anyhow::Result;
use serde_json::{Value as Json, json};

use crate::cli::app::App;
use crate::cli::args::Format;
use crate::diagnose::decode::{Decoder, Role};
use crate::diagnose::hex;
use crate::input::{encoding, invalid};
use crate::output::{self, Exit, traffic};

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

impl Decode {
    pub fn run(self, app: &mut App) -> Result<Exit> {
        let lines = if !self.hex.is_empty() && self.hex != ["-"] {
            // A quoted argument of several bytes is a line. Unquoted bytes are one line together.
            let are_lines = self.hex.iter().all(|word| word.len() >= 8);
            hex::parse(
                "the arguments",
                &self.hex.join(if are_lines { "\n" } else { " " }),
            )?
        } else if self.hex.is_empty() && io::stdin().is_terminal() {
            return Err(invalid!("give the frames as arguments or on stdin. To paste several lines, use `kmb decode -` and end with Ctrl-D (on Windows, Ctrl-Z).").into());
        } else {
            hex::parse("stdin", &encoding::read_text("stdin", io::stdin())?)?
        };
        let frames = Decoder::new(app.model.clone()).lines(&lines);
        if app.format() == Format::Json {
            app.set_json(
                json!({"frames": frames.iter().map(|frame| traffic::json(frame, app.lang())).collect::<Json>()}),
            );
        } else {
            let width = output::width_of(&io::stdout());
            output::print(
                &frames
                    .iter()
                    .map(|frame| traffic::text(frame, None, width))
                    .collect::<String>(),
            )?;
        }
        Ok(Exit::no_if(
            frames.iter().any(|frame| frame.role == Role::Invalid),
        ))
    }
}
