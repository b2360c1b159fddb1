//! Reading points, and keeping what can be read when part of it fails.

use std::sync::Arc;

use tokio::time::Instant;

use super::controller::Device;
use super::error::DeviceError;
use super::first_read::FirstRead;
use super::local_time::LocalTime;
use super::read_limit::may_mean_too_many;
use crate::bus::{Bus, BusError};
use crate::map::plan::Block;
use crate::map::{Model, Point, Reading, active_alarms, plan};
use crate::modbus::{Exception, Image, Request, Slave, Span};
use crate::value::State;

/// A read gives up after this many requests in a row go unanswered.
const SILENT_BLOCKS: usize = 2;

/// Points as they were at one moment.
#[derive(Debug, Clone)]
pub struct Snapshot {
    pub slave: Slave,
    pub model: Arc<Model>,
    pub time: LocalTime,
    pub readings: Vec<Reading>,
    /// Why some readings are unread.
    pub failure: Option<DeviceError>,
}

impl Snapshot {
    pub fn unread(slave: Slave, model: &Arc<Model>, points: &[Arc<Point>]) -> Self {
        Self {
            slave,
            model: model.clone(),
            time: LocalTime::now(),
            readings: points.iter().map(Reading::unread).collect(),
            failure: None,
        }
    }

    pub fn get(&self, name: &str) -> Option<&Reading> {
        self.readings
            .iter()
            .find(|reading| reading.point.name == name)
    }

    pub fn shown(&self) -> impl Iterator<Item = &Reading> {
        self.readings.iter().filter(|reading| reading.is_shown())
    }

    pub fn has_any_value(&self) -> bool {
        self.readings
            .iter()
            .any(|reading| reading.state != State::Unread)
    }

    fn has_unread(&self) -> bool {
        self.readings
            .iter()
            .any(|reading| reading.state == State::Unread)
    }

    /// The gravest first.
    pub fn active_alarms(&self) -> Vec<&Reading> {
        active_alarms(&self.readings)
    }

    /// Whether "no alarms" can't be said, since some were not read.
    pub fn has_unread_alarms(&self) -> bool {
        self.readings
            .iter()
            .any(|reading| reading.point.level.is_some() && reading.state == State::Unread)
    }
}

impl Device {
    /// Reads the points. What fails is marked unread, and the first failure is kept.
    pub async fn read(&mut self, bus: &mut Bus, points: &[Arc<Point>]) -> Snapshot {
        self.read_unless_silent(bus, points, SILENT_BLOCKS).await
    }

    /// Reads for a verdict. The wrong controller is refused, and one that can't be asked what it
    /// is leaves every point unread.
    pub async fn read_verified(
        &mut self,
        bus: &mut Bus,
        points: &[Arc<Point>],
    ) -> Result<Snapshot, DeviceError> {
        match self.verify(bus).await {
            Ok(()) => Ok(self.read(bus, points).await),
            Err(error @ DeviceError::Bus(_)) => Ok(self.unread_because(error, points)),
            Err(error) => Err(error),
        }
    }

    /// Like [`Self::read`], but gives up once `silent_blocks` requests in a row go unanswered.
    pub async fn read_unless_silent(
        &mut self,
        bus: &mut Bus,
        points: &[Arc<Point>],
        silent_blocks: usize,
    ) -> Snapshot {
        let mut points = points.to_vec();
        let mut failure = None;
        if points.iter().any(|point| point.variant.is_some()) {
            failure = self.settle_variants(bus).await.err();
            for point in &mut points {
                if let Some(settled) = self.model.point(&point.name) {
                    *point = settled.clone();
                }
            }
        }
        // A value whose scale is still open is no reading.
        let mut certain = points.clone();
        certain.retain(|point| point.variant.is_none());
        let fetched = self.fetch(bus, &certain, silent_blocks).await;
        let mut snapshot = Snapshot::unread(self.slave, &self.model, &points);
        for reading in &mut snapshot.readings {
            if reading.point.variant.is_none() {
                *reading = reading.point.read(&fetched.image);
            }
        }
        if let Some(error) = fetched.failure {
            failure = Some(error.into());
        }
        if snapshot.has_unread() {
            snapshot.failure = failure;
        }

        if snapshot.has_any_value()
            && let Err(error) = self.check_still_same(bus).await
        {
            return self.unread_because(error, &points);
        }
        if self.casts_doubt_on_model(&snapshot)
            && let Err(error) = self.verify(bus).await
        {
            return self.unread_because(error, &points);
        }
        snapshot
    }

    /// The shortest read that it has refused for its length alone.
    pub fn shortest_refused_read(&self) -> Option<u16> {
        self.read_limits.shortest_refused()
    }

    fn unread_because(&self, error: DeviceError, points: &[Arc<Point>]) -> Snapshot {
        Snapshot {
            failure: Some(error),
            ..Snapshot::unread(self.slave, &self.model, points)
        }
    }

