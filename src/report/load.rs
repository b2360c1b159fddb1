//! The load on a set, as it is measured or can be worked out, and its share of the rating.

use std::str::FromStr;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::channel::Channels;
use super::record::Record;
use super::time::Millis;
use crate::input::{Invalid, invalid};
use crate::map::Phase;

/// The shares of the rating that inspectors ask about.
pub const PERCENTS: [u8; 4] = [30, 50, 75, 100];
/// Three line voltages are those of three phases if the least is this much of the greatest.
const THREE_PHASE_BALANCE: f64 = 0.7;
/// Less than this much of L1-L2 on the other two inputs is nothing but noise.
const NOISE: f64 = 0.1;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Active,
    Apparent,
    /// Apparent power, from voltage and current.
    WorkedOut,
}

impl Measure {
    pub const ALL: [Self; 3] = [Self::Active, Self::Apparent, Self::WorkedOut];

    pub fn unit(self) -> &'static str {
        match self {
            Self::Active => "kW",
            Self::Apparent | Self::WorkedOut => "kVA",
        }
    }

    /// The point that holds it, on a controller that adds up its phases.
    pub(super) fn total_point(self) -> Option<&'static str> {
        match self {
            Self::Active => Some("load.power.active.total"),
            Self::Apparent => Some("load.power.apparent.total"),
            Self::WorkedOut => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Active => "active_power",
            Self::Apparent => "apparent_power",
            Self::WorkedOut => "voltage_and_current",
        }
    }
}

/// The nameplate rating.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rated {
    pub amount: Decimal,
    /// `kW` or `kVA`.
    pub unit: &'static str,
}

impl Rated {
    /// A share of it, in its own unit.
    pub fn share(self, percent: u8) -> f64 {
        self.amount.to_f64().unwrap_or(f64::MAX) * f64::from(percent) / 100.0
    }
}

impl FromStr for Rated {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let error = || {
            invalid!("'{text}' is not a rating")
                .advise("Give a number above 0 and a unit, such as 100kW, 125kVA or 1.2MW.")
        };
        let unit_start = text.find(char::is_alphabetic).ok_or_else(error)?;
        let (number, unit) = text.split_at(unit_start);
        let (factor, unit) = in_kilo(unit.trim()).ok_or_else(error)?;
        let number = Decimal::from_str_exact(number.trim()).map_err(|_| error())?;
        match number.checked_mul(factor) {
            Some(amount) if amount > Decimal::ZERO => Ok(Self {
                amount: amount.normalize(),
                unit,
            }),
            _ => Err(error()),
        }
    }
}

/// What turns a unit of power into kW or kVA, and which of those.
fn in_kilo(unit: &str) -> Option<(Decimal, &'static str)> {
    let thousandth = Decimal::new(1, 3);
    match unit.to_lowercase().as_str() {
        // Nobody rates a generator in milliwatts, but they may have meant kW as much as MW.
        _ if unit == "mW" => None,
        "w" => Some((thousandth, "kW")),
        "kw" | "kwe" => Some((Decimal::ONE, "kW")),
        "mw" => Some((Decimal::ONE_THOUSAND, "kW")),
        "va" => Some((thousandth, "kVA")),
        "kva" => Some((Decimal::ONE, "kVA")),
        "mva" => Some((Decimal::ONE_THOUSAND, "kVA")),
        _ => None,
    }
}

/// A column, and what its numbers are multiplied by.
#[derive(Clone, Copy)]
struct Scaled {
    column: usize,
    factor: f64,
}

/// The points under one name: its total, if it has one, and a point a phase.
#[derive(Default)]
struct Family {
    total: Option<Scaled>,
    phases: [Option<Scaled>; 3],
}

impl Family {
    fn find(channels: &Channels, prefix: &str, phases: [&str; 3], unit: &str) -> Self {
        let scaled = |last: &str| {
            let channel = channels.named(&format!("{prefix}.{last}"))?;
            let logged = channel.unit.as_deref()?;
            let factor = match in_kilo(logged) {
                Some((factor, kilo)) if kilo == unit => factor.to_f64()?,
                None if logged == unit => 1.0,
                None if logged.strip_prefix('k') == Some(unit) => 1000.0,
                _ => return None,
            };
            let column = channel.column;
            Some(Scaled { column, factor })
        };
        Self {
            total: scaled("total"),
            phases: phases.map(scaled),
        }
    }

    fn read_phases(&self, record: &Record) -> [Option<f64>; 3] {
        self.phases.map(|phase| read(phase, record))
    }

