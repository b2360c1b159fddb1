//! What the dashboard knows, and what the user has chosen to see of it.

use std::collections::VecDeque;
use std::time::Duration;

use tokio::time::Instant;

use super::watched::Watched;
use crate::device::Snapshot;
use crate::link::Origin;
use crate::map::Reading;
use crate::modbus::Slave;
use crate::monitor::Cycle;
use crate::output::Lang;

/// This bounds the memory, however long it runs.
const MOST_CHANGES: usize = 500;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum View {
    Overview,
    Trends,
    Changes,
    Points,
}

impl View {
    pub const ALL: [Self; 4] = [Self::Overview, Self::Trends, Self::Changes, Self::Points];

    pub fn next(self) -> Self {
        match self {
            Self::Overview => Self::Trends,
            Self::Trends => Self::Changes,
            Self::Changes => Self::Points,
            Self::Points => Self::Overview,
        }
    }

    pub fn previous(self) -> Self {
        match self {
            Self::Overview => Self::Points,
            Self::Trends => Self::Overview,
            Self::Changes => Self::Trends,
            Self::Points => Self::Changes,
        }
    }
}

pub struct Change {
    pub time: String,
    pub text: String,
}

pub struct Dashboard {
    pub slaves: Vec<Watched>,
    pub selected: usize,
    pub view: View,
    pub scroll: usize,
    pub filter: String,
    pub is_typing: bool,
    /// The newest first.
    pub changes: VecDeque<Change>,
    pub lang: Lang,
    pub origin: Origin,
    /// Older values than this are no longer shown.
    stale_after: Duration,
    interval: Duration,
    last_cycle: Option<Instant>,
}

impl Dashboard {
    pub fn new(
        slaves: impl IntoIterator<Item = Slave>,
        interval: Duration,
        lang: Lang,
        origin: Origin,
    ) -> Self {
        Self {
            slaves: slaves.into_iter().map(Watched::new).collect(),
            selected: 0,
            view: View::Overview,
            scroll: 0,
            filter: String::new(),
            is_typing: false,
            changes: VecDeque::new(),
            lang,
            origin,
            stale_after: Duration::ZERO,
            interval,
            last_cycle: None,
        }
    }

    /// The slave on the screen.
    pub fn current(&self) -> &Watched {
        &self.slaves[self.selected]
    }

    pub fn is_stale(&self, watched: &Watched, now: Instant) -> bool {
        match watched.last_up {
            Some(time) => now.duration_since(time) > self.stale_after,
            None => true,
        }
    }

    pub fn record(&mut self, cycle: Cycle, now: Instant) {
        // On a slow line a cycle takes longer than the interval.
        let period = match self.last_cycle {
            Some(last) => now.duration_since(last).max(self.interval),
            None => self.interval,
        };
        self.last_cycle = Some(now);
        self.stale_after = 2 * period + Duration::from_secs(1);

        let has_several = self.slaves.len() > 1;
        for (watched, sample) in self.slaves.iter_mut().zip(cycle.samples) {
            let time = sample.time.strftime("%H:%M:%S").to_string();
            for mut text in watched.record(sample, now, self.lang) {
                if has_several {
                    text = format!("slave {}: {text}", watched.slave);
                }
                let time = time.clone();
                self.changes.push_front(Change { time, text });
            }
        }
        self.changes.truncate(MOST_CHANGES);
    }

    /// The points whose name or label holds the filter.
    pub fn filtered<'a>(&self, snapshot: &'a Snapshot) -> Vec<&'a Reading> {
        let wanted = self.filter.to_lowercase();
        let mut readings = Vec::new();
        for reading in snapshot.shown() {
            let label = self.lang.label(&reading.point).to_lowercase();
            if reading.point.name.contains(&wanted) || label.contains(&wanted) {
                readings.push(reading);
            }
        }
        readings
    }
}
