//! A faulty line never yields a wrong value.

mod gateway_writers;
mod other_masters;
#[cfg(target_os = "linux")]
mod other_programs;

use crate::support::{Ran, Slave, framed, run, simulate};

#[test]
fn an_adapter_that_only_echoes_confirms_nothing() {
    let slave = Slave::start(&[], <[u8]>::to_vec);
    slave
        .run("raw write do 1 on --baud 9600 --timeout 200ms")
        .exits(7)
        .says("only the adapter's echo");
    slave
        .run("ping --model gc4k --count 1 --timeout 200ms")
        .exits(4);
    slave
        .run("set-mode auto --model gc4k --timeout 200ms")
        .exits(4);
    assert_eq!(slave.writes(), ["05 00 01 FF 00"]);
}

#[test]
fn bytes_from_before_the_port_was_opened_are_no_reply() {
    let slave = Slave::start(&framed(&[4, 2, 0, 1]), |_| framed(&[4, 2, 0, 0x78]));
    slave
        .run("read battery.voltage --model gc4k")
        .exits(0)
        .prints("12.0 V");
}

#[test]
fn a_reply_that_outlives_its_process_does_not_answer_the_next() {
    let (_simulator, path) = simulate("--fault slow=700ms");
    run(&format!(
        "read gen.frequency --model gc4k --port {path} --timeout 50ms --retries 0"
    ))
    .exits(4);
    run(&format!(
        "read battery.voltage --model gc4k --port {path} --timeout 5s"
    ))
    .exits(0)
    .prints("27.4 V");
}

#[test]
fn a_read_that_partly_fails_prints_the_rest() {
    let slave = Slave::with_table(&[
        ("04 00 10 00 01", "04 02 00 78"),
        ("03 00 00 00 01", "83 51"),
    ]);
    let json = slave
        .run("read battery.voltage mode --model gc4k --json")
        .exits(5)
        .says("reseat the KCU module")
        .json();
    assert_eq!(json["points"][0]["value"].to_string(), "12.0");
    assert_eq!(json["points"][1]["state"], "unread");
    assert_eq!(json["error"]["code"], 5);
    slave
        .run("alarms --model gc4k")
        .exits(5)
        .prints("Alarms are unread");
}

/// The `value` column of a read that succeeded.
fn values(read: Ran) -> Vec<String> {
    let mut values = Vec::new();
    for line in read.exits(0).stdout.lines() {
        values.push(line.split(',').nth(2).unwrap().to_owned());
    }
    values
}

#[test]
fn every_line_fault_on_a_real_port() {
    let expected = values(run("read ai --port sim --format csv"));
    assert_eq!(expected[..2], ["value", "220.6"]);
    let faults = [
        "echo",
        "leading-zero",
        "leading-ff",
        "trailing-zero",
        "pieces",
        "bad-crc",
        "no-reply",
        "half-reply",
        "foreign-frame",
        "short-reply",
        "late-reply",
        "min-gap=30ms",
    ];
    let check = |fault: &str| {
        let (_simulator, path) = simulate(&format!("--fault {fault}"));
        let read = run(&format!("read --model gc4k ai --format csv --port {path}"));
        assert_eq!(values(read), expected, "{fault}");
    };
    std::thread::scope(|scope| {
        for fault in faults {
            scope.spawn(|| check(fault));
        }
    });
}
