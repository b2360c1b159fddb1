//! One man page for all commands, with the shared options once.

use std::io::Write;

use anyhow::Result;
use clap::Command;

/// Narrow enough for `man` to indent it in 80 columns.
const HELP_WIDTH: usize = 70;

pub fn render(definition: &Command) -> Result<String> {
    let page = clap_mangen::Man::new(definition.clone());
    let mut roff = Vec::new();
    page.render_title(&mut roff)?;
    page.render_name_section(&mut roff)?;
    page.render_synopsis_section(&mut roff)?;
    writeln!(roff, ".SH DESCRIPTION")?;
    if let Some(examples) = definition.get_after_help() {
        write!(roff, "{}", literal(&examples.to_string()))?;
    }
    writeln!(roff, ".SH COMMANDS")?;
    write!(roff, "{}", command_sections(definition, "kmb"))?;
    page.render_options_section(&mut roff)?;
    write!(roff, "{}", include_str!("tail.roff"))?;
    Ok(String::from_utf8(roff)?)
}

/// The help of each command under `parent`, and of theirs in turn.
fn command_sections(parent: &Command, parent_name: &str) -> String {
    let mut roff = String::new();
    for command in parent.get_subcommands() {
        let name = format!("{parent_name} {}", command.get_name());
        let help = command
            .clone()
            .bin_name(&name)
            .disable_help_flag(true)
            .disable_help_subcommand(true)
            .term_width(HELP_WIDTH)
            .render_long_help();
        roff += &format!(".SS \"{}\"\n", escaped(&name));
        roff += &literal(&help.to_string());
        roff += &command_sections(command, &name);
    }
    roff
}

/// Text that roff prints line by line as it is.
fn literal(text: &str) -> String {
    let mut roff = ".nf\n".to_owned();
    for line in text.trim_end().lines() {
        roff += &format!("\\&{}\n", escaped(line.trim_end()));
    }
    roff + ".fi\n"
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\e").replace('-', "\\-")
}
