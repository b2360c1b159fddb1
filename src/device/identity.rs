//! A Kutai module's reply to function 17.

use crate::input::words::printable;
use crate::modbus::function::IDENTIFY;

/// The first data byte of every Kutai reply.
const MARKER: u8 = 0x5A;
const RUN_INDICATOR_OFF: u8 = 0x00;
const RUN_INDICATOR_ON: u8 = 0xFF;
/// Where the texts begin in the PDU.
const FIRST_TEXT: usize = 8;
/// The manufacturer, the product and the two firmware versions, by their place among the texts.
const PUBLIC_TEXTS: [usize; 4] = [0, 1, 3, 5];
/// Six texts of this length still fit one frame.
const LONGEST_TEXT: usize = 32;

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
            running: match *indicator {
                RUN_INDICATOR_OFF => Some(false),
                RUN_INDICATOR_ON => Some(true),
                _ => None,
            },
        })
    }

    /// Whether a reply begins like Kutai's, but ends before the product name does.
    pub fn is_cut_short(pdu: &[u8]) -> bool {
        matches!(pdu.get(2), None | Some(&MARKER)) && Self::parse(pdu).is_none()
    }

    /// The same reply with asterisks for its serial numbers, and for any text after the known
    /// ones. `None` for a reply of another layout.
    pub fn without_serial_numbers(pdu: &[u8]) -> Option<Vec<u8>> {
        Self::parse(pdu)?;
        let (head, strings) = pdu.split_at(FIRST_TEXT);
        let mut texts = Vec::new();
        for (index, text) in strings.split(|&byte| byte == 0).enumerate() {
            if text.is_empty() || PUBLIC_TEXTS.contains(&index) {
                texts.push(text.to_vec());
            } else {
                texts.push(vec![b'*'; text.len()]);
            }
        }
        Some([head, &texts.join(&0)].concat())
    }

    /// The reply that [`Self::parse`] reads, for the simulator.
    pub fn to_pdu(&self) -> Vec<u8> {
        let indicator = match self.running {
            Some(false) => RUN_INDICATOR_OFF,
            _ => RUN_INDICATOR_ON,
        };
        let mut data = vec![MARKER, indicator];
        data.extend(self.device_type.to_be_bytes());
        data.extend(self.device_number.to_be_bytes());
        for text in [
            &self.manufacturer,
            &self.product,
            &self.serial_number,
            &self.firmware,
            &self.module_serial_number,
            &self.module_firmware,
        ] {
            let text = text.as_deref().unwrap_or("*****");
            data.extend(text.bytes().take(LONGEST_TEXT));
            data.push(0);
        }
        [vec![IDENTIFY, data.len() as u8], data].concat()
    }
}

/// Asterisks and `xx.xx` stand for "no information".
fn known_text(bytes: &[u8]) -> Option<String> {
    let text = printable(String::from_utf8_lossy(bytes).trim());
    if text.chars().all(|c| c == '*') || text.eq_ignore_ascii_case("xx.xx") {
        return None;
    }
    Some(text)
}
