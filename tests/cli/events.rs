//! `events`, and the command that it runs for each.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use nix::sys::signal::Signal;
use serde_json::Value;

use crate::support::gc4k::{self, BATTERY_LOW_WARNING, GEN_FREQUENCY, OVERSPEED_SHUTDOWN};
use crate::support::{Background, Folder, KMB, Slave, Table, eventually, finish, run};

/// A map with three events at the start: `severity`, and two alarms.
const TWO_ALARMS: &str = r#"format = 1
[model]
id = "panel"
name = "Panel"
[protocol]
functions = [2, 3]
[di]
"warning.a" = { at = 0, label = "$(touch spliced) `touch spliced`; \"x\" 'y'" }
"warning.b" = { at = 1, label = "B" }
"#;

#[test]
fn a_start_is_told_once_and_an_outage_clears_nothing() {
    let bank = gc4k::at_rest().with(Table::Di, BATTERY_LOW_WARNING, &[1]);
    let is_cut = Arc::new(AtomicBool::new(false));
    let (cut, answering) = (is_cut.clone(), bank.clone());
    let slave = Slave::start(&[], move |frame| {
        if cut.load(Ordering::Relaxed) {
            return Vec::new();
        }
        answering.answer_frame(frame)
    });
    let folder = Folder::new();
    let mut command = folder.kmb("events --json --interval 20ms --timeout 400ms --baud 38400");
    let hook =
        r#"echo "$KMB_EVENT_NAME:$KMB_EVENT_OLD:$KMB_EVENT_NEW:$KMB_EVENT_LEVEL" | tee -a seen"#;
    let mut events = Background::start(command.args(["--port", &slave.path, "--exec", hook]));
    let wait_for = |text: &str| eventually(text, || folder.read("seen").contains(text));
    wait_for("warning.battery_low");
    bank.set(Table::Ai, GEN_FREQUENCY, &[600]);
    wait_for("running:false:true");
    is_cut.store(true, Ordering::Relaxed);
    wait_for("link:up:down");
    bank.set(Table::Di, OVERSPEED_SHUTDOWN, &[1]);
    is_cut.store(false, Ordering::Relaxed);
    wait_for("shutdown.overspeed");
    assert_eq!(events.stop(Signal::SIGTERM), Some(0));

    let seen = folder.read("seen");
    let mut told: Vec<_> = seen.lines().collect();
    // The mains' position rests on flags that this bank leaves at 0.
    told.retain(|line| !line.starts_with("source:"));
    let expected = [
        "mode::auto:",
        "running::false:",
        "ready::true:",
        "severity::warning:",
        "warning.battery_low::true:warning",
        "running:false:true:",
        "link:up:down:",
        "link:down:up:",
        "ready:true:false:",
        "severity:warning:shutdown:",
        "shutdown.overspeed:false:true:shutdown",
    ];
    assert_eq!(told, expected);

    // The command's own output stays out of kmb's.
    let stdout = events.stdout();
    let parse = |line| serde_json::from_str::<Value>(line).unwrap();
    let objects: Vec<_> = stdout.lines().map(parse).collect();
    assert_eq!(objects.len(), seen.lines().count());
    let (_, last) = stdout.lines().last().unwrap().split_once(',').unwrap();
    assert_eq!(
        last,
        "\"slave\":1,\"model\":\"gc4k\",\"name\":\"shutdown.overspeed\",\
         \"label\":\"Overspeed shutdown\",\"old\":false,\"new\":true,\"level\":\"shutdown\"}"
    );
    assert!(objects[0]["old"].is_null());
}

fn panel_events(folder: &Folder, words: &str, hook: &str) -> std::process::Command {
    folder.write("panel.toml", TWO_ALARMS);
    let mut command = folder.kmb(&format!(
        "events --map panel.toml --port sim:+warning.a+warning.b {words}"
    ));
    command.args(["--exec", hook]);
    command
}

#[test]
fn a_label_stays_text_and_a_failure_is_reported() {
    let folder = Folder::new();
    let hook = r#"echo $KMB_EVENT_LABEL >> seen; [ "$KMB_EVENT_NAME" != warning.a ] || exit 3"#;
    finish(&mut panel_events(&folder, "--count 1", hook))
        .exits(0)
        .says("--exec: slave 1, warning.a: the command exited with 3");
    assert_eq!(
        folder.read("seen"),
        "Gravest alarm\n$(touch spliced) `touch spliced`; \"x\" 'y'\nB\n"
    );
    assert_eq!(folder.names(), ["panel.toml", "seen"]);
}

#[test]
fn a_slow_command_is_stopped_with_its_children() {
    let folder = Folder::new();
    // `finish` reads stderr to its end, which a child that lived on would keep open.
    let hook = r#"[ "$KMB_EVENT_NAME" != severity ] || { (sleep 50; touch survived) & wait; }"#;
    let mut command = panel_events(&folder, "--count 1 --exec-timeout 300ms", hook);
    finish(&mut command)
        .exits(0)
        .says("severity: the command was stopped after 300ms");
    assert_eq!(folder.names(), ["panel.toml"]);
}

#[test]
fn a_stuck_command_stalls_neither_the_polling_nor_a_signal() {
    let bank = gc4k::at_rest();
    let slave = bank.on_pty();
    let folder = Folder::new();
    let mut command = folder.kmb("events --interval 20ms --exec-timeout 1h --port");
    command.args([&slave.path, "--exec", "touch begun; exec sleep 100"]);
    let mut events = Background::start(&mut command);
    eventually("the command", || folder.path("begun").exists());
    let heard = bank.heard().len();
    eventually("more polls", || bank.heard().len() > heard + 10);
    assert_eq!(events.stop(Signal::SIGINT), Some(0));
    events.wait_to_say("mode: the command was stopped, since kmb is ending");
    events.wait_to_say("was not run for the last");
}

#[test]
fn the_command_can_run_kmb_on_the_same_port() {
    let slave = gc4k::at_rest().on_pty();
    let folder = Folder::new();
    let hook = format!(r#"[ "$KMB_EVENT_NAME" != mode ] || '{KMB}' get battery.voltage > volts"#);
    let mut command = folder.kmb("events --interval 100ms");
    command.env("KMB_PORT", &slave.path).args(["--exec", &hook]);
    let mut events = Background::start(&mut command);
    eventually("the value", || folder.read("volts") == "24.6\n");
    assert_eq!(events.stop(Signal::SIGTERM), Some(0));

    // Even with --keep-open, the port is free for those that still wait at the end.
    folder.write("volts", "");
    finish(command.args(["--count", "1", "--keep-open"])).exits(0);
    assert_eq!(folder.read("volts"), "24.6\n");
}

#[test]
fn a_slave_that_is_absent_or_another_model_has_only_its_link_down() {
    let ran = run("events --count 1 --port sim:gc4k@9 --timeout 30ms").exits(4);
    assert!(ran.stdout.ends_with("  slave 1  link lost (simulated)\n"));
    let ran = run("events --count 2 --interval 0s --model gc4k --port sim:gcu-5k").says("GCU-5K");
    assert_eq!(ran.prints("link lost").stdout.lines().count(), 1);
}
