//! Reads what a plan lists into a dump. It sends no request that could change anything.

use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::plan::{Block, Plan, UNMAPPED_BLOCK};
use super::prober::Prober;
use super::record::{Dump, Heard, ResponseTimes, follows, singles};
use crate::bus::{Bus, BusError};
use crate::link::Line;
use crate::modbus::{Request, Slave, Span};

/// For trying other models' addresses.
const GUESSING_TIME: Duration = Duration::from_secs(120);
/// Between the two readings, so that a clock's seconds show as live.
const SECOND_READING_DELAY: Duration = Duration::from_millis(1100);
/// More than one read takes, with all its tries and checks.
const REQUEST_RESERVE: u64 = 100;
const LOOPBACK_VALUE: u16 = 0x4B4D;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Complete,
    OutOfRequests,
    OutOfTime,
}

/// A dump in the making. It can be dropped at any wait, and finished with what it has.
pub struct Capture<'a> {
    prober: Prober<'a>,
    plan: &'a Plan,
    dump: Dump,
    /// The reads that brought values.
    answered: Vec<Span>,
}

impl<'a> Capture<'a> {
    pub fn new(bus: &'a mut Bus, slave: Slave, plan: &'a Plan) -> Self {
        Self {
            prober: Prober::new(bus, slave),
            plan,
            dump: Dump::new(slave),
            answered: Vec::new(),
        }
    }

    /// Tries the requests that most devices answer, and stays at the line setting that works.
    pub async fn find_device(&mut self, lines: &[Line], first: Request) -> Result<(), BusError> {
        let mut requests = vec![first];
        if let Some(block) = self.plan.blocks.first() {
            requests.push(Request::Read(block.units[0]));
        }
        if let Some(model) = &self.plan.model
            && let Some(point) = model.points.iter().find(|point| point.access.can_read())
        {
            requests.push(Request::Read(point.span));
        }
        requests.extend([Request::probe(), Request::Identify]);
        let timeout = self.prober.bus.patience().timeout;
        if !self.try_each(lines, &requests, timeout, &|_| {}).await? {
            // A last try, with retries, whose failure names the cause.
            self.prober.bus.set_line(lines[0])?;
            self.prober.insist_on_reference(&requests[0]).await?;
        }
        Ok(())
    }

    /// For a device that ignores all of those: tries each planned address until one is answered.
    pub async fn search_for_device(
        &mut self,
        lines: &[Line],
        timeout: Duration,
        progress: &dyn Fn(usize),
    ) -> Result<bool, BusError> {
        let mut requests = Vec::new();
        for block in &self.plan.blocks {
            for &unit in &block.units {
                requests.push(Request::Read(unit));
            }
        }
        self.prober.bus.expect_silence(true);
        let result = self.try_each(lines, &requests, timeout, progress).await;
        self.prober.bus.expect_silence(false);
        result
    }

