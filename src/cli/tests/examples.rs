//! The examples in the help: kmb takes each, and each means the same in sh, cmd.exe and PowerShell.
//!
//! An example that can't, says which shells it is for, in a comment such as `In sh or cmd.exe`.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use super::all_commands;
use crate::cli::{args, definition};

const SHELLS: [&str; 6] = ["sh", "bash", "zsh", "fish", "cmd.exe", "PowerShell"];

struct Example {
    /// As typed, with the shell's own words.
    line: String,
    comment: String,
}

impl Example {
    fn names_its_shells(&self) -> bool {
        match self.comment.strip_prefix("In ") {
            Some(shells) => shells.split(" or ").all(|shell| SHELLS.contains(&shell)),
            None => false,
        }
    }

    /// The arguments that reach kmb.
    fn arguments(&self) -> Vec<OsString> {
        let start = self.line.find("kmb ").unwrap();
        let mut words = vec![String::new()];
        let mut is_quoted = false;
        for c in self.line[start..].chars() {
            match c {
                '"' => is_quoted = !is_quoted,
                ')' | '|' | '<' | '>' | '&' if !is_quoted => break,
                ' ' if !is_quoted => words.push(String::new()),
                _ => words.last_mut().unwrap().push(c),
            }
        }
        words.retain(|word| !word.is_empty());
        args::prepare(words.into_iter().map(OsString::from), definition::whole)
    }
}

fn examples_of(command: &clap::Command) -> Vec<Example> {
    let mut examples = Vec::new();
    for line in command.get_after_help().unwrap().to_string().lines() {
        assert!(line.chars().count() <= 80, "{line}");
        let Some(line) = line.strip_prefix("  ") else {
            continue;
        };
        let (line, comment) = line.split_once("  ").unwrap_or((line, ""));
        if line.contains("kmb ") && !line.contains("`kmb ") {
            examples.push(Example {
                line: line.to_owned(),
                comment: comment.trim().to_owned(),
            });
        }
    }
    examples
}

/// What one of the three shells would read differently from the others, if anything.
fn surprise_in(line: &str) -> Option<String> {
    if !line.starts_with("kmb ") {
        return Some("it does not begin with kmb".to_owned());
    }
    // cmd.exe takes what stands between two for a variable's name.
    if line.matches('%').count() > 1 {
        return Some("two % signs".to_owned());
    }
    for (index, part) in line.split('"').enumerate() {
        let is_quoted = index % 2 == 1;
        let signs = if is_quoted {
            "$`"
        } else {
            r"$`'<|&;,*?~^#(){}[]\"
        };
        if let Some(sign) = part.chars().find(|&c| signs.contains(c)) {
            return Some(format!("the sign {sign}"));
        }
        if !is_quoted && part.contains(" @") {
            return Some("a word that begins with @".to_owned());
        }
        if !is_quoted && part.replace(" > ", " ").contains('>') {
            return Some("a > within a word".to_owned());
        }
    }
    None
}

#[test]
fn every_help_has_examples_that_parse() {
    for command in all_commands() {
        let examples = examples_of(&command);
        assert!(!examples.is_empty(), "{} has none", command.get_name());
        for example in examples {
            let parsed = definition::parse(&example.arguments());
            let asks_for_help = matches!(&parsed, Err(error) if !error.use_stderr());
            assert!(parsed.is_ok() || asks_for_help, "{}", example.line);
        }
    }
}

#[test]
fn every_example_pastes_into_every_shell_or_names_its_own() {
    let mut faults = Vec::new();
    for command in all_commands() {
        for example in examples_of(&command) {
            if let Some(surprise) = surprise_in(&example.line)
                && !example.names_its_shells()
            {
                faults.push(format!("{}: {surprise}", example.line));
            }
        }
    }
    assert!(
        faults.is_empty(),
        "Use double quotes, or a comment such as `In sh`:\n{}",
        faults.join("\n")
    );
}

#[test]
fn the_commands_in_the_docs_paste_into_every_shell() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pages = vec![root.join("README.md")];
    for entry in fs::read_dir(root.join("docs")).unwrap() {
        let path = entry.unwrap().path();
        // That page's recipes are for sh.
        if path.extension() == Some("md".as_ref()) && !path.ends_with("scripting.md") {
            pages.push(path);
        }
    }
    let mut count = 0;
    for page in pages {
        let mut is_code = false;
        for line in fs::read_to_string(&page).unwrap().lines() {
            if line.starts_with("```") {
                is_code = line == "```sh" || line == "```console";
            }
            let command = line.trim_start_matches("$ ").split(" #").next().unwrap();
            if is_code && command.starts_with("kmb ") {
                assert_eq!(surprise_in(command), None, "{}: {line}", page.display());
                count += 1;
            }
        }
    }
    assert!(count > 10);
}

#[test]
fn what_the_shells_read_differently_is_noticed() {
    for line in [
        "kmb check 'not running'",
        "kmb check fuel.level>25",
        "kmb read gen.*",
        "kmb log --slave 1,3",
        "kmb log --slave @3",
        "kmb write a 90% b 110%",
        "kmb decode < trace.txt",
        "kmb set-mode manual && kmb wait running",
        r#"kmb events --exec "echo $KMB_EVENT_NAME""#,
        "KMB_PORT=sim kmb read",
    ] {
        assert!(surprise_in(line).is_some(), "{line}");
    }
    let portable = r#"kmb check "fuel.level > 25%" --slave gc4k@1 > a.txt"#;
    assert_eq!(surprise_in(portable), None);
}
