//! A half-duplex line: every byte takes its time, and two talkers at once spoil each other.

use std::collections::BTreeMap;
use std::time::Duration;

use tokio::time::Instant;

use super::controller::Controller;
use super::faults::{self, LineFault, Random};
use super::spec::Spec;
use crate::bus::{Direction, Tracer};
use crate::input::Invalid;
use crate::link::{Line, Peer};
use crate::map::{catalogue, plan, select};
use crate::modbus::frame::{self, Length};
use crate::modbus::{Request, Slave, function};

/// Bytes reach the master in batches, as through a USB adapter, but a burst's end is on time.
const BATCH: Duration = Duration::from_millis(2);
/// After this pause, the start of a request is given up.
const REQUEST_PAUSE: Duration = Duration::from_millis(50);
const OTHER_MASTER_PERIOD: Duration = Duration::from_millis(300);

struct Station {
    controller: Controller,
    requests: u64,
    /// The end of its last reply.
    replied: Option<Instant>,
}

impl Station {
    /// Whether it takes a request that began at `start` as meant for itself.
    fn accepts(&self, slave: Slave, line: Option<Line>, start: Instant) -> bool {
        let spec = &self.controller.spec;
        // A receiver checks only the first stop bit.
        if let Some(line) = line
            && (line.baud != spec.line.baud || line.parity != spec.line.parity)
        {
            return false;
        }
        if let Some(replied) = self.replied
            && !spec.min_gap.is_zero()
            && start < replied + spec.min_gap
        {
            return false;
        }
        slave == spec.slave || slave == Slave::BROADCAST
    }
}

pub struct Wire {
    stations: Vec<Station>,
    /// Bytes for the master, by the moment that each is complete.
    outgoing: BTreeMap<Instant, u8>,
    incoming: Vec<u8>,
    /// When the master's last byte ends.
    master_done: Option<Instant>,
    last_delivery: Option<Instant>,
    other_master_due: Option<Instant>,
    random: Random,
    pub tracer: Option<Tracer>,
    pub requests: u64,
    /// The shortest silence that a master kept after a reply.
    pub shortest_silence: Option<Duration>,
    #[cfg(test)]
    pub heard: Vec<(Slave, Request)>,
}

impl Wire {
    pub fn new(specs: Vec<Spec>) -> Result<Self, Invalid> {
        let simulation = catalogue::simulation()?;
        let mut other_master_due = None;
        let mut stations = Vec::new();
        for spec in specs {
            if spec.has_other_master {
                other_master_due = Some(Instant::now());
            }
            stations.push(Station {
                controller: Controller::new(spec, &simulation)?,
                requests: 0,
                replied: None,
            });
        }
        Ok(Self {
            stations,
            outgoing: BTreeMap::new(),
            incoming: Vec::new(),
            master_done: None,
            last_delivery: None,
            other_master_due,
            random: Random::default(),
            tracer: None,
            requests: 0,
            shortest_silence: None,
            #[cfg(test)]
            heard: Vec::new(),
        })
    }

    pub fn specs(&self) -> impl Iterator<Item = &Spec> {
        self.stations.iter().map(|station| &station.controller.spec)
    }

    #[cfg(test)]
    pub fn controller(&mut self) -> &mut Controller {
        &mut self.stations[0].controller
    }

    /// Puts bytes on the line from `start`, and returns when they end.
    fn send(&mut self, bytes: &[u8], start: Instant, line: Line) -> Instant {
        let overlap = line.time_of(1) / 2;
        for (index, &byte) in bytes.iter().enumerate() {
            let time = start + line.time_of(index + 1);
            let same_time = time - overlap..=time + overlap;
            if let Some((_, other)) = self.outgoing.range_mut(same_time).next() {
                *other = (*other & byte).rotate_left(1) ^ 0x24;
            } else {
                self.outgoing.insert(time, byte);
            }
        }
        start + line.time_of(bytes.len())
    }

    /// Has the bytes that are on the line from `start` to `end` reach the master only at its end.
    fn hold_back(&mut self, start: Instant, end: Instant) {
        let held = Vec::from_iter(self.outgoing.extract_if(start..=end, |_, _| true));
        let mut time = end;
        for (_, byte) in held.into_iter().rev() {
            self.outgoing.insert(time, byte);
            time -= Duration::from_nanos(1);
        }
    }

    fn next_request(&mut self) -> Option<Vec<u8>> {
        loop {
            let length = match frame::request_length(&self.incoming) {
                Length::Known(length) if length <= self.incoming.len() => length,
                Length::Unknown => self.incoming.len(),
                _ => return None,
            };
            if frame::is_intact(&self.incoming[..length]) {
                return Some(self.incoming.drain(..length).collect());
            }
            self.incoming.remove(0);
        }
    }

    /// Lets each slave at the address answer a request that was on the line from `start` to `end`.
    fn deliver(&mut self, bytes: &[u8], line: Option<Line>, start: Instant, end: Instant) {
        let slave = Slave(bytes[0]);
        let request = Request::parse(frame::pdu(bytes));
        self.trace(
            Direction::Received,
            bytes,
            &format!("slave {slave}: {request}"),
        );
        self.requests += 1;
        #[cfg(test)]
        self.heard.push((slave, request.clone()));
        for index in 0..self.stations.len() {
            if self.stations[index].accepts(slave, line, start) {
                self.answer(index, slave, &request, end);
            }
        }
    }

