//! One slave as a poller knows it: reading it while it answers, and finding it again afterwards.

use std::sync::Arc;
use std::time::Duration;

use jiff::ZonedDateTime;
use tokio::time::Instant;

use super::sample::Sample;
use crate::bus::{Bus, BusError};
use crate::device::{Device, DeviceError, Snapshot, line_search};
use crate::link::{Line, LinkError};
use crate::map::{Model, Point, select};
use crate::modbus::{Exception, Slave};

/// The timeout of most probes of a slave that is down.
const SHORT_PROBE: Duration = Duration::from_millis(200);
/// One probe in this many waits the full timeout, so that a slow device can come back.
const FULL_PROBE_EVERY: u32 = 4;

pub struct Target {
    pub slave: Slave,
    pub model: Option<Arc<Model>>,
    /// The line settings to look for it on.
    pub lines: Vec<Line>,
    /// Whether `model` is taken at the user's word.
    pub is_forced: bool,
}

/// How long a slave may keep the cycle waiting.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Patient,
    /// Other slaves have already cost this cycle a whole timeout.
    Hurried,
}

/// An identified device that answers, and the line settings that it answers on.
struct Connection {
    device: Device,
    line: Line,
}

/// A model, with the points to read on it.
struct Selection {
    model: Arc<Model>,
    points: Vec<Arc<Point>>,
}

impl Selection {
    fn new(model: &Arc<Model>, what: &[String]) -> Self {
        Self {
            model: model.clone(),
            points: select::any_of(model, what),
        }
    }
}

/// Troubles of one kind are one outage, whatever their details.
#[derive(PartialEq, Eq)]
enum Outage {
    NoReply,
    Exception(Exception),
    /// Its replies may be meant for someone else.
    Untrusted,
    /// It answers, but is not a controller that kmb may read as asked.
    Refused,
}

impl Outage {
    fn of(error: &DeviceError) -> Self {
        let DeviceError::Bus(error) = error else {
            return Self::Refused;
        };
        if let BusError::Untrusted(_) = error {
            return Self::Untrusted;
        }
        match error.code() {
            Some(exception) if !error.is_unanswered() => Self::Exception(exception),
            _ => Self::NoReply,
        }
    }
}

pub struct Polled {
    target: Target,
    connection: Option<Connection>,
    /// From the last known model. It outlasts the connection, to name what is unread.
    selection: Option<Selection>,
    trouble: Option<DeviceError>,
    /// Polls in a row that brought no value.
    failures: u32,
    response_time: Duration,
}

impl Polled {
    pub fn new(target: Target, what: &[String]) -> Self {
        Self {
            selection: target
                .model
                .as_ref()
                .map(|model| Selection::new(model, what)),
            target,
            connection: None,
            trouble: None,
            failures: 0,
            response_time: Duration::ZERO,
        }
    }

    pub fn is_connected(&self) -> bool {
        self.connection.is_some()
    }

    /// Whether its last poll brought no value.
    pub fn is_down(&self) -> bool {
        self.failures > 0
    }

    pub fn failures(&self) -> u32 {
        self.failures
    }

    /// Has it identified afresh at the next poll, since it may come back as another controller.
    pub fn disconnect(&mut self) {
        self.connection = None;
    }

    /// Reads it once. Adds a notice if an outage begins or ends.
    pub async fn poll(
        &mut self,
        bus: &mut Bus,
        what: &[String],
        pace: Pace,
        notices: &mut Vec<String>,
    ) -> Result<Option<Snapshot>, LinkError> {
        let start = Instant::now();
        let mut result = self.read(bus, what, pace).await;
        // A probe that another master has spoilt is the same outage, not a new one.
        if let Err(DeviceError::Bus(BusError::NoReply { .. })) = result
            && let Err(doubt) = bus.vouch_for(self.target.slave, start).await
        {
            result = Err(doubt.into());
        }
        let trouble = match &result {
            Ok(snapshot) => snapshot.failure.clone(),
            Err(error) => Some(error.clone()),
        };
        if let Some(DeviceError::Bus(BusError::Link(error))) = trouble {
            return Err(error);
        }
        match &result {
            Ok(snapshot) if snapshot.has_any_value() || trouble.is_none() => self.failures = 0,
            _ => {
                self.disconnect();
                self.failures += 1;
            }
        }
        notices.extend(self.notice_of(trouble.as_ref()));
        self.trouble = trouble;
        Ok(result.ok())
    }

