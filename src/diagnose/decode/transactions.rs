//! Pairs Modbus TCP replies with their requests, by transaction id.

use std::collections::VecDeque;

use crate::modbus::{Request, Slave};

/// Requests that wait for a reply are forgotten beyond this many.
const MOST_OPEN: usize = 64;

/// What a reply has in common with its request.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Transaction {
    pub id: u16,
    pub slave: Slave,
}

pub enum Answered {
    Nothing,
    Request(Request),
    /// Different requests had this id, so the values could be either's.
    OneOfSeveral,
}

#[derive(Default)]
pub struct Transactions {
    open: VecDeque<(Transaction, Request)>,
}

impl Transactions {
    pub fn open(&mut self, transaction: Transaction, request: Request) {
        if self.open.len() == MOST_OPEN {
            self.open.pop_front();
        }
        self.open.push_back((transaction, request));
    }

    /// Closes the transaction, if this PDU is a reply in it.
    pub fn close(&mut self, transaction: Transaction, pdu: &[u8]) -> Answered {
        let mut answered = Answered::Nothing;
        for (other, request) in &self.open {
            if *other != transaction || !request.owns(pdu) {
                continue;
            }
            answered = match answered {
                Answered::Nothing => Answered::Request(request.clone()),
                Answered::Request(first) if first == *request => Answered::Request(first),
                _ => Answered::OneOfSeveral,
            };
        }
        if !matches!(answered, Answered::Nothing) {
            self.open.retain(|(other, _)| *other != transaction);
        }
        answered
    }

    pub fn forget(&mut self) {
        self.open.clear();
    }
}
