//! The command line: parse the arguments, resolve the options, run one command, print its report.
//!
//! `commands` has one file a command, and none imports another. What several of them do is in
//! `steps`. A command is given the resolved `options`, a way to `connect`, and a `printer`.

mod args;
mod command;
mod commands;
mod completion;
mod connect;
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

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::input::{Invalid, Problem};
use crate::output::{self, Exit, Failure};
use commands::Command;
use execute::execute;
use options::Flags;
use printer::Printer;

/// Read, operate and diagnose Kutai and SmartGen controllers over Modbus RTU
#[derive(Parser)]
#[command(name = "kmb", bin_name = "kmb", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    flags: Flags,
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

/// Runs kmb with this process's arguments and environment, and returns its exit code.
pub fn run() -> ExitCode {
    #[cfg(windows)]
    if windows::double_click::started_kmb() {
        windows::double_click::explain_and_wait();
        return ExitCode::from(Exit::Done as u8);
    }
    stop::survive_file_size_limit();
    let arguments = args::prepare(std::env::args_os(), Cli::command);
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

fn parse(arguments: &[OsString]) -> Result<Cli, clap::Error> {
    let definition = Cli::command();
    let mut matches = match args::match_one_command(arguments, &definition) {
        Some(matches) => matches,
        // Help and errors come from the whole definition.
        None => help::fitted(definition, arguments).try_get_matches_from(arguments)?,
    };
    Cli::from_arg_matches_mut(&mut matches)
}

fn run_with(arguments: &[OsString]) -> Exit {
    let result = match parse(arguments) {
        Ok(cli) => dispatch(cli),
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
        Ok(cli) => dispatch(cli),
        Err(error) if error.use_stderr() => {
            let problem =
                problem_in_arguments(&error).advise("`kmb check --help` lists the options.");
            Err(Invalid(problem).into())
        }
        Err(help) => Ok(refuse_arguments(&help, arguments)),
    }
}

/// An error here came before the options were resolved.
fn dispatch(Cli { command, flags }: Cli) -> anyhow::Result<Exit> {
    match command {
        Command::Read(command) => execute(command, flags),
        Command::Status(command) => execute(command, flags),
        Command::Alarms(command) => execute(command, flags),
        Command::Info(command) => execute(command, flags),
        Command::Watch(command) => execute(command, flags),
        Command::Get(command) => execute(command, flags),
        Command::Check(command) => execute(command, flags),
        Command::Wait(command) => execute(command, flags),
        Command::Events(command) => execute(command, flags),
        Command::SetMode(command) => execute(command, flags),
        Command::Write(command) => execute(command, flags),
        Command::Press(command) => execute(command, flags),
        Command::Clock(command) => execute(command, flags),
        Command::Exercise(command) => execute(command, flags),
        Command::Report(command) => execute(command, flags),
        Command::Backup(command) => execute(command, flags),
        Command::Diff(command) => execute(command, flags),
        Command::Restore(command) => execute(command, flags),
        Command::Log(command) => execute(command, flags),
        Command::Export(command) => execute(command, flags),
        Command::Ports(command) => execute(command, flags),
        Command::Scan(command) => execute(command, flags),
        Command::Ping(command) => execute(command, flags),
        Command::Doctor(command) => execute(command, flags),
        Command::Raw(command) => execute(command, flags),
        Command::Decode(command) => execute(command, flags),
        Command::Sniff(command) => execute(command, flags),
        Command::Dump(command) => execute(command, flags),
        Command::Models(command) => execute(command, flags),
        Command::Points(command) => execute(command, flags),
        Command::Simulate(command) => execute(command, flags),
        Command::Completions(command) => execute(command.of(Cli::command()), flags),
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
