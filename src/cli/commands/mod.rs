//! The commands. Each is a struct of its own options with a `run`.

mod alarms;
mod backup;
mod clock;
mod completions;
mod decode;
mod diff;
mod doctor;
mod export;
mod guarded;
mod info;
mod log;
mod models;
mod ping;
mod points;
mod polling;
mod ports;
mod press;
mod raw;
mod read;
mod restore;
mod scan;
mod set_mode;
mod simulate;
mod sniff;
mod status;
mod watch;
mod write;

use anyhow::{Context, Result};
use clap::Subcommand;

use super::app::App;
use super::args::{Cli, Format};
use super::stop;
use crate::input::invalid;
use crate::output::Exit;

#[cfg(test)]
pub use completions::generated;

#[derive(Subcommand)]
pub enum Command {
    Read(read::Read),
    Status(status::Status),
    Alarms(alarms::Alarms),
    Info(info::Info),
    Watch(watch::Watch),
    SetMode(set_mode::SetMode),
    Write(write::Write),
    Press(press::Press),
    Clock(clock::Clock),
    Backup(backup::Backup),
    Diff(diff::Diff),
    Restore(restore::Restore),
    Log(log::Log),
    Export(export::Export),
    Ports(ports::Ports),
    Scan(scan::Scan),
    Ping(ping::Ping),
    Doctor(doctor::Doctor),
    Raw(raw::Raw),
    Decode(decode::Decode),
    Sniff(sniff::Sniff),
    Models(models::Models),
    Points(points::Points),
    Simulate(simulate::Simulate),
    Completions(completions::Completions),
}

impl Command {
    fn formats(&self) -> &'static [Format] {
        match self {
            Self::Log(_) => &[Format::Csv, Format::Jsonl, Format::Json, Format::Influx],
            Self::Sniff(_) => &[Format::Table, Format::Json, Format::Jsonl],
            Self::Watch(_) | Self::Completions(_) => &[Format::Table],
            Self::Clock(_)
            | Self::Backup(_)
            | Self::Export(_)
            | Self::Doctor(_)
            | Self::Decode(_)
            | Self::Simulate(_) => &[Format::Table, Format::Json],
            _ => &[Format::Table, Format::Json, Format::Csv],
        }
    }
}

pub fn run(cli: Cli, app: &mut App) -> Result<Exit> {
    let Cli {
        mut command,
        output,
        count,
        ..
    } = cli;
    app.check_format(command.formats())?;
    match (&mut command, output, count) {
        (_, None, None) => {}
        (Command::Log(log), output, count) => {
            (log.output, log.count) = (log.output.take().or(output), log.count.or(count))
        }
        (Command::Ping(ping), None, count) => ping.count = ping.count.or(count),
        (Command::Sniff(sniff), None, count) => sniff.count = sniff.count.or(count),
        _ => {
            return Err(invalid!(
                "--output is for `kmb log` only, and --count for log, ping and sniff"
            )
            .into());
        }
    }
    match command {
        Command::Ports(command) => command.run(app),
        Command::Decode(command) => command.run(app),
        Command::Models(command) => command.run(app),
        Command::Points(command) => command.run(app),
        Command::Completions(command) => command.run(),
        command => {
            // Finding the time zone walks a folder tree, which can pass while the first reply is awaited.
            std::thread::spawn(jiff::tz::TimeZone::system);
            let runtime = tokio::runtime::Builder::new_current_thread()
                .enable_all()
                .build()
                .context("cannot start")?;
            let result = runtime.block_on(run_with_signals(command, app));
            // A name lookup that hangs must not hold up the exit.
            runtime.shutdown_background();
            result
        }
    }
}

async fn run_with_signals(command: Command, app: &mut App) -> Result<Exit> {
    stop::listen(matches!(command, Command::Watch(_))).context("cannot listen for Ctrl-C")?;
    match command {
        // These run until they are told to stop, and then tidy up by themselves.
        Command::Watch(command) => command.run(app).await,
        Command::Log(command) => command.run(app).await,
        Command::Export(command) => command.run(app).await,
        Command::Simulate(command) => command.run(app).await,
        command => stop::unless_stopped(run_once(command, app)).await?,
    }
}

async fn run_once(command: Command, app: &mut App) -> Result<Exit> {
    match command {
        Command::Read(command) => command.run(app).await,
        Command::Status(command) => command.run(app).await,
        Command::Alarms(command) => command.run(app).await,
        Command::Info(command) => command.run(app).await,
        Command::SetMode(command) => command.run(app).await,
        Command::Write(command) => command.run(app).await,
        Command::Press(command) => command.run(app).await,
        Command::Clock(command) => command.run(app).await,
        Command::Backup(command) => command.run(app).await,
        Command::Diff(command) => command.run(app).await,
        Command::Restore(command) => command.run(app).await,
        Command::Scan(command) => command.run(app).await,
        Command::Ping(command) => command.run(app).await,
        Command::Doctor(command) => command.run(app).await,
        Command::Raw(command) => command.run(app).await,
        Command::Sniff(command) => command.run(app).await,
        _ => unreachable!("the other commands are dispatched earlier"),
    }
}
