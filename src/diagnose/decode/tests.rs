use proptest::prelude::*;

use super::{Capture, Explained, Role, Run, Side};
use crate::input::words::join;
use crate::modbus::{Slave, frame};
use crate::testing::{bytes, model, seeded};

const TCP_READ: &str = "00 07 00 00 00 06 02 04 00 10 00 01";
const TCP_REPLY: &str = "00 07 00 00 00 05 02 04 02 01 12";

fn explain(id: Option<&str>, runs: impl IntoIterator<Item = Run>) -> Vec<Explained> {
    let mut capture = Capture::new(id.map(model));
    let mut frames = Vec::new();
    for run in runs {
        frames.extend(capture.push(run));
    }
    frames.extend(capture.finish());
    frames
}

fn decode(id: Option<&str>, lines: &[&str]) -> Vec<Explained> {
    explain(id, lines.iter().map(|line| Run::new(bytes(line))))
}

fn roles(frames: &[Explained]) -> Vec<Role> {
    frames.iter().map(|frame| frame.role).collect()
}

fn shown(frame: &Explained) -> String {
    let readings = frame.readings.iter();
    join(
        readings.map(|reading| format!("{} {}", reading.point.name, reading.show())),
        ", ",
    )
}

/// A frame from slave 1, in hex.
fn line(pdu: &[u8]) -> String {
    frame::hex(&frame::build(Slave(1), pdu))
}

#[test]
fn a_bad_crc_is_corrected() {
    for (text, meaning) in [
        (
            "01 05 00 00 FF 00 CD FB",
            "bad CRC: it is CD FB and should be 8C 3A",
        ),
        (
            "01 05 00 00 FF 00 3A 8C",
            "bad CRC: it is 3A 8C and should be 8C 3A. Its two bytes are swapped: the low byte \
             goes first",
        ),
        (
            "01 05 00 00 FF 00",
            "incomplete frame: the CRC is missing, and would be 8C 3A",
        ),
    ] {
        let frames = decode(None, &[text, text, "01 11 C0 2C"]);
        assert_eq!(
            roles(&frames),
            [Role::Invalid, Role::Invalid, Role::Request]
        );
        assert_eq!(frames[1].meaning, meaning);
        assert_eq!(frames[1].right_crc, Some([0x8C, 0x3A]));
    }
}

#[test]
fn a_model_names_the_values() {
    let read = line(&[4, 0, 0x13, 0, 1]);
    let reply = line(&[4, 2, 0x81, 0x41]);
    let key = line(&[5, 0, 1, 0xFF, 0]);
    let frames = decode(Some("gc4k"), &[&read, &reply, &key]);
    assert_eq!(shown(&frames[1]), "engine.coolant.temperature -32.1 °C");
    assert_eq!(shown(&frames[2]), "key.auto on");
}

#[test]
fn a_scale_that_depends_on_the_device_number_is_not_guessed() {
    let write = line(&[6, 0, 3, 0, 10]);
    assert_eq!(
        shown(&decode(Some("ats-245"), &[&write])[0]),
        "delay.to_mains unread"
    );
    let identity = line(b"\x11\x10\x5A\xFF\x00\x0A\x00\x36K\0ATS-245\0");
    assert_eq!(
        shown(&decode(None, &[&identity, &write])[1]),
        "delay.to_mains 10 min"
    );
}

#[test]
fn a_write_that_is_sent_twice_is_not_acknowledged() {
    for write in [
        "01 05 00 00 FF 00 8C 3A",
        "00 01 00 00 00 06 01 05 00 00 FF 00",
    ] {
        let run = |side| Run {
            side: Some(side),
            ..Run::new(bytes(write))
        };
        let frames = explain(
            None,
            [run(Side::Sent), run(Side::Sent), run(Side::Received)],
        );
        assert_eq!(roles(&frames), [Role::Request, Role::Request, Role::Reply]);
        let overheard = explain(None, [run(Side::Received), run(Side::Received)]);
        assert_eq!(roles(&overheard), [Role::Request, Role::Reply]);
    }
}