    /// Takes back the last poll, whose replies have since come into doubt.
    pub fn distrust(&mut self, doubt: BusError, notices: &mut Vec<String>) {
        let trouble = DeviceError::Bus(doubt);
        self.disconnect();
        self.failures += 1;
        notices.extend(self.notice_of(Some(&trouble)));
        self.trouble = Some(trouble);
    }

    fn notice_of(&self, trouble: Option<&DeviceError>) -> Option<String> {
        match (&self.trouble, trouble) {
            (None, None) => None,
            (Some(_), None) => Some(format!("slave {} is answering again", self.target.slave)),
            (Some(old), Some(new)) if Outage::of(old) == Outage::of(new) => None,
            (_, Some(new)) => Some(new.to_string()),
        }
    }

    async fn read(
        &mut self,
        bus: &mut Bus,
        what: &[String],
        pace: Pace,
    ) -> Result<Snapshot, DeviceError> {
        let connection = match &mut self.connection {
            Some(connection) => {
                // With no point to read, only a probe shows that it is still there.
                let has_no_points = matches!(&self.selection, Some(own) if own.points.is_empty());
                if pace == Pace::Hurried || has_no_points {
                    let timeout = SHORT_PROBE.max(2 * self.response_time);
                    probe(bus, self.target.slave, &[connection.line], timeout).await?;
                }
                connection
            }
            None => {
                let connection = self.connect(bus, pace).await?;
                self.selection = Some(Selection::new(&connection.device.model, what));
                self.connection.insert(connection)
            }
        };
        bus.set_line(connection.line).map_err(BusError::from)?;
        let points = match &self.selection {
            Some(selection) => selection.points.as_slice(),
            None => &[],
        };
        let snapshot = connection.device.read_unless_silent(bus, points, 1).await;
        self.response_time = bus.response_time();
        Ok(snapshot)
    }

    /// Finds the slave's line settings, then its model, or checks the model that was named.
    async fn connect(&self, bus: &mut Bus, pace: Pace) -> Result<Connection, DeviceError> {
        let slave = self.target.slave;
        let full = bus.patience().timeout;
        let lines = &self.target.lines;
        if self.failures == 0 && pace == Pace::Patient {
            probe_patiently(bus, slave, lines).await?;
        } else if self.failures % FULL_PROBE_EVERY == 1 {
            probe(bus, slave, lines, full).await?;
        } else {
            probe(bus, slave, lines, SHORT_PROBE).await?;
        }

        let device = match &self.target.model {
            Some(model) => {
                let mut device = Device::named(slave, model.clone());
                if self.target.is_forced {
                    device.force();
                }
                device.verify(bus).await?;
                device
            }
            None => Device::identify(bus, slave, &[bus.line()]).await?,
        };
        Ok(Connection {
            device,
            line: bus.line(),
        })
    }

    /// This cycle's record. With no snapshot, every point is unread.
    pub fn sample(
        &self,
        bus: &Bus,
        mut snapshot: Option<Snapshot>,
        link_trouble: Option<&LinkError>,
    ) -> Sample {
        let slave = self.target.slave;
        let trouble = match link_trouble {
            Some(error) => Some(DeviceError::Bus(BusError::Link(error.clone()))),
            None => self.trouble.clone(),
        };
        if snapshot.is_none()
            && let Some(selection) = &self.selection
        {
            snapshot = Some(Snapshot::unread(slave, &selection.model, &selection.points));
        }
        let time = match &snapshot {
            Some(snapshot) => snapshot.time.zoned(),
            None => ZonedDateTime::now(),
        };
        let identity = match &self.connection {
            Some(connection) => connection.device.identity.clone(),
            None => None,
        };
        Sample {
            slave,
            time,
            snapshot,
            identity,
            trouble,
            counters: bus.counters(slave),
        }
    }
}

/// Sees whether anything is there, with one try at each setting, so that a dead slave costs little.
async fn probe(
    bus: &mut Bus,
    slave: Slave,
    lines: &[Line],
    timeout: Duration,
) -> Result<(), BusError> {
    let usual = bus.patience();
    let patience = usual.once().with_timeout(usual.timeout.min(timeout));
    line_search::find_line(bus, slave, lines, patience).await
}

/// For a slave that has yet to fail: it gets the whole timeout, and then a short second chance.
async fn probe_patiently(bus: &mut Bus, slave: Slave, lines: &[Line]) -> Result<(), BusError> {
    let patience = bus.patience().once();
    let first_failure = match line_search::find_line_short_first(bus, slave, lines, patience).await
    {
        Err(error) if error.is_unanswered() => error,
        result => return result,
    };
    match probe(bus, slave, lines, SHORT_PROBE).await {
        Err(error) if error.is_unanswered() => Err(first_failure),
        result => result,
    }
}
