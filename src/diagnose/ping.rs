//! Round trips to one device, and their statistics.

use std::time::Duration;

use crate::bus::{Bus, BusError, Fault};
use crate::link::LinkError;
use crate::map::Model;
use crate::modbus::{Exception, Request, Slave, Span, Table, function};

#[derive(Debug, Clone)]
pub enum Outcome {
    /// An exception is a reply too: the line works.
    Reply(Duration, Option<Exception>),
    Lost(BusError),
}

pub struct Ping {
    slave: Slave,
    /// What to read, where the device has no loopback.
    register: Option<Span>,
    pub sent: usize,
    pub crc_errors: usize,
    times: Vec<Duration>,
}

impl Ping {
    /// With no model, tries the loopback to see whether there is one.
    pub async fn prepare(
        bus: &mut Bus,
        slave: Slave,
        model: Option<&Model>,
    ) -> Result<Self, LinkError> {
        let has_loopback = match model {
            Some(model) => model.supports(function::DIAGNOSTIC),
            None => {
                match bus
                    .call_with(slave, &Request::Loopback(0), bus.patience().once())
                    .await
                {
                    Err(BusError::Link(error)) => return Err(error),
                    result => result.is_ok(),
                }
            }
        };
        let first =
            model.and_then(|model| model.points.iter().find(|point| point.access.can_read()));
        let register = first.map_or(Span::single(Table::Hr, 0), |point| {
            Span::single(point.span.table(), point.span.first())
        });
        Ok(Self {
            slave,
            register: (!has_loopback).then_some(register),
            sent: 0,
            crc_errors: 0,
            times: Vec::new(),
        })
    }

    pub fn method(&self) -> String {
        self.register
            .map_or("function 08 loopback".to_owned(), |span| {
                format!("read of {span}")
            })
    }

    pub async fn once(&mut self, bus: &mut Bus) -> Result<Outcome, LinkError> {
        // A fresh value each time, so that a late reply can't pass for this one.
        let request = self.register.map_or(
            Request::Loopback((self.sent as u16).wrapping_add(0x1234)),
            Request::Read,
        );
        let outcome = match bus
            .call_with(self.slave, &request, bus.patience().once())
            .await
        {
            Err(BusError::Link(error)) => return Err(error),
            Err(error) if error.is_unanswered() => Outcome::Lost(error),
            result => Outcome::Reply(
                bus.response_time(),
                result.err().and_then(|error| error.code()),
            ),
        };
        self.sent += 1;
        match &outcome {
            Outcome::Reply(time, _) => self.times.push(*time),
            Outcome::Lost(error) => {
                self.crc_errors += usize::from(error.fault() == Some(Fault::BadCrc))
            }
        }
        Ok(outcome)
    }

    pub fn received(&self) -> usize {
        self.times.len()
    }

    pub fn loss_percent(&self) -> usize {
        (100 * (self.sent - self.received())).div_ceil(self.sent.max(1))
    }

    /// The shortest, median and longest round trips.
    pub fn times(&self) -> Option<[Duration; 3]> {
        let mut sorted = self.times.clone();
        sorted.sort();
        let (first, last) = (*sorted.first()?, *sorted.last()?);
        Some([
            first,
            (sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2]) / 2,
            last,
        ])
    }
}
