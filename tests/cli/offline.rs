//! Arguments, exit codes and JSON, on the simulator in process.

use serde_json::json;

use crate::support::{finish, kmb, run};

#[test]
fn every_exit_code() {
    for (words, code) in [
        ("alarms", 0),
        ("diff", 0),
        ("alarms --port sim:gc4k+shutdown.overspeed", 1),
        ("diff --port sim:gc4k+hr6=20", 1),
        ("decode 01 11 C0 2D", 1),
        ("read nothing", 2),
        ("read --timeout 5", 2),
        ("read --slave 1,2", 2),
        ("read --format influx", 2),
        ("read --output x", 2),
        ("read --port tcp://", 2),
        ("read --port rtu+tcp://localhost", 2),
        ("write engine.crank_attempts", 2),
        ("write engine.crank_attempts 4 mode auto", 2),
        ("write battery.voltage 12", 2),
        ("write reset.factory on", 2),
        ("press start off --model hgm9500", 2),
        ("clock", 2),
        ("backup x.toml --model hgm9500", 2),
        ("read --model gc4k --port sim:gc4k@2 --timeout 20ms", 4),
        ("read --port sim:gc4k+exception=0x54", 5),
        ("set-mode auto --port sim:gc4k+panel.remote=off", 5),
        ("press reset.factory", 6),
        ("read --port sim:gc4k+product=X", 6),
        ("status --model amf-10 --port sim:gc4k", 6),
        ("write delay.to_gen 20 --port sim:amf-10+mode=auto", 6),
        (
            "press start --model hgm9500 --port sim:hgm9500+lost-ack --timeout 100ms",
            7,
        ),
    ] {
        finish(kmb(words).env("KMB_PORT", "sim")).exits(code);
        if code > 1 && !words.contains("--format") {
            let object = finish(kmb(words).arg("--json").env("KMB_PORT", "sim"))
                .exits(code)
                .json();
            assert!(
                object["error"]["code"] == code
                    && object["error"]["message"]
                        .as_str()
                        .is_some_and(|message| message.len() > 20),
                "{words}: {object}"
            );
        }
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

#[test]
fn a_negative_value_does_not_swallow_the_next_flag() {
    run("write protect.mains_overvoltage.reset -7V --dry-run --port sim:ats-plc")
        .exits(0)
        .prints("-5 V -> -7 V\nwould send 01 06 00 13 FF F9")
        .says("nothing was written");
}

#[test]
fn a_wrong_value_says_what_would_do() {
    let write = |value: &str| {
        finish(
            kmb("write protect.mains_overvoltage.limit --model ats-245 --port /no/such/port")
                .arg(value),
        )
        .exits(2)
    };
    write("255 V").says("The nearest are 250 V and 260 V");
    write("300").says("Allowed: 210 to 290 V");
    write("250A").says("wrong unit");
    write("1,500").says("ambiguous");
}

#[test]
fn force_overrides_only_the_identity_check() {
    run("set-mode auto --model gc4k-e --port sim:gc4k")
        .exits(6)
        .says("--force");
    run("set-mode auto --model gc4k-e --port sim:gc4k --force").exits(0);
    finish(kmb("set-mode auto --port sim --force").env("KMB_READ_ONLY", "1")).exits(6);
}

#[test]
fn points_and_models_describe_themselves() {
    let points = run("points --model GC4K protect.overvoltage.warning reset.factory --json")
        .exits(0)
        .json();
    let fields = |index: usize, keys: &[&str]| {
        json!(
            keys.iter()
                .map(|key| &points["points"][index][key])
                .collect::<Vec<_>>()
        )
    };
    assert_eq!(
        fields(
            0,
            &[
                "table", "address", "bit", "words", "unit", "access", "min", "max", "default"
            ]
        ),
        json!(["hr", 4, 0, 1, "%", "rw", 101, 120, 110])
    );
    assert_eq!(fields(1, &["bit", "default"]), json!([15, true]));
    assert_eq!(fields(2, &["address", "access"]), json!([70, "w"]));
    run("points --model hgm9500 load.energy.active --format csv")
        .prints(",hr,3,203,40204,,,2,u32,low_first,1,0,kWh,rw,");
    run("points --model gcu-100 电瓶")
        .exits(0)
        .prints("battery.voltage");
    run("points --model gc4k-e spn 110")
        .exits(0)
        .prints("ecu.coolant.temperature");
    assert_eq!(
        run("models --json").json()["models"]
            .as_array()
            .unwrap()
            .len(),
        21
    );
}

#[test]
fn doubt_and_simulation_are_marked() {
    let read = run("read load.energy.active --model hgm9500 --port sim --json")
        .says("Simulated")
        .json();
    assert!(read["simulated"] == true && read["points"][0]["unverified"].is_string());
    run("read load.energy.active --model hgm9500 --port sim")
        .prints("(simulated)")
        .prints("kWh ?")
        .prints("? Unverified");
}

#[test]
fn decode_reads_our_own_trace() {
    let trace = run("read battery.voltage --port sim:gc4k+echo --trace").stderr;
    finish(kmb("decode").arg(trace))
        .exits(0)
        .prints("identity: GC4K")
        .prints("battery.voltage  27.4 V");
}

#[test]
fn raw_values_have_a_type_and_a_word_order() {
    let value = |words: &str| {
        run(&format!(
            "raw read hr 2 --json --port sim:gc4k+hr2=0xC020+hr3=0 {words}"
        ))
        .exits(0)
        .json()["values"][0]["value"]
            .to_string()
    };
    let shown = [
        "",
        "-t i16",
        "-t hex",
        "-t bits",
        "-t f32",
        "-t i32",
        "-t u32 --word-order low-first",
    ]
    .map(value);
    assert_eq!(
        shown,
        [
            "49184",
            "-16352",
            "\"0xC020\"",
            "\"1100 0000 0010 0000\"",
            "-2.5",
            "-1071644672",
            "49184"
        ]
    );
    run("raw write hr 10 -2.5 --type f32 --dry-run")
        .exits(0)
        .prints("01 10 00 0A 00 02 04 C0 20 00 00");
    run("raw write do 0 1 0 1 --dry-run")
        .exits(0)
        .prints("01 0F 00 00 00 03 01 05");
    run("raw read hr 40001 --port sim")
        .exits(5)
        .says("add --reference");
}

#[test]
fn either_chinese_word_for_a_battery_finds_it_on_each_make() {
    for model in ["gc4k", "amf-10", "hgm9500"] {
        for word in ["电池", "电瓶", "電瓶"] {
            run(&format!("points --model {model} {word}"))
                .exits(0)
                .prints("battery.voltage");
        }
    }
}
