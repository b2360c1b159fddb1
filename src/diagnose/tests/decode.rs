use proptest::prelude::*;

use crate::diagnose::decode::{Decoder, Explained, Role};
use crate::diagnose::hex;
use crate::input::words::join;
use crate::modbus::Slave;
use crate::testing::{model, seeded};

fn decode(id: Option<&str>, text: &str) -> Vec<Explained> {
    Decoder::new(id.map(model)).lines(&hex::parse("paste", text).unwrap())
}

#[test]
fn hex_is_read_as_people_paste_it() {
    for text in [
        "01 03 00 26 00 03 E4 00\n01 03 06 00 14 00 14 00 05 91 71",
        "010300260003e4000103060014001400059171",
        "0x01,0x03,0x00,0x26,0x0,0x3,0xE4,0x00, 0X01, 0X03, 0X06, 0X00, 0X14,\n0X00, 0X14, 0X00, 0X05, 0X91, 0X71",
        "Opening /dev/ttyUSB0 at 9600 bauds (N, 8, 1)\n[01][03][00][26][00][03][E4][00]\nWaiting for a confirmation...\n<01><03><06><00><14><00><14><00><05><91><71>\n[39]: \t20",
        "Using /dev/ttyUSB0\n09:30:15.120 TX 01 03 00 26 00 03 E4 00  # read\n09:30:15.121 RX 01 03 00 26 00 03 E4 00  # echo\n09:30:15.140 RX 01 03 06 00 14 00 14 00 05 91 71  # values",
        "Tx: 01-03-00-26-00-03-E4-00\nRx: \\x01\\x03\\x06\\x00\\x14\\x00\\x14\\x00\\x05\\x91\\x71",
    ] {
        let frames = decode(None, text);
        assert_eq!(
            frames
                .iter()
                .map(|frame| frame.meaning.as_str())
                .collect::<Vec<_>>(),
            ["slave 1: read hr 38-40", "slave 1: values of hr 38-40"],
            "{text}"
        );
        assert_eq!(frames[1].words, [20, 20, 5]);
    }
    assert_eq!(
        hex::parse("paste", "01 03\n01 0G").unwrap_err().line,
        Some(2)
    );
    assert!(
        hex::parse("paste", "010")
            .unwrap_err()
            .cause
            .contains("odd number")
    );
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
            "bad CRC: it is 3A 8C and should be 8C 3A. Its two bytes are swapped: the low byte goes first",
        ),
        (
            "01 05 00 00 FF 00",
            "incomplete frame: the CRC is missing, and would be 8C 3A",
        ),
    ] {
        let frames = decode(None, &format!("{text}\n{text}\n01 11 C0 2C"));
        assert_eq!(
            frames.iter().map(|frame| frame.role).collect::<Vec<_>>(),
            [Role::Invalid, Role::Invalid, Role::Request]
        );
        assert_eq!(
            (frames[1].meaning.as_str(), frames[1].right_crc),
            (meaning, Some([0x8C, 0x3A]))
        );
    }
}

#[test]
fn a_model_names_the_values_but_guesses_no_scale() {
    let shown = |frame: &Explained| {
        join(
            frame
                .readings
                .iter()
                .map(|reading| format!("{} {}", reading.point.name, reading.show())),
            ", ",
        )
    };
    let line =
        |pdu: &[u8]| crate::modbus::frame::hex(&crate::modbus::frame::build(Slave(1), pdu)) + "\n";
    let frames = decode(
        Some("gc4k"),
        &[
            line(&[4, 0, 0x13, 0, 1]),
            line(&[4, 2, 0x81, 0x41]),
            line(&[5, 0, 1, 0xFF, 0]),
        ]
        .concat(),
    );
    assert_eq!(
        [shown(&frames[1]), shown(&frames[2])],
        ["engine.coolant.temperature -32.1 °C", "key.auto on"]
    );

    let write = line(&[6, 0, 3, 0, 10]);
    assert_eq!(
        shown(&decode(Some("ats-245"), &write)[0]),
        "delay.to_mains unread"
    );
    let identity = line(
        &[
            &[0x11, 16, 0x5A, 0xFF, 0, 10, 0, 0x36],
            &b"K\0ATS-245\0"[..],
        ]
        .concat(),
    );
    assert_eq!(
        shown(&decode(None, &(identity + &write))[1]),
        "delay.to_mains 10 min"
    );
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn decoding_accounts_for_every_byte(lines in proptest::collection::vec(proptest::collection::vec(prop_oneof![0..18u8, any::<u8>()], 1..20), 1..6)) {
        let frames = Decoder::new(Some(model("gc4k"))).lines(&lines);
        prop_assert_eq!(frames.into_iter().flat_map(|frame| frame.bytes).collect::<Vec<_>>(), lines.concat());
    }

    #[test]
    fn no_paste_panics(text in "([0-9a-fA-FxXh \\[\\]<>,:#\\\\\n]|TX|\\PC){0,40}") {
        prop_assert!(hex::parse("paste", &text).unwrap_or_default().iter().all(|line| !line.is_empty()));
    }
}
