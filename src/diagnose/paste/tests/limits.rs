//! Long, endless and arbitrary input.

use std::io::{self, Read};

use proptest::prelude::*;

use super::runs;
use crate::diagnose::paste::Paste;
use crate::modbus::Slave;
use crate::modbus::frame::{self, hex};
use crate::testing::seeded;

#[test]
fn bytes_are_handed_out_before_the_input_ends() {
    let source = b"01 11 C0 2C\n".chain(io::repeat(b'\n'));
    let run = Paste::new("paste", source).next_run().unwrap().unwrap();
    assert_eq!(run.bytes, [0x01, 0x11, 0xC0, 0x2C]);

    let run = Paste::new("paste", io::repeat(b'1'))
        .next_run()
        .unwrap()
        .unwrap();
    assert!(run.is_continued);
    assert_eq!(run.bytes, [0x11; 4096]);
}

#[test]
fn endless_input_that_is_no_hex_is_refused() {
    for (byte, cause) in [(0, "not a text file"), (b'z', "is not hex")] {
        let error = Paste::new("paste", io::repeat(byte))
            .next_run()
            .unwrap_err();
        assert!(error.cause.contains(cause), "{error}");
    }
}

#[test]
fn lines_are_counted_whatever_ends_them() {
    for end in ["\n", "\r\n", "\r"] {
        let text = ["\u{feff}01 11 C0 2C", "", "01 0G"].join(end);
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.as_bytes(), &little, &big, &little[2..]] {
            assert_eq!(runs(bytes).unwrap_err().line, Some(3), "{bytes:?}");
        }
    }
}

fn as_characters(bytes: &[u8]) -> String {
    let shown = |&byte: &u8| match byte {
        b' '..=b'~' => char::from(byte),
        _ => '.',
    };
    bytes.iter().map(shown).collect()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_frame_comes_back_exactly(
        slave in 1..=247u8,
        data in prop::array::uniform4(any::<u8>()),
        damage in prop_oneof![Just(0), any::<u8>()],
    ) {
        let mut bytes = frame::build(Slave(slave), &[&[3, 4], &data[..]].concat());
        bytes[8] ^= damage;
        let text = hex(&bytes);
        for line in [
            text.clone(),
            text.replace(' ', ":"),
            format!("[14:25:31.402] {text}"),
            format!("Rx:000121-{text}"),
            format!("b'{}'", bytes.escape_ascii()),
            format!("00000000  {text}  |{}|", as_characters(&bytes)),
            format!("0000   {text}   {}", as_characters(&bytes)),
        ] {
            prop_assert_eq!(runs(&line).unwrap(), [text.as_str()], "{}", line);
        }
    }

    #[test]
    fn any_text_gives_bytes_or_an_error_that_is_safe_to_print(
        text in "([0-9a-fxXh \\[\\]<>,:.#*|'\"\\\\\n-]|0000|TX|b'|14:25:31|\\PC|\u{1b}){0,40}",
    ) {
        match runs(&text) {
            Ok(runs) => prop_assert!(!runs.is_empty() && !runs.contains(&String::new())),
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
        }
    }
}
