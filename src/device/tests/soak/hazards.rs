//! What stands between kmb and the simulated controller: another master, a network, a gateway.

use std::collections::VecDeque;
use std::time::Duration;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use tokio::time::Instant;

use crate::link::{Line, Peer};
use crate::modbus::{Request, Slave, frame};
use crate::sim::Wire;

/// A read of ai 13, which is a current. Its reply is as long as those that kmb awaits.
const INTRUDERS_READ: [u8; 5] = [4, 0, 13, 0, 1];
const REQUESTS_PER_INTRUSION: u32 = 500;

fn random() -> TestRng {
    TestRng::deterministic_rng(RngAlgorithm::XorShift)
}

/// Bytes on their way to kmb, which keep their order.
#[derive(Default)]
struct Queue(VecDeque<(Instant, Vec<u8>)>);

impl Queue {
    fn push(&mut self, due: Instant, bytes: &[u8]) {
        self.0.push_back((due, bytes.to_vec()));
    }

    fn next_due(&self) -> Option<Instant> {
        Some(self.0.front()?.0)
    }

    fn take(&mut self, now: Instant) -> Vec<u8> {
        let mut taken = Vec::new();
        while let Some((due, bytes)) = self.0.front()
            && *due <= now
        {
            taken.extend(bytes);
            self.0.pop_front();
        }
        taken
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intruder {
    /// A master on the same wires.
    Heard,
    /// A client of a serial server that copies each reply to all, but not the requests.
    Unheard,
}

/// A line on which an intruder's read now and then comes just before or after kmb's.
pub struct SharedLine {
    wire: Wire,
    intruder: Option<Intruder>,
    longest_delay_ms: u64,
    queue: Queue,
    random: TestRng,
}

impl SharedLine {
    pub fn new(wire: Wire, intruder: Option<Intruder>) -> Self {
        Self {
            wire,
            intruder,
            longest_delay_ms: 0,
            queue: Queue::default(),
            random: random(),
        }
    }

    pub fn behind_network(self) -> Self {
        Self {
            longest_delay_ms: 40,
            ..self
        }
    }
}

impl Peer for SharedLine {
    fn hear(&mut self, bytes: &[u8], line: Option<Line>, now: Instant) {
        if self.intruder.is_none() || !self.random.random_ratio(1, REQUESTS_PER_INTRUSION) {
            return self.wire.hear(bytes, line, now);
        }
        let intruders = frame::build(Slave(1), &INTRUDERS_READ);
        if self.intruder == Some(Intruder::Heard) {
            self.queue.push(now, &intruders);
        }
        let mut requests = [bytes, &intruders];
        if self.random.random() {
            requests.reverse();
        }
        for request in requests {
            self.wire.hear(request, line, now);
        }
    }

    fn next_output(&self) -> Option<Instant> {
        let times = [self.wire.next_output(), self.queue.next_due()];
        times.into_iter().flatten().min()
    }

    fn take_output(&mut self, now: Instant) -> Vec<u8> {
        let bytes = self.wire.take_output(now);
        if !bytes.is_empty() {
            let delay = self.random.random_range(0..=self.longest_delay_ms);
            self.queue.push(now + Duration::from_millis(delay), &bytes);
        }
        self.queue.take(now)
    }
}

/// A Modbus TCP gateway that mishandles one request in twenty.
pub struct Gateway {
    wire: Wire,
    queue: Queue,
    random: TestRng,
}

impl Gateway {
    pub fn new(wire: Wire) -> Self {
        Self {
            wire,
            queue: Queue::default(),
            random: random(),
        }
    }

    fn answer(&mut self, pdu: &[u8], now: Instant) -> Vec<u8> {
        let controller = self.wire.controller();
        controller.answer(&Request::parse(pdu), now).unwrap()
    }
}

fn message(transaction: u16, pdu: &[u8]) -> Vec<u8> {
    let header = frame::pack_words(&[transaction, 0, pdu.len() as u16 + 1]);
    [&header[..], &[1], pdu].concat()
}

impl Peer for Gateway {
    fn hear(&mut self, bytes: &[u8], _: Option<Line>, now: Instant) {
        let transaction = u16::from_be_bytes([bytes[0], bytes[1]]);
        let request = &bytes[7..];
        let reply = message(transaction, &self.answer(request, now));
        let after = |milliseconds| now + Duration::from_millis(milliseconds);
        match self.random.random_range(0..120) {
            // It loses the reply.
            0 => {}
            1 => self
                .queue
                .push(after(self.random.random_range(900..2500)), &reply),
            // It sends the reply twice.
            2 => {
                self.queue.push(after(20), &reply);
                self.queue.push(after(30), &reply);
            }
            // It says that the slave did not answer.
            3 => {
                let exception = message(transaction, &[request[0] | 0x80, 0x0B]);
                self.queue.push(after(500), &exception);
            }
            4 => {
                let (start, end) = reply.split_at(self.random.random_range(1..reply.len()));
                self.queue.push(after(20), start);
                self.queue.push(after(80), end);
            }
            // Another client's reply comes first.
            5 => {
                let other = message(transaction ^ 0x8000, &self.answer(&INTRUDERS_READ, now));
                self.queue.push(after(20), &other);
                self.queue.push(after(40), &reply);
            }
            _ => self.queue.push(after(20), &reply),
        }
    }

    fn next_output(&self) -> Option<Instant> {
        self.queue.next_due()
    }

    fn take_output(&mut self, now: Instant) -> Vec<u8> {
        self.queue.take(now)
    }
}
