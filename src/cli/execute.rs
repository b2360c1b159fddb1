//! Runs one command from its flags to its exit code.

use std::pin::Pin;
use std::time::Duration;

use anyhow::{Context as _, Result};

use super::command::{Context, Kind, Outcome, Run};
use super::connect::Connector;
use super::options::{self, Flags, Format};
use super::output_file::{self, OutputFile};
use super::printer::Printer;
use super::{delivery, stop};
use crate::output::{self, Exit, Failure};

type Running<'a> = Pin<Box<dyn Future<Output = Result<Outcome>> + 'a>>;

/// Fails only if the options can't be resolved. Any later failure is printed, and has its code.
pub fn execute<C: Run>(command: C, flags: Flags) -> Result<Exit> {
    let mut options = options::resolve(flags, C::SOURCES)?;
    options.check_format(C::FORMATS)?;
    if let Some(path) = command.report_path() {
        options.format = Some(output_file::format_for(path, options.format)?);
    }
    let mut printer = Printer::new(&options);
    if let Some(path) = output_file::unless_stdout(command.report_path()) {
        printer.save_to(OutputFile::check(path)?);
    }
    for note in &options.notes {
        output::note(note);
    }
    let context = Context {
        options: &options,
        connector: Connector::new(&options),
        printer,
    };
    match drive(Box::pin(command.run(&context)), C::KIND, &context) {
        Ok(exit) => Ok(exit),
        Err(error) => Ok(finish(Err(error), &context)),
    }
}

fn drive(running: Running<'_>, kind: Kind, context: &Context<'_>) -> Result<Exit> {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    if kind == Kind::Offline {
        let runtime = builder.build().context("cannot start")?;
        return Ok(finish(runtime.block_on(running), context));
    }
    let runtime = builder.enable_all().build().context("cannot start")?;
    let exit = runtime.block_on(async {
        stop::listen(kind == Kind::FullScreen).context("cannot listen for Ctrl-C")?;
        output::never_block();
        let shows_time = matches!(context.options.format, Some(Format::Json | Format::Csv));
        tokio::spawn(prepare_for_report(shows_time));
        let result = if kind == Kind::OneShot {
            match stop::unless_stopped(running).await {
                Ok(result) => result,
                Err(interrupted) => Err(interrupted.into()),
            }
        } else {
            running.await
        };
        // The port is free by now, and signals are still heard.
        let exit = finish(result, context);
        let is_cut_short = delivery::of_everything().await.is_err();
        if is_cut_short && kind == Kind::OneShot && exit != Exit::Unconfirmed {
            return Ok(Exit::Interrupted);
        }
        Ok(exit)
    });
    // A name lookup that hangs must not hold up the exit.
    runtime.shutdown_background();
    exit
}

/// Work that can pass while the first reply is awaited. Any sooner, it would hold up the request.
async fn prepare_for_report(shows_time: bool) {
    tokio::time::sleep(Duration::from_millis(2)).await;
    output::prepare_stdout();
    if shows_time {
        // This walks a folder tree.
        std::thread::spawn(jiff::tz::TimeZone::system);
    }
}

fn finish(result: Result<Outcome>, context: &Context<'_>) -> Exit {
    let exit = print_outcome(result, context);
    for note in context.connector.replay_notes() {
        output::note(&note);
    }
    exit
}

fn print_outcome(result: Result<Outcome>, context: &Context<'_>) -> Exit {
    let outcome = match result {
        Ok(outcome) => outcome,
        Err(error) => return context.printer.fail(&Failure::of(&error)),
    };
    let ending = outcome.ending.map_err(|error| Failure {
        reminder: outcome.reminder,
        ..Failure::of(&error)
    });
    match outcome.report {
        Some(report) => context
            .printer
            .conclude(&*report, &context.page(), &outcome.notes, ending),
        None => {
            for note in &outcome.notes {
                output::note(note);
            }
            ending.unwrap_or_else(|failure| context.printer.fail(&failure))
        }
    }
}
