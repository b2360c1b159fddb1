//! Polls several slaves on one bus, on a fixed grid of times, through every kind of outage.

use std::time::Duration;

use tokio::time::{Instant, sleep_until};

use super::polled::{Pace, Polled, Target};
use super::sample::Cycle;
use crate::bus::{Bus, BusError};
use crate::device::Snapshot;
use crate::input::Explain;
use crate::link::{LinkError, Port, Priority};

/// Flat out, the port is offered to other programs this often.
const LONGEST_HOLD: Duration = Duration::from_secs(1);
/// While others answer, the slaves that are down get one part in this many of the bus's time.
const DOWN_SHARE: u32 = 8;
/// With nothing to read, a flat-out poller must not spin.
const IDLE_PAUSE: Duration = Duration::from_millis(200);
/// With this much time to spare, a cycle ends by listening for a reply too many.
const TIME_TO_LISTEN: Duration = Duration::from_millis(300);

pub struct Poller {
    bus: Bus,
    slaves: Vec<Polled>,
    /// Selects the points to read, once a slave's model is known.
    what: Vec<String>,
    interval: Duration,
    keep_open: bool,
    /// When the next cycle starts.
    due: Instant,
    /// When a slave that is down may next be tried.
    next_retry: Instant,
    /// The time that this cycle has lost to slaves that did not answer.
    lost: Duration,
    link_trouble: Option<LinkError>,
    is_first_cycle: bool,
}

impl Poller {
    pub fn new(
        mut bus: Bus,
        targets: Vec<Target>,
        what: Vec<String>,
        interval: Duration,
        keep_open: bool,
    ) -> Self {
        let mut slaves = Vec::new();
        for target in targets {
            slaves.push(Polled::new(target, &what));
        }
        // Only a serial port has one owner.
        let keep_open = keep_open || !matches!(bus.port(), Port::Serial(_));
        if !keep_open {
            bus.share_port();
        }
        let now = Instant::now();
        Self {
            bus,
            slaves,
            what,
            interval,
            keep_open,
            due: now,
            next_retry: now,
            lost: Duration::ZERO,
            link_trouble: None,
            is_first_cycle: true,
        }
    }

    /// Waits until the next cycle is due, without the port if there is time for others to use it.
    pub async fn rest(&mut self) {
        let now = Instant::now();
        if !self.has_any_connection() && self.interval < IDLE_PAUSE {
            self.due = now + IDLE_PAUSE;
        }
        let has_time = self.due >= now + Priority::HANDOVER_PAUSE;
        let has_held_long = self.bus.held_for() > LONGEST_HOLD;
        if !self.keep_open && (has_time || has_held_long) {
            self.bus.close();
            sleep_until(self.due.max(now + Priority::HANDOVER_PAUSE)).await;
        } else if self.due > now {
            sleep_until(self.due).await;
        }
    }

    /// Lets go of the port until the next poll, for a caller that has something else to wait for.
    pub fn release_port(&mut self) {
        self.bus.close();
    }

    /// Reads every slave that is up, and at most one that is down.
    pub async fn poll(&mut self) -> Cycle {
        let mut cycle = Cycle::default();
        let retried = self.slave_to_retry();
        self.lost = Duration::ZERO;
        let start = Instant::now();
        let mut link = self.bus.open(Priority::Low).await;
        for index in 0..self.slaves.len() {
            let mut snapshot = None;
            let is_due = !self.slaves[index].is_down() || retried == Some(index);
            if link.is_ok() && is_due {
                match self.poll_slave(index, &mut cycle.notices).await {
                    Ok(read) => snapshot = read,
                    Err(error) => link = Err(error),
                }
            }
            let sample = self.slaves[index].sample(&self.bus, snapshot, link.as_ref().err());
            cycle.samples.push(sample);
        }
        if link.is_ok() {
            link = self.withdraw_doubtful(&mut cycle, start).await;
        }
        for notice in self.bus.take_notices() {
            cycle.notices.push(notice.to_string());
        }
        self.note_link(link.err(), &mut cycle.notices);
        self.schedule();
        cycle
    }

    /// The sign that a reply was another master's comes after it, perhaps during another slave's
    /// turn or after the last. So no sample stands before the whole cycle is over.
    async fn withdraw_doubtful(
        &mut self,
        cycle: &mut Cycle,
        start: Instant,
    ) -> Result<(), LinkError> {
        let has_time = self.due + self.interval > Instant::now() + TIME_TO_LISTEN;
        let mut listened = Ok(());
        if has_time || self.is_first_cycle {
            listened = self.bus.listen_for_second_reply().await;
        }
        self.is_first_cycle = false;
        for (polled, sample) in self.slaves.iter_mut().zip(&mut cycle.samples) {
            if !sample.is_up() {
                continue;
            }
            match self.bus.vouch_for(sample.slave, start).await {
                Ok(()) => {}
                Err(BusError::Link(error)) => listened = Err(error),
                Err(doubt) => {
                    polled.distrust(doubt, &mut cycle.notices);
                    *sample = polled.sample(&self.bus, None, None);
                }
            }
        }
        listened
    }

    fn has_any_connection(&self) -> bool {
        self.slaves.iter().any(Polled::is_connected)
    }

    /// Moves to the next time on the grid. A cycle that overran is followed at once, and the
    /// cycles that it missed are not made up for.
    fn schedule(&mut self) {
        self.due += self.interval;
        let late = Instant::now().saturating_duration_since(self.due);
        if let Some(missed) = late.as_nanos().checked_div(self.interval.as_nanos()) {
            self.due += self.interval * u32::try_from(missed).unwrap_or(u32::MAX);
        }
    }

    /// The slaves that are down take turns, so the one that was tried least is next.
    fn slave_to_retry(&self) -> Option<usize> {
        if Instant::now() < self.next_retry && self.has_any_connection() {
            return None;
        }
        (0..self.slaves.len())
            .filter(|&index| self.slaves[index].is_down())
            .min_by_key(|&index| self.slaves[index].failures())
    }

    async fn poll_slave(
        &mut self,
        index: usize,
        notices: &mut Vec<String>,
    ) -> Result<Option<Snapshot>, LinkError> {
        // When several die at once, only the first gets the full patience.
        let timeout = self.bus.patience().timeout;
        let pace = if self.lost >= timeout {
            Pace::Hurried
        } else {
            Pace::Patient
        };
        let started = Instant::now();
        let polled = &mut self.slaves[index];
        let snapshot = polled
            .poll(&mut self.bus, &self.what, pace, notices)
            .await?;
        if polled.is_down() {
            self.lost += started.elapsed();
            let mut pause = started.elapsed().min(2 * timeout);
            // A first failure may be a passing one, and is tried again sooner.
            if polled.failures() > 1 {
                pause *= DOWN_SHARE - 1;
            }
            self.next_retry = Instant::now() + pause;
        }
        Ok(snapshot)
    }

    fn note_link(&mut self, trouble: Option<LinkError>, notices: &mut Vec<String>) {
        match (&self.link_trouble, &trouble) {
            (None, Some(error)) => {
                notices.push(format!("{}. kmb keeps trying.", error.problem().cause));
            }
            (Some(_), None) => notices.push(format!("{} is back", self.bus.port())),
            _ => {}
        }
        if trouble.is_some() {
            for polled in &mut self.slaves {
                polled.disconnect();
            }
        }
        self.link_trouble = trouble;
    }
}
