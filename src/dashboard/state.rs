use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use rust_decimal::prelude::ToPrimitive;
use tokio::time::Instant;

use crate::device::{DeviceError, Snapshot};
use crate::input::words::{first_line, printable};
use crate::map::Reading;
use crate::modbus::Slave;
use crate::monitor::{Cycle, Sample};
use crate::output::{Lang, readings};
use crate::value::Value;

/// Each chart's title, and the points that it may show, the likeliest first.
pub const TRENDS: [(&str, &[&str]); 4] = [
    (
        "Voltage",
        &["gen.voltage.l1_l2", "gen1.voltage.l1_l2", "battery.voltage"],
    ),
    (
        "Frequency",
        &["gen.frequency", "gen1.frequency", "engine.speed"],
    ),
    (
        "Load",
        &[
            "load.power.active.total",
            "load.current.l1",
            "discharge.pressure",
            "mains.voltage.l1_l2",
            "gen2.voltage.l1_l2",
        ],
    ),
    (
        "Temperature",
        &[
            "engine.coolant.temperature",
            "ecu.coolant.temperature",
            "mains.frequency",
            "gen2.frequency",
        ],
    ),
];
/// These bound the memory, however long it runs.
const TREND_LENGTH: usize = 600;
const MOST_CHANGES: usize = 500;
const PAGE: usize = 15;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum View {
    Overview,
    Trends,
    Changes,
    Points,
}

impl View {
    pub const ALL: [Self; 4] = [Self::Overview, Self::Trends, Self::Changes, Self::Points];
}

pub struct Watched {
    pub slave: Slave,
    pub sample: Option<Sample>,
    pub last_up: Option<Instant>,
    /// `None` marks a cycle with no value, which is a gap in the chart.
    pub trends: VecDeque<(Instant, [Option<f64>; 4])>,
    /// The last known mode and alarms. An outage changes neither.
    states: BTreeMap<String, Value>,
}

pub struct Dashboard {
    pub slaves: Vec<Watched>,
    pub selected: usize,
    pub view: View,
    pub scroll: usize,
    pub filter: String,
    pub is_typing: bool,
    /// Time and text, the newest first.
    pub changes: VecDeque<(String, String)>,
    pub lang: Lang,
    pub is_simulated: bool,
    /// Older values than this are no longer shown.
    pub stale_after: Duration,
    interval: Duration,
    last_cycle: Option<Instant>,
}

pub fn trend_reading<'a>(snapshot: &'a Snapshot, names: &[&str]) -> Option<&'a Reading> {
    names.iter().find_map(|name| snapshot.get(name))
}

impl Dashboard {
    pub fn new(
        slaves: impl IntoIterator<Item = Slave>,
        interval: Duration,
        lang: Lang,
        is_simulated: bool,
    ) -> Self {
        let watched = |slave| Watched {
            slave,
            sample: None,
            last_up: None,
            trends: VecDeque::new(),
            states: BTreeMap::new(),
        };
        Self {
            slaves: slaves.into_iter().map(watched).collect(),
            selected: 0,
            view: View::Overview,
            scroll: 0,
            filter: String::new(),
            is_typing: false,
            changes: VecDeque::new(),
            lang,
            is_simulated,
            stale_after: Duration::ZERO,
            interval,
            last_cycle: None,
        }
    }

    pub fn take(&mut self, cycle: Cycle, now: Instant) {
        let period = self
            .last_cycle
            .replace(now)
            .map(|last| now.duration_since(last))
            .unwrap_or_default();
        self.stale_after = 2 * period.max(self.interval) + Duration::from_secs(1);
        let is_alone = self.slaves.len() == 1;
        for (watched, sample) in self.slaves.iter_mut().zip(cycle.samples) {
            let time = sample.time.strftime("%H:%M:%S").to_string();
            let who = if is_alone {
                String::new()
            } else {
                format!("slave {}: ", watched.slave)
            };
            for text in watched.take(sample, now, self.lang) {
                self.changes
                    .push_front((time.clone(), format!("{who}{text}")));
            }
        }
        self.changes.truncate(MOST_CHANGES);
    }

