//! Prometheus's text format, with conventional names and base units.

use std::collections::BTreeMap;
use std::fmt::Write;

use rust_decimal::Decimal;

use crate::map::{Point, Reading};
use crate::monitor::Sample;
use crate::value::{State, Value};

/// A unit, its base unit, and the factor between them as a fraction.
const BASE_UNITS: &[(&str, &str, i64, i64)] = &[
    ("V", "volts", 1, 1),
    ("A", "amperes", 1, 1),
    ("mA", "amperes", 1, 1000),
    ("Hz", "hertz", 1, 1),
    ("%", "ratio", 1, 100),
    ("°C", "celsius", 1, 1),
    ("°", "degrees", 1, 1),
    ("Ω", "ohms", 1, 1),
    ("s", "seconds", 1, 1),
    ("min", "seconds", 60, 1),
    ("h", "seconds", 3600, 1),
    ("weeks", "seconds", 604_800, 1),
    ("psi", "pascals", 6_894_757, 1000),
    ("kPa", "pascals", 1000, 1),
    ("bar", "pascals", 100_000, 1),
    ("MPa", "pascals", 1_000_000, 1),
    ("W", "watts", 1, 1),
    ("kW", "watts", 1000, 1),
    ("VA", "voltamperes", 1, 1),
    ("kVA", "voltamperes", 1000, 1),
    ("var", "vars", 1, 1),
    ("kvar", "vars", 1000, 1),
    ("kWh", "joules", 3_600_000, 1),
    ("kVAh", "voltampere_seconds", 3_600_000, 1),
    ("kvarh", "var_seconds", 3_600_000, 1),
    ("L", "liters", 1, 1),
    ("L/h", "liters_per_second", 1, 3600),
];
const PHASES: [&str; 9] = [
    "l1", "l2", "l3", "l1_l2", "l2_l3", "l3_l1", "l1_n", "l2_n", "l3_n",
];
const TIME_PARTS: [&str; 3] = ["hours", "minutes", "seconds"];

#[derive(Default)]
struct Families(BTreeMap<String, Family>);

struct Family {
    help: String,
    series: String,
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"")
}

fn label(name: &str, value: &str) -> String {
    format!(",{name}=\"{}\"", escaped(value))
}

impl Families {
    fn add(&mut self, name: &str, help: &str, labels: &str, value: impl std::fmt::Display) {
        let family = self.0.entry(name.to_owned()).or_insert_with(|| Family {
            help: help.replace('\\', "\\\\"),
            series: String::new(),
        });
        writeln!(family.series, "kmb_{name}{{{labels}}} {value}").unwrap_or_default();
    }

    fn add_reading(&mut self, reading: &Reading, slave: &str) {
        let point = &reading.point;
        let named = format!("{slave}{}", label("name", &point.name));
        match (reading.value(), point.level) {
            (Some(_), Some(level)) => {
                self.add(
                    "alarm",
                    "Whether an alarm is active.",
                    &(named + &label("level", level.name())),
                    u8::from(reading.is_active_alarm()),
                );
            }
            (Some(Value::Bool(on)), _) => {
                self.add("flag", "Whether a flag is set.", &named, u8::from(*on))
            }
            (Some(Value::Number(number)), _) => self.add_number(point, *number, slave),
            (Some(state), _) if point.name == "mode" => self.add(
                "mode",
                "The operating mode, in its label.",
                &format!("{slave}{}", label("mode", &state.to_string())),
                1,
            ),
            (Some(state), _) => self.add(
                "state",
                "A named state, in its label.",
                &(named + &label("state", &state.to_string())),
                1,
            ),
            (None, _) => {}
        }
    }

