//! Modbus TCP's framing: a header with a transaction id (MBAP) in place of the CRC.
//!
//! It works strictly in order, and never looks inside a message that may still be arriving.

use std::collections::VecDeque;

use super::fault::{HeaderField, WrongHeader};
use crate::modbus::frame::{self, Flow, Length};
use crate::modbus::function::EXCEPTION_FLAG;
use crate::modbus::{Request, Slave};

/// Transaction id, protocol id and length. The unit id and the PDU follow.
const HEADER_LEN: usize = 6;
/// The header, the unit id, a function code and an exception code or a byte count.
const SHORTEST_REPLY: usize = HEADER_LEN + 3;
const CRC_LEN: usize = 2;
/// After an unanswered request the ids skip ahead. Otherwise a gateway that is off by a little
/// could give its late reply the id of the next request.
const SKIP: u16 = 17;
/// Enough for a scan of every address.
const MOST_REMEMBERED: usize = 512;

#[derive(Clone)]
pub struct Message(Vec<u8>);

impl Message {
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn transaction(&self) -> u16 {
        word_at(&self.0, 0)
    }

    pub fn unit(&self) -> Slave {
        Slave(self.0[HEADER_LEN])
    }

    pub fn pdu(&self) -> &[u8] {
        &self.0[HEADER_LEN + 1..]
    }
}

pub enum Received {
    Message(Message),
    /// The reply to the last request, behind a header that does not frame it.
    Misframed(Vec<u8>, WrongHeader),
    /// The start of that reply, and no more.
    Truncated(Vec<u8>),
    /// Bytes that can't be a message.
    Junk(Vec<u8>),
}

/// What some bytes begin with.
enum Start {
    Message(usize),
    Misframed(usize, WrongHeader),
    Truncated,
    Junk,
    /// More bytes will tell.
    Undecided,
}

struct Transaction {
    id: u16,
    is_answered: bool,
}

/// The numbering of requests, and the bytes that make no whole message yet.
#[derive(Default)]
pub struct Session {
    /// Oldest first.
    transactions: VecDeque<Transaction>,
    last_request: Option<Request>,
    buffer: Vec<u8>,
}

impl Session {
    /// Wraps a request as the next transaction.
    pub fn next_request(&mut self, slave: Slave, pdu: &[u8]) -> Message {
        let id = match self.transactions.back() {
            None => 1,
            Some(last) if last.is_answered => last.id.wrapping_add(1),
            Some(last) => last.id.wrapping_add(SKIP),
        };
        if self.transactions.len() >= MOST_REMEMBERED {
            self.transactions.pop_front();
        }
        self.transactions.push_back(Transaction {
            id,
            is_answered: false,
        });
        self.last_request = Some(Request::parse(pdu));
        let mut bytes = frame::pack_words(&[id, 0, 1 + pdu.len() as u16]);
        bytes.push(slave.0);
        bytes.extend(pdu);
        Message(bytes)
    }

    pub fn has_sent(&self, id: u16) -> bool {
        self.transactions.iter().any(|sent| sent.id == id)
    }

    /// Marks a transaction as answered. False if none was waiting under this id.
    pub fn settle(&mut self, id: u16) -> bool {
        match self.transactions.iter_mut().rfind(|sent| sent.id == id) {
            Some(sent) => !std::mem::replace(&mut sent.is_answered, true),
            None => false,
        }
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.buffer.extend(bytes);
    }

    pub fn pending(&self) -> &[u8] {
        &self.buffer
    }

    /// `None` until more bytes have come. Junk is held back until its end is known.
    pub fn take_next(&mut self, flow: Flow) -> Option<Received> {
        for position in 0..self.buffer.len() {
            let received = match self.examine(&self.buffer[position..], flow) {
                Start::Junk => continue,
                Start::Undecided if position < frame::MAX_LEN => return None,
                _ if position > 0 => Received::Junk(self.take(position)),
                Start::Undecided => return None,
                Start::Message(length) => Received::Message(Message(self.take(length))),
                Start::Misframed(length, wrong) => Received::Misframed(self.take(length), wrong),
                Start::Truncated => Received::Truncated(self.take(self.buffer.len())),
            };
            return Some(received);
        }
        if self.buffer.is_empty() {
            return None;
        }
        Some(Received::Junk(self.take(self.buffer.len())))
    }

    fn take(&mut self, length: usize) -> Vec<u8> {
        self.buffer.drain(..length).collect()
    }

