//! Splits the traffic of a whole bus into requests and replies, by length and CRC.
//!
//! USB adapters and pasted hex have lost the gaps between frames, so nothing here uses time.

use super::frame::{self, Flow, Length};
use super::request::Request;
use super::slave::Slave;

/// Longer damage is reported in parts, so that endless noise needs no endless memory.
const LONGEST_DAMAGE: usize = 4 * frame::MAX_LEN;
const MOST_OVERDUE: usize = 16;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Piece {
    Request(Vec<u8>, Request),
    /// A reply, and the request that it answers if that was seen.
    Reply(Vec<u8>, Option<Request>),
    /// Bytes that are no intact frame.
    Damaged(Vec<u8>),
}

impl Piece {
    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Request(bytes, _) | Self::Reply(bytes, _) | Self::Damaged(bytes) => bytes,
        }
    }
}

#[derive(PartialEq)]
struct Asked {
    slave: Slave,
    request: Request,
}

#[derive(Default)]
pub struct Splitter {
    buffer: Vec<u8>,
    damaged: Vec<u8>,
    /// The request that the next frame may answer.
    open: Option<Asked>,
    /// Reads that were never answered, and whose replies may still come.
    overdue: Vec<Asked>,
}

enum Found {
    Request(usize),
    Reply(usize),
    NotYet,
    Nothing,
}

/// Whether an intact frame of some length starts at a place.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    Intact(usize),
    /// More bytes will tell.
    NotYet,
    No,
}

impl Fit {
    fn of(bytes: &[u8], length: Length, flow: Flow) -> Self {
        match length {
            Length::Known(length) if length <= bytes.len() => {
                if frame::is_intact(&bytes[..length]) {
                    Self::Intact(length)
                } else {
                    Self::No
                }
            }
            Length::Known(_) | Length::Incomplete if flow == Flow::Arriving => Self::NotYet,
            _ => Self::No,
        }
    }
}

impl Splitter {
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Piece> {
        self.buffer.extend(bytes);
        self.split(Flow::Arriving)
    }

    /// Ends the stream, or a burst of it: what is incomplete now stays so.
    pub fn flush(&mut self) -> Vec<Piece> {
        self.split(Flow::Paused)
    }

    pub fn is_idle(&self) -> bool {
        self.buffer.is_empty() && self.damaged.is_empty()
    }

    fn split(&mut self, flow: Flow) -> Vec<Piece> {
        let buffer = std::mem::take(&mut self.buffer);
        let mut rest = buffer.as_slice();
        let mut pieces = Vec::new();
        while !rest.is_empty() {
            match self.find(rest, flow) {
                Found::NotYet => break,
                Found::Request(length) => {
                    pieces.extend(self.take_damaged());
                    pieces.push(self.request(rest[..length].to_vec()));
                    rest = &rest[length..];
                }
                Found::Reply(length) => {
                    pieces.extend(self.take_damaged());
                    pieces.push(self.reply(rest[..length].to_vec()));
                    rest = &rest[length..];
                }
                Found::Nothing => {
                    self.damaged.push(rest[0]);
                    rest = &rest[1..];
                    if self.damaged.len() > LONGEST_DAMAGE {
                        pieces.extend(self.take_damaged());
                    }
                }
            }
        }
        self.buffer = rest.to_vec();
        if flow == Flow::Paused {
            pieces.extend(self.take_damaged());
        }
        pieces
    }

    fn take_damaged(&mut self) -> Option<Piece> {
        if self.damaged.is_empty() {
            return None;
        }
        // It may have been a request, so the next reply is not paired with the one before it.
        if self.damaged.len() >= frame::MIN_LEN {
            self.open = None;
        }
        Some(Piece::Damaged(std::mem::take(&mut self.damaged)))
    }

    fn request(&mut self, bytes: Vec<u8>) -> Piece {
        if let Some(unanswered) = self.open.take()
            && matches!(unanswered.request, Request::Read(_))
        {
            self.overdue.retain(|known| *known != unanswered);
            self.overdue.insert(0, unanswered);
            self.overdue.truncate(MOST_OVERDUE);
        }
        let slave = Slave(bytes[0]);
        let request = Request::parse(frame::pdu(&bytes));
        if slave != Slave::BROADCAST {
            self.open = Some(Asked {
                slave,
                request: request.clone(),
            });
        }
        Piece::Request(bytes, request)
    }