    fn add_number(&mut self, point: &Point, number: Decimal, slave: &str) {
        let (stem, last) = point.name.rsplit_once('.').unwrap_or((&point.name, ""));
        let (stem, labels) = match last {
            _ if PHASES.contains(&last) => (stem.to_owned(), label("phase", last)),
            _ if TIME_PARTS.contains(&last) => (stem.to_owned(), label("part", last)),
            // One name, whether a model keeps it whole or in parts.
            "total" if stem.ends_with("time") => (stem.to_owned(), label("part", last)),
            // Prometheus keeps these endings for counters and histograms.
            "total" | "sum" => (format!("{stem}.overall"), String::new()),
            _ if last.ends_with("count") || last == "bucket" => {
                (format!("{}.value", point.name), String::new())
            }
            _ => (point.name.clone(), String::new()),
        };
        let unit = point.format.unit.as_deref().unwrap_or_default();
        let (suffix, value) = match BASE_UNITS.iter().find(|base| base.0 == unit) {
            Some(&(_, base, times, over)) => (
                base.to_owned(),
                number
                    .checked_mul(times.into())
                    .map(|product| (product / Decimal::from(over)).round_dp(12)),
            ),
            None => (
                unit.to_ascii_lowercase()
                    .replace(|c: char| !c.is_ascii_alphanumeric(), "_"),
                Some(number),
            ),
        };
        // A lone letter, as in input.h, would read as a unit.
        let joined: String = stem
            .split('.')
            .map(|part| format!("{}{part}", if part.len() == 1 { "" } else { "_" }))
            .collect();
        let mut name = format!("{}_{suffix}", joined.trim_start_matches('_'))
            .trim_end_matches('_')
            .to_owned();
        // A user's point must not take the name of one of kmb's own metrics.
        if [
            "up",
            "alarm",
            "flag",
            "mode",
            "state",
            "active_alarms",
            "unread_points",
        ]
        .contains(&name.as_str())
            || name.ends_with("_total")
        {
            name += "_value";
        }
        if let Some(value) = value {
            self.add(
                &name,
                &format!("The reading {}.", stem.trim_end_matches(".value")),
                &format!("{slave}{labels}"),
                value.normalize(),
            );
        }
    }
}

/// The page for the last poll. If that is stale, every slave is down and has no readings.
pub fn page(samples: &[Sample], is_stale: bool, is_simulated: bool) -> String {
    let mut families = Families::default();
    for sample in samples {
        let own = format!(
            "slave=\"{}\"{}",
            sample.slave,
            if is_simulated {
                ",simulated=\"true\""
            } else {
                ""
            }
        );
        let is_up = sample.is_up() && !is_stale;
        families.add(
            "up",
            "Whether the last poll of the slave brought values.",
            &own,
            u8::from(is_up),
        );
        let counters = sample.counters;
        families.add("requests_total", "Requests sent.", &own, counters.requests);
        families.add(
            "replies_total",
            "Valid replies, exceptions included.",
            &own,
            counters.replies,
        );
        families.add(
            "timeouts_total",
            "Requests that got no reply.",
            &own,
            counters.timeouts,
        );
        families.add(
            "damaged_replies_total",
            "Replies with a bad CRC, cut short or not matching.",
            &own,
            counters.damaged,
        );
        let Some(snapshot) = sample.snapshot.as_ref().filter(|_| is_up) else {
            continue;
        };
        let labels = own + &label("model", &snapshot.model.id);
        snapshot
            .shown()
            .for_each(|reading| families.add_reading(reading, &labels));
        let unread = snapshot
            .shown()
            .filter(|reading| reading.state == State::Unread)
            .count();
        families.add(
            "unread_points",
            "How many points the last poll could not read.",
            &labels,
            unread,
        );
        if !snapshot.has_unread_alarms()
            && snapshot
                .readings
                .iter()
                .any(|reading| reading.point.level.is_some())
        {
            families.add(
                "active_alarms",
                "How many of the polled alarms are active.",
                &labels,
                snapshot.active_alarms().len(),
            );
        }
    }
    let text = |(name, family): (String, Family)| {
        let kind = if name.ends_with("_total") {
            "counter"
        } else {
            "gauge"
        };
        format!(
            "# HELP kmb_{name} {}\n# TYPE kmb_{name} {kind}\n{}",
            family.help, family.series
        )
    };
    families.0.into_iter().map(text).collect()
}