    fn examine(&self, bytes: &[u8], flow: Flow) -> Start {
        let has_last_id = match self.transactions.back() {
            Some(last) => bytes.starts_with(&last.id.to_be_bytes()),
            None => false,
        };
        let incomplete = match flow {
            Flow::Arriving => Start::Undecided,
            Flow::Paused if has_last_id => Start::Truncated,
            Flow::Paused => Start::Junk,
        };
        if bytes.len() < SHORTEST_REPLY {
            // A function with no length rule may be answered by its code alone.
            return match bytes {
                [_, _, 0, 0, 0, 2, _, _] if has_last_id => Start::Message(bytes.len()),
                _ => incomplete,
            };
        }
        let protocol = word_at(bytes, 2);
        let length = usize::from(word_at(bytes, 4));
        let true_length = length_by_function(&bytes[HEADER_LEN..]);
        let is_framed = protocol == 0 && true_length == Some(length);
        if !is_framed
            && (has_last_id || protocol == 0)
            && let Some(true_length) = true_length
            && let Some(start) = self.examine_misframed(bytes, true_length, flow)
        {
            return start;
        }
        // Without a length rule that agrees, only an id of ours tells a header from junk.
        let is_plausible = protocol == 0 && (2..frame::MAX_LEN).contains(&length);
        let is_header = is_framed || (is_plausible && self.has_sent(word_at(bytes, 0)));
        if !is_header {
            Start::Junk
        } else if bytes.len() < HEADER_LEN + length {
            incomplete
        } else {
            Start::Message(HEADER_LEN + length)
        }
    }

    /// `None` unless the bytes after the header are the reply to the last request.
    fn examine_misframed(&self, bytes: &[u8], true_length: usize, flow: Flow) -> Option<Start> {
        let request = self.last_request.as_ref()?;
        let function = bytes[HEADER_LEN + 1] & !EXCEPTION_FLAG;
        if function != request.function() || matches!(request, Request::Other(..)) {
            return None;
        }
        let protocol = word_at(bytes, 2);
        let length = word_at(bytes, 4);
        let Some(pdu) = bytes.get(HEADER_LEN + 1..HEADER_LEN + true_length) else {
            return match flow {
                Flow::Arriving => Some(Start::Undecided),
                Flow::Paused => None,
            };
        };
        if !request.owns(pdu) {
            return None;
        }
        let wrong = if protocol != 0 {
            WrongHeader::new(HeaderField::Protocol, protocol, 0)
        } else {
            WrongHeader::new(HeaderField::Length, length, true_length as u16)
        };
        Some(Start::Misframed(HEADER_LEN + true_length, wrong))
    }
}

fn word_at(bytes: &[u8], index: usize) -> u16 {
    u16::from_be_bytes([bytes[index], bytes[index + 1]])
}

/// The length of a unit id and a reply's PDU, by what the PDU says of itself.
fn length_by_function(unit_and_pdu: &[u8]) -> Option<usize> {
    // The rule refuses address 0, and a wrong unit id is judged elsewhere.
    match frame::reply_length(&[1, unit_and_pdu[1], unit_and_pdu[2]]) {
        Length::Known(length) => Some(length - CRC_LEN),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn the_reply_is_found_through_any_junk_and_split(
            before in vec(prop_oneof![Just(0u8), 0..8u8, any::<u8>()], 0..20),
            data: [u8; 4],
            after in vec(any::<u8>(), 0..12),
            piece in 1..30usize,
        ) {
            // With no CRC, a protocol id and a length are all that make a header.
            let is_header = |bytes: &[u8]| matches!(bytes, [0, 0, 0, 2..=255]);
            prop_assume!(!before.windows(4).any(is_header) && !after.windows(4).any(is_header));
            let mut session = Session::default();
            session.next_request(Slave(1), &[3, 0, 0, 0, 2]);
            let reply = [&[0, 1, 0, 0, 0, 7, 1, 3, 4], &data[..]].concat();
            let stream = [&before[..], &reply, &after].concat();
            let mut messages = Vec::new();
            let mut taken = 0;
            let arriving = stream.chunks(piece).map(|bytes| (bytes, Flow::Arriving));
            for (bytes, flow) in arriving.chain([(&[][..], Flow::Paused)]) {
                session.push(bytes);
                while let Some(received) = session.take_next(flow) {
                    match received {
                        Received::Message(message) => messages.push(message.0),
                        Received::Junk(junk) | Received::Truncated(junk) => taken += junk.len(),
                        Received::Misframed(bytes, _) => taken += bytes.len(),
                    }
                }
            }
            prop_assert_eq!(messages, [reply]);
            prop_assert_eq!(taken, before.len() + after.len());
        }
    }
}
