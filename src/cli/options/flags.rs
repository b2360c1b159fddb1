//! The table's options as flags, for clap.

use std::collections::BTreeMap;
use std::ffi::OsString;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::given::{Given, Source};
use super::table::{Declaration, TABLE};

/// The shared flags that were given, by name.
#[derive(Default)]
pub struct Flags(pub(super) BTreeMap<&'static str, Given>);

fn argument(option: &Declaration) -> Arg {
    let argument = Arg::new(option.name)
        .long(option.name)
        .short(option.short)
        .help(option.help)
        .help_heading(option.heading)
        .global(true);
    match option.value {
        Some(value) => argument
            .value_name(value)
            .value_parser(value_parser!(OsString)),
        None => argument.action(ArgAction::SetTrue),
    }
}

impl Args for Flags {
    fn augment_args(command: Command) -> Command {
        command.args(TABLE.iter().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for option in TABLE {
            let value = match option.value {
                Some(_) => matches.get_one::<OsString>(option.name).cloned(),
                None if matches.get_flag(option.name) => Some("on".into()),
                None => None,
            };
            if let Some(value) = value {
                let given = Given::new(value, Source::Flag, format!("--{}", option.name));
                self.0.insert(option.name, given);
            }
        }
        Ok(())
    }
}

/// How many words a shared flag takes, itself included. `None` if the word is no such flag.
pub fn words_taken_by(word: &str) -> Option<usize> {
    for option in TABLE {
        let mut spellings = vec![format!("--{}", option.name)];
        if let Some(short) = option.short {
            let short = format!("-{short}");
            // A short flag may have its value attached, as in -a7.
            if word.starts_with(&short) && word != short {
                return Some(1);
            }
            spellings.push(short);
        }
        for spelling in spellings {
            if word == spelling {
                return Some(if option.value.is_some() { 2 } else { 1 });
            } else if word.starts_with(&format!("{spelling}=")) {
                return Some(1);
            }
        }
    }
    None
}
