//! Each kind of outcome has its exit code, and each failure its cause.

use crate::support::{Folder, Ran, finish, run};

fn on_simulator(words: &str) -> Ran {
    finish(Folder::new().kmb(words).env("KMB_PORT", "sim"))
}

/// The cause is checked too, since many mistakes share one code.
#[track_caller]
fn fails(words: &str, code: i32, cause: &str) {
    on_simulator(words).exits(code).says(cause);
    let json = on_simulator(&format!("{words} --json")).exits(code).json();
    assert_eq!(json["error"]["code"], code, "{words}");
    let message = json["error"]["message"].as_str().unwrap();
    assert!(message.contains(cause), "{words}: {message}");
}

#[test]
fn a_bad_argument_is_2() {
    fails("read nothing", 2, "nothing");
    fails("read --timeout 5", 2, "unit");
    fails("read --slave 1,2", 2, "one slave");
    fails("doctor --output x", 2, "--output");
    fails("read --port tcp://", 2, "HOST");
    fails("read --port rtu+tcp://", 2, "HOST:PORT");
    fails("write engine.crank_attempts", 2, "value");
    fails("write engine.crank_attempts 4 mode auto", 2, "together");
    fails("write battery.voltage 12", 2, "read-only");
    fails("write reset.factory on", 2, "kmb press");
    fails("press start off --model hgm9500", 2, "key");
    fails("clock", 2, "no clock");
    fails("backup x.toml --model hgm9500", 2, "no settings");
    on_simulator("read --format influx").exits(2).says("influx");
}

#[test]
fn silence_is_4_and_an_exception_is_5() {
    fails(
        "read --model gc4k --port sim:gc4k@2 --timeout 20ms",
        4,
        "no reply",
    );
    fails("read --port sim:gc4k+exception=0x54", 5, "0x54");
    fails("set-mode auto --port sim:gc4k+panel.remote=off", 5, "0x55");
}

#[test]
fn a_refusal_is_6() {
    fails("press reset.factory", 6, "--yes");
    fails("read --port sim:gc4k+product=X", 6, "--model");
    fails("status --model amf-10 --port sim:gc4k", 6, "GC4K");
    fails(
        "write delay.to_gen 20 --port sim:amf-10+mode=auto",
        6,
        "set-mode off",
    );
}

#[test]
fn a_write_in_doubt_is_7() {
    let words = "press start --model hgm9500 --port sim:hgm9500+lost-ack --timeout 500ms";
    fails(words, 7, "no reply");
}

#[test]
fn an_answer_is_0_for_yes_and_1_for_no() {
    for (words, code) in [
        ("alarms", 0),
        ("diff --port sim:gc4k+engine.flywheel_teeth=0", 0),
        ("alarms --port sim:gc4k+shutdown.overspeed", 1),
        ("diff --port sim:gc4k+hr6=20", 1),
        ("decode 01 11 C0 2D", 1),
    ] {
        on_simulator(words).exits(code);
    }
}

#[test]
fn every_exception_says_what_to_do() {
    for (model, code, advice) in [
        ("gc4k", "0x0A", "routing table"),
        ("gc4k", "0x0B", "nothing answered behind it"),
        ("gc4k", "0x51", "reseat the KCU module"),
        ("gc4k", "0x52", "Wait a few seconds"),
        ("gc4k", "0x53", "fewer points"),
        ("gc4k", "0x54", "the right one for this controller"),
        ("gc4k", "0x55", "selector switch to REMOTE"),
        ("gc4k", "0x56", "Owner SW"),
        ("amf-10", "0x55", "Enable remote mode switching"),
        ("amf-10", "0x56", "only in OFF mode"),
        ("gc4k", "0x57", "too many"),
    ] {
        run(&format!(
            "read mode --retries 0 --model {model} --port sim:+exception={code}"
        ))
        .exits(5)
        .says(code)
        .says(advice);
    }
}
