//! A slave that is a bank of literal words. It knows no map.
//!
//! A clone is the same bank, so a test can change a word or see what was heard while kmb runs.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use super::frames::{bytes, hex, only_writes};
use super::gateway::{Framing, Gateway, answer_rtu};
use super::slave::Slave;

const ILLEGAL_FUNCTION: u8 = 1;
const ILLEGAL_ADDRESS: u8 = 2;

/// A bit is the word 0 or 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Table {
    Do,
    Di,
    Hr,
    Ai,
}

pub struct Write {
    pub table: Table,
    pub address: u16,
    pub words: Vec<u16>,
}

/// What the bank does with a write, once the hook has seen it.
pub enum OnWrite {
    /// Stores and acknowledges it.
    Store,
    /// Acknowledges it, and stores nothing.
    Acknowledge,
    /// Stores it, and the acknowledgement is lost.
    StoreSilently,
    Exception(u8),
}

type Hook = dyn Fn(&Bank, &Write) -> OnWrite + Send + Sync;

#[derive(Default)]
struct State {
    slave: u8,
    words: BTreeMap<(Table, u16), u16>,
    identity: Option<Vec<u8>>,
    hook: Option<Arc<Hook>>,
    heard: Vec<String>,
}

#[derive(Clone)]
pub struct Bank(Arc<Mutex<State>>);

impl Bank {
    /// It has no words yet, and answers exception 02 for any that it lacks.
    pub fn new(slave: u8) -> Self {
        Self(Arc::new(Mutex::new(State {
            slave,
            ..State::default()
        })))
    }

    pub fn with(self, table: Table, address: u16, words: &[u16]) -> Self {
        self.set(table, address, words);
        self
    }

    /// The PDU of its reply to function 17, in hex. Without one it answers exception 01.
    pub fn with_identity(self, pdu: &str) -> Self {
        self.0.lock().unwrap().identity = Some(bytes(pdu));
        self
    }

    /// The hook sees every write first, and may `set` what it changes elsewhere.
    pub fn on_write(self, hook: impl Fn(&Bank, &Write) -> OnWrite + Send + Sync + 'static) -> Self {
        self.0.lock().unwrap().hook = Some(Arc::new(hook));
        self
    }

    pub fn set(&self, table: Table, address: u16, words: &[u16]) {
        let mut state = self.0.lock().unwrap();
        for (address, &word) in (address..=u16::MAX).zip(words) {
            state.words.insert((table, address), word);
        }
    }

    #[track_caller]
    pub fn get(&self, table: Table, address: u16) -> u16 {
        self.0.lock().unwrap().words[&(table, address)]
    }

    /// The PDUs that were meant for it, in hex.
    pub fn heard(&self) -> Vec<String> {
        self.0.lock().unwrap().heard.clone()
    }

    pub fn writes(&self) -> Vec<String> {
        only_writes(self.heard())
    }

    pub fn on_pty(&self) -> Slave {
        let bank = self.clone();
        Slave::start(&[], move |frame| bank.answer_frame(frame))
    }

    pub fn on_tcp(&self, framing: Framing) -> Gateway {
        let bank = self.clone();
        Gateway::start(framing, Arc::new(move |slave, pdu| bank.answer(slave, pdu)))
    }

    /// The bytes that it sends for an RTU frame, for a script that adds faults or other slaves.
    pub fn answer_frame(&self, frame: &[u8]) -> Vec<u8> {
        let bank = self.clone();
        answer_rtu(frame, &move |slave, pdu| bank.answer(slave, pdu))
    }

    pub(super) fn answer(&self, slave: u8, pdu: &[u8]) -> Option<Vec<u8>> {
        let mut state = self.0.lock().unwrap();
        if slave != state.slave {
            return None;
        }
        state.heard.push(hex(pdu));
        let identity = state.identity.clone();
        drop(state);
        match pdu[0] {
            0x01 => Some(self.read(Table::Do, pdu)),
            0x02 => Some(self.read(Table::Di, pdu)),
            0x03 => Some(self.read(Table::Hr, pdu)),
            0x04 => Some(self.read(Table::Ai, pdu)),
            0x05 | 0x06 | 0x0F | 0x10 => self.write(pdu),
            0x08 => Some(pdu.to_vec()),
            0x11 if identity.is_some() => identity,
            _ => Some(exception(pdu, ILLEGAL_FUNCTION)),
        }
    }

    /// `None` if it lacks any of them.
    fn words(&self, table: Table, first: u16, count: u16) -> Option<Vec<u16>> {
        let state = self.0.lock().unwrap();
        let mut words = Vec::new();
        for offset in 0..count {
            let address = first.checked_add(offset)?;
            words.push(*state.words.get(&(table, address))?);
        }
        Some(words)
    }

    fn read(&self, table: Table, pdu: &[u8]) -> Vec<u8> {
        let Some(words) = self.words(table, word_at(pdu, 1), word_at(pdu, 3)) else {
            return exception(pdu, ILLEGAL_ADDRESS);
        };
        let data = match table {
            Table::Do | Table::Di => pack_bits(&words),
            Table::Hr | Table::Ai => words.into_iter().flat_map(u16::to_be_bytes).collect(),
        };
        [vec![pdu[0], data.len() as u8], data].concat()
    }

    fn write(&self, pdu: &[u8]) -> Option<Vec<u8>> {
        let write = parse_write(pdu);
        let hook = self.0.lock().unwrap().hook.clone();
        let outcome = match hook {
            Some(hook) => hook(self, &write),
            None => OnWrite::Store,
        };
        let acknowledgement = pdu[..5].to_vec();
        let reply = match outcome {
            OnWrite::Acknowledge => return Some(acknowledgement),
            OnWrite::Exception(code) => return Some(exception(pdu, code)),
            OnWrite::Store => Some(acknowledgement),
            OnWrite::StoreSilently => None,
        };
        let count = write.words.len() as u16;
        if self.words(write.table, write.address, count).is_none() {
            return Some(exception(pdu, ILLEGAL_ADDRESS));
        }
        self.set(write.table, write.address, &write.words);
        reply
    }
}

fn exception(request: &[u8], code: u8) -> Vec<u8> {
    vec![request[0] | 0x80, code]
}

fn word_at(bytes: &[u8], index: usize) -> u16 {
    u16::from_be_bytes([bytes[index], bytes[index + 1]])
}

/// The first bit is the lowest of the first byte.
fn pack_bits(bits: &[u16]) -> Vec<u8> {
    let mut data = vec![0; bits.len().div_ceil(8)];
    for (index, &bit) in bits.iter().enumerate() {
        if bit != 0 {
            data[index / 8] |= 1 << (index % 8);
        }
    }
    data
}

fn parse_write(pdu: &[u8]) -> Write {
    // This is the value of a single write, and the count of a multiple one.
    let field = word_at(pdu, 3);
    let indexes = 0..usize::from(field);
    let bit = |index: usize| u16::from((pdu[6 + index / 8] >> (index % 8)) & 1);
    let word = |index: usize| word_at(pdu, 6 + 2 * index);
    let (table, words) = match pdu[0] {
        0x05 => (Table::Do, vec![u16::from(field == 0xFF00)]),
        0x06 => (Table::Hr, vec![field]),
        0x0F => (Table::Do, indexes.map(bit).collect()),
        _ => (Table::Hr, indexes.map(word).collect()),
    };
    Write {
        table,
        address: word_at(pdu, 1),
        words,
    }
}
