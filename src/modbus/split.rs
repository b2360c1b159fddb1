//! Splits the traffic of a whole bus into requests and replies, by length and CRC.
//!
//! USB adapters and pasted hex have lost the gaps between frames, so nothing here uses time.

use super::frame::{self, Length};
use super::{Request, Slave};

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

#[derive(Default)]
pub struct Splitter {
    buffer: Vec<u8>,
    damaged: Vec<u8>,
    /// The request that the next frame may answer.
    open: Option<(Slave, Request)>,
    /// Reads of this slave that were never answered, and whose replies may still come.
    overdue: Vec<(Slave, Request)>,
}

enum Found {
    Request(usize),
    Reply(usize),
    NotYet,
    Nothing,
}

impl Splitter {
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Piece> {
        self.buffer.extend(bytes);
        self.split(false)
    }

    /// Ends the stream, or a burst of it: what is incomplete now stays so.
    pub fn flush(&mut self) -> Vec<Piece> {
        self.split(true)
    }

    pub fn is_idle(&self) -> bool {
        self.buffer.is_empty() && self.damaged.is_empty()
    }

    fn split(&mut self, ended: bool) -> Vec<Piece> {
        let buffer = std::mem::take(&mut self.buffer);
        let mut rest = buffer.as_slice();
        let mut pieces = Vec::new();
        while let [first, ..] = rest {
            let (length, is_request) = match self.find(rest, ended) {
                Found::NotYet => break,
                Found::Request(length) => (length, true),
                Found::Reply(length) => (length, false),
                Found::Nothing => {
                    self.damaged.push(*first);
                    rest = &rest[1..];
                    if self.damaged.len() > 4 * frame::MAX_LEN {
                        pieces.extend(self.take_damaged());
                    }
                    continue;
                }
            };
            pieces.extend(self.take_damaged());
            let bytes = rest[..length].to_vec();
            pieces.push(if is_request {
                self.request(bytes)
            } else {
                self.reply(bytes)
            });
            rest = &rest[length..];
        }
        self.buffer = rest.to_vec();
        if ended {
            pieces.extend(self.take_damaged());
        }
        pieces
    }

    /// Damage may have been a request, so the next reply is not paired with the one before it.
    fn take_damaged(&mut self) -> Option<Piece> {
        if self.damaged.len() >= frame::MIN_LEN {
            self.open = None;
        }
        (!self.damaged.is_empty()).then(|| Piece::Damaged(std::mem::take(&mut self.damaged)))
    }

    fn request(&mut self, bytes: Vec<u8>) -> Piece {
        let request = Request::parse(frame::pdu(&bytes));
        let slave = Slave(bytes[0]);
        let next = (slave != Slave::BROADCAST).then(|| (slave, request.clone()));
        if let Some(unanswered @ (_, Request::Read(_))) = std::mem::replace(&mut self.open, next) {
            self.overdue.retain(|known| *known != unanswered);
            self.overdue.insert(0, unanswered);
            self.overdue.truncate(16);
        }
        Piece::Request(bytes, request)
    }

    fn reply(&mut self, bytes: Vec<u8>) -> Piece {
        if !self.answers_open(&bytes) {
            return Piece::Reply(bytes, None);
        }
        let (slave, pdu) = (Slave(bytes[0]), frame::pdu(&bytes));
        // A late reply to an overdue read of the same shape would get the wrong names.
        let request = self.open.take().map(|open| open.1);
        let is_rival = |(other, read): &(Slave, Request)| {
            *other == slave && Some(read) != request.as_ref() && read.is_answered_by(pdu)
        };
        let is_ambiguous = self.overdue.iter().any(is_rival);
        self.overdue.retain(|(other, _)| *other != slave);
        Piece::Reply(bytes, request.filter(|_| !is_ambiguous))
    }

    fn answers_open(&self, bytes: &[u8]) -> bool {
        self.open
            .as_ref()
            .is_some_and(|(slave, request)| bytes[0] == slave.0 && request.owns(frame::pdu(bytes)))
    }

    /// Tries, in order: the reply that is due, a request, any reply.
    fn find(&self, rest: &[u8], ended: bool) -> Found {
        // Ok(None): no such frame here. Err: more bytes will tell.
        let intact = |length: Length| match length {
            Length::Known(length) if length <= rest.len() => {
                Ok(frame::is_intact(&rest[..length]).then_some(length))
            }
            Length::Known(_) | Length::Incomplete if !ended => Err(()),
            _ => Ok(None),
        };
        let reply = intact(frame::reply_length(rest));
        match reply {
            Ok(Some(length)) if self.answers_open(&rest[..length]) => return Found::Reply(length),
            Err(()) if self.may_become_due_reply(rest) => return Found::NotYet,
            _ => {}
        }
        match (intact(frame::request_length(rest)), reply) {
            (Ok(Some(length)), _) => Found::Request(length),
            (Err(()), _) | (_, Err(())) => Found::NotYet,
            (_, Ok(Some(length))) => Found::Reply(length),
            _ => Found::Nothing,
        }
    }

    fn may_become_due_reply(&self, rest: &[u8]) -> bool {
        match (&self.open, rest) {
            (Some((slave, request @ Request::Read(span))), [address, function, count, ..]) => {
                (*address, *function, usize::from(*count))
                    == (slave.0, request.function(), span.data_len())
            }
            _ => false,
        }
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
