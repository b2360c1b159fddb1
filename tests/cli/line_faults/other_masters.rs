//! Another master on the line, another client of the serial server, or a second controller.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::thread;
use std::time::Duration;

use crate::support::{Bank, Slave, Table, bytes, framed, hex, kutai_identity, run};

/// A GC4K in OFF mode, with 27.4 V of battery. Its overvoltage shutdown is on, at 115 %.
fn gc4k() -> Bank {
    Bank::new(1)
        .with_identity(&kutai_identity("GC4K", 0x11, 2))
        .with(Table::Hr, 0, &[2, 0, 220, 220, 0x806E, 0x8073, 15])
        .with(Table::Ai, 0, &[0; 21])
        .with(Table::Ai, 16, &[274])
        .with(Table::Di, 0, &[0; 100])
}

/// A serial server that copies every reply to every client, for one connection. Another client's
/// request is always queued just ahead of `crossed`, so kmb hears `others_reply` first.
fn copying_server(bank: &Bank, crossed: &str, others_reply: &str) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("rtu+tcp://{}", listener.local_addr().unwrap());
    let bank = bank.clone();
    let crossed = framed(&bytes(crossed));
    let others_reply = framed(&bytes(others_reply));
    thread::spawn(move || -> std::io::Result<()> {
        let (mut client, _) = listener.accept()?;
        client.set_nodelay(true)?;
        let mut buffer = [0; 512];
        while let count @ 1.. = client.read(&mut buffer)? {
            let request = &buffer[..count];
            if request == crossed {
                client.write_all(&others_reply)?;
                thread::sleep(Duration::from_millis(15));
            }
            client.write_all(&bank.answer_frame(request))?;
        }
        Ok(())
    });
    url
}

#[test]
fn a_log_does_not_record_another_clients_reply() {
    let bank = gc4k();
    // An engine speed of 1800 rpm would pass for 180.0 V.
    let url = copying_server(&bank, "04 00 10 00 01", "04 02 07 08");
    let log = run(&format!(
        "log battery.voltage --model gc4k --count 1 --format jsonl --port {url}"
    ))
    .says("slave 1 sent a reply that kmb did not ask for");
    assert_eq!(log.json()["points"][0]["state"], "unread");
    assert!(bank.heard().contains(&"04 00 10 00 01".to_owned()));
}

#[test]
fn a_read_takes_back_the_values_before_the_reply_too_many() {
    let bank = gc4k();
    let url = copying_server(&bank, "04 00 10 00 01", "04 02 01 00");
    let read = run(&format!(
        "read battery.voltage mode --model gc4k --json --port {url}"
    ));
    let json = read.exits(4).says("replies can't be trusted").json();
    assert_eq!(json["points"][0]["state"], "unread");
    assert_eq!(json["points"][1]["state"], "unread");
    assert_eq!(bank.heard(), ["04 00 10 00 01", "03 00 00 00 01"]);
}

#[test]
fn another_clients_reply_is_not_taken_for_the_old_register() {
    let bank = gc4k();
    // With bit 15 clear, it would have kmb switch the shutdown off.
    let url = copying_server(&bank, "03 00 05 00 01", "03 02 00 6E");
    run(&format!(
        "write protect.overvoltage.shutdown.limit 112 --model gc4k --port {url}"
    ))
    .exits(6)
    .says("refused to write: slave 1 sent a reply that kmb did not ask for");
    assert!(bank.heard().contains(&"03 00 05 00 01".to_owned()));
    assert_eq!(bank.writes(), [""; 0]);
}

/// Every way to write, none of which may get a frame out.
const WRITES: [&str; 5] = [
    "set-mode auto --model gc4k",
    "set-mode auto --model gc4k --force",
    "write protect.overvoltage.delay 20 --model gc4k",
    "raw write do 1 on --baud 38400",
    "raw pdu 06 0006 0014",
];

#[test]
fn two_controllers_at_one_address_take_no_write() {
    for words in WRITES {
        let twins = "sim:gc4k@1+mode=off+slow=5ms,gc4k@1+mode=off+slow=40ms";
        let refused = run(&format!("{words} --port {twins} --trace"))
            .exits(6)
            .says("two controllers share the address");
        assert!(!refused.stderr.contains("slave 1: write"), "{refused:#?}");
    }
}

#[test]
fn another_masters_request_refuses_every_write_and_spoils_every_read() {
    let bank = gc4k();
    let answers = bank.clone();
    let slave = Slave::start(&[], move |request| {
        let others_request = framed(&bytes("04 00 00 00 15"));
        [answers.answer_frame(request), others_request].concat()
    });
    for words in WRITES {
        slave.run(words).exits(6).says("another master is talking");
    }
    for words in ["read battery.voltage", "raw read ai 16", "alarms"] {
        let read = slave.run(&format!("{words} --model gc4k")).exits(4);
        assert!(!read.stdout.contains("27"), "{read:#?}");
        read.says("another master is talking");
    }
    assert_eq!(slave.writes(), [""; 0]);
}

#[test]
fn one_stray_frame_from_another_address_is_told_and_spoils_no_value() {
    run("read battery.voltage --model gc4k --port sim:gc4k+foreign-frame")
        .exits(0)
        .prints("27.4 V")
        .says("slave 2 sent a reply that kmb did not ask for");
}

#[test]
fn no_fence_asks_for_an_unlisted_address() {
    let mut is_first = true;
    let slave = Slave::start(&[], move |request| {
        if std::mem::take(&mut is_first) {
            return Vec::new();
        }
        match hex(&request[1..6]).as_str() {
            "04 00 10 00 01" => framed(&bytes("04 02 01 12")),
            "04 00 35 00 01" => framed(&bytes("04 02 07 08")),
            _ => Vec::new(),
        }
    });
    slave
        .run("read battery.voltage engine.speed --model gc4k")
        .exits(0)
        .prints("27.4 V")
        .prints("1800 rpm");
    let battery = "04 00 10 00 01";
    let speed = "04 00 35 00 01";
    assert_eq!(slave.heard(), [battery, battery, speed, speed]);
}

#[test]
fn an_echo_that_comes_after_the_timeout_is_no_acknowledgement() {
    // The trial read's echo is held back until the write has been sent.
    let mut held = Vec::new();
    let slave = Slave::start(&[], move |request| {
        held.extend(request);
        match request[1] {
            0x05 => std::mem::take(&mut held),
            _ => Vec::new(),
        }
    });
    slave
        .run("raw write do 1 on --baud 9600 --timeout 200ms")
        .exits(7);
    assert_eq!(slave.heard(), ["03 00 00 00 04", "05 00 01 FF 00"]);
}
