use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{CommandFactory, ValueEnum};
use clap_complete::Shell;

use crate::cli::args::Cli;
use crate::input::words::join;
use crate::map::{Mode, catalogue, select};
use crate::modbus::Table;
use crate::output::{self, Exit};

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Target {
    Bash,
    Zsh,
    Fish,
    Powershell,
    /// The man page
    Man,
}

/// Print a shell's completion script, or the man page
#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(kmb completions bash)
  kmb completions zsh > ~/.zfunc/_kmb
  kmb completions fish > ~/.config/fish/completions/kmb.fish
  kmb completions powershell | Out-String | Invoke-Expression")]
pub struct Completions {
    #[arg(ignore_case = true)]
    shell: Target,
}

impl Completions {
    pub fn run(self) -> Result<Exit> {
        output::print(&text(self.shell)?)?;
        Ok(Exit::Done)
    }
}

/// Each file in `completions/`, with the text that it must have.
#[cfg(test)]
pub fn generated() -> Result<Vec<(&'static str, String)>> {
    let files = [
        ("kmb.bash", Target::Bash),
        ("_kmb", Target::Zsh),
        ("kmb.fish", Target::Fish),
        ("_kmb.ps1", Target::Powershell),
        ("kmb.1", Target::Man),
    ];
    files
        .into_iter()
        .map(|(name, target)| Ok((name, text(target)?)))
        .collect()
}

/// The commands whose words are point names. The scripts ask `kmb points --names` for those.
const POINT_COMMANDS: [&str; 5] = ["read", "log", "export", "points", "write"];

fn text(target: Target) -> Result<String> {
    let script = |shell| {
        let mut bytes = Vec::new();
        clap_complete::generate(
            shell,
            &mut with_values(Cli::command().disable_help_subcommand(true)),
            "kmb",
            &mut bytes,
        );
        String::from_utf8(bytes)
    };
    let fill = |template: &str, separator| {
        let list = |words: &[&str]| join(words, separator);
        (template.replace("@MODELS@", &list(&catalogue::ids().collect::<Vec<_>>())))
            .replace("@MODES@", &list(&Mode::ALL.map(Mode::name)))
            .replace("@GROUPS@", &list(&select::GROUPS))
            .replace("@COMMANDS@", &list(&POINT_COMMANDS))
    };
    Ok(match target {
        Target::Bash => script(Shell::Bash)? + &fill(include_str!("completions/points.bash"), " "),
        Target::Fish => script(Shell::Fish)? + &fill(include_str!("completions/values.fish"), " "),
        Target::Zsh => {
            let groups = format!("({})'", join(select::GROUPS, " "));
            let with_points = script(Shell::Zsh)?.replace(&groups, "_kmb_point_names'");
            with_points.replacen(
                "\n_kmb() {",
                &format!(
                    "\n{}\n_kmb() {{",
                    fill(include_str!("completions/points.zsh"), " ")
                ),
                1,
            )
        }
        Target::Powershell => {
            let last_step = "    $completions.Where{";
            script(Shell::PowerShell)?.replacen(
                last_step,
                &(fill(include_str!("completions/values.ps1"), "', '") + last_step),
                1,
            )
        }
        Target::Man => man_page()?,
    })
}

/// The parser takes these values in any case and punctuation, so it can't list them itself.
fn with_values(command: clap::Command) -> clap::Command {
    let names: Vec<String> = command
        .get_subcommands()
        .map(|command| command.get_name().to_owned())
        .collect();
    let command = command.mut_args(|argument| {
        let values: Vec<&'static str> = match argument.get_id().as_str() {
            "model" => catalogue::ids().collect(),
            "mode" => Mode::ALL.map(Mode::name).to_vec(),
            "what" | "pairs" => select::GROUPS.to_vec(),
            "table" => Table::ALL.map(Table::name).to_vec(),
            "parity" => vec!["none", "even", "odd"],
            "echo" => vec!["auto", "on", "off"],
            "lang" => vec!["en", "zh"],
            "word_order" => vec!["high-first", "low-first"],
            _ => return argument,
        };
        argument.value_parser(PossibleValuesParser::new(values))
    });
    names.iter().fold(command, |command, name| {
        command.mut_subcommand(name, with_values)
    })
}

/// One page for all commands, with the shared options once.
fn man_page() -> Result<String> {
    let command = Cli::command().disable_help_subcommand(true);
    let page = clap_mangen::Man::new(command.clone());
    let mut bytes = Vec::new();
    page.render_title(&mut bytes)?;
    page.render_name_section(&mut bytes)?;
    page.render_synopsis_section(&mut bytes)?;
    let literal = |text: &str| {
        format!(
            ".nf\n{}\n.fi\n",
            join(
                text.trim_end().lines().map(|line| format!(
                    "\\&{}",
                    line.trim_end().replace('\\', "\\e").replace('-', "\\-")
                )),
                "\n"
            )
        )
    };
    bytes.extend(
        format!(
            ".SH DESCRIPTION\n{}.SH COMMANDS\n",
            literal(&join(command.get_after_help(), ""))
        )
        .bytes(),
    );
    let mut pending: Vec<_> = command
        .get_subcommands()
        .map(|own| (own.get_name().to_owned(), own.clone()))
        .collect();
    pending.reverse();
    while let Some((name, own)) = pending.pop() {
        let inner: Vec<_> = own
            .get_subcommands()
            .map(|inner| (format!("{name} {}", inner.get_name()), inner.clone()))
            .collect();
        pending.extend(inner.into_iter().rev());
        let help = own
            .bin_name(format!("kmb {name}"))
            .disable_help_flag(true)
            .disable_help_subcommand(true)
            .term_width(70)
            .render_long_help();
        bytes.extend(
            format!(
                ".SS \"kmb {}\"\n{}",
                name.replace('-', "\\-"),
                literal(&help.to_string())
            )
            .bytes(),
        );
    }
    page.render_options_section(&mut bytes)?;
    bytes.extend(include_str!("completions/tail.roff").bytes());
    Ok(String::from_utf8(bytes)?)
}
