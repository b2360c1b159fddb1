//! What has arrived since the last accepted reply, and the frames that hide in it.
//!
//! The framer looks only for replies, and only within one wait. Another master's request is junk to
//! it, and so is a frame that began in one wait and ended in the next.

use super::overheard::count_garbage;
use crate::modbus::Request;
use crate::modbus::frame::{self, Length};

pub enum Hidden {
    Reply(Vec<u8>),
    Request(Vec<u8>),
}

#[derive(Default)]
pub struct Leftovers {
    /// The end of the junk since the last intact frame.
    junk: Vec<u8>,
    /// For each of those bytes, whether a gateway sent it of itself.
    is_gateways: Vec<bool>,
    has_late_reply: bool,
}

impl Leftovers {
    /// Whether nothing has come that could be a whole second reply.
    pub fn is_clean(&self) -> bool {
        !self.has_late_reply && self.garbage() < frame::MIN_LEN
    }

    /// Whether the junk could be the start of a frame.
    pub fn may_hide_reply(&self) -> bool {
        self.garbage() > 0
    }

    pub fn begins_with(&self, byte: u8) -> bool {
        self.junk.first() == Some(&byte)
    }

    fn garbage(&self) -> usize {
        let mut count = 0;
        for (&byte, &is_gateways) in self.junk.iter().zip(&self.is_gateways) {
            if !is_gateways {
                count += count_garbage(&[byte]);
            }
        }
        count
    }

    /// Puts the newest bytes down to a gateway. They are kept, in case they are part of a frame.
    pub fn excuse_last(&mut self, count: usize) {
        let first = self.is_gateways.len().saturating_sub(count);
        self.is_gateways[first..].fill(true);
    }

    pub fn add_late_reply(&mut self) {
        self.has_late_reply = true;
    }

    /// Returns the frames that these bytes complete.
    pub fn add_junk(&mut self, bytes: &[u8]) -> Vec<Hidden> {
        let earlier = self.junk.len();
        self.junk.extend(bytes);
        self.is_gateways.resize(self.junk.len(), false);
        let mut found = Vec::new();
        let mut position = 0;
        let mut end_of_frames = 0;
        while position < self.junk.len() {
            let rest = &self.junk[position..];
            // Within the new bytes, the framer has already looked for replies.
            if position < earlier
                && let Some(reply) = intact_start(rest, frame::reply_length(rest))
            {
                position += reply.len();
                found.push(Hidden::Reply(reply.to_vec()));
            } else if let Some(request) = request_at_start(rest) {
                position += request.len();
                found.push(Hidden::Request(request.to_vec()));
            } else {
                position += 1;
                continue;
            }
            end_of_frames = position;
        }
        let too_old = self.junk.len().saturating_sub(frame::MAX_LEN);
        let settled = end_of_frames.max(too_old);
        self.junk.drain(..settled);
        self.is_gateways.drain(..settled);
        found
    }
}

fn intact_start(bytes: &[u8], length: Length) -> Option<&[u8]> {
    let Length::Known(length) = length else {
        return None;
    };
    let start = bytes.get(..length)?;
    if frame::is_intact(start) {
        Some(start)
    } else {
        None
    }
}

/// Only a well-formed request counts, since noise passes the CRC now and then.
fn request_at_start(bytes: &[u8]) -> Option<&[u8]> {
    let start = intact_start(bytes, frame::request_length(bytes))?;
    match Request::parse(frame::pdu(start)) {
        Request::Other(..) => None,
        _ => Some(start),
    }
}
