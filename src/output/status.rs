//! "How is this set doing?" on one screen, for `status` and the dashboard.
//!
//! It knows the vocabulary, not the models: whatever a map has of these names is shown.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::readings::{self, shown};
use super::{Lang, Table};
use crate::device::{Identity, Snapshot};
use crate::input::words::join;
use crate::map::{Class, Model, Point, Reading, Wiring, select};
use crate::value::State;

const LINE_TO_LINE: [&str; 3] = ["l1_l2", "l2_l3", "l3_l1"];
const LINE_TO_NEUTRAL: [&str; 3] = ["l1_n", "l2_n", "l3_n"];
const LINES: [&str; 3] = ["l1", "l2", "l3"];
/// Each prefix, with its title in English and Chinese.
const SOURCES: [(&str, [&str; 2]); 4] = [
    ("mains", ["Mains", "市电"]),
    ("gen", ["Generator", "发电"]),
    ("gen1", ["Generator 1", "G1"]),
    ("gen2", ["Generator 2", "G2"]),
];
const LOADS: [(&str, [&str; 2]); 5] = [
    ("load.current", ["Load current", "负载电流"]),
    ("load.power.active", ["Active power", "有功功率"]),
    ("load.power.reactive", ["Reactive power", "无功功率"]),
    ("load.power.apparent", ["Apparent power", "视在功率"]),
    ("load.power_factor", ["Power factor", "功率因数"]),
];
const STATES: [&str; 4] = [
    "engine.state",
    "mains.state",
    "mains.breaker.state",
    "gen.breaker.state",
];
/// The set flags under these names describe the state.
const STATE_FLAGS: [&str; 7] = [
    "timer",
    "state",
    "mains",
    "gen",
    "gen1",
    "gen2",
    "simulated_outage",
];
const GAUGES: [&str; 11] = [
    "engine.speed",
    "engine.coolant.temperature",
    "engine.oil.pressure",
    "discharge.pressure",
    "discharge.temperature",
    "battery.voltage",
    "charger.voltage",
    "fuel.level",
    "load.energy.active",
    "duty.remaining",
    "maintenance.remaining",
];

/// What the summary is made from.
pub fn points(model: &Model) -> Vec<Arc<Point>> {
    select::any_of(
        model,
        &[
            "mode",
            "system.phases",
            "ai",
            "di",
            "alarms",
            "info.software_version",
        ],
    )
}

pub struct Summary<'a> {
    snapshot: &'a Snapshot,
    wiring: Option<&'a Wiring>,
    lang: Lang,
}

impl<'a> Summary<'a> {
    pub fn new(snapshot: &'a Snapshot, lang: Lang) -> Self {
        let system = snapshot.get("system.phases").and_then(Reading::value);
        Self {
            snapshot,
            wiring: system.and_then(|system| snapshot.model.wiring.get(&system.to_string())),
            lang,
        }
    }

    pub fn title(&self, identity: Option<&Identity>) -> String {
        let version = self
            .snapshot
            .get("info.software_version")
            .and_then(Reading::value)
            .map(ToString::to_string);
        let firmware = identity
            .and_then(|identity| identity.firmware.clone())
            .or(version);
        let details = [
            identity
                .and_then(|identity| Some(format!("serial {}", identity.serial_number.as_ref()?))),
            firmware.map(|firmware| format!("firmware {firmware}")),
        ];
        join(
            [format!(
                "{}, slave {}",
                self.snapshot.model.name, self.snapshot.slave
            )]
            .into_iter()
            .chain(details.into_iter().flatten()),
            ", ",
        )
    }

    /// The phase that a register really holds, or `None` if the system lacks it.
    fn phase_of(&self, point: &'a Point) -> Option<&'a str> {
        let suffix = point.name.rsplit('.').next()?;
        let Some(wiring) = self.wiring.filter(|_| {
            [LINE_TO_LINE, LINE_TO_NEUTRAL, LINES]
                .as_flattened()
                .contains(&suffix)
        }) else {
            return Some(suffix);
        };
        let phase = wiring.means.get(suffix).map_or(suffix, String::as_str);
        wiring.has.iter().any(|has| has == phase).then_some(phase)
    }

    /// The readings, less those of phases that the system lacks.
    pub fn readings(&self) -> Vec<&'a Reading> {
        self.snapshot
            .shown()
            .filter(|reading| self.phase_of(&reading.point).is_some())
            .collect()
    }

