//! Runs one command from its flags to its exit code.

use std::pin::Pin;

use anyhow::{Context as _, Result};

use super::command::{Context, Kind, Outcome, Run};
use super::connect::Connector;
use super::options::{self, Flags};
use super::printer::Printer;
use super::stop;
use crate::output::{self, Exit, Failure};

type Running<'a> = Pin<Box<dyn Future<Output = Result<Outcome>> + 'a>>;

/// Fails only if the options can't be resolved. Any later failure is printed, and has its code.
pub fn execute<C: Run>(command: C, flags: Flags) -> Result<Exit> {
    let options = options::resolve(flags, C::SOURCES)?;
    options.check_format(C::FORMATS)?;
    for note in &options.notes {
        output::note(note);
    }
    let context = Context {
        options: &options,
        connector: Connector::new(&options),
        printer: Printer::new(&options),
    };
    let result = drive(Box::pin(command.run(&context)), C::KIND);
    let exit = finish(result, &context);
    for note in context.connector.replay_notes() {
        output::note(&note);
    }
    Ok(exit)
}

fn drive(running: Running<'_>, kind: Kind) -> Result<Outcome> {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    if kind == Kind::Offline {
        return builder.build().context("cannot start")?.block_on(running);
    }
    // Finding the time zone walks a folder tree, which can pass while the first reply is awaited.
    std::thread::spawn(jiff::tz::TimeZone::system);
    let runtime = builder.enable_all().build().context("cannot start")?;
    let result = runtime.block_on(async {
        stop::listen(kind == Kind::FullScreen).context("cannot listen for Ctrl-C")?;
        if kind == Kind::OneShot {
            stop::unless_stopped(running).await?
        } else {
            running.await
        }
    });
    // A name lookup that hangs must not hold up the exit.
    runtime.shutdown_background();
    result
}

fn finish(result: Result<Outcome>, context: &Context<'_>) -> Exit {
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
