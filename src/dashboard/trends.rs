//! Which points are charted, and their recent values.

use std::collections::VecDeque;

use rust_decimal::prelude::ToPrimitive;
use tokio::time::Instant;

use crate::device::Snapshot;
use crate::map::Reading;

/// This bounds the memory, however long it runs.
const MOST_CYCLES: usize = 600;

/// One chart. It shows the first of its points that the model has.
pub struct Trend {
    pub title: &'static str,
    /// The points that the title describes.
    usual: &'static [&'static str],
    /// What takes the chart's place on a model with none of those.
    substitutes: &'static [&'static str],
}

pub const TRENDS: [Trend; 4] = [
    Trend {
        title: "Voltage",
        usual: &["gen.voltage.l1_l2"],
        substitutes: &["gen1.voltage.l1_l2", "battery.voltage"],
    },
    Trend {
        title: "Frequency",
        usual: &["gen.frequency"],
        substitutes: &["gen1.frequency", "engine.speed"],
    },
    Trend {
        title: "Load",
        usual: &["load.power.active.total", "load.current.l1"],
        substitutes: &[
            "discharge.pressure",
            "mains.voltage.l1_l2",
            "gen2.voltage.l1_l2",
        ],
    },
    Trend {
        title: "Temperature",
        usual: &["engine.coolant.temperature"],
        substitutes: &[
            "ecu.coolant.temperature",
            "mains.frequency",
            "gen2.frequency",
        ],
    },
];

impl Trend {
    pub fn reading<'a>(&self, snapshot: &'a Snapshot) -> Option<&'a Reading> {
        let mut names = self.usual.iter().chain(self.substitutes);
        names.find_map(|name| snapshot.get(name))
    }

    pub fn title_describes(&self, reading: &Reading) -> bool {
        self.usual.contains(&reading.point.name.as_str())
    }

    fn value(&self, snapshot: Option<&Snapshot>) -> Option<f64> {
        self.reading(snapshot?)?.number()?.to_f64()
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
