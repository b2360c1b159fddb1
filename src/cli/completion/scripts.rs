//! clap's completion scripts, with models, modes and point names added.

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, ValueHint};
use clap_complete::Shell;

use crate::input::words::join;
use crate::map::{Level, Mode, catalogue, select};
use crate::modbus::Table;

/// The commands whose words are point names. The scripts ask `kmb points --names` for those.
const POINT_COMMANDS: [&str; 8] = [
    "read", "get", "check", "wait", "log", "export", "points", "write",
];

pub fn bash(definition: Command) -> Result<String> {
    let addition = filled(include_str!("points.bash"), " ");
    Ok(generated(Shell::Bash, definition)? + &addition)
}

pub fn fish(definition: Command) -> Result<String> {
    let addition = filled(include_str!("values.fish"), " ");
    Ok(generated(Shell::Fish, definition)? + &addition)
}

pub fn zsh(definition: Command) -> Result<String> {
    let groups = format!("({})'", join(select::GROUPS, " "));
    let script = generated(Shell::Zsh, definition)?.replace(&groups, "_kmb_point_names'");
    let addition = format!("\n{}", filled(include_str!("points.zsh"), " "));
    Ok(with_before(&script, "\n_kmb() {", &addition))
}

pub fn powershell(definition: Command) -> Result<String> {
    let script = generated(Shell::PowerShell, definition)?;
    let addition = filled(include_str!("values.ps1"), "', '");
    Ok(with_before(&script, "    $completions.Where{", &addition))
}

fn with_before(script: &str, landmark: &str, addition: &str) -> String {
    script.replacen(landmark, &format!("{addition}{landmark}"), 1)
}

fn generated(shell: Shell, definition: Command) -> Result<String> {
    let mut bytes = Vec::new();
    clap_complete::generate(shell, &mut with_values(definition), "kmb", &mut bytes);
    Ok(String::from_utf8(bytes)?)
}

fn filled(template: &str, separator: &str) -> String {
    template
        .replace("@MODELS@", &join(catalogue::ids(), separator))
        .replace("@MODES@", &join(Mode::ALL, separator))
        .replace("@GROUPS@", &join(select::GROUPS, separator))
        .replace("@COMMANDS@", &join(POINT_COMMANDS, separator))
}

/// kmb takes these values in any case and punctuation, so clap does not know them.
fn with_values(command: Command) -> Command {
    command
        .mut_args(with_own_values)
        .mut_subcommands(with_values)
}

fn with_own_values(argument: Arg) -> Arg {
    let values: Vec<&'static str> = match argument.get_id().as_str() {
        "model" => catalogue::ids().collect(),
        "mode" => Mode::ALL.map(Mode::name).to_vec(),
        "level" => Level::ALL.map(Level::name).to_vec(),
        "what" | "pairs" | "points" | "conditions" => select::GROUPS.to_vec(),
        "table" => Table::ALL.map(Table::name).to_vec(),
        "parity" => vec!["none", "even", "odd"],
        "echo" => vec!["auto", "on", "off"],
        "lang" => vec!["en", "zh"],
        "format" => vec!["table", "json", "csv", "jsonl", "influx"],
        "word_order" => vec!["high-first", "low-first"],
        "map" | "config" | "audit" => return argument.value_hint(ValueHint::FilePath),
        _ => return argument,
    };
    argument.value_parser(PossibleValuesParser::new(values))
}
