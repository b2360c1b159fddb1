//! Which bytes are found in a line, above all when no CRC can prove them.

use super::runs;
use crate::diagnose::paste::typed_bytes;

const GOOD: &str = "01 03 00 26 00 03 E4 00";
const BAD_CRC: &str = "01 03 00 26 00 03 E4 01";

#[test]
fn plain_hex_is_read_in_every_notation() {
    for text in [
        "010300260003e400",
        "0103 0026 0003 E400",
        "01 03 0026 0003 E400  # a read",
        "0x01,0x03,0x00,0x26,0x0,0X3,0XE4,0x00,",
        "01H 03H 00H 26H 00H 03H E4H 00H",
        "01:03:00:26:00:03:e4:00",
        "01.03.00.26.00.03.E4.00 (8)",
        "01|03|00|26|00|03|E4|00",
        "$01$03$00$26$00$03$E4$00",
        "Got 01 03 00 26 00 03 E4 00 a moment ago",
        "Tx: 01-03-00-26-00-03-E4-00",
        "\\x01\\x03\\x00\\x26\\x00\\x03\\xe4\\x00",
        "\"\\x01\\x03\\x00\\x26\\x00\\x03\\xe4\\x00\"",
        "b'010300260003e400'",
        "{0x01, 0x03, 0x00, 0x26, 0x00, 0x03, (byte)0xE4, 0x00}",
        "01，03，00，26，00，03，E4，00",
        "0000   01 03 00 26 00 03 e4 00",
    ] {
        assert_eq!(runs(text).unwrap(), [GOOD], "{text}");
    }
}

#[test]
fn what_wraps_a_frame_gives_no_bytes_whether_or_not_the_frame_is_damaged() {
    for wrapping in [
        "[14:25:31] {}",
        "14:25:31 {}",
        "[14:25] {}",
        "14:25:31.402 {}",
        "14:25:31,402 {}",
        "14:25:31:402 {}",
        "2:25:31 PM {}",
        "{} 14:25:31",
        "2026-05-04 14:25:31 {}",
        "2026-05-04T14:25:31.402Z {}",
        "2026-05-04T14:25:31-05:00 {}",
        "04.05.2026 14:25:31 {}",
        "05-04 14:25:31.402 D serial: {}",
        "Dec 20 14:25:31 {}",
        "[  12.345678] {}",
        "1777904731.402 {}",
        "Tx:000120-{}",
        "000120-Tx:{}",
        "[0012] {}",
        "Frame #3: {}",
        "slave 12: {}",
        "COM3 >> {}",
        "10.11.12.13:50 -> {}",
        "TX (8 bytes) {}",
        "{} (8 bytes)",
        "{} 12 ms",
        "<Buffer {}>",
        "[14:25:31.402]发→◇{} □",
        "\u{1b}[32m{}\u{1b}[0m",
        "| 14:25:31 | TX | {} |",
        "00000000: {}  ...&....",
        "000000.002 TX   0000  {}   ...&....",
    ] {
        for frame in [GOOD, BAD_CRC] {
            let text = wrapping.replace("{}", frame);
            assert_eq!(runs(&text).unwrap(), [frame], "{text}");
        }
    }
}

#[test]
fn a_counter_is_known_by_the_valid_frames_after_it() {
    for (first, second) in [
        ("11: ", "12: "),
        ("1777904731 ", "1777904732 "),
        ("8 ", "9 "),
        ("14:25 ", "14:26 "),
        ("20260504 142531 ", "20260504 142532 "),
    ] {
        let text = format!("{first}{GOOD}\n{second}{BAD_CRC}");
        assert_eq!(runs(&text).unwrap(), [GOOD, BAD_CRC], "{text}");
    }
}

#[test]
fn a_line_may_hold_two_frames_or_quote_an_earlier_one() {
    assert_eq!(
        runs("0111C02C -> 0191018C50").unwrap(),
        ["01 11 C0 2C 01 91 01 8C 50"]
    );
    assert_eq!(runs(format!("TX {GOOD} RX {GOOD}")).unwrap(), [GOOD, GOOD]);
    let pieces = "recv: 0x1 old_data: addr=None\nrecv: 0x11 0xc0 old_data: 0x1 addr=None\n\
                  recv: 0x2c old_data: 0x1 0x11 0xc0 addr=None";
    assert_eq!(runs(pieces).unwrap(), ["01", "11 C0", "2C"]);
}

#[test]
fn junk_on_the_line_is_kept() {
    for (text, bytes) in [
        (format!("RX: 00 {GOOD}"), format!("00 {GOOD}")),
        (format!("[14:25:31] {GOOD} 00"), format!("{GOOD} 00")),
        ("00 010300260003E400".to_owned(), format!("00 {GOOD}")),
        (
            format!("010300260003 {GOOD}"),
            format!("01 03 00 26 00 03 {GOOD}"),
        ),
        ("0 31 11 D4 2C".to_owned(), "00 31 11 D4 2C".to_owned()),
        ("RX:FF".to_owned(), "FF".to_owned()),
        ("31 32 12".to_owned(), "31 32 12".to_owned()),
    ] {
        assert_eq!(runs(&text).unwrap(), [bytes], "{text}");
    }
}

