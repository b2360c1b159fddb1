//! The two things that kmb needs from a certificate that the user gave it: its dates and its key.
//!
//! rustls shows neither, and can't read a version 1 certificate as a server's at all. RFC 5280,
//! section 4.1, has the layout.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;

const VERSION_TAG: u8 = 0xA0;
const UTC_TIME_TAG: u8 = 0x17;

#[derive(Debug)]
pub struct Certificate {
    pub der: Vec<u8>,
    pub not_before: Timestamp,
    pub not_after: Timestamp,
    /// Its SubjectPublicKeyInfo, in DER.
    pub public_key: Vec<u8>,
}

impl Certificate {
    pub fn parse(der: &[u8]) -> Option<Self> {
        let mut outer = der;
        let mut certificate = next_element(&mut outer)?.content;
        let mut fields = next_element(&mut certificate)?.content;
        if fields.first() == Some(&VERSION_TAG) {
            next_element(&mut fields)?;
        }
        let _serial_number = next_element(&mut fields)?;
        let _signature_algorithm = next_element(&mut fields)?;
        let _issuer = next_element(&mut fields)?;
        let mut validity = next_element(&mut fields)?.content;
        let _subject = next_element(&mut fields)?;
        Some(Self {
            der: der.to_vec(),
            not_before: time(&next_element(&mut validity)?)?,
            not_after: time(&next_element(&mut validity)?)?,
            public_key: next_element(&mut fields)?.whole.to_vec(),
        })
    }
}

struct Element<'a> {
    tag: u8,
    content: &'a [u8],
    /// With its tag and length.
    whole: &'a [u8],
}

fn next_element<'a>(bytes: &mut &'a [u8]) -> Option<Element<'a>> {
    let (header, length) = match **bytes {
        [_, length @ 0..=0x7F, ..] => (2, usize::from(length)),
        [_, 0x81, length, ..] => (3, usize::from(length)),
        [_, 0x82, high, low, ..] => (4, usize::from(u16::from_be_bytes([high, low]))),
        _ => return None,
    };
    let (whole, rest) = bytes.split_at_checked(header + length)?;
    *bytes = rest;
    Some(Element {
        tag: whole[0],
        content: &whole[header..],
        whole,
    })
}

fn time(element: &Element) -> Option<Timestamp> {
    let digits = std::str::from_utf8(element.content).ok()?;
    // The short form has years from 1950 to 2049.
    let century = match element.tag {
        UTC_TIME_TAG if digits < "50" => "20",
        UTC_TIME_TAG => "19",
        _ => "",
    };
    let time = DateTime::strptime("%Y%m%d%H%M%SZ", format!("{century}{digits}")).ok()?;
    // The last day of 9999, which means "never", is beyond the last timestamp.
    Some(Offset::UTC.to_timestamp(time).unwrap_or(Timestamp::MAX))
}
