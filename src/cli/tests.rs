mod examples;

use std::ffi::OsString;
use std::path::Path;

use super::completion::{self, Target};
use super::options::Format;
use super::{args, definition};

fn prepared(line: &str) -> Vec<OsString> {
    args::prepare(
        line.split_whitespace().map(OsString::from),
        definition::whole,
    )
}

#[test]
fn the_generated_files_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("completions");
    let files = [
        ("kmb.bash", Target::Bash),
        ("_kmb", Target::Zsh),
        ("kmb.fish", Target::Fish),
        ("_kmb.ps1", Target::Powershell),
        ("kmb.1", Target::Man),
    ];
    for (name, target) in files {
        let text = completion::text(target, definition::whole()).unwrap();
        if std::env::var_os("UPDATE_COMPLETIONS").is_some() {
            std::fs::write(folder.join(name), &text).unwrap();
        }
        let stored = std::fs::read_to_string(folder.join(name)).unwrap();
        assert!(
            stored.replace("\r\n", "\n") == text,
            "completions/{name} is stale. Run UPDATE_COMPLETIONS=1 cargo test"
        );
        if target != Target::Man {
            for word in ["gcu-3000", "manual", "j1939", "kmb points --names"] {
                assert!(text.contains(word), "{name} lacks {word}");
            }
        }
    }
}

/// kmb itself, its commands, and theirs.
fn all_commands() -> Vec<clap::Command> {
    let mut root = definition::whole();
    root.build();
    let mut pending = vec![root];
    let mut commands = Vec::new();
    while let Some(command) = pending.pop() {
        let inner = command.get_subcommands();
        pending.extend(inner.filter(|inner| inner.get_name() != "help").cloned());
        commands.push(command);
    }
    commands
}

#[test]
fn every_help_has_its_own_options_before_the_shared_ones() {
    for mut command in all_commands() {
        let help = command.render_long_help().to_string();
        let own = help.find("\nOptions:").expect(&help);
        let shared = help.find("\nConnection options:").expect(&help);
        assert!(own < shared, "{help}");
    }
}

#[test]
fn a_commands_own_options_may_stand_before_it() {
    let cases = [
        ("kmb --count 2 -p sim log ai", "kmb -p sim log --count 2 ai"),
        (
            "kmb -a7 --changes --output=x log",
            "kmb -a7 log --changes --output=x",
        ),
        ("kmb --count 2 ping --count 3", "kmb ping --count 3"),
        (
            "kmb --profile log --json read",
            "kmb --profile log --json read",
        ),
        ("kmb --help read", "kmb --help read"),
        ("kmb --count", "kmb --count"),
    ];
    for (typed, expected) in cases {
        let expected: Vec<_> = expected.split(' ').collect();
        assert_eq!(prepared(typed), expected);
    }
}

#[test]
fn json_is_recognised_among_arguments_that_do_not_parse() {
    for line in ["kmb x --json", "kmb x --format JSON", "kmb --format=Json x"] {
        assert_eq!(
            args::format_in(&prepared(line)),
            Some(Format::Json),
            "{line}"
        );
    }
    assert_eq!(args::format_in(&prepared("kmb x --format")), None);
}
