use anyhow::Result;

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::completion::{self, Target};
use crate::cli::options::{Format, Sources};
use crate::output;

/// Print a shell's completion script, or the man page
#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(kmb completions bash)                                 In bash
  kmb completions zsh > ~/.zfunc/_kmb                            In zsh
  kmb completions fish > ~/.config/fish/completions/kmb.fish     In fish
  kmb completions powershell | Out-String | Invoke-Expression    In PowerShell")]
pub struct Completions {
    #[arg(ignore_case = true)]
    shell: Target,
}

/// The command, together with the command line that it describes.
pub struct Describing {
    target: Target,
    definition: clap::Command,
}

impl Completions {
    pub fn of(self, definition: clap::Command) -> Describing {
        Describing {
            target: self.shell,
            definition,
        }
    }
}

impl Run for Describing {
    const FORMATS: &[Format] = &[Format::Table];
    const SOURCES: Sources = Sources::FlagsOnly;
    const KIND: Kind = Kind::Offline;

    async fn run(self, _: &Context<'_>) -> Result<Outcome> {
        output::print(&completion::text(self.target, self.definition)?)?;
        Ok(Outcome::done())
    }
}
