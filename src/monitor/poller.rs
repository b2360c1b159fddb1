//! Polls several slaves on one bus, on a fixed grid of times, through every kind of outage.

use std::sync::Arc;
use std::time::Duration;

use jiff::ZonedDateTime;
use tokio::time::{Instant, sleep, sleep_until};

use crate::bus::{Bus, BusError, Counters};
use crate::device::{Device, DeviceError, Identity, Snapshot, identify};
use crate::input::words::first_line;
use crate::link::{Line, LinkError, Port, Turn};
use crate::map::{Model, Point, select};
use crate::modbus::Slave;

/// Flat out, the port is offered to other programs this often.
const LONGEST_HOLD: Duration = Duration::from_secs(1);
/// While others answer, the dead get one part in this many of the bus's time.
const DEAD_SHARE: u32 = 8;
/// Most knocks on a dead slave's door are short. Every fourth waits the full timeout.
const SHORT_KNOCK: Duration = Duration::from_millis(200);
/// With nothing to read, a flat-out poller must not spin.
const IDLE_PAUSE: Duration = Duration::from_millis(200);

pub struct Target {
    pub slave: Slave,
    pub model: Option<Arc<Model>>,
    /// The line settings to look for it on.
    pub lines: Vec<Line>,
}

/// One slave in one cycle. Nothing in it is carried over from an earlier cycle.
#[derive(Debug, Clone)]
pub struct Sample {
    pub slave: Slave,
    pub time: ZonedDateTime,
    /// `None` while its model is unknown.
    pub snapshot: Option<Snapshot>,
    pub identity: Option<Identity>,
    /// Why all or some of it is unread.
    pub trouble: Option<DeviceError>,
    pub counters: Counters,
}

impl Sample {
    pub fn is_up(&self) -> bool {
        self.snapshot
            .as_ref()
            .is_some_and(|snapshot| snapshot.has_any_value() || self.trouble.is_none())
    }
}

#[derive(Debug, Clone, Default)]
pub struct Cycle {
    pub samples: Vec<Sample>,
    /// What began or ended in this cycle, to be said once.
    pub notices: Vec<String>,
}

struct Polled {
    target: Target,
    /// The identified device and its line settings, while it answers.
    live: Option<(Device, Line)>,
    /// The last known model, with the points to read on it.
    known: Option<(Arc<Model>, Vec<Arc<Point>>)>,
    trouble: Option<DeviceError>,
    failed_knocks: u32,
    response_time: Duration,
}

pub struct Poller {
    bus: Bus,
    slaves: Vec<Polled>,
    /// Selects the points to read, once a slave's model is known.
    what: Vec<String>,
    interval: Duration,
    keep_open: bool,
    due: Instant,
    held_since: Instant,
    /// When a dead slave may next be tried.
    dead_turn: Instant,
    /// The time that this cycle has lost to slaves that did not answer.
    lost: Duration,
    link_trouble: Option<LinkError>,
}

impl Poller {
    pub fn new(
        bus: Bus,
        targets: Vec<Target>,
        what: Vec<String>,
        interval: Duration,
        keep_open: bool,
    ) -> Self {
        let polled = |target: Target| {
            let known = target
                .model
                .as_ref()
                .map(|model| (model.clone(), select::any_of(model, &what)));
            Polled {
                target,
                live: None,
                known,
                trouble: None,
                failed_knocks: 0,
                response_time: Duration::ZERO,
            }
        };
        let slaves = targets.into_iter().map(polled).collect();
        // Only a serial port has one owner.
        let keep_open = keep_open || !matches!(bus.port(), Port::Serial(_));
        let now = Instant::now();
        Self {
            bus,
            slaves,
            what,
            interval,
            keep_open,
            due: now,
            held_since: now,
            dead_turn: now,
            lost: Duration::ZERO,
            link_trouble: None,
        }
    }

    /// Waits until the next cycle is due, without the port if there is time for others to use it.
    pub async fn rest(&mut self) {
        let now = Instant::now();
        if self.slaves.iter().all(|polled| polled.live.is_none()) && self.interval < IDLE_PAUSE {
            self.due = now + IDLE_PAUSE;
        }
        let has_time = self.due >= now + Turn::PAUSE;
        if !self.keep_open && (has_time || self.held_since.elapsed() > LONGEST_HOLD) {
            self.bus.close();
            sleep_until(self.due.max(now + Turn::PAUSE)).await;
            self.held_since = Instant::now();
        } else if self.due > now {
            sleep_until(self.due).await;
        }
    }

