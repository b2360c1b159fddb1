//! Finds frames in what comes back after a request: past the echo, through junk, in any pieces.
//!
//! It works strictly in order and never looks inside a frame that may still be arriving, so
//! register values that happen to spell a frame are not taken for one.

use super::Fault;
use crate::modbus::frame::{self, Length};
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
pub enum Copy {
    IsEcho,
    IsReply,
}

pub struct Framer<'a> {
    request: &'a [u8],
    copy: Copy,
    buffer: Vec<u8>,
    /// How much of the buffer has been judged.
    position: usize,
    junk_from: usize,
    damage: Option<Fault>,
}

impl<'a> Framer<'a> {
    pub fn new(request: &'a [u8], copy: Copy) -> Self {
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
        self.advance(false)
    }

    /// The line has paused: what is incomplete now stays so.
    pub fn flush(&mut self) -> Vec<Event> {
        let mut events = self.advance(true);
        events.extend(self.take_junk());
        events
    }

    fn advance(&mut self, paused: bool) -> Vec<Event> {
        let mut events = Vec::new();
        while self.position < self.buffer.len() {
            let rest = &self.buffer[self.position..];
            let may_be_echo = self.copy == Copy::IsEcho;
            let (length, event) = match self.length(rest, paused) {
                _ if may_be_echo && rest.starts_with(self.request) => {
                    (self.request.len(), Event::Echo)
                }
                _ if may_be_echo && self.request.starts_with(rest) && !paused => break,
                Length::Known(length) if rest.get(..length).is_some_and(frame::is_intact) => {
                    (length, Event::Frame(rest[..length].to_vec()))
                }
                Length::Known(length) if length > rest.len() && !paused => break,
                Length::Incomplete if !paused => break,
                length => {
                    if self.begins_like_reply(rest) {
                        let is_whole =
                            matches!(length, Length::Known(length) if length <= rest.len());
                        self.damage.get_or_insert(if is_whole {
                            Fault::BadCrc
                        } else {
                            Fault::Truncated
                        });
                    }
                    self.position += 1;
                    continue;
                }
            };
            if event == Event::Echo {
                self.copy = Copy::IsReply;
            }
            events.extend(self.take_junk());
            events.push(event);
            self.position += length;
            self.junk_from = self.position;
        }
        events
    }

    fn length(&self, rest: &[u8], paused: bool) -> Length {
        let is_ours = rest.len() >= 2 && self.request.starts_with(&rest[..2]);
        match frame::reply_length(rest) {
            _ if is_ours && rest[1] == DIAGNOSTIC => Length::Known(self.request.len()),
            // A function with no length rule ends where the line pauses.
            Length::Unknown if is_ours && paused => Length::Known(rest.len()),
            Length::Unknown if is_ours => Length::Incomplete,
            length => length,
        }
    }

    fn begins_like_reply(&self, rest: &[u8]) -> bool {
        matches!((rest, self.request), ([slave, function, ..], [asked, wanted, ..]) if slave == asked && function & !EXCEPTION_FLAG == *wanted)
    }

    fn take_junk(&mut self) -> Option<Event> {
        let junk = self.buffer[self.junk_from..self.position].to_vec();
        self.junk_from = self.position;
        (!junk.is_empty()).then(|| Event::Junk(junk, self.damage.take()))
    }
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
        let mut framer = Framer::new(&REQUEST, Copy::IsEcho);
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
            echo: bool, before in vec(any::<u8>(), 0..12), data: [u8; 6], after in vec(any::<u8>(), 0..4), cuts in vec(0..9usize, 0..24),
        ) {
            let wanted = reply(&data);
            let stream = [if echo { &REQUEST[..] } else { &[] }, &before, &wanted, &after].concat();
            let found = events(&stream, &cuts);
            prop_assert_eq!(&found, &events(&stream, &[]));
            prop_assert_eq!(found.contains(&Event::Echo), echo);
            let frames: Vec<_> = found.into_iter().filter(|event| matches!(event, Event::Frame(_))).collect();
            prop_assert_eq!(frames, [Event::Frame(wanted)]);
        }

        #[test]
        fn a_damaged_reply_is_never_a_frame(data: [u8; 6], index in 0..11usize, flip in 1..=255u8, cuts in vec(0..9usize, 0..8)) {
            let mut damaged = reply(&data);
            damaged[index] ^= flip;
            prop_assert!(events(&damaged, &cuts).iter().all(|event| matches!(event, Event::Junk(..))));
        }
    }
}