    /// One station carries out a request that ended at `end`, and replies.
    fn answer(&mut self, index: usize, slave: Slave, request: &Request, end: Instant) {
        let station = &mut self.stations[index];
        station.requests += 1;
        let spec = &station.controller.spec;
        let striking = self.random.striking(&spec.faults, station.requests);
        let line = spec.line;
        let exceptions = spec.model.exceptions.clone();
        // It answers in order, so a late reply holds up the next.
        let mut time = end.max(station.replied.unwrap_or(end)) + spec.turnaround;
        let answer = if striking.contains(&LineFault::NotReady) {
            let function = request.function() | function::EXCEPTION_FLAG;
            Some(vec![function, exceptions.code_for_not_ready().0])
        } else {
            station.controller.answer(request, end)
        };
        let Some(pdu) = answer else {
            return;
        };
        if slave == Slave::BROADCAST {
            return;
        }
        let meaning = format!(
            "slave {slave}: {}",
            exceptions.describe_reply(request, &pdu)
        );
        for burst in faults::bursts(slave, request, pdu, &striking, &mut self.random) {
            self.trace(Direction::Sent, &burst.bytes, &meaning);
            let start = time + burst.pause;
            time = self.send(&burst.bytes, start, line);
            if striking.contains(&LineFault::WholeReply) {
                self.hold_back(start, time);
            }
            self.stations[index].replied = Some(time);
        }
    }

    /// The other master reads its slave's first block of measurements, if that is due.
    fn let_other_master_poll(&mut self, now: Instant) {
        match self.other_master_due {
            Some(due) if due <= now => self.other_master_due = None,
            _ => return,
        }
        let Some(spec) = self.specs().find(|spec| spec.has_other_master).cloned() else {
            return;
        };
        self.other_master_due = Some(now + OTHER_MASTER_PERIOD);
        let measurements = select::any_of(&spec.model, &[] as &[&str]);
        let blocks = plan::blocks(&spec.model, &measurements);
        let Some(block) = blocks.first() else {
            return;
        };
        let mut pdu = vec![block.span.table().read_function()];
        pdu.extend(frame::pack_words(&[block.span.first(), block.span.count()]));
        let request = frame::build(spec.slave, &pdu);
        let end = self.send(&request, now, spec.line);
        self.deliver(&request, None, now, end);
    }

    fn note_silence(&mut self, now: Instant) {
        if let Some(last_delivery) = self.last_delivery.take() {
            let silence = now.duration_since(last_delivery);
            let shortest = self.shortest_silence.unwrap_or(silence);
            self.shortest_silence = Some(shortest.min(silence));
        }
    }

    fn has_echo(&self) -> bool {
        let mut faults = self.specs().flat_map(|spec| &spec.faults);
        faults.any(|scheduled| scheduled.fault == LineFault::Echo)
    }

    fn trace(&self, direction: Direction, bytes: &[u8], meaning: &str) {
        if let Some(tracer) = self.tracer {
            tracer(direction, bytes, meaning);
        }
    }
}

impl Peer for Wire {
    fn hear(&mut self, bytes: &[u8], line: Option<Line>, now: Instant) {
        let timing = match (line, self.specs().next()) {
            (Some(line), _) => line,
            (None, Some(spec)) => spec.line,
            (None, None) => return,
        };
        if let Some(done) = self.master_done
            && now > done + REQUEST_PAUSE
        {
            self.incoming.clear();
        }
        self.note_silence(now);
        let start = now.max(self.master_done.unwrap_or(now));
        let end = start + timing.time_of(bytes.len());
        self.master_done = Some(end);

        // While the master talks it hears no slave, and a slave that talks spoils the request.
        let before = self.outgoing.len();
        self.outgoing
            .retain(|&time, _| time <= start || time >= end + timing.time_of(1));
        let has_collided = self.outgoing.len() < before;
        if self.has_echo() {
            self.send(bytes, start, timing);
        }
        if has_collided {
            self.incoming.clear();
            return;
        }
        self.incoming.extend(bytes);
        while let Some(request) = self.next_request() {
            self.deliver(&request, line, start, end);
        }
    }

    fn next_output(&self) -> Option<Instant> {
        let Some(&first) = self.outgoing.keys().next() else {
            return self.other_master_due;
        };
        let (&batch_end, _) = self.outgoing.range(..=first + BATCH).next_back()?;
        match self.other_master_due {
            Some(due) => Some(due.min(batch_end)),
            None => Some(batch_end),
        }
    }

    fn take_output(&mut self, now: Instant) -> Vec<u8> {
        self.let_other_master_poll(now);
        let later = self.outgoing.split_off(&(now + Duration::from_nanos(1)));
        let due = std::mem::replace(&mut self.outgoing, later);
        if !due.is_empty() {
            self.last_delivery = Some(now);
        }
        due.into_values().collect()
    }
}
