//! Finds frames in what comes back after a request: past the echo, through junk, in any pieces.
//!
//! It works strictly in order and never looks inside a frame that may still be arriving, so
//! register values that happen to spell a frame are not taken for one.

use super::fault::Fault;
use crate::modbus::frame::{self, Flow, Length};
use crate::modbus::function::{DIAGNOSTIC, EXCEPTION_FLAG};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Event {
    Echo,
    /// An intact frame, from any slave.
    Frame(Vec<u8>),
    /// Bytes that make no frame, and what is wrong if they began like our reply.
    Junk(Vec<u8>, Option<Fault>),
}

/// Whether a copy of the request is an echo.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RequestCopy {
    IsEcho,
    IsReply,
}

/// What the bytes that are not yet judged begin with.
enum Start {
    Echo,
    Frame(usize),
    Junk(Option<Fault>),
    /// More bytes will tell.
    Undecided,
}

pub struct Framer<'a> {
    request: &'a [u8],
    copy: RequestCopy,
    buffer: Vec<u8>,
    /// How much of the buffer has been judged.
    position: usize,
    junk_from: usize,
    damage: Option<Fault>,
}

impl<'a> Framer<'a> {
    pub fn new(request: &'a [u8], copy: RequestCopy) -> Self {
        Self {
            request,
            copy,
            buffer: Vec::new(),
            position: 0,
            junk_from: 0,
            damage: None,
        }
    }

    pub fn received(&self) -> usize {
        self.buffer.len()
    }

    pub fn judged(&self) -> usize {
        self.position
    }

    /// Whether it holds bytes that only a pause will settle.
    pub fn is_pending(&self) -> bool {
        self.position < self.buffer.len() || self.damage.is_some()
    }

    pub fn push(&mut self, bytes: &[u8]) -> Vec<Event> {
        self.buffer.extend(bytes);
        self.advance(Flow::Arriving)
    }

    /// The line has paused: what is incomplete now stays so.
    pub fn flush(&mut self) -> Vec<Event> {
        let mut events = self.advance(Flow::Paused);
        events.extend(self.take_junk());
        events
    }

    fn advance(&mut self, flow: Flow) -> Vec<Event> {
        let mut events = Vec::new();
        while self.position < self.buffer.len() {
            match self.examine(&self.buffer[self.position..], flow) {
                Start::Undecided => break,
                Start::Junk(damage) => {
                    self.damage = self.damage.or(damage);
                    self.position += 1;
                }
                Start::Echo => {
                    events.extend(self.take_junk());
                    self.take(self.request.len());
                    events.push(Event::Echo);
                    // An adapter echoes once.
                    self.copy = RequestCopy::IsReply;
                }
                Start::Frame(length) => {
                    events.extend(self.take_junk());
                    events.push(Event::Frame(self.take(length)));
                }
            }
        }
        events
    }

    fn examine(&self, rest: &[u8], flow: Flow) -> Start {
        if self.copy == RequestCopy::IsEcho {
            if rest.starts_with(self.request) {
                return Start::Echo;
            }
            if self.request.starts_with(rest) && flow == Flow::Arriving {
                return Start::Undecided;
            }
        }
        let damage = match self.length(rest, flow) {
            Length::Known(length) if length <= rest.len() => {
                if frame::is_intact(&rest[..length]) {
                    return Start::Frame(length);
                }
                Fault::BadCrc
            }
            Length::Known(_) | Length::Incomplete if flow == Flow::Arriving => {
                return Start::Undecided;
            }
            _ => Fault::Truncated,
        };
        if self.begins_like_reply(rest) {
            Start::Junk(Some(damage))
        } else {
            Start::Junk(None)
        }
    }

    fn length(&self, rest: &[u8], flow: Flow) -> Length {
        let length = frame::reply_length(rest);
        let is_ours = rest.len() >= 2 && self.request.starts_with(&rest[..2]);
        if !is_ours {
            return length;
        }
        if rest[1] == DIAGNOSTIC {
            return Length::Known(self.request.len());
        }
        // A function with no length rule ends where the line pauses.
        match (length, flow) {
            (Length::Unknown, Flow::Paused) => Length::Known(rest.len()),
            (Length::Unknown, Flow::Arriving) => Length::Incomplete,
            _ => length,
        }
    }