    pub async fn poll(&mut self) -> Cycle {
        let mut cycle = Cycle::default();
        let knock = self.slave_to_knock_on();
        self.lost = Duration::ZERO;
        let mut link = self.open().await;
        for index in 0..self.slaves.len() {
            // A cycle over many slaves is long, and others must not wait for its end.
            if link.is_ok() && !self.keep_open && self.held_since.elapsed() > 2 * LONGEST_HOLD {
                self.bus.close();
                sleep(Turn::PAUSE).await;
                link = self.open().await;
                self.held_since = Instant::now();
            }
            let mut snapshot = None;
            if link.is_ok() {
                match self
                    .visit(index, knock == Some(index), &mut cycle.notices)
                    .await
                {
                    Ok(read) => snapshot = read,
                    Err(error) => link = Err(error),
                }
            }
            cycle
                .samples
                .push(self.sample(index, snapshot, link.as_ref().err()));
        }
        self.note_link(link.err(), &mut cycle.notices);
        self.schedule();
        cycle
    }

    async fn open(&mut self) -> Result<(), LinkError> {
        let asked = Instant::now();
        let result = self.bus.open(Turn::Yielding).await;
        self.held_since += asked.elapsed();
        result
    }

    /// The next time on the grid. A cycle that overran is followed at once, and no later one is made up for.
    fn schedule(&mut self) {
        self.due += self.interval;
        let late = Instant::now().saturating_duration_since(self.due);
        if let Some(missed) = late.as_nanos().checked_div(self.interval.as_nanos()) {
            self.due += self.interval * u32::try_from(missed).unwrap_or(u32::MAX);
        }
    }

    /// One dead slave a cycle at most, taking turns.
    fn slave_to_knock_on(&self) -> Option<usize> {
        let is_affordable = Instant::now() >= self.dead_turn
            || self.slaves.iter().all(|polled| polled.live.is_none());
        let dead = self
            .slaves
            .iter()
            .enumerate()
            .filter(|(_, polled)| polled.live.is_none() && polled.failed_knocks > 0);
        dead.min_by_key(|(_, polled)| polled.failed_knocks)
            .map(|(index, _)| index)
            .filter(|_| is_affordable)
    }

    async fn visit(
        &mut self,
        index: usize,
        may_knock: bool,
        notices: &mut Vec<String>,
    ) -> Result<Option<Snapshot>, LinkError> {
        let polled = &self.slaves[index];
        if polled.live.is_none() && polled.failed_knocks > 0 && !may_knock {
            return Ok(None);
        }
        let started = Instant::now();
        let result = self.read(index).await;
        let polled = &mut self.slaves[index];
        let trouble = result.as_ref().map_or_else(
            |error| Some(error.clone()),
            |snapshot| snapshot.failure.clone(),
        );
        if let Some(DeviceError::Bus(BusError::Link(error))) = trouble {
            return Err(error);
        }
        if result
            .as_ref()
            .is_ok_and(|snapshot| snapshot.has_any_value() || snapshot.failure.is_none())
        {
            polled.failed_knocks = 0;
        } else {
            // It may come back as another controller.
            polled.live = None;
            polled.failed_knocks += 1;
            self.lost += started.elapsed();
            let cost = started.elapsed().min(2 * self.bus.patience().timeout);
            self.dead_turn = Instant::now()
                + cost
                    * if polled.failed_knocks == 1 {
                        1
                    } else {
                        DEAD_SHARE - 1
                    };
        }
        match (&polled.trouble, &trouble) {
            (Some(_), None) => {
                notices.push(format!("slave {} is answering again", polled.target.slave))
            }
            (old, Some(new)) if old.as_ref().map(kind_of) != Some(kind_of(new)) => {
                notices.push(new.to_string())
            }
            _ => {}
        }
        polled.trouble = trouble;
        Ok(result.ok())
    }

