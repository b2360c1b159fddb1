use anyhow::Result;

use crate::cli::app::App;
use crate::output::{self, Exit};
use crate::sim::Wire;

/// Simulate controllers on a pseudo-terminal, and print its path (not on Windows)
///
/// The same list works on every system without a pseudo-terminal, as --port sim:LIST.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb simulate
  kmb simulate gc4k,hgm9500@7 --baud 19200
  kmb simulate --fault echo --fault bad-crc=10%
  kmb simulate gc4k@3+slow=150ms+mode=off+warning.battery_low

Faults that strike always: echo, leading-zero, leading-ff, trailing-zero,
  pieces, lost-ack
Faults that strike once: bad-crc, no-reply, half-reply, foreign-frame,
  short-reply, late-reply, not-ready
  After = say when: once, always, 3 (the third request), 3.. (from then on)
  or 5%. mixed=5% draws from many faults.
Options: baud=RATE, parity=PARITY, slow=TIME, min-gap=TIME, write-delay=TIME,
  ignore-writes, exception=CODE, missing=ai16, product=NAME, device-number=N,
  other-master
Values: POINT=VALUE, POINT=absent, POINT=fault, or a raw word as in hr4=0x806E")]
pub struct Simulate {
    /// Slaves, as MODEL[@ADDRESS][+FAULT, OPTION or VALUE...],... [default: --model at --slave, else a GC4K]
    list: Option<String>,
    /// A fault, option or value for every slave
    #[arg(long, visible_alias = "set", value_name = "NAME[=VALUE]")]
    fault: Vec<String>,
}

impl Simulate {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let mut specs = app.simulated_slaves(self.list.as_deref())?;
        for spec in &mut specs {
            self.fault
                .iter()
                .flat_map(|options| options.split(','))
                .try_for_each(|option| spec.apply(option))?;
        }
        let mut wire = Wire::new(specs)?;
        wire.tracer = app.options.trace.then_some(output::traffic::trace);
        serve(app, wire).await
    }
}

#[cfg(unix)]
async fn serve(app: &App, mut wire: Wire) -> Result<Exit> {
    use anyhow::Context;

    use crate::input::words::{counted, join};

    let pty = crate::sim::pty::Pty::open().context("cannot create a pseudo-terminal")?;
    let path = pty.path.display().to_string();
    let is_json = app.format() == crate::cli::args::Format::Json;
    output::print(&format!(
        "{}\n",
        if is_json {
            serde_json::json!({"port": path}).to_string()
        } else {
            path.clone()
        }
    ))?;
    let slaves = join(
        wire.specs().take(8).map(|spec| {
            format!(
                "{} at slave {} ({})",
                spec.model.name, spec.slave, spec.line
            )
        }),
        ", ",
    );
    output::note(&format!(
        "Simulating {slaves}{}. Try `kmb status --port {path}`. Ctrl-C stops.",
        if wire.specs().count() > 8 {
            " and more"
        } else {
            ""
        }
    ));
    let serving = tokio::task::spawn_blocking(move || {
        pty.serve(&mut wire, crate::cli::stop::is_requested)
            .map(|()| wire)
    });
    let wire = serving.await?.context("the pseudo-terminal failed")?;
    let silence = wire.shortest_silence.map(|silence| {
        format!(
            "; the shortest silence after a reply was {} µs",
            silence.as_micros()
        )
    });
    output::note(&format!(
        "Heard {}{}.",
        counted(wire.requests as usize, "request"),
        silence.unwrap_or_default()
    ));
    Ok(Exit::Done)
}

#[cfg(not(unix))]
async fn serve(_app: &App, _wire: Wire) -> Result<Exit> {
    Err(crate::input::invalid!(
        "this system has no pseudo-terminals. Use --port sim with any command instead."
    )
    .into())
}