    async fn try_each(
        &mut self,
        lines: &[Line],
        requests: &[Request],
        timeout: Duration,
        progress: &dyn Fn(usize),
    ) -> Result<bool, BusError> {
        for &line in lines {
            self.prober.bus.set_line(line)?;
            for (index, request) in requests.iter().enumerate() {
                progress(index);
                if self.prober.find_reference(request, timeout).await? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Reads it all, once the device is found. `progress` is told how many addresses are done.
    pub async fn read(&mut self, progress: &dyn Fn(usize)) -> Result<Ending, BusError> {
        let start = Instant::now();
        let identity = self.prober.ask(&Request::Identify).await?;
        self.dump.identity = Some(identity.map(|reply| reply.pdu));
        let loopback = self.prober.ask(&Request::Loopback(LOOPBACK_VALUE)).await?;
        self.dump.loopback = Some(loopback.map(|_| ()));

        let mut done = 0;
        for block in &self.plan.blocks {
            let block_progress = |count: usize| progress(done + count);
            let ending = self.read_block(block, start, &block_progress).await?;
            if ending != Ending::Complete {
                return Ok(ending);
            }
            done += usize::from(block.span.count());
            progress(done);
        }
        if self.plan.model.is_none() || self.plan.is_of_ranges {
            self.read_again().await?;
        }
        Ok(Ending::Complete)
    }

    /// Asks for the whole block. If that fails it goes on one unit at a time, doubling the length
    /// after each success. So a hole is asked for by itself, and any limit on length is kept to.
    async fn read_block(
        &mut self,
        block: &Block,
        start: Instant,
        progress: &dyn Fn(usize),
    ) -> Result<Ending, BusError> {
        let mut rest = &block.units[..];
        let mut length = rest.len();
        while let Some(&first) = rest.first() {
            if self.is_out_of_requests() {
                return Ok(Ending::OutOfRequests);
            }
            if block.is_guess && start.elapsed() > GUESSING_TIME {
                return Ok(Ending::OutOfTime);
            }
            progress(usize::from(first.first() - block.span.first()));
            length = length.min(rest.len());
            let span = first.with(rest[length - 1]);
            let failure = match self.prober.ask(&Request::Read(span)).await? {
                Heard::Failed(failure) => failure,
                Heard::Withheld => break,
                Heard::Reply(reply) => {
                    for (address, word) in singles(span).zip(reply.words) {
                        self.dump.addresses.insert(address, Heard::Reply(word));
                    }
                    self.answered.push(span);
                    rest = &rest[length..];
                    length *= 2;
                    continue;
                }
            };
            if span.count() == 1 {
                self.dump.addresses.insert(span, Heard::Failed(failure));
            } else {
                self.dump.failed_reads.insert(span, failure);
            }
            if length == 1 {
                if block.is_guess && failure.is_unanswered() {
                    break;
                }
                rest = &rest[1..];
            }
            length = 1;
        }
        Ok(Ending::Complete)
    }

    /// With no map to say which values are measurements, a second reading shows most of them. It
    /// joins neighbouring reads, so that the two halves of a 32-bit value are of one moment.
    async fn read_again(&mut self) -> Result<(), BusError> {
        let mut groups: Vec<Vec<Span>> = Vec::new();
        for &span in &self.answered {
            match groups.last_mut() {
                Some(group)
                    if follows(group[group.len() - 1], span)
                        && group[0].with(span).count() <= UNMAPPED_BLOCK =>
                {
                    group.push(span);
                }
                _ => groups.push(vec![span]),
            }
        }
        if !groups.is_empty() {
            sleep(SECOND_READING_DELAY).await;
        }
        for group in groups {
            let whole = group[0].with(group[group.len() - 1]);
            if !self.refresh(whole).await? && group.len() > 1 {
                for span in group {
                    self.refresh(span).await?;
                }
            }
        }
        Ok(())
    }

    /// False if it brought no values, which leaves the first ones standing.
    async fn refresh(&mut self, span: Span) -> Result<bool, BusError> {
        if self.is_out_of_requests() {
            return Ok(false);
        }
        let Heard::Reply(reply) = self.prober.ask(&Request::Read(span)).await? else {
            return Ok(false);
        };
        self.dump.failed_reads.remove(&span);
        for (address, word) in singles(span).zip(reply.words) {
            let heard = Heard::Reply(word);
            if self.dump.addresses.insert(address, heard) != Some(heard) {
                self.dump.live.insert(address);
            }
        }
        Ok(true)
    }

    fn is_out_of_requests(&self) -> bool {
        let sent = self.prober.bus.counters(self.prober.slave).requests;
        sent + REQUEST_RESERVE > self.plan.most_requests()
    }

    /// What has been heard since `start`. Fails if any of it may have been meant for someone else.
    pub async fn finish(self, start: Instant) -> Result<Dump, BusError> {
        let Self {
            prober, mut dump, ..
        } = self;
        match prober.bus.vouch_for(prober.slave, start).await {
            // What was read before the port was lost still stands.
            Ok(()) | Err(BusError::Link(_)) => {}
            Err(doubt) => return Err(doubt),
        }
        let addresses = &dump.addresses;
        dump.failed_reads.retain(|&span, &mut failure| {
            let explains = |address| addresses.get(&address) == Some(&Heard::Failed(failure));
            let is_all_asked = singles(span).all(|address| addresses.contains_key(&address));
            !(is_all_asked && singles(span).any(explains))
        });
        dump.line = prober.bus.known_line();
        dump.response_times = ResponseTimes::of(&prober.response_times);
        if let Some(model) = &self.plan.model {
            dump.model_id = Some(model.id.clone());
        }
        Ok(dump)
    }
}
