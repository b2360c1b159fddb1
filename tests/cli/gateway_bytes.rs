//! Gateways that add bytes of their own, or get the Modbus TCP header wrong.

use std::time::Duration;

use crate::support::faulty_gateway::{Fault, FaultyGateway};
use crate::support::{Framing, framed, gc4k};

const FRAMINGS: [Framing; 2] = [Framing::Rtu, Framing::ModbusTcp];
const TEXT: &[u8] = b"www.usr.cn\r\n";
const MAC_ADDRESS: &[u8] = &[0xD8, 0xB0, 0x4C, 0x00, 0x01, 0x64];

fn everything_gets_through(faults: &[Fault]) {
    for framing in FRAMINGS {
        let bank = gc4k::with_mode_keys();
        let gateway = FaultyGateway::start(&bank, framing, faults);
        let read = gateway.run("get battery.voltage --retries 0").exits(0);
        assert_eq!(read.stdout + &read.stderr, "24.6\n");
        gateway.run("set-mode off").exits(0).prints("auto -> off");
        gateway.run("raw write hr 6 20").exits(0);
        assert_eq!(bank.writes(), ["05 00 02 FF 00", "06 00 06 00 14"]);
        let scan = gateway.run("scan 1-3 --json").exits(0);
        assert_eq!(scan.json()["devices"][0]["model"], "gc4k");
        assert_eq!(scan.stderr, "");
    }
}

#[test]
fn a_text_heartbeat_stops_nothing() {
    everything_gets_through(&[Fault::Heartbeat(TEXT)]);
}

#[test]
fn a_binary_heartbeat_stops_nothing() {
    everything_gets_through(&[Fault::Heartbeat(MAC_ADDRESS)]);
}

#[test]
fn a_registration_packet_stops_nothing() {
    everything_gets_through(&[Fault::Registration(MAC_ADDRESS)]);
}

#[test]
fn bytes_before_each_reply_stop_nothing() {
    everything_gets_through(&[Fault::BeforeEachReply(MAC_ADDRESS)]);
}

#[test]
fn text_after_each_reply_stops_nothing() {
    everything_gets_through(&[Fault::AfterEachReply(TEXT)]);
}

#[test]
fn binary_after_each_reply_stops_nothing() {
    everything_gets_through(&[Fault::AfterEachReply(MAC_ADDRESS)]);
}

#[test]
fn a_request_that_repeats_like_a_heartbeat_is_still_another_master() {
    let request = framed(&[3, 0, 0, 0, 2]).leak();
    let bank = gc4k::with_mode_keys();
    let gateway = FaultyGateway::start(&bank, Framing::Rtu, &[Fault::Heartbeat(request)]);
    gateway.run("set-mode off").exits(6).says("another master");
    assert!(bank.writes().is_empty());
}

#[test]
fn doctor_shows_and_names_a_gateways_own_bytes() {
    for framing in FRAMINGS {
        let faults = [Fault::Registration(MAC_ADDRESS), Fault::Heartbeat(TEXT)];
        let ran = FaultyGateway::start(&gc4k::at_rest(), framing, &faults)
            .run("doctor")
            .exits(0)
            .prints("registration packet")
            .prints("D8 B0 4C 00 01 64")
            .prints("heartbeat")
            .prints(r#""www.usr.cn\r\n""#)
            .prints("This works: kmb status");
        assert!(!ran.stdout.contains("termination"), "{ran:#?}");
    }
}

#[test]
fn a_heartbeat_cannot_drive_the_terminal() {
    let faults = [Fault::Heartbeat(b"\x1b[2Jhello")];
    let ran = FaultyGateway::start(&gc4k::at_rest(), Framing::Rtu, &faults)
        .run("doctor")
        .prints("1B 5B 32 4A");
    assert!(!ran.stdout.contains('\x1b'));
}

#[test]
fn a_wrong_header_field_is_named_and_gives_no_value() {
    for (index, by, words, bytes) in [
        (
            1,
            1,
            "transaction id is 2 and should be 1",
            "00 02 00 00 00 05 01",
        ),
        (
            1,
            -1,
            "transaction id is 0 and should be 1",
            "00 00 00 00 00 05 01",
        ),
        (
            3,
            1,
            "protocol id is 1 and should be 0",
            "00 01 00 01 00 05 01",
        ),
        (5, 6, "length is 11 and should be 5", "00 01 00 00 00 0B 01"),
        (5, -1, "length is 4 and should be 5", "00 01 00 00 00 04 01"),
        (
            6,
            -1,
            "unit id is 0 and should be 1",
            "00 01 00 00 00 05 00",
        ),
    ] {
        let faults = [Fault::HeaderByte(index, by)];
        let ran = FaultyGateway::start(&gc4k::at_rest(), Framing::ModbusTcp, &faults)
            .run("get battery.voltage --model gc4k --timeout 400ms --retries 1 --trace")
            .exits(4)
            .says(words)
            .says(&format!("RX {bytes} 04 02 00 F6"));
        assert_eq!(ran.stdout, "");
        assert!(!ran.stderr.contains("--timeout"), "{ran:#?}");
    }
}

/// Each reply arrives during the next try, and with ids that count up would carry that one's.
#[test]
fn a_late_reply_with_too_high_an_id_is_no_answer() {
    let faults = [
        Fault::HeaderByte(1, 1),
        Fault::SlowDevice(Duration::from_millis(300)),
    ];
    FaultyGateway::start(&gc4k::at_rest(), Framing::ModbusTcp, &faults)
        .run("get battery.voltage --model gc4k --timeout 200ms")
        .exits(4);
}

#[test]
fn doctor_names_a_wrong_header_field() {
    for (index, field) in [(1, "transaction id is"), (5, "length is")] {
        let faults = [Fault::HeaderByte(index, 6)];
        let ran = FaultyGateway::start(&gc4k::at_rest(), Framing::ModbusTcp, &faults)
            .run("doctor --timeout 300ms")
            .exits(1)
            .prints(field);
        assert!(!ran.stdout.contains("duplicate"), "{ran:#?}");
    }
}

#[test]
fn the_trace_shows_bytes_that_follow_the_last_reply() {
    for framing in FRAMINGS {
        FaultyGateway::start(
            &gc4k::at_rest(),
            framing,
            &[Fault::AfterEachReply(b"\x07\x99")],
        )
        .run("raw read ai 16 --trace")
        .exits(0)
        .says("RX 07 99");
    }
}

#[test]
fn a_slow_device_at_the_last_address_is_found() {
    for framing in FRAMINGS {
        let faults = [Fault::SlowDevice(Duration::from_millis(200))];
        FaultyGateway::start(&gc4k::at_rest(), framing, &faults)
            .run("scan 1")
            .exits(0)
            .prints("gc4k");
    }
}
