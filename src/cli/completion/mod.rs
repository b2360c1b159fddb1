//! Completion scripts and the man page, made from the command line's own definition.

mod man_page;
mod scripts;

use anyhow::Result;
use clap::ValueEnum;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Target {
    Bash,
    Zsh,
    Fish,
    Powershell,
    /// The man page
    Man,
}

pub fn text(target: Target, definition: clap::Command) -> Result<String> {
    let definition = definition.disable_help_subcommand(true);
    match target {
        Target::Bash => scripts::bash(definition),
        Target::Zsh => scripts::zsh(definition),
        Target::Fish => scripts::fish(definition),
        Target::Powershell => scripts::powershell(definition),
        Target::Man => man_page::render(&definition),
    }
}