    fn labelled(&self, reading: &Reading) -> (String, String) {
        (self.lang.label(&reading.point).to_owned(), shown(reading))
    }

    /// The mode, and what the engine and the switches are doing.
    fn facts(&self) -> Vec<(String, String)> {
        let get = |name| self.snapshot.get(name);
        let mut facts: Vec<_> = get("mode")
            .map(|mode| self.labelled(mode))
            .into_iter()
            .collect();
        let signs: Vec<_> = ["gen.frequency", "engine.speed", "ecu.speed"]
            .into_iter()
            .filter_map(get)
            .collect();
        if get("engine.state").is_none() && get("battery.voltage").is_some() && !signs.is_empty() {
            let state = match signs.iter().filter_map(|sign| sign.number()).max() {
                Some(highest) if highest > Decimal::ZERO => "running",
                _ if signs.iter().any(|sign| sign.state == State::Unread) => "unread",
                // With no speed reading, an engine may turn and make no voltage.
                _ => "stopped (no speed or frequency)",
            };
            facts.push((self.lang.choose(["Engine", "发动机"]), state.to_owned()));
        }
        facts.extend(
            STATES
                .into_iter()
                .filter_map(get)
                .map(|state| self.labelled(state)),
        );
        facts
    }

    /// The labels of the state flags that are set.
    fn flags(&self) -> String {
        let is_state = |point: &Point| {
            point.class == Class::Flag
                && point.level.is_none()
                && (point.name == "panel.locked"
                    || STATE_FLAGS.iter().any(|prefix| point.is_under(prefix)))
        };
        let active = self
            .snapshot
            .readings
            .iter()
            .filter(|reading| reading.is_on() && is_state(&reading.point));
        join(
            active.map(|reading| readings::marked_label(reading, self.lang)),
            "; ",
        )
    }

    /// The three phases side by side, under a header row. Empty if the model measures none.
    pub fn phases(&self) -> Vec<Vec<String>> {
        let row = |title: String, prefix: &str, phases: [&str; 3], last: Option<&Reading>| {
            let cell = |phase| {
                self.snapshot.readings.iter().find(|reading| {
                    reading.point.is_under(prefix) && self.phase_of(&reading.point) == Some(phase)
                })
            };
            let cells: Vec<_> = phases
                .into_iter()
                .map(cell)
                .chain([last])
                .map(|reading| reading.map(shown).unwrap_or_default())
                .collect();
            cells
                .iter()
                .any(|cell| !cell.is_empty())
                .then(|| [vec![title], cells].concat())
        };
        let mut rows = Vec::new();
        for (source, titles) in SOURCES {
            let title = self.lang.choose(titles);
            let (voltage, frequency) = (
                format!("{source}.voltage"),
                self.snapshot.get(&format!("{source}.frequency")),
            );
            rows.extend(row(
                format!("{title} L-L"),
                &voltage,
                LINE_TO_LINE,
                frequency,
            ));
            rows.extend(row(format!("{title} L-N"), &voltage, LINE_TO_NEUTRAL, None));
        }
        rows.extend(LOADS.into_iter().filter_map(|(prefix, titles)| {
            row(
                self.lang.choose(titles),
                prefix,
                LINES,
                self.snapshot.get(&format!("{prefix}.total")),
            )
        }));
        let used: Vec<bool> = (0..5)
            .map(|column| rows.iter().any(|row: &Vec<String>| !row[column].is_empty()))
            .collect();
        let has_every_pair = self
            .wiring
            .is_none_or(|wiring| wiring.has.iter().any(|phase| phase == "l2_l3"));
        let header = [
            "",
            "L1 (L1-L2)",
            if has_every_pair { "L2 (L2-L3)" } else { "L2" },
            "L3 (L3-L1)",
            "",
        ]
        .map(str::to_owned)
        .to_vec();
        let kept = |row: Vec<String>| {
            row.into_iter()
                .zip(&used)
                .filter(|(_, is_used)| **is_used)
                .map(|(cell, _)| cell)
                .collect()
        };
        if rows.is_empty() {
            rows
        } else {
            [header].into_iter().chain(rows).map(kept).collect()
        }
    }

