//! `decode` on pastes and long captures.

use std::fs::File;
use std::io::Write;
use std::process::Stdio;

use crate::support::{Background, Folder, Ran, finish, kmb, run};

const BATTERY: &str = "02 04 00 10 00 01 30 3C\n02 04 02 01 12 7C AD\n";

fn decode(options: &str, text: &str) -> Ran {
    let folder = Folder::new();
    folder.write("paste.txt", text);
    let paste = File::open(folder.path("paste.txt")).unwrap();
    finish(kmb(&format!("decode {options}")).stdin(paste))
}

#[test]
fn modbus_tcp_has_a_transaction_and_no_crc() {
    let text = "00 07 00 00 00 06 02 04 00 10 00 01\n00 07 00 00 00 05 02 04 02 01 12";
    let shown = decode("--model gc4k", text)
        .exits(0)
        .prints("battery.voltage  27.4 V");
    assert!(!shown.prints("(TCP, transaction 7)").stdout.contains("CRC"));

    let reply = &decode("--model gc4k --json", text).exits(0).json()["frames"][1];
    assert_eq!(reply["transaction"], 7);
    assert_eq!(reply["slave"], 2);
    assert_eq!(reply["function"], 4);
    assert_eq!(reply["points"][0]["value"], 27.4);
}

#[test]
fn an_ambiguous_line_is_quoted_and_the_json_stays_whole() {
    let list = "[0, 7, 0, 0, 0, 6, 2, 4, 0, 16, 0, 1]";
    let refused = decode("--json", &format!("{BATTERY}{list}")).exits(2);
    let json = refused.says("line 3").says(list).says("--decimal").json();
    assert_eq!(json["frames"].as_array().unwrap().len(), 2);
    assert_eq!(json["error"]["code"], 2);

    decode("--decimal", list)
        .exits(0)
        .prints("slave 2: read ai 16");
}

#[test]
fn skipped_lines_are_counted() {
    decode("", &format!("Connecting...\n{BATTERY}Done\n"))
        .exits(0)
        .says("Skipped 2 lines");
}

#[test]
fn a_capture_may_be_larger_than_other_files() {
    let exchange = format!("# {}\n{BATTERY}", "-".repeat(1000));
    let json = decode("--json", &exchange.repeat(1100)).exits(0).json();
    assert_eq!(json["frames"].as_array().unwrap().len(), 2200);
    assert_eq!(json["frames"][2199]["values"][0], 274);
}

#[test]
fn a_frame_is_shown_while_its_stream_is_still_open() {
    let mut decoder = Background::start(kmb("decode").stdin(Stdio::piped()));
    let stdin = decoder.child.stdin.as_mut().unwrap();
    stdin.write_all(BATTERY.as_bytes()).unwrap();
    assert_eq!(decoder.first_line(), "request  slave 2: read ai 16");
}

#[test]
fn raw_pdu_sends_no_part_of_a_string_or_a_time_stamp() {
    for pdu in ["b'\\x06\\x00\\x10\\x00\\x01'", "[14:25:31] 06 00 10 00 01"] {
        let ran = run(&format!("raw pdu --port sim --trace {pdu}")).exits(2);
        assert!(!ran.stderr.contains(" TX "), "{ran:#?}");
    }
}
