//! One slave over time: its last sample, its trends, and what changed.

use std::collections::BTreeMap;

use tokio::time::Instant;

use super::link::Link;
use super::trends::History;
use crate::device::Snapshot;
use crate::input::Explain;
use crate::map::Reading;
use crate::map::role::Role;
use crate::modbus::Slave;
use crate::monitor::Sample;
use crate::output::{Lang, readings};
use crate::value::Value;

pub struct Watched {
    pub slave: Slave,
    pub sample: Option<Sample>,
    pub last_up: Option<Instant>,
    pub history: History,
    /// The last known mode and alarms, by name. An outage changes neither.
    known: BTreeMap<String, Value>,
}

impl Watched {
    pub fn new(slave: Slave) -> Self {
        Self {
            slave,
            sample: None,
            last_up: None,
            history: History::default(),
            known: BTreeMap::new(),
        }
    }

    pub fn snapshot(&self) -> Option<&Snapshot> {
        self.sample.as_ref()?.snapshot.as_ref()
    }

    /// Whether it has an active alarm or can't be read.
    pub fn needs_attention(&self) -> bool {
        let Some(sample) = &self.sample else {
            return false;
        };
        match &sample.snapshot {
            Some(snapshot) if sample.is_up() => !snapshot.active_alarms().is_empty(),
            _ => true,
        }
    }

    /// Returns what has changed, in words.
    pub fn record(&mut self, sample: Sample, now: Instant, lang: Lang) -> Vec<String> {
        let mut changes = Vec::new();
        changes.extend(self.link_change(&sample));
        if let Some(snapshot) = &sample.snapshot {
            for reading in &snapshot.readings {
                if reading.point.level.is_some() {
                    changes.extend(self.alarm_change(reading, lang));
                } else if reading.point.role == Role::Mode {
                    changes.extend(self.mode_change(reading));
                }
            }
        }
        self.history.record(now, sample.snapshot.as_ref());
        if sample.is_up() {
            self.last_up = Some(now);
        }
        self.sample = Some(sample);
        changes
    }

    fn link_change(&self, sample: &Sample) -> Option<String> {
        let old = match &self.sample {
            Some(last) => Link::of(last),
            None => Link::Up,
        };
        let new = Link::of(sample);
        if new == old {
            return None;
        }
        match (new, &sample.trouble) {
            (Link::Down, Some(trouble)) => Some(format!("link lost: {}", trouble.problem().cause)),
            (Link::Unread, Some(trouble)) => Some(format!("unread: {}", trouble.problem().cause)),
            _ if old.brings_values() => None,
            _ => Some("link is back".to_owned()),
        }
    }

    fn mode_change(&mut self, reading: &Reading) -> Option<String> {
        let mode = reading.value()?;
        match self.known.insert(reading.point.name.clone(), mode.clone()) {
            Some(old) if old == *mode => None,
            Some(old) => Some(format!("mode {old} -> {mode}")),
            None => Some(format!("mode is {mode}")),
        }
    }

    fn alarm_change(&mut self, alarm: &Reading, lang: Lang) -> Option<String> {
        let value = alarm.value()?;
        let old = self.known.insert(alarm.point.name.clone(), value.clone());
        if old.as_ref() == Some(value) {
            return None;
        }
        let label = readings::marked_label(alarm, lang);
        if alarm.is_active_alarm() {
            Some(format!("{} {label}", readings::level(alarm)))
        } else if old.is_some() {
            Some(format!("cleared: {label}"))
        } else {
            None
        }
    }
}