    /// Whether a reading is impossible for its quantity, or the device gave another model's name.
    fn casts_doubt_on_model(&self, snapshot: &Snapshot) -> bool {
        let identification = &self.model.identification;
        if let Some(identity) = &self.identity
            && !identification.has_product(identity.product.as_deref().unwrap_or_default())
        {
            return true;
        }
        let mut readings = snapshot.readings.iter();
        readings.any(|reading| identification.is_impossible(reading))
    }

    /// The registers of all the points, or an error.
    pub async fn image(&mut self, bus: &mut Bus, points: &[Arc<Point>]) -> Result<Image, BusError> {
        let fetched = self.fetch(bus, points, 1).await;
        match fetched.failure {
            Some(error) => Err(error),
            None => Ok(fetched.image),
        }
    }

    /// One reply that may be another master's takes back all the values with it.
    async fn fetch(
        &mut self,
        bus: &mut Bus,
        points: &[Arc<Point>],
        silent_blocks: usize,
    ) -> Fetched {
        let start = Instant::now();
        let before = bus.counters(self.slave);
        let mut fetched = self.fetch_blocks(bus, points, silent_blocks).await;
        if fetched.failure.is_none() && bus.may_have_lost_second_reply(self.slave, before) {
            fetched = self.fetch_blocks(bus, points, silent_blocks).await;
        }
        match bus.vouch_for(self.slave, start).await {
            Ok(()) => fetched,
            Err(doubt) => Fetched {
                image: Image::default(),
                failure: Some(doubt),
            },
        }
    }

    async fn fetch_blocks(
        &mut self,
        bus: &mut Bus,
        points: &[Arc<Point>],
        silent_blocks: usize,
    ) -> Fetched {
        let blocks = plan::blocks(&self.model, points);
        let mut pending: Vec<Task> = blocks.into_iter().rev().map(Task::Read).collect();
        let mut fetched = Fetched::default();
        let mut silent = 0;
        while let Some(task) = pending.pop() {
            let block = match task {
                Task::Read(block) | Task::ReadRest(block) => block,
                Task::LearnLimit(span) => {
                    if fetched.failure.is_none() {
                        self.read_limits.note_too_long(span);
                    }
                    continue;
                }
            };
            if self.read_limits.is_too_long(block.span)
                && let Some([first, second]) = block.halves()
            {
                pending.extend([Task::Read(second), Task::Read(first)]);
                continue;
            }
            // Cut as late as this, so that each reply has had its say on what a request costs.
            let request = Request::Read(block.span);
            if let Some(cost) = bus.request_cost(self.slave, &request)
                && let Some([first, rest]) = block.split_at_costly_gap(cost)
            {
                pending.extend([Task::ReadRest(rest), Task::Read(first)]);
                continue;
            }
            let is_unheard = bus.counters(self.slave).replies == 0;
            let result = if let Some(refusal) = self.refused.get(&block.span) {
                Err(refusal.clone())
            } else if is_unheard
                && silent + 1 < silent_blocks
                && let Some(other) = next_block(&pending)
            {
                match self.read_first(bus, block.span, other).await {
                    FirstRead::Done(result) => result,
                    FirstRead::NothingThere(error) => {
                        fetched.failure = Some(error);
                        break;
                    }
                }
            } else {
                self.call(bus, &request).await
            };
            let error = match result {
                Ok(reply) => {
                    fetched.image.put(block.span, &reply.words);
                    self.read_limits.note_answered(block.span);
                    silent = 0;
                    continue;
                }
                Err(error) => error,
            };
            if let Some(tasks) = self.split_refused(&block, &error) {
                pending.extend(tasks.into_iter().rev());
                continue;
            }
            if matches!(error, BusError::Link(_)) || error.is_intrusion() {
                fetched.failure = Some(error);
                break;
            }
            if error.is_unanswered() {
                silent += 1;
                pending.pop_if(|task| matches!(task, Task::ReadRest(_)));
            } else {
                silent = 0;
            }
            let is_cut_off = error.is_module_alone();
            fetched.failure.get_or_insert(error);
            if silent >= silent_blocks || is_cut_off {
                break;
            }
        }
        fetched
    }

    /// What to do in place of a block that was refused, if its parts may fare better.
    fn split_refused(&mut self, block: &Block, error: &BusError) -> Option<Vec<Task>> {
        if error.code() == Some(Exception::ILLEGAL_ADDRESS) {
            self.refused.insert(block.span, error.clone());
            return Some(block.halves()?.map(Task::Read).into());
        }
        if !may_mean_too_many(error) {
            return None;
        }
        let [first, second] = block.halves()?.map(Task::Read);
        self.refused.insert(block.span, error.clone());
        Some(vec![first, second, Task::LearnLimit(block.span)])
    }
}

enum Task {
    Read(Block),
    /// What follows a gap that was skipped. It is given up with the part before, as one block.
    ReadRest(Block),
    /// If the parts of this read have all been answered, it was refused for its length.
    LearnLimit(Span),
}

fn next_block(pending: &[Task]) -> Option<Span> {
    for task in pending.iter().rev() {
        if let Task::Read(block) = task {
            return Some(block.span);
        }
    }
    None
}

/// The registers that could be read, and why the others could not.
#[derive(Default)]
struct Fetched {
    image: Image,
    failure: Option<BusError>,
}