    /// Only if each of the system's phases has a value.
    fn sum(&self, record: &Record, lines: usize) -> Option<f64> {
        if let Some(total) = read(self.total, record) {
            return Some(total);
        }
        self.read_phases(record)[..lines].iter().copied().sum()
    }
}

fn read(scaled: Option<Scaled>, record: &Record) -> Option<f64> {
    let scaled = scaled?;
    Some(record.number(scaled.column)? * scaled.factor)
}

/// The columns that the load can be had from.
#[derive(Default)]
pub struct Meter {
    active: Family,
    apparent: Family,
    currents: Family,
    line_voltages: Family,
    neutral_voltages: Family,
}

impl Meter {
    pub fn new(channels: &Channels) -> Self {
        let lines = ["l1", "l2", "l3"];
        let between_lines = ["l1_l2", "l2_l3", "l3_l1"];
        let to_neutral = ["l1_n", "l2_n", "l3_n"];
        Self {
            active: Family::find(channels, "load.power.active", lines, "kW"),
            apparent: Family::find(channels, "load.power.apparent", lines, "kVA"),
            currents: Family::find(channels, "load.current", lines, "A"),
            line_voltages: Family::find(channels, "gen.voltage", between_lines, "V"),
            neutral_voltages: Family::find(channels, "gen.voltage", to_neutral, "V"),
        }
    }

    /// In kW or kVA, by each of [`Measure::ALL`].
    pub fn read(&self, record: &Record, channels: &Channels) -> [Option<f64>; 3] {
        let mut lines = None;
        if let Some(wiring) = channels.wiring(record) {
            let has = |line: &&Phase| wiring.has.contains(line);
            lines = Some(Phase::LINES.iter().filter(has).count());
        } else if channels.has_phase_system(record) {
            lines = Some(3);
        }
        [
            self.active.sum(record, lines.unwrap_or(3)),
            self.apparent.sum(record, lines.unwrap_or(3)),
            self.volt_amperes(record, lines).map(|va| va / 1000.0),
        ]
    }

    /// `lines` is how many of them carry a current transformer, if the log says.
    fn volt_amperes(&self, record: &Record, lines: Option<usize>) -> Option<f64> {
        let [l1, l2, l3] = self.currents.read_phases(record);
        let [l1_l2, l2_l3, l3_l1] = self.line_voltages.read_phases(record);
        let Some(l1_l2) = l1_l2 else {
            let [l1_n, l2_n, l3_n] = self.neutral_voltages.read_phases(record);
            return Some(l1_n? * l1? + l2_n? * l2? + l3_n? * l3?);
        };
        let lines = match lines {
            Some(lines) => lines,
            None => lines_by_voltage(l1_l2, l2_l3?, l3_l1?, l2?),
        };
        match lines {
            1 => Some(l1_l2 * l1?),
            2 => Some(l1_l2 / 2.0 * (l1? + l2?)),
            _ => {
                let mean_voltage = (l1_l2 + l2_l3? + l3_l1?) / 3.0;
                Some(mean_voltage / 3f64.sqrt() * (l1? + l2? + l3?))
            }
        }
    }
}

/// How many lines a system has, for a log that does not say.
fn lines_by_voltage(l1_l2: f64, l2_l3: f64, l3_l1: f64, l2_current: f64) -> usize {
    let least = l1_l2.min(l2_l3).min(l3_l1);
    let greatest = l1_l2.max(l2_l3).max(l3_l1);
    if least >= THREE_PHASE_BALANCE * greatest {
        3
    } else if l2_l3.max(l3_l1) < NOISE * l1_l2 && l2_current == 0.0 {
        1
    } else {
        2
    }
}

/// The longest unbroken time at or above one load. It runs from the first record that shows the
/// load to the last, so it is never overstated.
#[derive(Debug, Clone, Copy)]
pub struct Stretch {
    pub percent: u8,
    pub longest: Millis,
    least_load: f64,
    current: Option<Millis>,
}

impl Stretch {
    pub fn new(rated: Rated, percent: u8) -> Self {
        // A load of exactly this share must count, however the floats round.
        const MARGIN: f64 = 1e-9;
        Self {
            percent,
            longest: 0,
            least_load: rated.share(percent) * (1.0 - MARGIN),
            current: None,
        }
    }

    /// `interval` is the time since the record before, unless a gap lies between.
    pub fn add(&mut self, load: Option<f64>, interval: Option<Millis>) {
        let is_enough = matches!(load, Some(load) if load >= self.least_load);
        self.current = match (self.current, interval) {
            _ if !is_enough => None,
            (Some(so_far), Some(interval)) => Some(so_far + interval),
            _ => Some(0),
        };
        self.longest = self.longest.max(self.current.unwrap_or(0));
    }
}
