//! What a log was found to show. `output` turns it into text, JSON and a page.

use super::events::Events;
use super::load::{Measure, Rated, Stretch};
use super::quantity::{ALSO_LISTED, FUEL, Quantity};
use super::readings::Readings;
use super::series::Series;
use super::time::{Millis, Moment};
use super::timing::Timings;
use crate::link::Origin;
use crate::modbus::Slave;

pub struct Findings {
    pub rated: Option<Rated>,
    /// The longest silence that the user said is no gap.
    pub max_gap: Option<Millis>,
    /// The last line, if it was cut short and so left out.
    pub cut_line: Option<usize>,
    pub tests: Vec<Test>,
}

impl Findings {
    /// The least real of any record's.
    pub fn origin(&self) -> Origin {
        let origins = self.tests.iter().map(|test| test.origin);
        origins.max().unwrap_or_default()
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub start: Moment,
    pub end: Moment,
}

impl Span {
    pub fn length(self) -> Millis {
        self.end.elapsed - self.start.elapsed
    }
}

pub struct Load {
    pub measure: Measure,
    /// Its place in [`Test::series`].
    pub series: usize,
    /// Empty with no rating.
    pub stretches: Vec<Stretch>,
    /// The controller watches the mains too, and the log does not show which carried the load.
    pub may_be_on_mains: bool,
}

/// The hour meter at both ends, in hours.
#[derive(Debug, Clone, Copy)]
pub struct HourMeter {
    pub first: f64,
    pub last: f64,
}

/// All that a log shows of one controller.
pub struct Test {
    pub slave: Slave,
    /// `None` if it never answered.
    pub model_id: Option<String>,
    /// Its maker's and its own, if its map is at hand.
    pub model_name: Option<String>,
    pub serial_number: Option<String>,
    pub firmware: Option<String>,
    pub origin: Origin,
    pub whole: Span,
    /// The parts of the log that long gaps and changes of the clock leave.
    pub sessions: Vec<Span>,
    /// The first record after each time that the clock went back.
    pub setbacks: Vec<Moment>,
    pub gaps: Vec<Span>,
    /// Whether some gap has no records at all, not even unread ones.
    pub has_silences: bool,
    pub period: Option<Millis>,
    pub records: usize,
    pub unread_records: usize,
    pub partial_records: usize,
    /// `None` if nothing in the log shows whether it ran.
    pub running: Option<Millis>,
    pub hour_meter: Option<HourMeter>,
    /// The load by each [`Measure`], and then the log's own measurements.
    pub series: Vec<Series>,
    pub load: Option<Load>,
    pub readings: Readings,
    pub events: Events,
    /// How many of its model's alarms the log never has a value for.
    pub unlogged_alarms: usize,
    pub timings: Timings,
}

impl Test {
    /// The series that the log has of its own.
    pub fn measurements(&self) -> &[Series] {
        &self.series[Measure::ALL.len()..]
    }

    fn find(&self, name: &str) -> Option<usize> {
        let is_it = |series: &Series| series.channel.name == name && series.first.is_some();
        self.series.iter().rposition(is_it)
    }

    /// The places of the series that show a quantity.
    pub fn showing(&self, quantity: Quantity) -> Vec<usize> {
        if let (Quantity::Load, Some(load)) = (quantity, &self.load) {
            return vec![load.series];
        }
        for names in quantity.choices() {
            let found: Vec<usize> = names.iter().filter_map(|name| self.find(name)).collect();
            if !found.is_empty() {
                return found;
            }
        }
        Vec::new()
    }

    /// The series whose figures a person wants: those plotted, a few more, and a user's own.
    pub fn listed(&self) -> Vec<&Series> {
        let mut places = Vec::new();
        for quantity in Quantity::ALL {
            places.extend(self.showing(quantity));
        }
        for place in ALSO_LISTED.into_iter().filter_map(|name| self.find(name)) {
            if !places.contains(&place) && !self.repeats_the_load(&self.series[place]) {
                places.push(place);
            }
        }
        let mut listed: Vec<&Series> = places.iter().map(|&at| &self.series[at]).collect();
        for series in self.measurements() {
            if !series.channel.is_in_a_map && !Quantity::is_plotted(&series.channel.name) {
                listed.push(series);
            }
        }
        listed
    }

    fn repeats_the_load(&self, series: &Series) -> bool {
        match &self.load {
            Some(load) => load.measure.total_point() == Some(&series.channel.name),
            None => false,
        }
    }

    pub fn fuel(&self) -> Option<&Series> {
        let place = FUEL.into_iter().find_map(|name| self.find(name))?;
        Some(&self.series[place])
    }
}
