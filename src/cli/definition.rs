//! The command line as clap knows it: kmb's own options, and the table of its commands.

use std::ffi::OsString;

use anyhow::Result;
use clap::{ArgMatches, Args, Command, CommandFactory, FromArgMatches, Parser};

use super::command::{Run, WithOutput};
use super::commands::{
    alarms, backup, check, clock, completions, decode, diff, doctor, dump, events, exercise,
    export, get, info, log, models, ping, points, ports, press, raw, read, report, restore, scan,
    set_mode, simulate, sniff, status, wait, watch, write,
};
use super::execute::execute;
use super::help;
use super::options::Flags;
use crate::output::Exit;

/// Read, operate and diagnose Kutai and SmartGen controllers over Modbus RTU
#[derive(Parser)]
#[command(name = "kmb", bin_name = "kmb", version, max_term_width = 100, after_help = AFTER_HELP)]
#[command(subcommand_required = true, arg_required_else_help = true)]
struct Root {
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

const COMMANDS: &[Entry] = &[
    entry::<WithOutput<read::Read>>("read"),
    entry::<WithOutput<status::Status>>("status"),
    entry::<WithOutput<alarms::Alarms>>("alarms"),
    entry::<WithOutput<info::Info>>("info"),
    entry::<watch::Watch>("watch"),
    entry::<WithOutput<get::Get>>("get"),
    entry::<WithOutput<check::Check>>("check"),
    entry::<wait::Wait>("wait"),
    entry::<events::Events>("events"),
    entry::<WithOutput<set_mode::SetMode>>("set-mode"),
    entry::<WithOutput<write::Write>>("write"),
    entry::<WithOutput<press::Press>>("press"),
    entry::<clock::Clock>("clock"),
    entry::<exercise::Exercise>("exercise"),
    entry::<report::Report>("report"),
    entry::<backup::Backup>("backup"),
    entry::<WithOutput<diff::Diff>>("diff"),
    entry::<WithOutput<restore::Restore>>("restore"),
    entry::<log::Log>("log"),
    entry::<export::Export>("export"),
    entry::<WithOutput<ports::Ports>>("ports"),
    entry::<WithOutput<scan::Scan>>("scan"),
    entry::<WithOutput<ping::Ping>>("ping"),
    entry::<doctor::Doctor>("doctor"),
    entry::<WithOutput<raw::Raw>>("raw"),
    entry::<decode::Decode>("decode"),
    entry::<sniff::Sniff>("sniff"),
    entry::<dump::Dump>("dump"),
    entry::<WithOutput<models::Models>>("models"),
    entry::<WithOutput<points::Points>>("points"),
    entry::<simulate::Simulate>("simulate"),
    Entry {
        name: "completions",
        add_options: completions::Completions::augment_args,
        run: run_completions,
    },
];

struct Entry {
    name: &'static str,
    add_options: fn(Command) -> Command,
    run: fn(&ArgMatches, Flags) -> Result<Exit>,
}

const fn entry<C: Run + Args>(name: &'static str) -> Entry {
    Entry {
        name,
        add_options: C::augment_args,
        run: run_command::<C>,
    }
}

impl Entry {
    fn named(name: &str) -> Option<&'static Self> {
        COMMANDS.iter().find(|entry| entry.name == name)
    }

    fn definition(&self) -> Command {
        (self.add_options)(Command::new(self.name))
    }
}

fn run_command<C: Run + Args>(matches: &ArgMatches, flags: Flags) -> Result<Exit> {
    execute(C::from_arg_matches(matches)?, flags)
}

fn run_completions(matches: &ArgMatches, flags: Flags) -> Result<Exit> {
    let command = completions::Completions::from_arg_matches(matches)?;
    execute(command.of(whole()), flags)
}

pub fn whole() -> Command {
    Root::command().subcommands(COMMANDS.iter().map(Entry::definition))
}

pub fn parse(arguments: &[OsString]) -> Result<ArgMatches, clap::Error> {
    if let Some(matches) = match_one_command(arguments) {
        return Ok(matches);
    }
    // Help and errors come from the whole definition.
    help::fitted(whole(), arguments).try_get_matches_from(arguments)
}

/// Parses arguments that begin with a command's name, as if there were no other command. Defining
/// them all would take several times as long as the parsing.
fn match_one_command(arguments: &[OsString]) -> Option<ArgMatches> {
    let entry = Entry::named(arguments.get(1)?.to_str()?)?;
    let narrowed = Root::command().subcommand(entry.definition());
    narrowed.try_get_matches_from(arguments).ok()
}

/// An error here came before the options were resolved.
pub fn dispatch(matches: &ArgMatches) -> Result<Exit> {
    let Root { flags } = Root::from_arg_matches(matches)?;
    if let Some((name, own_matches)) = matches.subcommand()
        && let Some(entry) = Entry::named(name)
    {
        return (entry.run)(own_matches, flags);
    }
    unreachable!("clap requires one of the commands")
}