    fn begins_like_reply(&self, rest: &[u8]) -> bool {
        let [slave, function, ..] = *rest else {
            return false;
        };
        self.request
            .starts_with(&[slave, function & !EXCEPTION_FLAG])
    }

    fn take(&mut self, length: usize) -> Vec<u8> {
        let bytes = self.buffer[self.position..self.position + length].to_vec();
        self.position += length;
        self.junk_from = self.position;
        bytes
    }

    fn take_junk(&mut self) -> Option<Event> {
        if self.junk_from == self.position {
            return None;
        }
        let junk = self.buffer[self.junk_from..self.position].to_vec();
        self.junk_from = self.position;
        Some(Event::Junk(junk, self.damage.take()))
    }
}

/// The frames and junk in bytes that followed no request.
pub fn split(bytes: &[u8]) -> Vec<Event> {
    let mut framer = Framer::new(&[], RequestCopy::IsReply);
    let mut events = framer.push(bytes);
    events.extend(framer.flush());
    events
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::modbus::Slave;
    use crate::testing::seeded;

    const REQUEST: [u8; 8] = [0x01, 0x03, 0x00, 0x26, 0x00, 0x03, 0xE4, 0x00];

    fn events(stream: &[u8], cuts: &[usize]) -> Vec<Event> {
        let mut framer = Framer::new(&REQUEST, RequestCopy::IsEcho);
        let mut events = Vec::new();
        let mut rest = stream;
        for &cut in cuts {
            let (piece, after) = rest.split_at(cut.min(rest.len()));
            events.extend(framer.push(piece));
            rest = after;
        }
        events.extend(framer.push(rest));
        events.extend(framer.flush());
        events
    }

    fn reply(data: &[u8]) -> Vec<u8> {
        frame::build(Slave(1), &[&[3, data.len() as u8], data].concat())
    }

    #[test]
    fn values_that_spell_a_frame_are_still_values() {
        let inner = frame::build(Slave(1), &[0x83, 0x02]);
        let outer = reply(&[&inner[..], &[0]].concat());
        assert_eq!(events(&outer, &[1; 16]), [Event::Frame(outer)]);
    }

    #[test]
    fn damage_is_named() {
        let whole = reply(&[0, 1, 0, 2, 0, 3]);
        assert_eq!(
            events(&whole[..6], &[]),
            [Event::Junk(whole[..6].to_vec(), Some(Fault::Truncated))]
        );
        let mut flipped = whole;
        flipped[4] ^= 0x40;
        assert_eq!(
            events(&flipped, &[]),
            [Event::Junk(flipped, Some(Fault::BadCrc))]
        );
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn the_reply_is_found_through_any_junk_and_split(
            echo: bool,
            before in vec(any::<u8>(), 0..12),
            data: [u8; 6],
            after in vec(any::<u8>(), 0..4),
            cuts in vec(0..9usize, 0..24),
        ) {
            let wanted = reply(&data);
            let echoed = if echo { &REQUEST[..] } else { &[] };
            let stream = [echoed, &before, &wanted, &after].concat();
            let found = events(&stream, &cuts);
            prop_assert_eq!(&found, &events(&stream, &[]));
            prop_assert_eq!(found.contains(&Event::Echo), echo);
            let mut frames = found;
            frames.retain(|event| matches!(event, Event::Frame(_)));
            prop_assert_eq!(frames, [Event::Frame(wanted)]);
        }

        #[test]
        fn a_damaged_reply_is_never_a_frame(
            data: [u8; 6],
            index in 0..11usize,
            flip in 1..=255u8,
            cuts in vec(0..9usize, 0..8),
        ) {
            let mut damaged = reply(&data);
            damaged[index] ^= flip;
            let found = events(&damaged, &cuts);
            let is_junk = matches!(&found[..], [Event::Junk(bytes, _)] if *bytes == damaged);
            prop_assert!(is_junk, "{found:?}");
        }
    }
}