#[test]
fn modbus_tcp_is_read_however_its_lines_break() {
    let both = bytes(&format!("{TCP_READ} {TCP_REPLY}"));
    let mut pastes = vec![decode(Some("gc4k"), &[TCP_READ, TCP_REPLY])];
    for width in [1, 5, 7, 16, 100] {
        let runs = both.chunks(width).map(|line| Run::new(line.to_vec()));
        pastes.push(explain(Some("gc4k"), runs));
    }
    for frames in pastes {
        assert_eq!(roles(&frames), [Role::Request, Role::Reply]);
        assert_eq!(shown(&frames[1]), "battery.voltage 27.4 V");
        assert_eq!(frames[1].transaction, Some(7));
        assert_eq!(frames[1].slave(), Some(2));
        assert_eq!(frames[1].function(), Some(4));
    }
}

#[test]
fn a_tcp_reply_belongs_to_the_request_with_its_id() {
    let other_read = "00 08 00 00 00 06 02 04 00 13 00 01";
    let frames = decode(Some("gc4k"), &[TCP_READ, other_read, TCP_REPLY]);
    assert_eq!(shown(&frames[2]), "battery.voltage 27.4 V");

    let same_id = "00 07 00 00 00 06 02 04 00 13 00 01";
    for lines in [
        &[other_read, TCP_REPLY][..],
        &[TCP_READ, same_id, TCP_REPLY],
    ] {
        let reply = decode(Some("gc4k"), lines).pop().unwrap();
        assert_eq!(shown(&reply), "");
        assert_eq!(reply.words, [274]);
    }
}

#[test]
fn a_tcp_frame_that_is_cut_short_takes_no_value_from_the_next() {
    let cut = "00 07 00 00 00 05 02 04 02 01";
    let joined = format!("{TCP_READ} {cut} {TCP_READ}");
    for lines in [&[TCP_READ, cut, TCP_READ][..], &[&joined]] {
        let frames = decode(Some("gc4k"), lines);
        assert_eq!(
            roles(&frames),
            [Role::Request, Role::Invalid, Role::Request]
        );
        assert!(
            frames[1]
                .meaning
                .contains("announces 5 bytes, but 4 follow")
        );
    }
}

#[test]
fn a_wrong_length_field_is_named() {
    let frames = decode(None, &["00 07 00 00 00 0B 02 04 02 01 12"]);
    assert_eq!(roles(&frames), [Role::Invalid]);
    assert!(
        frames[0]
            .meaning
            .contains("announces 11 bytes, but 5 follow")
    );
}

#[test]
fn rtu_frames_with_zeros_in_them_are_not_taken_for_tcp() {
    assert_eq!(
        decode(None, &["01 03 00 00 00 02 C4 0B"])[0].meaning,
        "slave 1: read hr 0-1"
    );
    for damaged in [
        "01 03 00 00 00 02 C5 0B",
        "01 10 00 00 00 02 04 03 01 00 02 00 00",
    ] {
        let frames = decode(None, &[damaged]);
        assert!(frames[0].meaning.starts_with("bad CRC"), "{damaged}");
    }
    let frames = decode(None, &["02 01 00 00 00 06", "02 01 01 05 91 CF"]);
    assert_eq!(roles(&frames), [Role::Invalid, Role::Reply]);
}

#[test]
fn a_gateways_log_may_show_both_framings() {
    let lines = [
        TCP_READ,
        "02 04 00 10 00 01 30 3C",
        "02 04 02 01 12 7C AD",
        TCP_REPLY,
    ];
    let frames = decode(Some("gc4k"), &lines);
    assert_eq!(
        roles(&frames),
        [Role::Request, Role::Request, Role::Reply, Role::Reply]
    );
    assert_eq!(shown(&frames[2]), "battery.voltage 27.4 V");
    assert_eq!(shown(&frames[3]), "battery.voltage 27.4 V");
}

fn any_line() -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![Just(0), 0..18u8, any::<u8>()];
    prop_oneof![
        4 => prop::collection::vec(byte, 1..20),
        1 => Just(bytes(TCP_READ)),
        1 => Just(bytes("01 11 C0 2C")),
    ]
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn every_byte_is_accounted_for(lines in prop::collection::vec(any_line(), 1..6)) {
        let frames = explain(Some("gc4k"), lines.iter().cloned().map(Run::new));
        let explained: Vec<u8> = frames.into_iter().flat_map(|frame| frame.bytes).collect();
        prop_assert_eq!(explained, lines.concat());
    }
}
