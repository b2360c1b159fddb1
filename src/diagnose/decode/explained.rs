//! One frame, and what it means.

use super::shape::HEADER_LEN;
use crate::map::Reading;
use crate::modbus::Span;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Request,
    Reply,
    Invalid,
}

#[derive(Debug, Clone)]
pub struct Explained {
    pub bytes: Vec<u8>,
    pub role: Role,
    pub meaning: String,
    /// The transaction id of a valid Modbus TCP frame, which has no CRC.
    pub transaction: Option<u16>,
    /// For a bad CRC: the right one, in wire order.
    pub right_crc: Option<[u8; 2]>,
    /// The values that it carries, and where they belong if that is known.
    pub words: Vec<u16>,
    pub span: Option<Span>,
    pub readings: Vec<Reading>,
}

impl Explained {
    pub(super) fn new(bytes: &[u8], role: Role, meaning: String) -> Self {
        Self {
            bytes: bytes.to_vec(),
            role,
            meaning,
            transaction: None,
            right_crc: None,
            words: Vec::new(),
            span: None,
            readings: Vec::new(),
        }
    }

    /// `None` for an invalid frame, none of whose bytes can be trusted.
    pub fn slave(&self) -> Option<u8> {
        self.after_header(0)
    }

    /// `None` for an invalid frame.
    pub fn function(&self) -> Option<u8> {
        self.after_header(1)
    }

    fn after_header(&self, index: usize) -> Option<u8> {
        if self.role == Role::Invalid {
            return None;
        }
        match self.transaction {
            Some(_) => self.bytes.get(HEADER_LEN + index).copied(),
            None => self.bytes.get(index).copied(),
        }
    }
}
