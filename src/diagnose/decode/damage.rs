//! Says what is wrong with bytes that hold no valid frame.

use super::explained::{Explained, Role};
use super::shape::{self, CRC_LEN, HEADER_LEN};
use crate::input::words::{counted, join};
use crate::modbus::frame;

pub fn explain_rtu(mut bytes: &[u8]) -> Vec<Explained> {
    let mut explained = Vec::new();
    while !bytes.is_empty() {
        let lengths = shape::rtu_lengths(bytes);
        // A swapped CRC still marks the end of a frame.
        let end = lengths
            .iter()
            .copied()
            .find(|&length| length <= bytes.len() && has_swapped_crc(&bytes[..length]));
        let (first, rest) = bytes.split_at(end.unwrap_or(bytes.len()));
        explained.push(explain_one_rtu(first, &lengths));
        bytes = rest;
    }
    explained
}

fn has_swapped_crc(bytes: &[u8]) -> bool {
    match bytes {
        [body @ .., first, second] => frame::crc(body) == [*second, *first],
        _ => false,
    }
}

/// `lengths` are those that its function code allows.
fn explain_one_rtu(bytes: &[u8], lengths: &[usize]) -> Explained {
    let length = bytes.len();
    if lengths.is_empty() && frame::is_intact(bytes) {
        let meaning = format!(
            "slave {}: function {:02}, which kmb does not decode; the CRC is right",
            bytes[0], bytes[1]
        );
        return Explained::new(bytes, Role::Request, meaning);
    }

    let mut invalid = Explained::new(bytes, Role::Invalid, String::new());
    let has_right_length = lengths.contains(&length);
    if !has_right_length && lengths.contains(&(length + CRC_LEN)) {
        let missing = frame::crc(bytes);
        invalid.right_crc = Some(missing);
        invalid.meaning = format!(
            "incomplete frame: the CRC is missing, and would be {}",
            frame::hex(&missing)
        );
    } else if !(frame::MIN_LEN..=frame::MAX_LEN).contains(&length) {
        invalid.meaning = format!("{}, which no frame has", counted(length, "stray byte"));
    } else if !has_right_length && !lengths.is_empty() {
        invalid.meaning = format!(
            "wrong length: {length} bytes, where its function code calls for {}",
            join(lengths, " or ")
        );
    } else {
        let (body, sent) = bytes.split_at(length - CRC_LEN);
        let right = frame::crc(body);
        invalid.right_crc = Some(right);
        invalid.meaning = format!(
            "bad CRC: it is {} and should be {}",
            frame::hex(sent),
            frame::hex(&right)
        );
        if has_swapped_crc(bytes) {
            invalid.meaning += ". Its two bytes are swapped: the low byte goes first";
        }
    }
    invalid
}

pub fn explain_tcp(bytes: &[u8]) -> Explained {
    let meaning = match *bytes {
        [_, _, 0, 0, high, low, ..] => {
            let declared = usize::from(u16::from_be_bytes([high, low]));
            let present = bytes.len() - HEADER_LEN;
            if declared == present {
                format!("wrong length: its function code does not allow a length of {declared}")
            } else {
                format!(
                    "wrong length: the Modbus TCP header announces {}, but {present} follow it",
                    counted(declared, "byte")
                )
            }
        }
        _ => format!(
            "{} with no Modbus TCP header",
            counted(bytes.len(), "stray byte")
        ),
    };
    Explained::new(bytes, Role::Invalid, meaning)
}
