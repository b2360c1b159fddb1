//! Line faults by name, and what each does to a reply.

use std::str::FromStr;
use std::time::Duration;

use crate::input::{Invalid, invalid, words};
use crate::modbus::{Request, Slave, frame};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LineFault {
    Echo,
    LeadingZero,
    LeadingFf,
    TrailingZero,
    Pieces,
    BadCrc,
    NoReply,
    HalfReply,
    ForeignFrame,
    ShortReply,
    LateReply,
    /// A write is carried out, and its reply is lost.
    LostAck,
    NotReady,
    /// Any one of the faults that spoil a single reply.
    Mixed,
}

impl LineFault {
    /// Each fault's name, and when it strikes unless told otherwise.
    pub const NAMED: [(&str, Self, When); 14] = [
        ("echo", Self::Echo, When::Always),
        ("leading-zero", Self::LeadingZero, When::Always),
        ("leading-ff", Self::LeadingFf, When::Always),
        ("trailing-zero", Self::TrailingZero, When::Always),
        ("pieces", Self::Pieces, When::Always),
        ("bad-crc", Self::BadCrc, When::Nth(1)),
        ("no-reply", Self::NoReply, When::Nth(1)),
        ("half-reply", Self::HalfReply, When::Nth(1)),
        ("foreign-frame", Self::ForeignFrame, When::Nth(1)),
        ("short-reply", Self::ShortReply, When::Nth(1)),
        ("late-reply", Self::LateReply, When::Nth(1)),
        ("lost-ack", Self::LostAck, When::Always),
        ("not-ready", Self::NotReady, When::Nth(1)),
        ("mixed", Self::Mixed, When::Percent(5)),
    ];

    const MIXED: [Self; 10] = [
        Self::LeadingZero,
        Self::LeadingFf,
        Self::TrailingZero,
        Self::Pieces,
        Self::BadCrc,
        Self::NoReply,
        Self::HalfReply,
        Self::ForeignFrame,
        Self::ShortReply,
        Self::LateReply,
    ];
}

/// Which of a slave's requests a fault strikes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum When {
    Always,
    Nth(u64),
    /// That one and all that follow.
    From(u64),
    Percent(u64),
}

impl FromStr for When {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let number = |text, max| words::integer(text, 1u32, max).map(u64::from);
        let when = match (text, text.strip_suffix('%'), text.strip_suffix("..")) {
            ("always", ..) => Ok(Self::Always),
            ("once", ..) => Ok(Self::Nth(1)),
            (_, Some(share), _) => number(share, 100).map(Self::Percent),
            (_, _, Some(first)) => number(first, u32::MAX).map(Self::From),
            _ => number(text, u32::MAX).map(Self::Nth),
        };
        when.map_err(|_| invalid!("'{text}' does not say when a fault strikes. Use once, always, 3 (the third request), 3.. (from then on) or 5%."))
    }
}

/// A fixed sequence (xorshift), so that a run can be repeated.
pub struct Dice(u64);

impl Default for Dice {
    fn default() -> Self {
        Self(0x9E37_79B9_7F4A_7C15)
    }
}

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % bound
    }

    /// The faults that strike a slave's request of this number.
    pub fn striking(&mut self, faults: &[(LineFault, When)], number: u64) -> Vec<LineFault> {
        let mut striking = Vec::new();
        for &(fault, when) in faults {
            let strikes = match when {
                When::Always => true,
                When::Nth(nth) => number == nth,
                When::From(first) => number >= first,
                When::Percent(share) => (self.below(100) as u64) < share,
            };
            if strikes {
                striking.push(if fault == LineFault::Mixed {
                    LineFault::MIXED[self.below(LineFault::MIXED.len())]
                } else {
                    fault
                });
            }
        }
        striking
    }
}

/// Later than kmb's default timeout.
const LATENESS: Duration = Duration::from_millis(1200);

/// The bytes that go on the line for a reply, in bursts that each follow a pause.
pub fn bursts(
    slave: Slave,
    request: &Request,
    mut pdu: Vec<u8>,
    faults: &[LineFault],
    dice: &mut Dice,
) -> Vec<(Duration, Vec<u8>)> {
    let has = |fault| faults.contains(&fault);
    if has(LineFault::NoReply) || (has(LineFault::LostAck) && request.writes()) {
        return Vec::new();
    }
    let is_values = matches!(request, Request::Read(_)) && request.is_answered_by(&pdu);
    let mut other = pdu.clone();
    if is_values {
        other[2..].iter_mut().for_each(|byte| *byte ^= 0x11);
    }
    if has(LineFault::ShortReply) && is_values {
        pdu[1] = pdu[1].saturating_sub(2);
        pdu.truncate(2 + usize::from(pdu[1]));
    }
    let mut bytes = frame::build(slave, &pdu);
    if has(LineFault::BadCrc) {
        // A value changes, so that a master that skips the check shows a wrong one.
        bytes[pdu.len()] ^= 0x10;
    }
    if has(LineFault::HalfReply) {
        bytes.truncate(bytes.len() / 2);
    }
    let junk = |fault, junk: &'static [u8]| if has(fault) { junk } else { &[] };
    let bytes = [
        junk(LineFault::LeadingZero, &[0]),
        junk(LineFault::LeadingFf, &[0xFF, 0xFF]),
        &bytes,
        junk(LineFault::TrailingZero, &[0]),
    ]
    .concat();

    let mut bursts = Vec::new();
    let mut pause = if has(LineFault::LateReply) {
        LATENESS
    } else {
        Duration::ZERO
    };
    if has(LineFault::ForeignFrame) {
        bursts.push((pause, frame::build(Slave(slave.0 % 200 + 1), &other)));
        pause = Duration::from_millis(5);
    }
    for piece in bytes.chunks(if has(LineFault::Pieces) {
        bytes.len().div_ceil(3)
    } else {
        bytes.len()
    }) {
        bursts.push((pause, piece.to_vec()));
        pause = Duration::from_millis(16 + dice.below(35) as u64);
    }
    bursts
}
