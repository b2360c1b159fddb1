//! Tells the bytes that a gateway sends of itself from those that came off its serial line.
//!
//! Serial servers can be set to send a registration packet on connecting or with each reply, and a
//! heartbeat now and then. Garbage from the line may be a second controller's reply, and forbids a
//! write. So bytes are the gateway's only if no damaged reply could look like them: they are text,
//! or came before the first request, or came again and again whatever was asked.

use std::time::Duration;

use tokio::time::Instant;

use super::overheard::count_garbage;
use crate::modbus::{Request, Slave, frame};

/// A registration packet comes this soon after connecting.
const REGISTRATION_TIME: Duration = Duration::from_millis(500);
/// Fewer bytes than this may be text, or come twice, by chance.
const SHORTEST_TELLING: usize = 3;
const MOST_PACKETS: usize = 8;
const MOST_ARRIVALS: usize = 32;

#[derive(Debug, Clone)]
pub struct OwnPacket {
    pub bytes: Vec<u8>,
    /// How often it was the first thing on a connection, and how often it came at all.
    on_connecting: u64,
    count: u64,
}

impl OwnPacket {
    /// Otherwise it came only on connecting.
    pub fn comes_later(&self) -> bool {
        self.count > self.on_connecting
    }
}

/// Every reply to a request has its slave and function, so replies differ where these do.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Asked {
    slave: Slave,
    function: u8,
}

#[derive(PartialEq, Eq)]
struct Arrival {
    bytes: Vec<u8>,
    after: Option<Asked>,
}

#[derive(Default)]
pub struct OwnBytes {
    packets: Vec<OwnPacket>,
    arrivals: Vec<Arrival>,
    last_asked: Option<Asked>,
    /// When the connection was made, until anything is sent or received on it.
    unused_since: Option<Instant>,
}

impl OwnBytes {
    pub fn note_connection(&mut self) {
        self.unused_since = Some(Instant::now());
    }

    pub fn note_request(&mut self, slave: Slave, request: &Request) {
        self.unused_since = None;
        let function = request.function();
        self.last_asked = Some(Asked { slave, function });
    }

    pub fn note_arrival(&mut self, bytes: &[u8]) {
        if let Some(connected) = self.unused_since.take()
            && connected.elapsed() < REGISTRATION_TIME
            && let Some(packet) = self.learn(bytes)
        {
            packet.on_connecting += 1;
        }
    }

    /// Learns from the pieces that arrived during one wait, in which nothing was asked.
    pub fn note_idle(&mut self, pieces: &[Vec<u8>]) {
        for piece in pieces {
            let count = pieces.iter().filter(|other| *other == piece).count();
            if is_repeated_enough(piece, count) {
                self.learn(piece);
            }
        }
    }

    /// Whether bytes that make no frame are the gateway's, by what is known so far.
    pub fn recognises(&self, bytes: &[u8]) -> bool {
        let (_, rest) = self.known_start(bytes);
        rest.is_empty() || is_text(rest) || is_text(bytes)
    }

    /// Like [`Self::recognises`], but also learns from the bytes, and counts them.
    pub fn claim(&mut self, bytes: &[u8]) -> bool {
        let (_, rest) = self.known_start(bytes);
        if self.recognises(bytes) || self.has_come_whatever_was_asked(rest) {
            self.add(bytes);
            return true;
        }
        false
    }

    /// Counts bytes that are certainly the gateway's.
    pub fn add(&mut self, bytes: &[u8]) {
        let (known, rest) = self.known_start(bytes);
        for index in known {
            self.packets[index].count += 1;
        }
        if let Some(packet) = self.learn(rest) {
            packet.count += 1;
        }
    }

    pub fn seen(&self) -> Vec<OwnPacket> {
        let mut packets = self.packets.clone();
        packets.retain(|packet| packet.count > 0);
        packets
    }

    /// The indexes of the known packets that the bytes begin with, and what follows those.
    fn known_start<'a>(&self, bytes: &'a [u8]) -> (Vec<usize>, &'a [u8]) {
        let mut known = Vec::new();
        let mut rest = bytes;
        let mut packets = self.packets.iter();
        while let Some(index) = packets.position(|packet| rest.starts_with(&packet.bytes)) {
            known.push(index);
            rest = &rest[self.packets[index].bytes.len()..];
            packets = self.packets.iter();
        }
        (known, rest)
    }

    fn has_come_whatever_was_asked(&mut self, bytes: &[u8]) -> bool {
        let arrival = Arrival {
            bytes: bytes.to_vec(),
            after: self.last_asked,
        };
        if self.arrivals.contains(&arrival) || count_garbage(bytes) == 0 {
            return false;
        }
        if self.arrivals.len() >= MOST_ARRIVALS {
            self.arrivals.remove(0);
        }
        self.arrivals.push(arrival);
        let same = self.arrivals.iter().filter(|seen| seen.bytes == bytes);
        is_repeated_enough(bytes, same.count())
    }

    /// A frame is never the gateway's own, nor is what a transceiver makes as it turns around.
    fn learn(&mut self, bytes: &[u8]) -> Option<&mut OwnPacket> {
        if count_garbage(bytes) == 0 || frame::is_intact(bytes) {
            return None;
        }
        if let Some(index) = self.packets.iter().position(|known| known.bytes == bytes) {
            return self.packets.get_mut(index);
        }
        if self.packets.len() >= MOST_PACKETS {
            self.packets.remove(0);
        }
        self.packets.push(OwnPacket {
            bytes: bytes.to_vec(),
            on_connecting: 0,
            count: 0,
        });
        self.packets.last_mut()
    }
}

fn is_repeated_enough(bytes: &[u8], count: usize) -> bool {
    if bytes.len() < SHORTEST_TELLING {
        count >= 3
    } else {
        count >= 2
    }
}

/// No frame is text, since the function codes of reads, writes and exceptions are not printable.
pub fn is_text(bytes: &[u8]) -> bool {
    let text = bytes.strip_suffix(&[0]).unwrap_or(bytes);
    let is_printable = |byte: &u8| matches!(byte, b' '..=b'~' | b'\r' | b'\n' | b'\t');
    text.len() >= SHORTEST_TELLING && text.iter().all(is_printable)
}

#[cfg(test)]
mod tests {
    use super::*;

    const GARBLED: &[u8] = &[0x91, 0x03, 0x88, 0x10, 0x07];

    #[test]
    fn bytes_that_follow_only_one_request_may_be_a_reply_to_it() {
        let mut own = OwnBytes::default();
        for _ in 0..5 {
            own.note_request(Slave(1), &Request::probe());
            assert!(!own.claim(GARBLED));
        }
        own.note_request(Slave(1), &Request::Identify);
        assert!(own.claim(GARBLED));
    }

    #[test]
    fn a_heartbeat_excuses_no_other_bytes() {
        let mut own = OwnBytes::default();
        assert!(own.claim(b"alive"));
        assert!(own.claim(b"alivealive"));
        assert!(!own.claim(&[b"alive", GARBLED].concat()));
    }
}
