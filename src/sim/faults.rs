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
    /// A reply is held back until it is whole, as by Windows or a packing serial server.
    WholeReply,
    BadCrc,
    NoReply,
    HalfReply,
    ForeignFrame,
    /// The slave's reply to another client comes first, as through a serial server.
    CrossedReply,
    ShortReply,
    LateReply,
    /// A write is carried out, and its reply is lost.
    LostAck,
    NotReady,
    /// Any one of the faults that spoil a single reply.
    Mixed,
}

impl LineFault {
    pub const NAMED: [(&str, Self); 16] = [
        ("echo", Self::Echo),
        ("leading-zero", Self::LeadingZero),
        ("leading-ff", Self::LeadingFf),
        ("trailing-zero", Self::TrailingZero),
        ("pieces", Self::Pieces),
        ("whole-reply", Self::WholeReply),
        ("bad-crc", Self::BadCrc),
        ("no-reply", Self::NoReply),
        ("half-reply", Self::HalfReply),
        ("foreign-frame", Self::ForeignFrame),
        ("crossed-reply", Self::CrossedReply),
        ("short-reply", Self::ShortReply),
        ("late-reply", Self::LateReply),
        ("lost-ack", Self::LostAck),
        ("not-ready", Self::NotReady),
        ("mixed", Self::Mixed),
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

    pub fn named(wanted: &str) -> Option<Self> {
        for (name, fault) in Self::NAMED {
            if name == wanted {
                return Some(fault);
            }
        }
        None
    }

    /// When it strikes unless told otherwise.
    pub fn usual_time(self) -> When {
        match self {
            Self::Echo
            | Self::LeadingZero
            | Self::LeadingFf
            | Self::TrailingZero
            | Self::Pieces
            | Self::WholeReply
            | Self::LostAck => When::Always,
            Self::Mixed => When::Percent(5),
            _ => When::Nth(1),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct ScheduledFault {
    pub fault: LineFault,
    pub when: When,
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

impl When {
    fn parse(text: &str) -> Result<Self, Invalid> {
        let number = |text, max| words::integer(text, 1u32, max).map(u64::from);
        if let Some(share) = text.strip_suffix('%') {
            return Ok(Self::Percent(number(share, 100)?));
        }
        if let Some(first) = text.strip_suffix("..") {
            return Ok(Self::From(number(first, u32::MAX)?));
        }
        match text {
            "always" => Ok(Self::Always),
            "once" => Ok(Self::Nth(1)),
            _ => Ok(Self::Nth(number(text, u32::MAX)?)),
        }
    }
}

impl FromStr for When {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        Self::parse(text).map_err(|_| {
            invalid!("'{text}' does not say when a fault strikes")
                .advise("Use once, always, 3 (the third request), 3.. (from then on) or 5%.")
        })
    }
}

/// A fixed sequence (xorshift), so that a run can be repeated.
pub struct Random(u64);

impl Default for Random {
    fn default() -> Self {
        Self(0x9E37_79B9_7F4A_7C15)
    }
}

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % bound
    }

    /// The faults that strike a slave's request of this number.
    pub fn striking(&mut self, faults: &[ScheduledFault], number: u64) -> Vec<LineFault> {
        let mut striking = Vec::new();
        for scheduled in faults {
            let strikes = match scheduled.when {
                When::Always => true,
                When::Nth(nth) => number == nth,
                When::From(first) => number >= first,
                When::Percent(share) => (self.below(100) as u64) < share,
            };
            if !strikes {
                continue;
            }
            striking.push(match scheduled.fault {
                LineFault::Mixed => LineFault::MIXED[self.below(LineFault::MIXED.len())],
                fault => fault,
            });
        }
        striking
    }
}

/// Later than kmb's default timeout.
const LATENESS: Duration = Duration::from_millis(1200);
const AFTER_OTHER_FRAME: Duration = Duration::from_millis(5);
/// About the time that a queued request and its turnaround take.
const AFTER_CROSSED_REPLY: Duration = Duration::from_millis(15);

/// Bytes that go on the line together, after a pause.
pub struct Burst {
    pub pause: Duration,
    pub bytes: Vec<u8>,
}

/// What goes on the line for a reply.
pub fn bursts(
    slave: Slave,
    request: &Request,
    pdu: Vec<u8>,
    faults: &[LineFault],
    random: &mut Random,
) -> Vec<Burst> {
    let has = |fault| faults.contains(&fault);
    let mut bursts = Vec::new();
    if has(LineFault::NoReply) || (has(LineFault::LostAck) && request.writes()) {
        return bursts;
    }
    let mut pause = Duration::ZERO;
    if has(LineFault::LateReply) {
        pause = LATENESS;
    }
    if has(LineFault::ForeignFrame) {
        let neighbour = Slave(slave.0 % 200 + 1);
        let bytes = frame::build(neighbour, &with_other_values(request, &pdu));
        bursts.push(Burst { pause, bytes });
        pause = AFTER_OTHER_FRAME;
    }
    if has(LineFault::CrossedReply) {
        let bytes = frame::build(slave, &with_other_values(request, &pdu));
        bursts.push(Burst { pause, bytes });
        pause = AFTER_CROSSED_REPLY;
    }
    let reply = spoil(slave, request, pdu, faults);
    let pieces = if has(LineFault::Pieces) { 3 } else { 1 };
    for piece in reply.chunks(reply.len().div_ceil(pieces)) {
        let bytes = piece.to_vec();
        bursts.push(Burst { pause, bytes });
        pause = Duration::from_millis(16 + random.below(35) as u64);
    }
    bursts
}

fn holds_values(request: &Request, pdu: &[u8]) -> bool {
    matches!(request, Request::Read(_)) && request.is_answered_by(pdu)
}

/// A reply of the same shape, so that a master that takes it shows wrong values.
fn with_other_values(request: &Request, pdu: &[u8]) -> Vec<u8> {
    let mut other = pdu.to_vec();
    if holds_values(request, pdu) {
        for byte in &mut other[2..] {
            *byte ^= 0x11;
        }
    }
    other
}

/// The reply's frame, with the faults that change its bytes.
fn spoil(slave: Slave, request: &Request, mut pdu: Vec<u8>, faults: &[LineFault]) -> Vec<u8> {
    let has = |fault| faults.contains(&fault);
    if has(LineFault::ShortReply) && holds_values(request, &pdu) {
        pdu[1] = pdu[1].saturating_sub(2);
        pdu.truncate(2 + usize::from(pdu[1]));
    }
    let mut reply = frame::build(slave, &pdu);
    if has(LineFault::BadCrc) {
        // A value changes, so that a master that skips the check shows a wrong one.
        reply[pdu.len()] ^= 0x10;
    }
    if has(LineFault::HalfReply) {
        reply.truncate(reply.len() / 2);
    }
    let mut bytes = Vec::new();
    if has(LineFault::LeadingZero) {
        bytes.push(0);
    }
    if has(LineFault::LeadingFf) {
        bytes.extend([0xFF, 0xFF]);
    }
    bytes.extend(reply);
    if has(LineFault::TrailingZero) {
        bytes.push(0);
    }
    bytes
}