    fn gauges(&self) -> Vec<(String, String)> {
        // The ECU's reading stands in where the controller has none of its own.
        let gauge = |name: &str| {
            self.snapshot
                .get(name)
                .or_else(|| self.snapshot.get(&name.replace("engine.", "ecu.")))
        };
        let mut gauges: Vec<_> = GAUGES
            .into_iter()
            .filter_map(gauge)
            .map(|reading| self.labelled(reading))
            .collect();
        gauges.extend(
            self.run_time()
                .map(|time| (self.lang.choose(["Run time", "累计运行时间"]), time)),
        );
        // A user's map may have names of its own.
        if gauges.len() < 4 && self.phases().is_empty() {
            let measured = self.snapshot.shown().filter(|reading| {
                reading.point.class == Class::Measurement && reading.point.level.is_none()
            });
            return measured
                .take(16)
                .map(|reading| self.labelled(reading))
                .collect();
        }
        gauges
    }

    fn run_time(&self) -> Option<String> {
        let parts: Vec<_> = ["total", "hours", "minutes"]
            .iter()
            .filter_map(|part| self.snapshot.get(&format!("engine.run_time.{part}")))
            .collect();
        let minutes: Option<Decimal> = parts
            .iter()
            .map(|part| crate::value::convert(part.number()?, part.unit(), Some("min")))
            .sum();
        let sixty = Decimal::from(60);
        let first = parts.first()?;
        Some(minutes.map_or_else(
            || shown(first),
            |minutes| {
                format!(
                    "{} h {} min",
                    (minutes / sixty).trunc(),
                    (minutes % sixty).trunc()
                )
            },
        ))
    }

    /// What to say where no alarm is listed, or beside an incomplete list.
    pub fn alarm_remark(&self) -> Option<&'static str> {
        if self.snapshot.has_unread_alarms() {
            Some("Alarms are unread: some may be active.")
        } else if self
            .snapshot
            .readings
            .iter()
            .all(|reading| reading.point.level.is_none())
        {
            Some("This map has no alarm points.")
        } else {
            self.snapshot
                .active_alarms()
                .is_empty()
                .then_some("No active alarms.")
        }
    }

    /// The blocks between the title and the alarms. Where height is short, `is_brief` drops the lesser powers.
    pub fn body(&self, width: Option<u16>, is_brief: bool) -> Vec<String> {
        let flags = Some(self.flags())
            .filter(|flags| !flags.is_empty())
            .map(|flags| super::wrapped(&flags, width));
        let mut phases = Table::default().right_aligned(&[1, 2, 3, 4]);
        let is_lesser = |row: &Vec<String>| {
            is_brief
                && LOADS[2..4]
                    .iter()
                    .any(|load| self.lang.choose(load.1) == row[0])
        };
        self.phases()
            .into_iter()
            .filter(|row| !is_lesser(row))
            .for_each(|row| phases.row(row));
        let blocks = [
            in_two_columns(&self.facts()).text_within(width) + &flags.unwrap_or_default(),
            phases.text_within(width),
            in_two_columns(&self.gauges())
                .right_aligned(&[1, 4])
                .text_within(width),
        ];
        blocks
            .into_iter()
            .filter(|block| !block.is_empty())
            .collect()
    }
}

fn in_two_columns(pairs: &[(String, String)]) -> Table {
    let mut table = Table::default().wrapping(&[0, 3]);
    let (left, right) = pairs.split_at(pairs.len().div_ceil(2));
    for (index, (label, value)) in left.iter().cloned().enumerate() {
        let (next_label, next_value) = right.get(index).cloned().unwrap_or_default();
        table.row([label, value, String::new(), next_label, next_value]);
    }
    table
}
