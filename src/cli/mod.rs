//! The command line: arguments, profiles, one small file a command, and the exit code.

mod app;
mod args;
mod ask;
mod commands;
mod options;
mod profile;
mod stop;

use std::ffi::OsString;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use clap::Parser;
use serde_json::json;

use crate::input::words::first_line;
use crate::output::{self, Exit};
use app::App;
use args::Cli;

/// Runs kmb with this process's arguments and environment, and returns its exit code.
pub fn run() -> ExitCode {
    let arguments = args::with_safe_minus(std::env::args_os());
    let exit = match Cli::try_parse_from(&arguments) {
        Ok(cli) => panic::catch_unwind(AssertUnwindSafe(|| execute(cli))).unwrap_or_else(|_| {
            output::note("error: that is a bug in kmb. Please report it, with the command and the lines above.");
            Exit::LocalFailure
        }),
        Err(error) => refuse_arguments(&error, &arguments),
    };
    ExitCode::from(exit as u8)
}

fn refuse_arguments(error: &clap::Error, arguments: &[OsString]) -> Exit {
    // Help that meets a closed pipe has nobody to complain to.
    let _ = error.print();
    if !error.use_stderr() {
        return Exit::Done;
    }
    let wants_json = arguments
        .iter()
        .any(|word| word == "--json" || word == "--format=json")
        || arguments
            .windows(2)
            .any(|pair| pair == ["--format", "json"]);
    if wants_json {
        let message = first_line(&error.render());
        let _ = output::print(&output::json::text(
            &json!({"error": {"code": Exit::BadInput as u8, "message": message.trim_start_matches("error: ")}}),
        ));
    }
    Exit::BadInput
}

fn execute(cli: Cli) -> Exit {
    let wants_json = cli.shared.format() == Some(args::Format::Json);
    let (result, mut object) = match App::new(&cli) {
        Ok(mut app) => (commands::run(cli, &mut app), app.into_json()),
        Err(error) => (Err(error), None),
    };
    let exit = result.unwrap_or_else(|error| {
        let exit = match error.chain().find_map(Exit::of) {
            _ if error.is::<stop::Interrupted>() => Exit::Interrupted,
            exit => exit.unwrap_or(Exit::LocalFailure),
        };
        output::note(&format!("error: {error:#}"));
        if wants_json {
            object.get_or_insert_with(|| json!({}))["error"] =
                json!({"code": exit as u8, "message": format!("{error:#}").replace('\n', " ")});
        }
        exit
    });
    match object.map(|object| output::print(&output::json::text(&object))) {
        Some(Err(error)) => {
            output::note(&format!("error: {error}"));
            if exit == Exit::Unconfirmed {
                exit
            } else {
                Exit::LocalFailure
            }
        }
        _ => exit,
    }
}

#[cfg(test)]
mod tests;
