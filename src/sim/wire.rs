//! A half-duplex line: every byte takes its time, and two talkers at once spoil each other.

use std::collections::BTreeMap;
use std::time::Duration;

use tokio::time::Instant;

use super::controller::Controller;
use super::faults::{self, Dice, LineFault};
use super::spec::Spec;
use crate::bus::{Direction, Tracer};
use crate::input::Invalid;
use crate::link::{Line, Peer};
use crate::map::catalogue;
use crate::modbus::frame::{self, Length};
use crate::modbus::{Exception, Request, Slave, function};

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

pub struct Wire {
    stations: Vec<Station>,
    /// Bytes for the master, by the moment that each is complete.
    outgoing: BTreeMap<Instant, u8>,
    incoming: Vec<u8>,
    /// When the master's last byte ends.
    master_done: Option<Instant>,
    last_delivery: Option<Instant>,
    other_master_due: Option<Instant>,
    dice: Dice,
    pub tracer: Option<Tracer>,
    pub requests: u64,
    /// The shortest silence that a master kept after a reply.
    pub shortest_silence: Option<Duration>,
    #[cfg(test)]
    pub heard: Vec<(Slave, Request)>,
}

impl Wire {
    pub fn new(specs: Vec<Spec>) -> Result<Self, Invalid> {
        let plausible = catalogue::simulated_values()?;
        let other_master_due = specs
            .iter()
            .any(|spec| spec.has_other_master)
            .then(Instant::now);
        let station = |spec| {
            Ok(Station {
                controller: Controller::new(spec, &plausible)?,
                requests: 0,
                replied: None,
            })
        };
        Ok(Self {
            stations: specs
                .into_iter()
                .map(station)
                .collect::<Result<_, Invalid>>()?,
            outgoing: BTreeMap::new(),
            incoming: Vec::new(),
            master_done: None,
            last_delivery: None,
            other_master_due,
            dice: Dice::default(),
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
            match self
                .outgoing
                .range_mut(time - overlap..=time + overlap)
                .next()
            {
                Some((_, other)) => *other = (*other & byte).rotate_left(1) ^ 0x24,
                None => drop(self.outgoing.insert(time, byte)),
            }
        }
        start + line.time_of(bytes.len())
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
        let (slave, request) = (Slave(bytes[0]), Request::parse(frame::pdu(bytes)));
        self.trace(
            Direction::Received,
            bytes,
            &format!("slave {slave}: {request}"),
        );
        self.requests += 1;
        #[cfg(test)]
        self.heard.push((slave, request.clone()));
        for index in 0..self.stations.len() {
            let station = &mut self.stations[index];
            let spec = &station.controller.spec;
            // A receiver checks only the first stop bit.
            let is_understood = line
                .is_none_or(|line| (line.baud, line.parity) == (spec.line.baud, spec.line.parity));
            let is_too_soon = !spec.min_gap.is_zero()
                && station
                    .replied
                    .is_some_and(|replied| start < replied + spec.min_gap);
            if !is_understood || is_too_soon || (slave != spec.slave && slave != Slave::BROADCAST) {
                continue;
            }
            station.requests += 1;
            let striking = self.dice.striking(&spec.faults, station.requests);
            // It answers in order, so a late reply holds up the next.
            let (own_line, mut time) = (
                spec.line,
                end.max(station.replied.unwrap_or(end)) + spec.turnaround,
            );
            let not_ready = striking.contains(&LineFault::NotReady).then(|| {
                vec![
                    request.function() | function::EXCEPTION_FLAG,
                    Exception::NOT_READY.0,
                ]
            });
            let Some(pdu) = not_ready
                .or_else(|| station.controller.answer(&request, end))
                .filter(|_| slave != Slave::BROADCAST)
            else {
                continue;
            };
            let meaning = format!("slave {slave}: {}", request.describe_reply(&pdu));
            for (pause, burst) in faults::bursts(slave, &request, pdu, &striking, &mut self.dice) {
                self.trace(Direction::Sent, &burst, &meaning);
                time = self.send(&burst, time + pause, own_line);
                self.stations[index].replied = Some(time);
            }
        }
    }

    fn let_other_master_poll(&mut self, now: Instant) {
        let polled = self
            .specs()
            .find(|spec| spec.has_other_master)
            .map(|spec| (spec.slave, spec.line, spec.model.clone()));
        let (Some(due), Some((slave, line, model))) =
            (self.other_master_due.filter(|&due| due <= now), polled)
        else {
            return;
        };
        self.other_master_due = Some(now.max(due) + OTHER_MASTER_PERIOD);
        let live = crate::map::select::any_of(&model, &[] as &[&str]);
        if let Some(block) = crate::map::plan::blocks(&model, &live).first() {
            let span = block.span;
            let request = frame::build(
                slave,
                &[
                    vec![span.table().read_function()],
                    frame::pack(&[span.first(), span.count()], false),
                ]
                .concat(),
            );
            let end = self.send(&request, now, line);
            self.deliver(&request, None, now, end);
        }
    }

    fn trace(&self, direction: Direction, bytes: &[u8], meaning: &str) {
        if let Some(tracer) = self.tracer {
            tracer(direction, bytes, meaning);
        }
    }
}

impl Peer for Wire {
    fn hear(&mut self, bytes: &[u8], line: Option<Line>, now: Instant) {
        let Some(timing) = line.or(self.specs().next().map(|spec| spec.line)) else {
            return;
        };
        if self
            .master_done
            .is_some_and(|done| now > done + REQUEST_PAUSE)
        {
            self.incoming.clear();
        }
        if let Some(silence) = self
            .last_delivery
            .take()
            .map(|last| now.duration_since(last))
        {
            self.shortest_silence = Some(
                self.shortest_silence
                    .map_or(silence, |shortest| shortest.min(silence)),
            );
        }
        let start = now.max(self.master_done.unwrap_or(now));
        let end = start + timing.time_of(bytes.len());
        self.master_done = Some(end);

        // While the master talks it hears no slave, and a slave that talks spoils the request.
        let before = self.outgoing.len();
        self.outgoing
            .retain(|&time, _| time <= start || time >= end + timing.time_of(1));
        let has_collided = self.outgoing.len() < before;
        if self
            .specs()
            .any(|spec| spec.faults.iter().any(|fault| fault.0 == LineFault::Echo))
        {
            self.send(bytes, start, timing);
        }
        if has_collided {
            return self.incoming.clear();
        }
        self.incoming.extend(bytes);
        while let Some(request) = self.next_request() {
            self.deliver(&request, line, start, end);
        }
    }

    fn next_output(&self) -> Option<Instant> {
        let batch_end = self
            .outgoing
            .keys()
            .next()
            .and_then(|&first| self.outgoing.range(..=first + BATCH).next_back());
        batch_end
            .map(|(&time, _)| time)
            .into_iter()
            .chain(self.other_master_due)
            .min()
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
