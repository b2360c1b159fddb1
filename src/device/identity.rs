//! A Kutai module's reply to function 17.

use crate::input::words::printable;
use crate::modbus::function::IDENTIFY;

/// The first data byte of every Kutai reply.
const MARKER: u8 = 0x5A;

#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
pub struct Identity {
    pub manufacturer: Option<String>,
    pub product: Option<String>,
    pub serial_number: Option<String>,
    pub firmware: Option<String>,
    pub module_serial_number: Option<String>,
    pub module_firmware: Option<String>,
    pub device_type: u16,
    pub device_number: u16,
    /// `None` for a run indicator that is neither 00 nor FF.
    pub running: Option<bool>,
}

impl Identity {
    pub fn parse(pdu: &[u8]) -> Option<Self> {
        let [
            IDENTIFY,
            _,
            MARKER,
            indicator,
            type_high,
            type_low,
            number_high,
            number_low,
            strings @ ..,
        ] = pdu
        else {
            return None;
        };
        // A name without its end could be the start of another: GC4K-E is not GC4K.
        if strings.iter().filter(|&&byte| byte == 0).count() < 2 {
            return None;
        }
        let mut strings = strings.split(|&byte| byte == 0).map(known_text);
        let mut next = || strings.next().flatten();
        Some(Self {
            manufacturer: next(),
            product: next(),
            serial_number: next(),
            firmware: next(),
            module_serial_number: next(),
            module_firmware: next(),
            device_type: u16::from_be_bytes([*type_high, *type_low]),
            device_number: u16::from_be_bytes([*number_high, *number_low]),
            running: match indicator {
                0x00 => Some(false),
                0xFF => Some(true),
                _ => None,
            },
        })
    }

    /// Whether a reply begins like Kutai's, but ends before the product name does.
    pub fn is_cut_short(pdu: &[u8]) -> bool {
        pdu.get(2).is_none_or(|&first| first == MARKER) && Self::parse(pdu).is_none()
    }

    /// The reply that [`Self::parse`] reads, for the simulator.
    pub fn to_pdu(&self) -> Vec<u8> {
        let mut data = vec![
            MARKER,
            if self.running == Some(false) {
                0x00
            } else {
                0xFF
            },
        ];
        data.extend(
            [self.device_type, self.device_number]
                .into_iter()
                .flat_map(u16::to_be_bytes),
        );
        for text in [
            &self.manufacturer,
            &self.product,
            &self.serial_number,
            &self.firmware,
            &self.module_serial_number,
            &self.module_firmware,
        ] {
            data.extend(
                text.as_deref()
                    .unwrap_or("*****")
                    .bytes()
                    .take(32)
                    .chain([0]),
            );
        }
        [vec![IDENTIFY, data.len() as u8], data].concat()
    }
}

/// Asterisks and `xx.xx` stand for "no information".
fn known_text(bytes: &[u8]) -> Option<String> {
    let text = printable(String::from_utf8_lossy(bytes).trim());
    (!text.chars().all(|c| c == '*') && !text.eq_ignore_ascii_case("xx.xx")).then_some(text)
}
