//! `get`, `check`, `wait` and `alarms --level`.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use nix::sys::signal::Signal;

use crate::support::gc4k::{self, BATTERY_LOW_WARNING, FUEL_LEVEL, GEN_FREQUENCY};
use crate::support::gc4k::{BATTERY_VOLTAGE, MODE, OVERSPEED_SHUTDOWN};
use crate::support::{Background, Slave, Table, eventually, finish, framed, kmb, run};

const NOBODY: &str = "--port sim:gc4k@9 --timeout 30ms --retries 0";

#[test]
fn get_prints_bare_values_for_one_request() {
    let slave = gc4k::at_rest().on_pty();
    let ran = slave.run("get fuel.level battery.voltage fuel.level --model gc4k");
    assert_eq!(ran.exits(0).stdout, "80.5\n24.6\n80.5\n");
    assert_eq!(slave.heard(), ["04 00 10 00 02"]);
    let ran = slave.run("get mode running ready severity").exits(0);
    assert_eq!(ran.stdout, "auto\nfalse\ntrue\nnone\n");
}

#[test]
fn get_prints_a_code_with_no_name_as_its_number() {
    let slave = gc4k::at_rest().with(Table::Hr, MODE, &[9]).on_pty();
    assert_eq!(slave.run("get mode").exits(0).stdout, "9\n");
}

#[test]
fn get_prints_nothing_unless_all_have_a_value() {
    let bank = gc4k::at_rest();
    let slave = bank.on_pty();
    for (word, state) in [(0xFFFF, "absent"), (0xAAAA, "fault")] {
        bank.set(Table::Ai, FUEL_LEVEL, &[word]);
        let ran = slave.run("get battery.voltage fuel.level");
        assert_eq!(ran.exits(1).says(state).stdout, "");
        let json = slave.run("get fuel.level --json").exits(1).json();
        assert_eq!(json["points"][0]["state"], state);
    }
    let ran = run("get mode fuel.level --port sim:gc4k+missing=ai17");
    assert_eq!(ran.exits(5).stdout, "");
    assert_eq!(
        run(&format!("get mode -m gc4k {NOBODY}")).exits(4).stdout,
        ""
    );
}

#[test]
fn a_bad_condition_is_refused_before_the_port_is_opened() {
    for (words, advice) in [
        ("get batery.voltage -m gc4k", "battery.voltage"),
        ("check battery.voltage -m gc4k", "quot"),
        ("check battery.voltage>24A -m gc4k", "in V"),
        ("wait mode=fast -m gc4k", "auto, off, manual"),
        ("wait not running", "\"not running\""),
        ("wait running --for 2min", "longer than --for"),
        ("check --warn ready", "--nagios"),
        ("alarms --level loud", "trip_stop"),
    ] {
        run(&format!("{words} --port no-such-port"))
            .exits(2)
            .says(advice);
    }
    run("wait runing --port sim").exits(2).says("running?");
}

#[test]
fn check_shows_each_condition_with_the_value_found() {
    let bank = gc4k::at_rest();
    let slave = bank.on_pty();
    slave.run("check").exits(0).prints("ready is true");
    let ran = slave.run("check battery.voltage>=24.6 fuel.level>80.55% --json");
    let json = ran.exits(1).json();
    assert_eq!(json["holds"], false);
    assert_eq!(json["conditions"][0]["holds"], true);
    assert_eq!(json["conditions"][1]["holds"], false);
    assert_eq!(json["conditions"][1]["value"].to_string(), "80.5");

    bank.set(Table::Hr, MODE, &[2]);
    slave.run("check").exits(1).prints("false, as mode is off");
    bank.set(Table::Di, OVERSPEED_SHUTDOWN, &[1]);
    slave.run("check").prints("as shutdown.overspeed is true");

    bank.set(Table::Ai, FUEL_LEVEL, &[0xFFFF]);
    for condition in ["fuel.level<20", "not fuel.level<20"] {
        let ran = finish(kmb("check --port").args([&slave.path, condition]));
        ran.exits(1).prints("fuel.level is absent");
    }
    run("check mode=test fuel.level>5 --port sim:amf-10").exits(2);
    run("check mode=off fuel.level>5 --port sim:gc4k+missing=ai17")
        .exits(5)
        .prints("fuel.level is unread");
}

#[test]
fn no_verdict_is_given_on_another_model() {
    for command in ["check", "wait"] {
        let ran = run(&format!(
            "{command} mode=auto -m gc4k -p sim:gcu-5k+mode=auto"
        ));
        assert_eq!(ran.exits(6).says("GCU-5K").stdout, "");
    }
}

#[test]
fn the_plugin_gives_one_line_with_performance_data() {
    let bank = gc4k::at_rest();
    let slave = bank.on_pty();
    let usual = || slave.run("check --nagios");
    assert_eq!(
        usual().exits(0).stdout,
        "KMB OK - ready is true, severity is none | ready=1 severity=0\n"
    );
    bank.set(Table::Di, BATTERY_LOW_WARNING, &[1]);
    assert_eq!(
        usual().exits(1).stdout,
        "KMB WARNING - severity is warning (wanted severity=none), \
         Low battery voltage warning | ready=1 severity=1\n"
    );
    bank.set(Table::Di, OVERSPEED_SHUTDOWN, &[1]);
    usual().exits(2).prints("KMB CRITICAL - ready is false");

    let limits = "check --nagios battery.voltage>=22 battery.voltage<=30 fuel.level>10 \
                  --warn battery.voltage>=24.5";
    slave
        .run(limits)
        .exits(0)
        .prints("| battery.voltage=24.6;24.5:;22:30 fuel.level=80.5%;;10:\n");
    bank.set(Table::Ai, BATTERY_VOLTAGE, &[244]);
    slave.run(limits).exits(1);
    bank.set(Table::Ai, FUEL_LEVEL, &[0xFFFF]);
    slave.run(limits).exits(2).prints("fuel.level is absent");
}

