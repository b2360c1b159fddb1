//! Modbus TCP's framing: a header with a transaction id (MBAP) in place of the CRC.

use crate::modbus::{Slave, frame};

/// Transaction id, protocol id and length. The unit id and the PDU follow.
const HEADER_LEN: usize = 6;

pub struct Message(Vec<u8>);

impl Message {
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn transaction(&self) -> u16 {
        u16::from_be_bytes([self.0[0], self.0[1]])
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
    /// Bytes that can't be a message.
    Junk(Vec<u8>),
}

/// One connection's numbering, and the bytes that make no whole message yet.
#[derive(Default)]
pub struct Session {
    last_transaction: u16,
    has_wrapped: bool,
    buffer: Vec<u8>,
}

impl Session {
    /// Wraps a request as the next transaction.
    pub fn next_request(&mut self, slave: Slave, pdu: &[u8]) -> Message {
        self.last_transaction = self.last_transaction.wrapping_add(1);
        self.has_wrapped |= self.last_transaction == 0;
        let length = 1 + pdu.len() as u16;
        let mut bytes = frame::pack_words(&[self.last_transaction, 0, length]);
        bytes.push(slave.0);
        bytes.extend(pdu);
        Message(bytes)
    }

    pub fn has_sent(&self, transaction: u16) -> bool {
        self.has_wrapped || (1..=self.last_transaction).contains(&transaction)
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.buffer.extend(bytes);
    }

    /// `None` until more bytes have come.
    pub fn take_next(&mut self) -> Option<Received> {
        let header = *self.buffer.first_chunk::<HEADER_LEN>()?;
        let [_, _, 0, 0, 0, length @ 2..=255] = header else {
            return Some(Received::Junk(self.take_rest()));
        };
        let whole = HEADER_LEN + usize::from(length);
        if self.buffer.len() < whole {
            return None;
        }
        let bytes = self.buffer.drain(..whole).collect();
        Some(Received::Message(Message(bytes)))
    }

    pub fn take_rest(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.buffer)
    }
}
