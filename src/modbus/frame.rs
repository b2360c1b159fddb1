//! RTU frames: address, PDU, CRC.
//!
//! A frame's end comes from its function code, never from the CRC alone: a frame whose CRC ends in
//! 00 also passes the check one byte short.

use super::function::EXCEPTION_FLAG;
use super::slave::Slave;
use super::table::Table;
use crate::input::words::join;

const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);

/// An address, a function code and the CRC.
pub const MIN_LEN: usize = 4;
/// Serial line specification, section 2.5.1.
pub const MAX_LEN: usize = 256;

/// The CRC in wire order, low byte first.
pub fn crc(body: &[u8]) -> [u8; 2] {
    CRC.checksum(body).to_le_bytes()
}

pub fn build(slave: Slave, pdu: &[u8]) -> Vec<u8> {
    let mut frame = [&[slave.0], pdu].concat();
    frame.extend(crc(&frame));
    frame
}

pub fn is_intact(frame: &[u8]) -> bool {
    if frame.len() < MIN_LEN {
        return false;
    }
    let (body, sent_crc) = frame.split_at(frame.len() - 2);
    crc(body) == sent_crc
}

/// What stands between the address and the CRC.
pub fn pdu(frame: &[u8]) -> &[u8] {
    frame
        .get(1..frame.len().saturating_sub(2))
        .unwrap_or_default()
}

pub fn hex(bytes: &[u8]) -> String {
    join(bytes.iter().map(|byte| format!("{byte:02X}")), " ")
}

/// Whether a frame that is incomplete may still be completed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Arriving,
    Paused,
}

/// What the first bytes of a frame say about its length.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Length {
    Known(usize),
    /// The header is not all there yet.
    Incomplete,
    /// No length rule fits: another function, or junk.
    Unknown,
}

/// A frame with a byte count at `index`, followed by that many bytes and the CRC.
fn counted(bytes: &[u8], index: usize) -> Length {
    let Some(&count) = bytes.get(index) else {
        return Length::Incomplete;
    };
    let length = index + 3 + usize::from(count);
    if length > MAX_LEN {
        return Length::Unknown;
    }
    Length::Known(length)
}

pub fn request_length(bytes: &[u8]) -> Length {
    match bytes.get(1) {
        None => Length::Incomplete,
        Some(1..=6 | 8) => Length::Known(8),
        Some(7 | 11 | 12 | 17) => Length::Known(4),
        Some(15 | 16) => counted(bytes, 6),
        Some(20 | 21) => counted(bytes, 2),
        Some(22) => Length::Known(10),
        Some(23) => counted(bytes, 10),
        Some(_) => Length::Unknown,
    }
}

pub fn reply_length(bytes: &[u8]) -> Length {
    match bytes {
        [0, ..] => Length::Unknown,
        [] | [_] => Length::Incomplete,
        [_, 1..=4 | 12 | 17 | 20 | 21 | 23, ..] => counted(bytes, 2),
        [_, 5 | 6 | 8 | 11 | 15 | 16, ..] => Length::Known(8),
        [_, 7, ..] => Length::Known(5),
        [_, 22, ..] => Length::Known(10),
        [_, function, ..] if *function > EXCEPTION_FLAG => Length::Known(5),
        _ => Length::Unknown,
    }
}

/// Registers as a frame carries them, high byte first.
pub fn pack_words(words: &[u16]) -> Vec<u8> {
    let mut data = Vec::new();
    for word in words {
        data.extend(word.to_be_bytes());
    }
    data
}

/// Bits as a frame carries them, eight to a byte and lowest first.
fn pack_bits(bits: &[u16]) -> Vec<u8> {
    let mut data = vec![0; bits.len().div_ceil(8)];
    for (index, &bit) in bits.iter().enumerate() {
        if bit != 0 {
            data[index / 8] |= 1 << (index % 8);
        }
    }
    data
}

pub fn unpack_words(data: &[u8]) -> Vec<u16> {
    let mut words = Vec::new();
    for pair in data.chunks_exact(2) {
        words.push(u16::from_be_bytes([pair[0], pair[1]]));
    }
    words
}

fn unpack_bits(data: &[u8]) -> Vec<u16> {
    let mut bits = Vec::new();
    for byte in data {
        for position in 0..8 {
            bits.push(u16::from(byte >> position & 1));
        }
    }
    bits
}

pub fn pack(words: &[u16], table: Table) -> Vec<u8> {
    if table.holds_bits() {
        pack_bits(words)
    } else {
        pack_words(words)
    }
}

pub fn unpack(data: &[u8], table: Table) -> Vec<u16> {
    if table.holds_bits() {
        unpack_bits(data)
    } else {
        unpack_words(data)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crcs_are_those_in_smartgens_manuals() {
        assert_eq!(
            hex(&build(Slave(1), &[3, 0, 0x26, 0, 3])),
            "01 03 00 26 00 03 E4 00"
        );
        assert_eq!(crc(&[1, 3, 6, 0, 0x14, 0, 0x14, 0, 5]), [0x91, 0x71]);
        assert_eq!(crc(&[1, 6, 0, 0xE3, 0, 2]), [0xF9, 0xFD]);
        // The manuals print coil 4's CRC beside coil 0.
        assert_eq!(crc(&[1, 5, 0, 4, 0xFF, 0]), [0xCD, 0xFB]);
        assert_eq!(crc(&[1, 5, 0, 0, 0xFF, 0]), [0x8C, 0x3A]);
    }

    #[test]
    fn the_length_rule_outranks_a_crc_that_passes_early() {
        let frame = [
            0x01, 0x10, 0x00, 0x10, 0x00, 0x01, 0x02, 0x00, 0x01, 0x65, 0x00,
        ];
        assert!(is_intact(&frame[..10]));
        assert_eq!(request_length(&frame), Length::Known(11));
    }

    #[test]
    fn bits_travel_lowest_first() {
        assert_eq!(
            pack(&[0, 0, 1, 0, 1, 0, 0, 0, 0, 0], Table::Do),
            [0x14, 0x00]
        );
        assert_eq!(unpack(&[0x14], Table::Do), [0, 0, 1, 0, 1, 0, 0, 0]);
    }
}
