//! The arguments as typed, made ready for clap.

use std::ffi::OsString;

use super::options::{self, Format};
use crate::input::shell;

/// `definition` builds the whole command line, which is needed only for unusual arguments.
pub fn prepare(
    arguments: impl IntoIterator<Item = OsString>,
    definition: fn() -> clap::Command,
) -> Vec<OsString> {
    let mut arguments: Vec<OsString> = arguments.into_iter().collect();
    if cfg!(windows) {
        arguments = shell::without_single_quotes(&arguments);
    }
    let arguments = arguments.into_iter().map(with_true_minus).collect();
    with_own_options_after_command(arguments, definition)
}

/// Gives `-5V` a true minus sign, which the value parsers read and clap does not take for an
/// option. clap's own settings would either reject it or swallow a `--dry-run` that follows.
fn with_true_minus(argument: OsString) -> OsString {
    let text = argument.to_str().unwrap_or_default();
    let Some(rest) = text.strip_prefix('-') else {
        return argument;
    };
    if rest
        .trim_start_matches('.')
        .starts_with(|c: char| c.is_ascii_digit())
    {
        return format!("−{rest}").into();
    }
    argument
}

/// Options work before the command too, but clap knows a command's own ones only after it.
fn with_own_options_after_command(
    arguments: Vec<OsString>,
    definition: fn() -> clap::Command,
) -> Vec<OsString> {
    let mut before = Vec::new();
    let mut moved: Vec<&[OsString]> = Vec::new();
    let mut position = 1;
    while let Some(argument) = arguments.get(position) {
        let word = argument.to_string_lossy();
        if !word.starts_with('-') {
            break;
        }
        let shared = options::words_taken_by(&word);
        let Some(count) = shared.or_else(|| words_taken_by_own(&word, &definition())) else {
            return arguments;
        };
        let Some(option) = arguments.get(position..position + count) else {
            return arguments;
        };
        match shared {
            Some(_) => before.extend_from_slice(option),
            None => moved.push(option),
        }
        position += count;
    }
    let Some([command, after @ ..]) = arguments.get(position..) else {
        return arguments;
    };
    let mut ordered = arguments[..1].to_vec();
    ordered.extend(before);
    ordered.push(command.clone());
    for option in moved {
        // Given on both sides, the one after the command counts.
        if !after.contains(&option[0]) {
            ordered.extend_from_slice(option);
        }
    }
    ordered.extend_from_slice(after);
    ordered
}

/// How many words an option of some command takes, itself included. `None` if no command has it.
fn words_taken_by_own(word: &str, definition: &clap::Command) -> Option<usize> {
    let name = word.strip_prefix("--")?.split('=').next();
    for command in definition.get_subcommands() {
        let mut own = command.get_arguments();
        if let Some(option) = own.find(|option| option.get_long() == name) {
            let has_next_word = option.get_action().takes_values() && !word.contains('=');
            return Some(if has_next_word { 2 } else { 1 });
        }
    }
    None
}

/// The format that the arguments ask for, even if they are wrong in some other way.
pub fn format_in(arguments: &[OsString]) -> Option<Format> {
    let mut words = arguments.iter().map(|word| word.to_string_lossy());
    let mut format = None;
    while let Some(word) = words.next() {
        if word == "--json" {
            return Some(Format::Json);
        } else if word == "--format" {
            format = words.next()?.parse().ok();
        } else if let Some(name) = word.strip_prefix("--format=") {
            format = name.parse().ok();
        }
    }
    format
}
