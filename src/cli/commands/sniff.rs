use std::time::Duration;

use anyhow::Result;
use jiff::ZonedDateTime;
use tokio::time::Instant;

use crate::bus::Bus;
use crate::cli::command::{Context, Outcome, Run};
use crate::cli::options::Format;
use crate::cli::{delivery, stop};
use crate::diagnose::decode::{Decoder, Explained, Role};
use crate::input::invalid;
use crate::input::words::{self, counted};
use crate::link::Port;
use crate::output::{self, traffic::HeardFrame};

/// Longer than any pause that a USB adapter makes inside a frame.
const PAUSE: Duration = Duration::from_millis(150);
/// This much junk without one frame means that the line settings are wrong.
const SUSPICIOUS_JUNK: usize = 64;

/// Decode another master's traffic, live; it never transmits
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb sniff --baud 9600
  kmb sniff --model gc4k --json --duration 1min")]
pub struct Sniff {
    /// Stop after this many frames
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    /// Stop after this time
    #[arg(long, value_name = "TIME", value_parser = words::duration)]
    duration: Option<Duration>,
}

#[derive(Default)]
struct Tally {
    frames: u64,
    junk_bytes: usize,
}

impl Run for Sniff {
    const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Jsonl];

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let mut bus = context.connector.open_bus().await?;
        if matches!(bus.port(), Port::ModbusTcp(_)) {
            let error = invalid!("a Modbus TCP gateway shows each client only its own traffic");
            return Err(error
                .advise("Sniff on the serial line, or through rtu+tcp://.")
                .into());
        }
        output::note(&format!(
            "Listening on {}{}. Ctrl-C stops.",
            bus.port(),
            bus.at_line()
        ));
        let mut decoder = Decoder::new(context.options.model().cloned());
        let mut tally = Tally::default();
        let listening = self.listen(context, &mut bus, &mut decoder, &mut tally);
        let result = stop::unless_stopped(listening).await;
        self.show(context, decoder.flush(), &mut tally)?;
        // Ctrl-C is how it is meant to end.
        if let Ok(Err(error)) = result {
            return Err(error);
        }
        let frames = counted(tally.frames as usize, "valid frame");
        let junk = counted(tally.junk_bytes, "other byte");
        Ok(Outcome::done().with_note(format!("Heard {frames} and {junk}.")))
    }
}

impl Sniff {
    async fn listen(
        &self,
        context: &Context<'_>,
        bus: &mut Bus,
        decoder: &mut Decoder,
        tally: &mut Tally,
    ) -> Result<()> {
        let start = Instant::now();
        let duration = self.duration.unwrap_or(Duration::MAX);
        let mut last_bytes = start;
        // With no baud rate given, junk is the cue to try the other factory rate.
        let lines = context.options.lines_to_try();
        let mut other_lines = lines.into_iter().skip(1);
        let mut junk_limit = SUSPICIOUS_JUNK;
        while start.elapsed() < duration && !self.has_enough(tally) && !output::is_pipe_closed() {
            if output::is_full() {
                self.show(context, decoder.flush(), tally)?;
                delivery::of_results_without_port(bus).await?;
                output::note("The output was not being read, so some traffic went unheard.");
            }
            let quiet_since = if decoder.is_idle() {
                Instant::now()
            } else {
                last_bytes
            };
            let bytes = bus.listen(quiet_since + PAUSE).await?;
            if !bytes.is_empty() {
                last_bytes = Instant::now();
                self.show(context, decoder.push(&bytes), tally)?;
            } else if last_bytes.elapsed() >= PAUSE {
                self.show(context, decoder.flush(), tally)?;
            }
            if tally.frames > 0 || tally.junk_bytes <= junk_limit {
                continue;
            }
            if let Some(line) = other_lines.next() {
                output::note(&format!("Only junk so far. Trying {line}."));
                bus.set_line(line)?;
                junk_limit = tally.junk_bytes + SUSPICIOUS_JUNK;
            } else {
                output::note(
                    "Only junk so far. Check --baud and --parity, \
                     and that A and B are not swapped.",
                );
                junk_limit = usize::MAX;
            }
        }
        Ok(())
    }

    fn has_enough(&self, tally: &Tally) -> bool {
        tally.frames >= self.count.unwrap_or(u64::MAX)
    }

    fn show(&self, context: &Context<'_>, frames: Vec<Explained>, tally: &mut Tally) -> Result<()> {
        for frame in frames {
            if self.has_enough(tally) {
                break;
            }
            if frame.role == Role::Invalid {
                tally.junk_bytes += frame.bytes.len();
            } else {
                tally.frames += 1;
            }
            let heard = HeardFrame {
                frame,
                time: ZonedDateTime::now(),
            };
            context.printer.stream(&heard, &context.page())?;
        }
        Ok(())
    }
}
