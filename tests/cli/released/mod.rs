//! What scripts rely on: the JSON, CSV and exit codes that a release printed.
//!
//! `tests/data/released/outputs-1` holds commands with their output, as `record.py` took them from
//! the released binary. Each field, point, column and exit code must still be there, with its
//! value. More may be added.

mod compare;

use std::sync::Mutex;
use std::thread;

use crate::support::{Folder, data, run};

/// The commands mostly wait for the simulated line, so many can run at once.
const WORKERS: usize = 6;

struct Case {
    words: String,
    code: i32,
    stdout: String,
}

fn read_cases(file: &str) -> Vec<Case> {
    let text = std::fs::read_to_string(data("released/outputs-1").join(file)).unwrap();
    let mut cases = Vec::new();
    for block in text.split("$ kmb ").skip(1) {
        let (words, rest) = block.split_once("\nexit ").unwrap();
        let (code, stdout) = rest.split_once('\n').unwrap();
        cases.push(Case {
            words: words.to_owned(),
            code: code.parse().unwrap(),
            stdout: stdout.trim_end().to_owned(),
        });
    }
    cases
}

fn differences(case: &Case) -> Vec<String> {
    let folder = Folder::new();
    for name in ["backup-1.toml", "config-1.toml", "map-1.toml"] {
        std::fs::copy(data("released").join(name), folder.path(name)).unwrap();
    }
    let backup = data("released/outputs-1/site.toml");
    std::fs::copy(backup, folder.path("site.toml")).unwrap();
    let ran = folder.run(&case.words);
    if ran.code != case.code {
        let cause = ran.stderr.trim_end();
        return vec![format!(
            "exit code: was {}, is {}: {cause}",
            case.code, ran.code
        )];
    }
    compare::output(&case.words, &case.stdout, &ran.stdout)
}

fn check(file: &str) {
    let cases = read_cases(file);
    assert!(!cases.is_empty(), "{file} holds no command");
    let waiting = Mutex::new(cases.iter());
    let next_case = || waiting.lock().unwrap().next();
    let failures = Mutex::new(Vec::new());
    thread::scope(|scope| {
        for _ in 0..WORKERS {
            scope.spawn(|| {
                while let Some(case) = next_case() {
                    let mut found = differences(case);
                    found.truncate(8);
                    if !found.is_empty() {
                        let report = format!("kmb {}\n  {}", case.words, found.join("\n  "));
                        failures.lock().unwrap().push(report);
                    }
                }
            });
        }
    });
    let failures = failures.into_inner().unwrap();
    assert!(failures.is_empty(), "{file}:\n{}", failures.join("\n"));
}

#[test]
fn commands_that_look() {
    check("look.txt");
}

#[test]
fn commands_that_act() {
    check("act.txt");
}

#[test]
fn commands_that_keep() {
    check("keep.txt");
}

#[test]
fn commands_that_diagnose() {
    check("diagnose.txt");
}

#[test]
fn commands_that_need_no_hardware() {
    check("offline.txt");
}

#[test]
fn failures() {
    check("failures.txt");
}

/// The list depends on the computer, so only its outline is pinned.
#[test]
fn the_list_of_ports() {
    assert!(run("ports --json").exits(0).json()["ports"].is_array());
    let csv = run("ports --format csv").exits(0).stdout;
    assert!(
        csv.starts_with("port,kind,description,serial_number"),
        "{csv}"
    );
}
