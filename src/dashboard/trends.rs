//! Which points are charted, and their recent values.

use std::collections::VecDeque;

use rust_decimal::prelude::ToPrimitive;
use tokio::time::Instant;

use crate::device::Snapshot;
use crate::map::Reading;

/// This bounds the memory, however long it runs.
const MOST_CYCLES: usize = 600;

/// A point that can be charted, with a title that fits a quarter of an 80-column screen.
struct Candidate {
    name: &'static str,
    title: &'static str,
}

const fn titled(name: &'static str, title: &'static str) -> Candidate {
    Candidate { name, title }
}

/// One chart. It shows the first of its points that the model has.
pub struct Trend(&'static [Candidate]);

pub const TRENDS: [Trend; 4] = [
    Trend(&[
        titled("gen.voltage.l1_l2", "Gen voltage"),
        titled("gen1.voltage.l1_l2", "Gen 1 voltage"),
        titled("battery.voltage", "Battery voltage"),
    ]),
    Trend(&[
        titled("gen.frequency", "Gen frequency"),
        titled("gen1.frequency", "Gen 1 frequency"),
        titled("engine.speed", "Engine speed"),
    ]),
    Trend(&[
        titled("load.power.active.total", "Load"),
        titled("load.current.l1", "Load"),
        titled("discharge.pressure", "Discharge pressure"),
        titled("mains.voltage.l1_l2", "Mains voltage"),
        titled("gen2.voltage.l1_l2", "Gen 2 voltage"),
    ]),
    Trend(&[
        titled("engine.coolant.temperature", "Coolant"),
        titled("ecu.coolant.temperature", "Coolant (ECU)"),
        titled("mains.frequency", "Mains frequency"),
        titled("gen2.frequency", "Gen 2 frequency"),
    ]),
];

/// What a chart shows on one model.
pub struct Charted<'a> {
    pub reading: &'a Reading,
    pub short_title: &'static str,
}

impl Trend {
    pub fn charted<'a>(&self, snapshot: &'a Snapshot) -> Option<Charted<'a>> {
        for candidate in self.0 {
            if let Some(reading) = snapshot.get(candidate.name) {
                return Some(Charted {
                    reading,
                    short_title: candidate.title,
                });
            }
        }
        None
    }

    fn value(&self, snapshot: Option<&Snapshot>) -> Option<f64> {
        self.charted(snapshot?)?.reading.number()?.to_f64()
    }
}

struct Entry {
    time: Instant,
    /// One for each of `TRENDS`.
    values: [Option<f64>; TRENDS.len()],
}

/// An unbroken stretch of a chart's line, as ratatui takes it: seconds from now, and a value.
pub type Stretch = Vec<(f64, f64)>;

/// The oldest cycle first.
#[derive(Default)]
pub struct History(VecDeque<Entry>);

impl History {
    pub fn record(&mut self, time: Instant, snapshot: Option<&Snapshot>) {
        if self.0.len() == MOST_CYCLES {
            self.0.pop_front();
        }
        let values = TRENDS.map(|trend| trend.value(snapshot));
        self.0.push_back(Entry { time, values });
    }

    /// How far back it reaches.
    pub fn seconds(&self, now: Instant) -> f64 {
        match self.0.front() {
            Some(oldest) => now.duration_since(oldest.time).as_secs_f64(),
            None => 0.0,
        }
    }

    /// The line of `TRENDS[index]`. A cycle with no value is a gap in it.
    pub fn stretches(&self, index: usize, now: Instant) -> Vec<Stretch> {
        let mut stretches = Vec::new();
        let mut stretch = Vec::new();
        for entry in &self.0 {
            let age = now.duration_since(entry.time).as_secs_f64();
            match entry.values[index] {
                Some(value) => stretch.push((-age, value)),
                None => stretches.push(std::mem::take(&mut stretch)),
            }
        }
        stretches.push(stretch);
        stretches.retain(|stretch| !stretch.is_empty());
        stretches
    }
}