    async fn read(&mut self, index: usize) -> Result<Snapshot, DeviceError> {
        // When several die at once, only the first gets the full patience.
        let is_hurried = self.lost >= self.bus.patience().timeout;
        let (bus, polled) = (&mut self.bus, &mut self.slaves[index]);
        let (device, line) = match &mut polled.live {
            Some(live) if is_hurried => {
                knock(
                    bus,
                    polled.target.slave,
                    &[live.1],
                    &[SHORT_KNOCK.max(2 * polled.response_time)],
                )
                .await?;
                live
            }
            Some(live) => live,
            vacant => {
                let full = bus.patience().timeout;
                let timeouts = match polled.failed_knocks {
                    0 if !is_hurried => &[full, SHORT_KNOCK][..],
                    count if count % 4 == 1 => &[full],
                    _ => &[SHORT_KNOCK],
                };
                knock(bus, polled.target.slave, &polled.target.lines, timeouts).await?;
                let device = identify(bus, &polled.target).await?;
                polled.known = Some((
                    device.model.clone(),
                    select::any_of(&device.model, &self.what),
                ));
                vacant.insert((device, bus.line()))
            }
        };
        bus.set_line(*line).map_err(BusError::from)?;
        let points = polled.known.as_ref().map_or(&[][..], |known| &known.1);
        let snapshot = device.read_unless_silent(bus, points, 1).await;
        polled.response_time = bus.response_time();
        Ok(snapshot)
    }

    fn sample(
        &self,
        index: usize,
        snapshot: Option<Snapshot>,
        link_trouble: Option<&LinkError>,
    ) -> Sample {
        let polled = &self.slaves[index];
        let slave = polled.target.slave;
        let trouble = link_trouble
            .map(|error| BusError::from(error.clone()).into())
            .or_else(|| polled.trouble.clone());
        let snapshot = snapshot.or_else(|| {
            polled
                .known
                .as_ref()
                .map(|(model, points)| Snapshot::unread(slave, model, points))
        });
        Sample {
            slave,
            time: snapshot
                .as_ref()
                .map_or_else(ZonedDateTime::now, |snapshot| snapshot.time.clone()),
            snapshot,
            identity: polled
                .live
                .as_ref()
                .and_then(|(device, _)| device.identity.clone()),
            trouble,
            counters: self.bus.counters(slave),
        }
    }

    fn note_link(&mut self, trouble: Option<LinkError>, notices: &mut Vec<String>) {
        match (&self.link_trouble, &trouble) {
            (None, Some(error)) => {
                notices.push(format!("{}. kmb keeps trying.", first_line(error)))
            }
            (Some(_), None) => notices.push(format!("{} is back", self.bus.port())),
            _ => {}
        }
        if trouble.is_some() {
            for polled in &mut self.slaves {
                polled.live = None;
            }
        }
        self.link_trouble = trouble;
    }
}

/// Troubles of one kind are one outage, whatever their details.
fn kind_of(error: &DeviceError) -> (bool, Option<u8>) {
    match error {
        DeviceError::Bus(error) => (
            true,
            error
                .code()
                .filter(|_| !error.is_unanswered())
                .map(|code| code.0),
        ),
        _ => (false, None),
    }
}

/// Sees whether anything is there, with each timeout in turn, so that a dead slave costs little.
async fn knock(
    bus: &mut Bus,
    slave: Slave,
    lines: &[Line],
    timeouts: &[Duration],
) -> Result<(), BusError> {
    let usual = bus.patience();
    let mut first_failure = None;
    for &timeout in timeouts {
        let patience = usual.once().with_timeout(usual.timeout.min(timeout));
        let result = identify::find_line(bus, slave, lines, patience).await;
        match result {
            Err(error) if error.is_unanswered() => first_failure.get_or_insert(error),
            result => return result,
        };
    }
    first_failure.map_or(Ok(()), Err)
}

async fn identify(bus: &mut Bus, target: &Target) -> Result<Device, DeviceError> {
    let Some(model) = &target.model else {
        return Device::identify(bus, target.slave, &[bus.line()]).await;
    };
    let mut device = Device::named(target.slave, model.clone());
    device.verify(bus).await?;
    Ok(device)
}