    fn reply(&mut self, bytes: Vec<u8>) -> Piece {
        if !self.answers_open(&bytes) {
            return Piece::Reply(bytes, None);
        }
        let Some(open) = self.open.take() else {
            return Piece::Reply(bytes, None);
        };
        // A late reply to an overdue read of the same shape would get the wrong names.
        let mut is_ambiguous = false;
        for overdue in &self.overdue {
            if overdue.slave == open.slave && overdue.request != open.request {
                is_ambiguous |= overdue.request.is_answered_by(frame::pdu(&bytes));
            }
        }
        self.overdue.retain(|overdue| overdue.slave != open.slave);
        if is_ambiguous {
            Piece::Reply(bytes, None)
        } else {
            Piece::Reply(bytes, Some(open.request))
        }
    }

    fn answers_open(&self, bytes: &[u8]) -> bool {
        match &self.open {
            Some(open) => bytes[0] == open.slave.0 && open.request.owns(frame::pdu(bytes)),
            None => false,
        }
    }

    /// Tries, in order: the reply that is due, a request, any reply.
    fn find(&self, rest: &[u8], flow: Flow) -> Found {
        let as_reply = Fit::of(rest, frame::reply_length(rest), flow);
        match as_reply {
            Fit::Intact(length) if self.answers_open(&rest[..length]) => {
                return Found::Reply(length);
            }
            Fit::NotYet if self.may_become_due_reply(rest) => return Found::NotYet,
            _ => {}
        }
        match Fit::of(rest, frame::request_length(rest), flow) {
            Fit::Intact(length) => return Found::Request(length),
            Fit::NotYet => return Found::NotYet,
            Fit::No => {}
        }
        match as_reply {
            Fit::Intact(length) => Found::Reply(length),
            Fit::NotYet => Found::NotYet,
            Fit::No => Found::Nothing,
        }
    }

    fn may_become_due_reply(&self, rest: &[u8]) -> bool {
        let Some(open) = &self.open else {
            return false;
        };
        let Request::Read(span) = open.request else {
            return false;
        };
        let [slave, function, count, ..] = *rest else {
            return false;
        };
        slave == open.slave.0
            && function == open.request.function()
            && usize::from(count) == span.data_len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kinds(frames: &[Vec<u8>], chunk: usize) -> String {
        let mut splitter = Splitter::default();
        let mut pieces: Vec<Piece> = frames
            .concat()
            .chunks(chunk)
            .flat_map(|bytes| splitter.push(bytes))
            .collect();
        pieces.extend(splitter.flush());
        assert_eq!(
            pieces
                .iter()
                .map(|piece| piece.bytes().to_vec())
                .collect::<Vec<_>>(),
            frames
        );
        let letter = |piece: &Piece| match piece {
            Piece::Request(..) => 'Q',
            Piece::Reply(_, Some(_)) => 'A',
            Piece::Reply(_, None) => '?',
            Piece::Damaged(_) => 'x',
        };
        pieces.iter().map(letter).collect()
    }

    fn frame(pdu: &[u8]) -> Vec<u8> {
        frame::build(Slave(1), pdu)
    }

    #[test]
    fn frames_split_the_same_whole_and_byte_by_byte() {
        let frames = [
            frame(&[3, 0, 0x26, 0, 3]),
            frame(&[3, 6, 0, 0x14, 0, 0x14, 0, 5]),
            frame(&[0x10, 0, 0x10, 0, 1, 2, 0, 1]),
            frame(&[0x10, 0, 0x10, 0, 1]),
            vec![0xFF, 0xFF],
            frame(&[5, 0, 1, 0xFF, 0]),
            frame(&[5, 0, 1, 0xFF, 0]),
            frame(&[0x11]),
            frame(&[0x91, 1]),
            frame(&[4, 2, 0, 7]),
        ];
        for chunk in [1, 2, 7, 1000] {
            assert_eq!(kinds(&frames, chunk), "QAQAxQAQA?");
        }
    }

    #[test]
    fn a_reply_that_may_be_late_is_not_paired() {
        let frames = [
            frame(&[4, 0, 1, 0, 1]),
            frame(&[4, 0, 2, 0, 1]),
            frame(&[4, 2, 0, 7]),
        ];
        assert_eq!(kinds(&frames, 1), "QQ?");
    }
}
