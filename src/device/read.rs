//! Reading points, and keeping what can be read when part of it fails.

use std::sync::Arc;

use jiff::ZonedDateTime;

use super::{Device, DeviceError};
use crate::bus::{Bus, BusError};
use crate::map::{Model, Point, Reading, plan};
use crate::modbus::{Exception, Image, Request, Slave};
use crate::value::State;

/// Points as they were at one moment.
#[derive(Debug, Clone)]
pub struct Snapshot {
    pub slave: Slave,
    pub model: Arc<Model>,
    pub time: ZonedDateTime,
    pub readings: Vec<Reading>,
    /// Why some readings are unread.
    pub failure: Option<DeviceError>,
}

impl Snapshot {
    pub fn unread(slave: Slave, model: &Arc<Model>, points: &[Arc<Point>]) -> Self {
        Self {
            slave,
            model: model.clone(),
            time: ZonedDateTime::now(),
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

    /// The gravest first.
    pub fn active_alarms(&self) -> Vec<&Reading> {
        let mut active: Vec<_> = self
            .readings
            .iter()
            .filter(|reading| reading.is_active_alarm())
            .collect();
        active.sort_by_key(|reading| reading.point.level);
        active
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
        self.read_unless_silent(bus, points, 2).await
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
            points = points
                .into_iter()
                .map(|point| self.model.point(&point.name).cloned().unwrap_or(point))
                .collect();
        }
        // A value whose scale is still open is no reading.
        let certain: Vec<_> = points
            .iter()
            .filter(|point| point.variant.is_none())
            .cloned()
            .collect();
        let (image, error) = self.fetch(bus, &certain, silent_blocks).await;
        let read = |point: &Arc<Point>| {
            if point.variant.is_none() {
                point.read(&image)
            } else {
                Reading::unread(point)
            }
        };
        let readings: Vec<_> = points.iter().map(read).collect();
        let is_whole = readings
            .iter()
            .all(|reading| reading.state != State::Unread);
        let failure = error
            .map(DeviceError::from)
            .or(failure)
            .filter(|_| !is_whole);
        Snapshot {
            slave: self.slave,
            model: self.model.clone(),
            time: ZonedDateTime::now(),
            readings,
            failure,
        }
    }

    /// The registers of all the points, or an error.
    pub async fn image(&mut self, bus: &mut Bus, points: &[Arc<Point>]) -> Result<Image, BusError> {
        match self.fetch(bus, points, 1).await {
            (image, None) => Ok(image),
            (_, Some(error)) => Err(error),
        }
    }

    async fn fetch(
        &mut self,
        bus: &mut Bus,
        points: &[Arc<Point>],
        silent_blocks: usize,
    ) -> (Image, Option<BusError>) {
        let mut pending = plan::blocks(&self.model, points);
        pending.reverse();
        let (mut image, mut failure, mut silent) = (Image::default(), None, 0);
        while let Some(block) = pending.pop() {
            let result = match self.refused.get(&block.span) {
                Some(refusal) => Err(refusal.clone()),
                None => self.call(bus, &Request::Read(block.span)).await,
            };
            let error = match result {
                Ok(reply) => {
                    image.put(block.span, &reply.words);
                    silent = 0;
                    continue;
                }
                Err(error) => error,
            };
            if error.code() == Some(Exception::ILLEGAL_ADDRESS) {
                self.refused.insert(block.span, error.clone());
                if let Some([first, second]) = block.halves() {
                    pending.extend([second, first]);
                    continue;
                }
            }
            silent = if error.is_unanswered() { silent + 1 } else { 0 };
            if let BusError::Link(_) = error {
                return (image, Some(error));
            }
            let is_hopeless =
                silent >= silent_blocks || error.code().is_some_and(Exception::is_module_alone);
            failure.get_or_insert(error);
            if is_hopeless {
                break;
            }
        }
        (image, failure)
    }
}
