use std::time::Duration;

use anyhow::Result;
use jiff::ZonedDateTime;
use tokio::time::Instant;

use crate::bus::Bus;
use crate::cli::app::App;
use crate::cli::args::Format;
use crate::cli::stop;
use crate::diagnose::decode::{Decoder, Explained, Role};
use crate::input::{invalid, words};
use crate::link::Port;
use crate::output::{self, Exit, traffic};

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
    pub count: Option<u64>,
    /// Stop after this time
    #[arg(long, value_name = "TIME", value_parser = words::duration)]
    duration: Option<Duration>,
}

#[derive(Default)]
struct Tally {
    frames: u64,
    junk: usize,
}

impl Sniff {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let mut bus = app.open_bus().await?;
        if matches!(bus.port(), Port::ModbusTcp(_)) {
            return Err(invalid!("a Modbus TCP gateway shows each client only its own traffic. Sniff on the serial line, or through rtu+tcp://.").into());
        }
        output::note(&format!(
            "Listening on {}{}. Ctrl-C stops.",
            bus.port(),
            bus.at_line()
        ));
        let (mut decoder, mut tally) = (Decoder::new(app.model.clone()), Tally::default());
        let result =
            stop::unless_stopped(self.listen(app, &mut bus, &mut decoder, &mut tally)).await;
        self.show(app, decoder.flush(), &mut tally)?;
        result.unwrap_or(Ok(()))?;
        output::note(&format!(
            "Heard {} and {}.",
            words::counted(tally.frames as usize, "valid frame"),
            words::counted(tally.junk, "other byte")
        ));
        Ok(Exit::Done)
    }

    async fn listen(
        &self,
        app: &App,
        bus: &mut Bus,
        decoder: &mut Decoder,
        tally: &mut Tally,
    ) -> Result<()> {
        let end = self.duration.map(|duration| Instant::now() + duration);
        let mut last_bytes = Instant::now();
        // With no baud rate given, junk is the cue to try the other factory rate.
        let mut other_lines = app.lines(app.model.as_deref()).into_iter().skip(1);
        let mut junk_limit = SUSPICIOUS_JUNK;
        while end.is_none_or(|end| Instant::now() < end)
            && self.count.is_none_or(|count| tally.frames < count)
            && !output::is_pipe_closed()
        {
            let bytes = bus
                .listen(
                    if decoder.is_idle() {
                        Instant::now()
                    } else {
                        last_bytes
                    } + PAUSE,
                )
                .await?;
            if !bytes.is_empty() {
                last_bytes = Instant::now();
                self.show(app, decoder.push(&bytes), tally)?;
            } else if last_bytes.elapsed() >= PAUSE {
                self.show(app, decoder.flush(), tally)?;
            }
            if tally.frames == 0 && tally.junk > junk_limit {
                let next = other_lines.next();
                junk_limit = if next.is_some() {
                    tally.junk + SUSPICIOUS_JUNK
                } else {
                    usize::MAX
                };
                output::note(&next.map_or(
                    "Only junk so far. Check --baud and --parity, and that A and B are not swapped.".to_owned(),
                    |line| format!("Only junk so far. Trying {line}."),
                ));
                bus.set_line(next.unwrap_or(bus.line()))?;
            }
        }
        Ok(())
    }

    fn show(&self, app: &App, frames: Vec<Explained>, tally: &mut Tally) -> Result<()> {
        for frame in frames {
            if self.count.is_some_and(|count| tally.frames >= count) {
                break;
            } else if frame.role == Role::Invalid {
                tally.junk += frame.bytes.len();
            } else {
                tally.frames += 1;
            }
            if app.format() == Format::Table {
                output::print(&traffic::text(
                    &frame,
                    Some(&traffic::time_of_day()),
                    output::width_of(&std::io::stdout()),
                ))?;
            } else {
                let mut object = traffic::json(&frame, app.lang());
                object["time"] = output::timestamp(&ZonedDateTime::now()).into();
                output::print(&format!("{object}\n"))?;
            }
        }
        Ok(())
    }
}
