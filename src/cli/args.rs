//! The arguments as typed. `options` resolves them against the environment and the profile.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, ValueEnum};

use super::commands::Command;
use crate::input::{Invalid, words};
use crate::link::{Line, Parity};
use crate::output::Lang;

/// Read, operate and diagnose Kutai and SmartGen controllers over Modbus RTU
#[derive(Parser)]
#[command(name = "kmb", bin_name = "kmb", version, max_term_width = 100, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub shared: Shared,
    // Own options of `log`, `ping` and `sniff`, which may stand before the command too.
    #[arg(long, hide = true)]
    pub output: Option<PathBuf>,
    #[arg(long, hide = true)]
    pub count: Option<u64>,
}

const AFTER_HELP: &str = "Examples:
  kmb read --model gc4k ai --port sim    Try it without hardware
  kmb scan                               Find the controllers on the line
  kmb status                             See how a set is doing
  kmb set-mode auto                      Switch to AUTO, and confirm it
  kmb doctor                             Find out why nothing answers

Exit codes: 0 done; 1 the answer is no; 2 bad argument or file; 3 port missing
or lost; 4 no valid reply; 5 exception; 6 refused, nothing written; 7 write not
confirmed; 8 local failure; 130 interrupted.";

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Table,
    Json,
    Csv,
    Jsonl,
    Influx,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Echo(pub Option<bool>);

impl Echo {
    pub fn parse(text: &str) -> Result<Self, Invalid> {
        words::boolean(text).map(|on| Self(Some(on))).or_else(|_| {
            words::one_of(
                "an echo setting",
                text,
                &[("auto", None), ("on", Some(true)), ("off", Some(false))],
            )
            .map(Self)
        })
    }
}

pub fn stop_bits(text: &str) -> Result<u8, Invalid> {
    words::integer(text, 1, 2)
}

pub fn retries(text: &str) -> Result<u8, Invalid> {
    words::integer(text, 0, 100)
}

pub fn timeout(text: &str) -> Result<Duration, Invalid> {
    let timeout = words::duration(text)?;
    if timeout.is_zero() {
        Err(Invalid::new(
            "no reply can come within 0s. Give a time such as 300ms.".to_owned(),
        ))
    } else {
        Ok(timeout)
    }
}

const CONNECTION: &str = "Connection options";
const TIMING: &str = "Timing options";
const OUTPUT: &str = "Output options";
const SAFETY: &str = "Safety options";

#[derive(Args, Debug, Clone, Default)]
pub struct Shared {
    /// Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], or sim [default: the only USB adapter]
    #[arg(short, long, global = true, help_heading = CONNECTION)]
    pub port: Option<String>,
    /// Controller model, from `kmb models` [default: identify it]
    #[arg(short, long, global = true, help_heading = CONNECTION)]
    pub model: Option<String>,
    /// Your own map, in place of a model
    #[arg(long, global = true, value_name = "FILE", help_heading = CONNECTION)]
    pub map: Option<PathBuf>,
    /// Slave address; log, export and watch take lists such as 1,3,7-9 [default: 1]
    #[arg(short = 'a', long, global = true, help_heading = CONNECTION)]
    pub slave: Option<String>,
    /// Baud rate [default: the model's, else 38400, then 9600]
    #[arg(short, long, global = true, value_parser = Line::parse_baud, help_heading = CONNECTION)]
    pub baud: Option<u32>,
    /// none, even or odd [default: none]
    #[arg(long, global = true, help_heading = CONNECTION)]
    pub parity: Option<Parity>,
    /// 1 or 2 [default: 1]
    #[arg(long, global = true, value_name = "N", value_parser = stop_bits, help_heading = CONNECTION)]
    pub stop_bits: Option<u8>,
    /// Whether the adapter hears itself: auto, on or off [default: auto]
    #[arg(long, global = true, value_name = "WHEN", value_parser = Echo::parse, help_heading = CONNECTION)]
    pub echo: Option<Echo>,
    /// Take options from this profile
    #[arg(long, global = true, value_name = "NAME", help_heading = CONNECTION)]
    pub profile: Option<String>,
    /// The file of profiles [default: kmb/config.toml in your config folder]
    #[arg(long, global = true, value_name = "FILE", help_heading = CONNECTION)]
    pub config: Option<PathBuf>,

    /// Time to a reply's first byte [default: 1s]
    #[arg(long, global = true, value_name = "TIME", value_parser = timeout, help_heading = TIMING)]
    pub timeout: Option<Duration>,
    /// Extra tries of a read; a write is sent once [default: 2]
    #[arg(long, global = true, value_name = "N", value_parser = retries, help_heading = TIMING)]
    pub retries: Option<u8>,
    /// Silence before a request [default: 3.5 characters]
    #[arg(long, global = true, value_name = "TIME", value_parser = words::duration, help_heading = TIMING)]
    pub gap: Option<Duration>,
    /// How long to wait for a busy port [default: 5s]
    #[arg(long, global = true, value_name = "TIME", value_parser = words::duration, help_heading = TIMING)]
    pub wait: Option<Duration>,
    /// Poll period; 0s is flat out [default: 1s]
    #[arg(long, global = true, value_name = "TIME", value_parser = words::duration, help_heading = TIMING)]
    pub interval: Option<Duration>,

    /// table, json or csv; for log: csv, jsonl or influx
    #[arg(long, global = true, ignore_case = true, hide_possible_values = true, help_heading = OUTPUT)]
    pub format: Option<Format>,
    /// Short for --format json
    #[arg(long, global = true, conflicts_with = "format", help_heading = OUTPUT)]
    pub json: bool,
    /// Labels in English (en) or as the manual has them (zh)
    #[arg(long, global = true, help_heading = OUTPUT)]
    pub lang: Option<Lang>,
    /// Show every frame on stderr
    #[arg(long, global = true, help_heading = OUTPUT)]
    pub trace: bool,

    /// Show the frames, and write nothing
    #[arg(long, global = true, help_heading = SAFETY)]
    pub dry_run: bool,
    /// Don't ask before something is erased or restored
    #[arg(long, global = true, help_heading = SAFETY)]
    pub yes: bool,
    /// Write even if the controller contradicts --model
    #[arg(long, global = true, help_heading = SAFETY)]
    pub force: bool,
    /// Refuse every write
    #[arg(long, global = true, help_heading = SAFETY)]
    pub read_only: bool,
}

impl Shared {
    pub fn format(&self) -> Option<Format> {
        if self.json {
            Some(Format::Json)
        } else {
            self.format
        }
    }
}

/// Gives `-5V` a true minus sign, which the value parsers read and clap does not take for an option.
/// clap's own settings would either reject it or swallow a `--dry-run` that follows.
pub fn with_safe_minus(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let protect =
        |argument: OsString| match argument.to_str().and_then(|text| text.strip_prefix('-')) {
            Some(rest)
                if rest
                    .trim_start_matches('.')
                    .starts_with(|c: char| c.is_ascii_digit()) =>
            {
                format!("−{rest}").into()
            }
            _ => argument,
        };
    arguments.into_iter().map(protect).collect()
}
