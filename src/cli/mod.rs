//! The command line: parse the arguments, resolve the options, run one command, print its report.
//!
//! `commands` has one file a command, and none imports another. What several of them do is in
//! `steps`. A command is given the resolved `options`, a way to `connect`, and a `printer`.

mod args;
mod command;
mod commands;
mod completion;
mod connect;
mod definition;
mod delivery;
mod execute;
mod guess;
mod help;
mod options;
mod output_file;
mod plugin;
mod printer;
mod steps;
mod stop;
mod waiting;
#[cfg(windows)]
mod windows;

use std::ffi::OsString;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use crate::input::{Invalid, Problem};
use crate::output::{self, Exit, Failure};
use definition::{dispatch, parse};
use printer::Printer;

/// Runs kmb with this process's arguments and environment, and returns its exit code.
pub fn run() -> ExitCode {
    #[cfg(windows)]
    if windows::double_click::started_kmb() {
        windows::double_click::explain_and_wait();
        return ExitCode::from(Exit::Done as u8);
    }
    stop::survive_file_size_limit();
    let arguments = args::prepare(std::env::args_os(), definition::whole);
    if plugin::is_asked_for(&arguments) {
        return ExitCode::from(plugin::guard(|| run_as_plugin(&arguments)) as u8);
    }
    let exit = match panic::catch_unwind(AssertUnwindSafe(|| run_with(&arguments))) {
        Ok(exit) => exit,
        Err(_) => {
            output::note(
                "error: that is a bug in kmb. \
                 Please report it, with the command and the lines above.",
            );
            Exit::LocalFailure
        }
    };
    ExitCode::from(exit as u8)
}

fn run_with(arguments: &[OsString]) -> Exit {
    let result = match parse(arguments) {
        Ok(matches) => dispatch(&matches),
        Err(error) => match guess::explain(&error) {
            Some(advice) => Err(advice.into()),
            None => return refuse_arguments(&error, arguments),
        },
    };
    match result {
        Ok(exit) => exit,
        Err(error) => Printer::for_error(args::format_in(arguments)).fail(&Failure::of(&error)),
    }
}

fn run_as_plugin(arguments: &[OsString]) -> anyhow::Result<Exit> {
    plugin::check_format(args::format_in(arguments))?;
    match parse(arguments) {
        Ok(matches) => dispatch(&matches),
        Err(error) if error.use_stderr() => {
            let problem =
                problem_in_arguments(&error).advise("`kmb check --help` lists the options.");
            Err(Invalid(problem).into())
        }
        Err(help) => Ok(refuse_arguments(&help, arguments)),
    }
}

/// clap gives help and the version as errors too.
fn refuse_arguments(error: &clap::Error, arguments: &[OsString]) -> Exit {
    // Help that meets a closed pipe has nobody to complain to.
    let _ = error.print();
    if !error.use_stderr() {
        return Exit::Done;
    }
    let failure = Failure::new(Exit::BadInput, &problem_in_arguments(error));
    Printer::for_error(args::format_in(arguments)).fail_quietly(&failure)
}

/// clap has its message only as text: a first paragraph, and then the usage.
fn problem_in_arguments(error: &clap::Error) -> Problem {
    let rendered = error.render().to_string();
    let paragraph = rendered.split("\n\n").next().unwrap_or_default();
    let words: Vec<_> = paragraph
        .trim_start_matches("error:")
        .split_whitespace()
        .collect();
    Problem::without_advice(words.join(" "))
}

#[cfg(test)]
mod tests;