#[test]
fn every_error_of_the_plugin_is_one_line_and_a_plugins_code() {
    for (words, code) in [
        (NOBODY, 2),
        (&format!("--model gc4k {NOBODY}"), 2),
        ("--port no-such-port", 3),
        ("--port sim:gc4k+exception=0x51", 3),
        ("fuel.level>5 --port sim:gc4k+missing=ai17", 3),
        ("--port sim:gcu-5k --model gc4k", 3),
        ("--port sim --model gc5k", 3),
        ("--port sim --no-such|option", 3),
        ("--port sim --warn", 3),
        ("--port sim --json", 3),
        ("--port sim --format influx", 3),
        ("--port sim --profile none", 3),
        ("--port sim fuel.level", 3),
    ] {
        let line = run(&format!("--nagios check {words}")).exits(code).stdout;
        let status = if code == 2 { "CRITICAL" } else { "UNKNOWN" };
        assert!(line.starts_with(&format!("KMB {status} - ")), "{line}");
        assert_eq!(line.lines().count(), 1, "{line}");
        assert!(!line.contains("|option"), "{line}");
    }
}

#[test]
fn wait_shares_the_port_and_ends_when_the_engine_runs() {
    let bank = gc4k::at_rest();
    let slave = bank.on_pty();
    let words = format!("wait running --interval 100ms --json --port {}", slave.path);
    let mut waiting = Background::start(&mut kmb(&words));
    eventually("a poll", || bank.heard().len() > 4);
    slave.run("get mode --wait 60s").exits(0);
    assert!(waiting.child.try_wait().unwrap().is_none());
    bank.set(Table::Ai, GEN_FREQUENCY, &[600]);
    assert_eq!(waiting.exit_code(), Some(0));
    let json: serde_json::Value = serde_json::from_str(&waiting.stdout()).unwrap();
    assert_eq!(json["holds"], true);
    assert!(json["seconds"].is_number(), "{json}");
}

#[test]
fn wait_tells_no_from_no_answer_and_from_a_signal() {
    run("wait mode=auto --within 100ms --interval 1h --port sim")
        .exits(1)
        .prints("mode is manual")
        .prints("Gave up");
    run(&format!("wait running --within 100ms {NOBODY}")).exits(4);
    run(&format!("wait running --within 100ms -m gc4k {NOBODY}")).exits(4);

    let bank = gc4k::at_rest();
    let slave = bank.on_pty();
    let mut waiting = Background::start(&mut kmb(&format!("wait running -p {}", slave.path)));
    eventually("a poll", || !bank.heard().is_empty());
    assert_eq!(waiting.stop(Signal::SIGINT), Some(130));
}

#[test]
fn a_poll_with_no_value_breaks_the_hold() {
    let bank = gc4k::at_rest();
    let reads = Arc::new(AtomicUsize::new(0));
    let counted = reads.clone();
    // Every second read of the battery is refused.
    let slave = Slave::start(&[], move |frame| {
        if frame[1] == 4 && frame[3] == 16 && counted.fetch_add(1, Ordering::Relaxed) % 2 == 1 {
            return framed(&[0x84, 4]);
        }
        bank.answer_frame(frame)
    });
    let words = "wait battery.voltage>24 --for 300ms --interval 20ms";
    slave.run(&format!("{words} --within 1s")).exits(1);
    assert!(reads.load(Ordering::Relaxed) > 0);
    let steady = gc4k::at_rest().on_pty();
    steady
        .run("wait ready --for 100ms --interval 1h --within 2h")
        .exits(0);
    let json = steady.run(&format!("{words} --json")).exits(0).json();
    assert!(json["seconds"].as_f64().unwrap() >= 0.3, "{json}");
}

#[test]
fn alarms_keeps_a_level_and_the_graver_ones() {
    let bank = gc4k::at_rest().with(Table::Di, BATTERY_LOW_WARNING, &[1]);
    let slave = bank.on_pty();
    slave.run("alarms --level warning").exits(1);
    slave
        .run("alarms --level trip")
        .exits(0)
        .prints("Not shown: 1 active alarm below trip.");
    bank.set(Table::Di, OVERSPEED_SHUTDOWN, &[1]);
    let json = slave.run("alarms --level trip --json").exits(1).json();
    assert_eq!(json["points"].as_array().unwrap().len(), 1);
    assert_eq!(json["points"][0]["name"], "shutdown.overspeed");
}

#[test]
fn a_wait_that_runs_out_says_why_the_set_is_not_ready() {
    for (table, address, word, why) in [
        (Table::Hr, MODE, 2, "as mode is off"),
        (
            Table::Di,
            OVERSPEED_SHUTDOWN,
            1,
            "as shutdown.overspeed is true",
        ),
    ] {
        let slave = gc4k::at_rest().with(table, address, &[word]).on_pty();
        slave.run("wait ready --within 0s").exits(1).prints(why);
    }
}
