//! Round trips to one device, and their statistics.

use std::time::Duration;

use crate::bus::{Bus, BusError, Fault};
use crate::device::line_search::SHORT_WINDOW;
use crate::link::LinkError;
use crate::map::Model;
use crate::map::exceptions::Meaning;
use crate::modbus::{Request, Slave, Span, Table, function};

/// The first value that is sent to be looped back.
const FIRST_LOOPBACK: u16 = 0x1234;

#[derive(Debug, Clone)]
pub enum Outcome {
    /// An exception is a reply too: the line works.
    Reply(Duration, Option<Meaning>),
    Lost(BusError),
}

enum Method {
    Loopback,
    Read(Span),
}

pub struct Ping {
    slave: Slave,
    method: Method,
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
            None => answers_loopback(bus, slave).await?,
        };
        let method = if has_loopback {
            Method::Loopback
        } else {
            Method::Read(first_readable(model))
        };
        Ok(Self {
            slave,
            method,
            sent: 0,
            crc_errors: 0,
            times: Vec::new(),
        })
    }

    pub fn method(&self) -> String {
        match self.method {
            Method::Loopback => "function 08 loopback".to_owned(),
            Method::Read(span) => format!("read of {span}"),
        }
    }

    pub async fn once(&mut self, bus: &mut Bus) -> Result<Outcome, LinkError> {
        let request = match self.method {
            // A fresh value each time, so that a late reply can't pass for this one.
            Method::Loopback => Request::Loopback(FIRST_LOOPBACK.wrapping_add(self.sent as u16)),
            Method::Read(span) => Request::Read(span),
        };
        let patience = bus.patience().once();
        let outcome = match bus.call_with(self.slave, &request, patience).await {
            Ok(_) => Outcome::Reply(bus.response_time(), None),
            Err(BusError::Link(error)) => return Err(error),
            Err(error) if error.is_unanswered() || error.is_intrusion() => Outcome::Lost(error),
            Err(error) => Outcome::Reply(bus.response_time(), error.meaning().cloned()),
        };
        self.sent += 1;
        match &outcome {
            Outcome::Reply(time, _) => self.times.push(*time),
            Outcome::Lost(error) if error.fault() == Some(Fault::BadCrc) => self.crc_errors += 1,
            Outcome::Lost(_) => {}
        }
        Ok(outcome)
    }

    pub fn received(&self) -> usize {
        self.times.len()
    }

    /// Rounded up, so that one loss in a thousand is not shown as none.
    pub fn loss_percent(&self) -> usize {
        let lost = self.sent - self.received();
        (100 * lost).div_ceil(self.sent.max(1))
    }

    /// The shortest, median and longest round trips.
    pub fn times(&self) -> Option<[Duration; 3]> {
        let mut sorted = self.times.clone();
        sorted.sort();
        let shortest = *sorted.first()?;
        let longest = *sorted.last()?;
        let count = sorted.len();
        let median = (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
        Some([shortest, median, longest])
    }
}

async fn answers_loopback(bus: &mut Bus, slave: Slave) -> Result<bool, LinkError> {
    let mut patience = bus.patience().once();
    if bus.counters(slave).replies > 0 && bus.port().has_line_settings() {
        let window = bus.brief_timeout(SHORT_WINDOW);
        patience = patience.with_timeout(window.min(patience.timeout));
    }
    match bus.call_with(slave, &Request::Loopback(0), patience).await {
        Ok(_) => Ok(true),
        Err(BusError::Link(error)) => Err(error),
        Err(_) => Ok(false),
    }
}

/// The first address that a model has, or holding register 0.
fn first_readable(model: Option<&Model>) -> Span {
    if let Some(model) = model
        && let Some(point) = model.points.iter().find(|point| point.access.can_read())
    {
        return Span::single(point.span.table(), point.span.first());
    }
    Span::single(Table::Hr, 0)
}
