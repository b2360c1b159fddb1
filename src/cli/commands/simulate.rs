use std::path::Path;

use anyhow::Result;

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::options::Format;
use crate::output;
use crate::sim::Wire;

/// Simulate controllers on a pseudo-terminal, and print its path (not on Windows)
///
/// The same list works on every system without a pseudo-terminal, as --port sim:LIST.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb simulate
  kmb simulate \"gc4k,hgm9500@7\" --baud 19200
  kmb simulate --fault echo --fault bad-crc=10%
  kmb simulate gc4k@3+slow=150ms+mode=off+warning.battery_low
  kmb simulate amf-10+mode=auto+mains-failure=30s+mains-return=5min+speed=10

Faults that strike always: echo, leading-zero, leading-ff, trailing-zero,
  pieces, whole-reply, lost-ack
Faults that strike once: bad-crc, no-reply, half-reply, foreign-frame,
  crossed-reply, short-reply, late-reply, not-ready
  After = say when: once, always, 3 (the third request), 3.. (from then on)
  or 5%. mixed=5% draws from many faults.
Options: baud=RATE, parity=PARITY, slow=TIME, min-gap=TIME, write-delay=TIME,
  ignore-writes, exception=CODE, missing=ai16, product=NAME, device-number=N,
  other-master
Values: POINT=VALUE, POINT=absent, POINT=fault, or a raw word as in hr4=0x806E
What happens, at times since the simulator began: mains-failure=TIME,
  mains-return=TIME, start-failure[=TIME], shutdown=[ALARM@]TIME,
  panel=MODE@TIME (a person selects it), load=30%/50%@10min/100%@40min (of
  100 kW). speed=60 makes a minute of each second.")]
pub struct Simulate {
    /// Slaves, as MODEL[@ADDRESS][+FAULT, OPTION or VALUE...],...
    /// A MODEL that ends in .toml is a map of your own.
    /// [default: --model at --slave, else a GC4K]
    list: Option<String>,
    /// A fault, option or value for every slave
    #[arg(long, visible_alias = "set", value_name = "NAME[=VALUE]")]
    fault: Vec<String>,
}

impl Run for Simulate {
    const FORMATS: &[Format] = &[Format::Table, Format::Json];
    const KIND: Kind = Kind::UntilStopped;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let mut specs = context
            .connector
            .simulated_slaves(self.list.as_deref(), Path::new(""))?;
        for option in self.fault.iter().flat_map(|list| list.split(',')) {
            for spec in &mut specs {
                spec.apply(option)?;
            }
        }
        let mut wire = Wire::new(specs)?;
        if context.options.is_traced {
            wire.tracer = Some(output::traffic::trace);
        }
        serve(wire, context.options.format).await
    }
}

#[cfg(unix)]
async fn serve(mut wire: Wire, format: Option<Format>) -> Result<Outcome> {
    use anyhow::Context as _;

    use crate::cli::stop;
    use crate::input::words::counted;
    use crate::output::json::{self, diagnosis::SimulatorObject};
    use crate::sim::pty::Pty;

    let pty = Pty::open().context("cannot create a pseudo-terminal")?;
    let path = pty.path.display().to_string();
    if format == Some(Format::Json) {
        output::print(&(json::line(&SimulatorObject { port: &path }) + "\n"))?;
    } else {
        output::print(&format!("{path}\n"))?;
    }
    output::note(&format!(
        "Simulating {}. Try `kmb status --port {path}`. Ctrl-C stops.",
        describe_slaves(&wire)
    ));
    let serving = tokio::task::spawn_blocking(move || {
        pty.serve(&mut wire, stop::is_requested)?;
        std::io::Result::Ok(wire)
    });
    let wire = serving.await?.context("the pseudo-terminal failed")?;
    let mut summary = format!("Heard {}", counted(wire.requests as usize, "request"));
    if let Some(silence) = wire.shortest_silence {
        let micros = silence.as_micros();
        summary += &format!("; the shortest silence after a reply was {micros} µs");
    }
    Ok(Outcome::done().with_note(summary + "."))
}

#[cfg(unix)]
fn describe_slaves(wire: &Wire) -> String {
    const MOST_NAMED: usize = 8;

    let mut named = Vec::new();
    for spec in wire.specs().take(MOST_NAMED) {
        named.push(format!(
            "{} at slave {} ({})",
            spec.model.name, spec.slave, spec.line
        ));
    }
    let mut text = named.join(", ");
    if wire.specs().count() > MOST_NAMED {
        text += " and more";
    }
    text
}

#[cfg(not(unix))]
async fn serve(_: Wire, _: Option<Format>) -> Result<Outcome> {
    let error = crate::input::invalid!("this system has no pseudo-terminals");
    Err(error
        .advise("Use --port sim with any command instead.")
        .into())
}
