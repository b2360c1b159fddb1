//! What a new user tries first, on a terminal of 80 by 24.

use crate::support::{OnTerminal, kmb, run};

/// One line is left for the prompt.
const SCREEN_LINES: usize = 23;

fn on_screen(words: &str) -> String {
    let mut terminal = OnTerminal::start(kmb(words).env("NO_COLOR", "1"));
    terminal.exit_code();
    terminal.shown.replace("\r\n", "\n")
}

/// The commands that the first screen lists, each after its job.
fn listed_commands() -> Vec<String> {
    let overview = run("-h").exits(0).stdout;
    let jobs = overview.split("\n\n").nth(2).unwrap();
    let mut commands = Vec::new();
    for line in jobs.lines() {
        commands.extend(line[15..].split(", ").map(str::to_owned));
    }
    commands
}

#[test]
fn the_first_screen_lists_every_command() {
    let script = run("completions fish").exits(0).stdout;
    let mut known = Vec::new();
    for line in script.lines() {
        if let Some((_, rest)) = line.split_once("__fish_kmb_needs_command\" -f -a \"") {
            known.push(rest.split('"').next().unwrap().to_owned());
        }
    }
    let mut listed = listed_commands();
    listed.sort();
    known.sort();
    assert_eq!(listed, known);
    run("").exits(2).says("Diagnose");
}

#[test]
fn each_short_help_fits_one_screen() {
    let mut commands = listed_commands();
    commands.extend(["", "raw read", "raw write", "raw pdu"].map(str::to_owned));
    let mut too_long = Vec::new();
    for command in commands {
        let help = on_screen(&format!("{command} -h"));
        assert!(
            help.contains("Example") && !help.contains("--stop-bits"),
            "{help}"
        );
        let is_too_wide = help.lines().any(|line| line.chars().count() > 80);
        if is_too_wide || help.lines().count() > SCREEN_LINES {
            too_long.push(help);
        }
    }
    assert!(too_long.is_empty(), "{}", too_long.join("\n----\n"));
}

#[test]
fn the_long_help_has_the_shared_options() {
    for words in [
        "--help",
        "help",
        "read --help",
        "help read",
        "raw read --help",
    ] {
        run(words)
            .exits(0)
            .prints("--stop-bits")
            .prints("--read-only");
    }
    run("--help")
        .prints("Diagnose:\n  ports")
        .prints("Exit codes");
}

#[test]
fn natural_guesses_lead_on_and_do_nothing() {
    let guesses = [
        ("start", "`kmb set-mode start`"),
        ("stop", "`kmb set-mode off`"),
        ("mode auto", "`kmb set-mode auto`"),
        ("read 40001", "hr 0 holds mode"),
        ("read 30017", "ai 16 holds battery.voltage"),
        ("read ai:30", "`kmb raw read ai 30`"),
        ("read 16", "`kmb raw read hr 16`"),
        ("read rpm", "Did you mean engine.speed?"),
        ("get rpm", "Did you mean engine.speed?"),
        ("read 电池", "Did you mean battery.voltage?"),
        ("set-mode start", "`kmb set-mode manual`"),
        ("press start", "`kmb set-mode manual`"),
    ];
    for (words, advice) in guesses {
        let ran = run(&format!("{words} --model gc4k --port sim --trace"));
        let ran = ran.exits(2).says(advice);
        assert!(!ran.stderr.contains(" TX "), "{ran:?}");
    }
    run("set-mode start --model hgm9500")
        .exits(2)
        .says("`kmb set-mode manual`, then `kmb press start`");
    assert_eq!(run("start --json").exits(2).json()["error"]["code"], 2);
}

#[test]
fn a_port_of_the_wrong_form_leads_to_the_right_one() {
    let guesses = [
        ("3", "--port /dev/ttyUSB3"),
        ("COM3", "how Windows names one"),
        ("ttyUSB0", "--port /dev/ttyUSB0"),
        ("gateway:502", "--port tcp://gateway:502"),
        ("127.0.0.1", "--port rtu+tcp://127.0.0.1:PORT"),
    ];
    for (port, advice) in guesses {
        run(&format!("read --port {port}")).exits(3).says(advice);
    }
    if cfg!(target_os = "linux") {
        run("read --port /dev/ttyUSB999").exits(3).says("brltty");
    }
}

#[test]
fn a_list_of_points_wraps_between_words_only() {
    for model in ["gc4k-e", "ats-22a-dc", "ats-plc", "amf-10", "hgm9500"] {
        for selection in ["all", "hr", "mode"] {
            let words = format!("points --model {model} {selection}");
            let unwrapped = run(&words).exits(0).stdout;
            let wrapped = on_screen(&words);
            for line in wrapped.lines() {
                assert!(line.chars().count() <= 80, "{words}: {line}");
            }
            let mut shown = wrapped.split_whitespace();
            for word in unwrapped.split_whitespace() {
                assert_eq!(shown.next(), Some(word), "{words}");
            }
        }
    }
}