    /// The selected slave's points that the filter lets through.
    pub fn filtered<'a>(&self, snapshot: &'a Snapshot) -> Vec<&'a Reading> {
        let wanted = self.filter.to_lowercase();
        snapshot
            .shown()
            .filter(|reading| {
                reading.point.name.contains(&wanted)
                    || self
                        .lang
                        .label(&reading.point)
                        .to_lowercase()
                        .contains(&wanted)
            })
            .collect()
    }

    /// False to quit.
    pub fn press(&mut self, key: KeyEvent) -> bool {
        let (slaves, views) = (self.slaves.len(), View::ALL.len());
        match key.code {
            KeyCode::Char('c') if key.modifiers.contains(KeyModifiers::CONTROL) => return false,
            KeyCode::Char(c) if self.is_typing && self.filter.len() < 60 => self.filter.push(c),
            KeyCode::Backspace if self.is_typing => drop(self.filter.pop()),
            KeyCode::Enter | KeyCode::Char(_) if self.is_typing => {
                self.is_typing = key.code != KeyCode::Enter
            }
            KeyCode::Esc if self.is_typing || !self.filter.is_empty() => {
                (self.filter, self.is_typing) = (String::new(), false)
            }
            KeyCode::Char('q' | 'Q') | KeyCode::Esc => return false,
            KeyCode::Char('/') => {
                (self.view, self.scroll, self.is_typing) = (View::Points, 0, true)
            }
            KeyCode::Right => self.selected = (self.selected + 1) % slaves,
            KeyCode::Left => self.selected = (self.selected + slaves - 1) % slaves,
            KeyCode::Tab => self.show((self.view as usize + 1) % views),
            KeyCode::BackTab => self.show((self.view as usize + views - 1) % views),
            KeyCode::Char(digit @ '1'..='4') => self.show(digit as usize - '1' as usize),
            KeyCode::Down => self.scroll += 1,
            KeyCode::Up => self.scroll = self.scroll.saturating_sub(1),
            KeyCode::PageDown => self.scroll += PAGE,
            KeyCode::PageUp => self.scroll = self.scroll.saturating_sub(PAGE),
            KeyCode::Home => self.scroll = 0,
            KeyCode::End => self.scroll = usize::MAX / 2,
            _ => {}
        }
        self.scroll = self.scroll.min(self.row_count().saturating_sub(PAGE));
        true
    }

    fn show(&mut self, view: usize) {
        (self.view, self.scroll, self.is_typing) = (View::ALL[view], 0, false);
    }

    fn row_count(&self) -> usize {
        let snapshot = self.slaves[self.selected]
            .sample
            .as_ref()
            .and_then(|sample| sample.snapshot.as_ref());
        match self.view {
            View::Points => snapshot.map_or(0, |snapshot| self.filtered(snapshot).len()),
            View::Changes => {
                self.changes.len()
                    + snapshot.map_or(0, |snapshot| snapshot.active_alarms().len() + 2)
            }
            _ => 0,
        }
    }
}

/// Without the slave and line settings that it begins with, which the screen shows already.
pub fn cause(trouble: &DeviceError) -> String {
    let line = printable(&first_line(trouble));
    line.split_once(": ")
        .map_or(line.clone(), |(_, cause)| cause.to_owned())
}

impl Watched {
    /// Returns what has changed.
    fn take(&mut self, sample: Sample, now: Instant, lang: Lang) -> Vec<String> {
        let mut changes = Vec::new();
        match (self.sample.as_ref().map(Sample::is_up), &sample.trouble) {
            (None | Some(true), Some(trouble)) if !sample.is_up() => {
                changes.push(format!("link lost: {}", cause(trouble)))
            }
            (Some(false), _) if sample.is_up() => changes.push("link is back".to_owned()),
            _ => {}
        }
        for reading in sample
            .snapshot
            .iter()
            .flat_map(|snapshot| &snapshot.readings)
            .filter(|reading| reading.point.level.is_some() || reading.point.name == "mode")
        {
            let Some(value) = reading.value() else {
                continue;
            };
            let old = self
                .states
                .insert(reading.point.name.clone(), value.clone());
            match old {
                Some(old) if old == *value => {}
                Some(old) if reading.point.level.is_none() => {
                    changes.push(format!("mode {old} -> {value}"))
                }
                _ if reading.is_active_alarm() => changes.push(format!(
                    "{} {}",
                    readings::level(reading),
                    readings::marked_label(reading, lang)
                )),
                Some(_) => changes.push(format!(
                    "cleared: {}",
                    readings::marked_label(reading, lang)
                )),
                None if reading.point.level.is_none() => changes.push(format!("mode is {value}")),
                None => {}
            }
        }
        let values = TRENDS.map(|(_, names)| {
            trend_reading(sample.snapshot.as_ref()?, names)?
                .number()?
                .to_f64()
        });
        if self.trends.len() == TREND_LENGTH {
            self.trends.pop_front();
        }
        self.trends.push_back((now, values));
        self.last_up = if sample.is_up() {
            Some(now)
        } else {
            self.last_up
        };
        self.sample = Some(sample);
        changes
    }
}