#[test]
fn a_literal_and_a_column_may_hold_any_character() {
    let bytes = "01 03 06 23 27 62 22 0A 5C";
    for text in [
        r#"b'\x01\x03\x06#\'b"\n\\'"#,
        r#"00000000: 0103 0623 2762 220a 5c                   ...#'b".\"#,
    ] {
        assert_eq!(runs(text).unwrap(), [bytes], "{text}");
    }
    assert_eq!(
        runs("00000000  01 03 02 41 42 43 44  |...ABCD|").unwrap(),
        ["01 03 02 41 42 43 44"]
    );
}

#[test]
fn rows_that_a_dump_left_out_are_put_back() {
    let row = "00 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00  |................|";
    let text = format!("00000000  {row}\n*\n00000030  07  |.|\n00000031\n");
    assert_eq!(runs(text).unwrap(), ["00 ".repeat(48) + "07"]);
}

#[test]
fn decimal_is_proved_by_a_crc_or_by_what_hex_cannot_be() {
    for (text, bytes) in [
        ("[1, 17, 192, 44]", "01 11 C0 2C"),
        ("Uint8Array(4) [ 1, 17, 192, 44 ]", "01 11 C0 2C"),
        ("[1 17 192 44]", "01 11 C0 2C"),
        ("[1, 17, -64, 45]", "01 11 C0 2D"),
        ("[2, 4, 0, 16, 0, 1, 48, 60]", "02 04 00 10 00 01 30 3C"),
        // With neither, it is hex.
        ("[2, 4, 0, 16, 0, 1, 48, 61]", "02 04 00 16 00 01 48 61"),
    ] {
        assert_eq!(runs(text).unwrap(), [bytes], "{text}");
    }
}

#[test]
fn the_numbers_in_a_sentence_are_no_bytes() {
    for sentence in [
        "Timeout after 10 ms, 12 bytes read",
        "Registers: [20, 20, 5, 100]",
        "Registers: 20 21 22 23",
        "thread 7f3a9c01 started at 0x00401000",
        "[17]: \t65535 (-1)",
        "2026-05-04 14:25:31",
    ] {
        assert_eq!(
            runs(format!("{GOOD}\n{sentence}")).unwrap(),
            [GOOD],
            "{sentence}"
        );
    }
}

#[test]
fn a_line_that_can_be_read_in_two_ways_is_refused() {
    for (line, cause) in [
        ("01 0G", "'0g' is not hex"),
        ("010", "odd number"),
        ("RX 01 03 00 26 00 O3 E4 00", "'o3' is not hex"),
        ("01 ZZ 00 26 00 03 E4 00", "'zz' is not hex"),
        (
            "01 03 00 26 00 03 E4 00 or 01 03 00 26 00 03 E4 01",
            "several runs",
        ),
        (
            "[14:25:31] 0012 01 03 00 26 00 03 E4 01",
            "whether 0012 belongs",
        ),
        (
            "Got 01 03 00 26 00 03 E4 01 a moment ago",
            "whether a belongs",
        ),
        ("[0, 7, 0, 0, 0, 6, 2, 4, 0, 16, 0, 1]", "decimal or in hex"),
        ("Response: [20, 20, 5, 100]", "decimal or in hex"),
        ("0000000 0301 2600 0300 00e4", "in which order"),
        ("0000000 001401 023000 001400 000344", "in which order"),
        ("00000000: 26000301 00e40300  ...&....", "in which order"),
        ("b'\\x01\\x03\\x00&", "no closing quote"),
    ] {
        let error = runs(format!("{GOOD}\n{line}")).unwrap_err();
        assert_eq!(error.line, Some(2), "{line}");
        assert!(error.cause.contains(cause), "{line}: {error}");
    }
}

#[test]
fn a_trace_may_have_any_output_between_its_frames() {
    for output in [
        "274",
        "hr 38  20  0x0014",
        "response = [20, 20, 5, 100]",
        "up 01 02 03 04",
    ] {
        let text = format!("09:30:15.120 TX {GOOD}  # read\n{output}");
        assert_eq!(runs(text).unwrap(), [GOOD], "{output}");
    }
    let text = format!("09:30:15.120 TX {GOOD}\n09:30:15.121 RX {GOOD}  # echo");
    assert_eq!(runs(text).unwrap(), [GOOD]);
}

#[test]
fn text_without_bytes_is_an_error() {
    assert!(
        runs("hello")
            .unwrap_err()
            .cause
            .contains("'hello' is not hex")
    );
    assert!(
        runs("# nothing\n\n")
            .unwrap_err()
            .cause
            .contains("no hex here")
    );
}

#[test]
fn bytes_to_send_are_taken_only_as_typed() {
    for text in [
        "03 00 10",
        "030010",
        "0x03,0x00,0x10",
        "03:00:10",
        "TX: 03 00 10 # read",
    ] {
        assert_eq!(typed_bytes("pdu", text).unwrap(), [3, 0, 0x10], "{text}");
    }
    for text in [
        "b'\\x06\\x00\\x10'",
        "[14:25:31] 06 00 10",
        "write 06 00 10",
        "06 0G",
        "",
    ] {
        assert!(typed_bytes("pdu", text).is_err(), "{text}");
    }
}
