//! A device with no map, and with the habits that make a range hard to search.

use std::collections::{BTreeSet, VecDeque};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::time::Instant;

use crate::bus::{Bus, BusError, Options};
use crate::dump::{Capture, Dump, Ending, Plan, parse_range};
use crate::link::{Line, Peer, Port, Priority};
use crate::modbus::{Request, Slave, frame};

const LINE: Line = Line {
    baud: 38400,
    parity: crate::link::Parity::None,
    stop_bits: 1,
};
const RESPONSE_TIME: Duration = Duration::from_millis(10);

/// Each of its holding registers holds [`word_at`] its address. It answers in order.
#[derive(Default)]
pub struct Device {
    pub readable: BTreeSet<u16>,
    /// It meets what it lacks with silence, and not with an exception.
    pub is_silent: bool,
    pub longest_read: Option<u16>,
    /// A read that holds this address takes this long.
    pub slow: Option<(u16, Duration)>,
    /// The requests, counted from 0, whose replies are lost.
    pub lost: BTreeSet<usize>,
    /// It is unplugged from this request on.
    pub gone_from: Option<usize>,
    /// It ignores a request this soon after its own reply.
    pub pause: Duration,
    pub heard: Vec<Request>,
    pub outputs: VecDeque<(Instant, Vec<u8>)>,
    pub last_reply: Option<Instant>,
}

pub fn word_at(address: u16) -> u16 {
    address * 3 + 1000
}

pub struct Taken {
    pub dump: Dump,
    pub ending: Result<Ending, BusError>,
    pub heard: Vec<Request>,
    pub time: Duration,
}

impl Device {
    pub fn with(addresses: impl IntoIterator<Item = u16>) -> Self {
        Self {
            readable: addresses.into_iter().collect(),
            ..Self::default()
        }
    }

    pub fn silent(self) -> Self {
        Self {
            is_silent: true,
            ..self
        }
    }

    fn answer(&self, request: &Request) -> Option<Vec<u8>> {
        let code = match request {
            Request::Read(span) if span.count() > self.longest_read.unwrap_or(125) => 3,
            Request::Read(span) if span.addresses().all(|at| self.readable.contains(&at)) => {
                let words: Vec<u16> = span.addresses().map(word_at).collect();
                let data = frame::pack_words(&words);
                return Some([vec![3, data.len() as u8], data].concat());
            }
            Request::Read(_) => 2,
            _ => 1,
        };
        if self.is_silent {
            return None;
        }
        Some(vec![request.function() | 0x80, code])
    }

    pub async fn dump(self, range: &str) -> Taken {
        let device = Arc::new(Mutex::new(self));
        let mut bus = Bus::new(Port::Simulated(device.clone()), LINE, Options::default());
        bus.open(Priority::High).await.unwrap();
        let plan = Plan::of_ranges(&[parse_range(range).unwrap()], None);
        let start = Instant::now();
        let mut capture = Capture::new(&mut bus, Slave(1), &plan);
        let timeout = Duration::from_millis(100);
        let search = capture.search_for_device(&[LINE], timeout, &|_| {}).await;
        assert!(search.unwrap());
        let ending = capture.read(&|_| {}).await;
        let dump = capture.finish(start).await.unwrap();
        let heard = device.lock().unwrap().heard.clone();
        assert!(heard.len() as u64 <= plan.most_requests());
        assert!(!heard.iter().any(Request::writes));
        Taken {
            dump,
            ending,
            heard,
            time: start.elapsed(),
        }
    }
}

impl Peer for Device {
    fn hear(&mut self, bytes: &[u8], _: Option<Line>, now: Instant) {
        let request = Request::parse(frame::pdu(bytes));
        let number = self.heard.len();
        self.heard.push(request.clone());
        let is_gone = number >= self.gone_from.unwrap_or(usize::MAX);
        let is_too_soon = matches!(self.last_reply, Some(last) if now < last + self.pause);
        if is_gone || is_too_soon || self.lost.contains(&number) {
            return;
        }
        let Some(pdu) = self.answer(&request) else {
            return;
        };
        let mut due = match self.outputs.back() {
            Some((busy_until, _)) => *busy_until + RESPONSE_TIME,
            None => now + RESPONSE_TIME,
        };
        if let (Request::Read(span), Some((address, delay))) = (request, self.slow)
            && span.addresses().contains(&address)
        {
            due += delay;
        }
        self.outputs.push_back((due, frame::build(Slave(1), &pdu)));
    }

    fn next_output(&self) -> Option<Instant> {
        Some(self.outputs.front()?.0)
    }

    fn take_output(&mut self, now: Instant) -> Vec<u8> {
        if self.next_output().unwrap_or(now) > now {
            return Vec::new();
        }
        let Some((_, frame)) = self.outputs.pop_front() else {
            return Vec::new();
        };
        self.last_reply = Some(now);
        frame
    }
}
