//! Fits the help to the reader: `-h` to one screen, and `--help` with everything.

use std::ffi::OsString;

use clap::{Arg, ArgAction, Command};

/// The commands by job, in the order that the help lists them.
const JOBS: [(&str, &[&str]); 7] = [
    ("Look", &["read", "status", "alarms", "info", "watch"]),
    ("Script", &["get", "check", "wait", "events"]),
    ("Act", &["set-mode", "write", "press", "clock"]),
    ("Test", &["exercise", "report"]),
    ("Keep", &["backup", "diff", "restore", "log", "export"]),
    (
        "Diagnose",
        &[
            "ports", "scan", "ping", "doctor", "raw", "decode", "sniff", "dump",
        ],
    ),
    (
        "No hardware",
        &["models", "points", "simulate", "completions"],
    ),
];
const NAME_WIDTH: usize = 13;
const SCREEN_WIDTH: usize = 80;

const MORE_OF_KMB: &str = "`kmb COMMAND -h` shows one command, and `kmb --help` shows everything.";
const MORE_OF_COMMAND: &str =
    "--help says more, and adds the shared options, such as --port and --json.";
const LONG_TEMPLATE: &str =
    "{about}\n\n{usage-heading} {usage}\n\n{before-help}{all-args}{after-help}";

/// The command line with the help that these arguments would ask for.
pub fn fitted(definition: Command, arguments: &[OsString]) -> Command {
    let wants_all = arguments
        .iter()
        .any(|word| word == "--help" || word == "help");
    if wants_all {
        long(definition)
    } else {
        short(definition)
    }
}

fn short(definition: Command) -> Command {
    let mut overview = format!("{}\n\nUsage: kmb COMMAND [OPTIONS]\n\n", about(&definition));
    for (job, names) in JOBS {
        overview += &format!("  {job:NAME_WIDTH$}{}\n", names.join(", "));
    }
    overview += &format!("\n{}\n\n{MORE_OF_KMB}", examples(&definition));
    definition
        .override_help(overview)
        .mut_args(hidden_if_shared)
        .mut_subcommands(shortened)
}

fn long(definition: Command) -> Command {
    let mut sections = Vec::new();
    for (job, names) in JOBS {
        let mut section = format!("{job}:");
        for name in names {
            if let Some(command) = definition.find_subcommand(name) {
                section += &format!("\n{}", command_entry(command));
            }
        }
        sections.push(section);
    }
    // clap can list commands only in one block, so that block gives way to ours.
    definition
        .before_help(sections.join("\n\n"))
        .help_template(LONG_TEMPLATE)
        .override_usage("kmb COMMAND [OPTIONS]")
        .mut_subcommands(|command| command.hide(true))
}

fn command_entry(command: &Command) -> String {
    let first_indent = format!("  {:NAME_WIDTH$}", command.get_name());
    let later_indent = " ".repeat(first_indent.len());
    let options = textwrap::Options::new(SCREEN_WIDTH)
        .initial_indent(&first_indent)
        .subsequent_indent(&later_indent);
    textwrap::fill(&about(command), options)
}

fn shortened(command: Command) -> Command {
    let ending = format!("{}\n\n{MORE_OF_COMMAND}", examples(&command));
    // The last line mentions the help flag, so it needs no line of its own.
    let help = Arg::new("help")
        .short('h')
        .long("help")
        .action(ArgAction::HelpShort)
        .hide(true);
    command
        .disable_help_flag(true)
        .arg(help)
        .after_help(ending)
        .mut_args(hidden_if_shared)
        .mut_subcommands(shortened)
}

fn hidden_if_shared(argument: Arg) -> Arg {
    if argument.is_global_set() {
        argument.hide_short_help(true)
    } else {
        argument
    }
}

fn about(command: &Command) -> String {
    command.get_about().cloned().unwrap_or_default().to_string()
}

/// The first paragraph of what follows a command's options.
fn examples(command: &Command) -> String {
    let all = command
        .get_after_help()
        .cloned()
        .unwrap_or_default()
        .to_string();
    all.split("\n\n").next().unwrap_or_default().to_owned()
}
