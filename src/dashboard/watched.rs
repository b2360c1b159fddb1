//! One slave over time: its last sample, its trends, and what changed.

use tokio::time::Instant;

use super::link::Link;
use super::trends::History;
use crate::device::Snapshot;
use crate::input::Explain;
use crate::modbus::Slave;
use crate::monitor::Sample;
use crate::monitor::events::{Detector, Subject};
use crate::output::Lang;
use crate::output::events::EventReport;

pub struct Watched {
    pub slave: Slave,
    pub sample: Option<Sample>,
    pub last_up: Option<Instant>,
    pub history: History,
    detector: Detector,
}

impl Watched {
    pub fn new(slave: Slave) -> Self {
        Self {
            slave,
            sample: None,
            last_up: None,
            history: History::default(),
            detector: Detector::default(),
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
        if self.has_new_kind_of_outage(&sample) {
            changes.push(outage(&sample));
        }
        let model = sample.snapshot.as_ref().map(|snapshot| &*snapshot.model);
        for event in &self.detector.observe_sample(&sample) {
            if event.subject == Subject::Link && !event.is_on() {
                changes.push(outage(&sample));
            } else {
                changes.push(EventReport { event, model }.words(lang));
            }
        }
        self.history.record(now, sample.snapshot.as_ref());
        if sample.is_up() {
            self.last_up = Some(now);
        }
        self.sample = Some(sample);
        changes
    }

    /// Silence that turns into a refusal is no event, but a person wants to know.
    fn has_new_kind_of_outage(&self, sample: &Sample) -> bool {
        let Some(last) = &self.sample else {
            return false;
        };
        !last.is_up() && !sample.is_up() && Link::of(last) != Link::of(sample)
    }
}

fn outage(sample: &Sample) -> String {
    let kind = match Link::of(sample) {
        Link::Unread => "unread",
        _ => "link lost",
    };
    match &sample.trouble {
        Some(trouble) => format!("{kind}: {}", trouble.problem().cause),
        None => kind.to_owned(),
    }
}
