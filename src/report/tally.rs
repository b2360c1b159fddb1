//! Adds up one controller's records, in order.

use std::rc::Rc;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::cadence::Entry;
use super::channel::{Channel, Channels};
use super::derived::Derived;
use super::findings::{HourMeter, Load, Span, Test};
use super::load::{Measure, Meter, PERCENTS, Rated, Stretch};
use super::quantity::{MAINS, Quantity, RUN_TIME};
use super::record::{Record, Status};
use super::series::{Duty, Series, Tick};
use super::time::{MINUTE, Millis, Moment};
use super::trace::Trace;
use crate::input::Invalid;
use crate::map::layout::Layout;
use crate::value::{self, Value};

/// A gap this long may lie between two sessions, and a plot need not keep it to scale.
const LONG_GAP: Millis = 10 * MINUTE;
const LOAD_DECIMALS: usize = 1;

/// The last record that had values.
#[derive(Clone, Copy)]
struct Previous {
    moment: Moment,
    is_running: Option<bool>,
}

pub struct Tally {
    pub test: Test,
    rated: Option<Rated>,
    /// Whether a silence means that nothing changed, as in a log made with `--changes`.
    holds_values: bool,
    /// How many of the slave's channels have been taken in.
    channel_count: usize,
    meter: Meter,
    hour_meter_parts: Vec<HourMeterPart>,
    firmware_column: Option<usize>,
    /// For each [`Measure`].
    stretches: [Vec<Stretch>; 3],
    previous: Option<Previous>,
    is_in_gap: bool,
    has_source: bool,
}

struct HourMeterPart {
    column: usize,
    seconds_each: f64,
}

impl Tally {
    pub fn new(mut test: Test, rated: Option<Rated>, max_gap: Option<Millis>) -> Self {
        for measure in Measure::ALL {
            let mut series = Series::new(Rc::new(load_channel(measure)), Some(Trace::new()));
            series.decimals = LOAD_DECIMALS;
            test.series.push(series);
        }
        let mut stretches = Vec::new();
        if let Some(rated) = rated {
            stretches.extend(PERCENTS.map(|percent| Stretch::new(rated, percent)));
        }
        Self {
            test,
            rated,
            holds_values: max_gap.is_some(),
            channel_count: 0,
            meter: Meter::default(),
            hour_meter_parts: Vec::new(),
            firmware_column: None,
            stretches: [stretches.clone(), stretches.clone(), stretches],
            previous: None,
            is_in_gap: false,
            has_source: false,
        }
    }

    /// Notes a record's time. Every record comes here, with or without values.
    pub fn pass(&mut self, entry: &Entry) {
        let moment = entry.moment;
        let test = &mut self.test;
        if test.records > 0 && entry.interval.is_none() {
            // A poller is slow while it waits for replies that do not come.
            let is_outage = self.is_in_gap || entry.record.status == Status::Unread;
            test.has_silences |= !is_outage && moment.elapsed > test.whole.end.elapsed;
            self.is_in_gap = true;
        }
        test.records += 1;
        test.whole.end = moment;
        match test.sessions.last_mut() {
            Some(session) if continues(session.end, entry) => session.end = moment,
            _ => test.sessions.push(Span {
                start: moment,
                end: moment,
            }),
        }
        match entry.record.status {
            Status::Ok => {}
            Status::Partial => test.partial_records += 1,
            Status::Unread => {
                test.unread_records += 1;
                test.events.add(&entry.record, moment);
                self.is_in_gap = true;
            }
        }
    }

    /// Adds a record that has values, once it has been through [`Self::pass`].
    pub fn add(
        &mut self,
        entry: &Entry,
        channels: &Channels,
        derived: &Derived,
    ) -> Result<(), Invalid> {
        let Entry { record, moment, .. } = entry;
        self.take_in(channels);
        let mut interval = entry.interval;
        if self.is_in_gap {
            self.end_gap(*moment);
            interval = None;
        }
        if self.holds_values
            && let Some(interval) = &mut interval
        {
            self.hold(moment.elapsed, *interval);
            *interval = 0;
        }
        let is_running = derived.is_running(record);
        self.add_running_time(*moment, is_running, interval.and(entry.interval));

        let loads = self.loads(record, channels, derived);
        let is_loaded = loads.iter().flatten().any(|&load| load > 0.0);
        let duty = match is_running {
            Some(true) if is_loaded => Duty::OnLoad,
            Some(true) => Duty::Running,
            _ => Duty::Stopped,
        };
        let tick = Tick {
            elapsed: moment.elapsed,
            interval,
            duty,
        };
        self.add_loads(loads, tick);
        self.add_measurements(record, tick);
        self.add_meters(record);

        let events = self.test.events.add(record, *moment);
        self.test.timings.add(&events, interval.and(entry.interval));
        self.test.readings.add(*moment, &self.test.series)
    }

    /// Takes in the channels that have had their first value.
    fn take_in(&mut self, channels: &Channels) {
        if self.channel_count == channels.list.len() {
            return;
        }
        for channel in &channels.list[self.channel_count..] {
            self.test.events.watch(channel);
            if channel.name == Layout::get().firmware {
                self.firmware_column = Some(channel.column);
            }
            if channel.name.starts_with(RUN_TIME)
                && let Some(seconds_each) = seconds_in(channel.unit.as_deref())
            {
                self.hour_meter_parts.push(HourMeterPart {
                    column: channel.column,
                    seconds_each,
                });
            }
            if channel.is_measurement {
                let mut trace = None;
                if Quantity::is_plotted(&channel.name) {
                    trace = Some(Trace::new());
                }
                self.test.series.push(Series::new(channel.clone(), trace));
            }
        }
        self.channel_count = channels.list.len();
        self.meter = Meter::new(channels);
    }

    fn end_gap(&mut self, end: Moment) {
        let start = match self.previous {
            Some(previous) => previous.moment,
            None => self.test.whole.start,
        };
        if end.elapsed > start.elapsed {
            self.test.gaps.push(Span { start, end });
        }
        self.test.timings.forget();
        self.is_in_gap = false;
    }

    /// Carries each value up to the next record, so that it changes there in one step.
    fn hold(&mut self, elapsed: Millis, interval: Millis) {
        for (series, stretches) in self.test.series.iter().zip(&mut self.stretches) {
            for stretch in stretches {
                stretch.add(series.latest, Some(interval));
            }
        }
        for series in &mut self.test.series {
            series.hold(elapsed, interval);
        }
    }

    fn add_running_time(
        &mut self,
        moment: Moment,
        is_running: Option<bool>,
        interval: Option<Millis>,
    ) {
        let previous = self.previous.replace(Previous { moment, is_running });
        if is_running.is_none() {
            self.test.timings.forget();
            return;
        }
        let running = self.test.running.get_or_insert(0);
        if let (Some(previous), Some(interval)) = (previous, interval)
            && previous.is_running == Some(true)
        {
            *running += interval;
        }
    }

    /// The generator's own load. A transfer switch measures it whichever source carries it.
    fn loads(
        &mut self,
        record: &Record,
        channels: &Channels,
        derived: &Derived,
    ) -> [Option<f64>; 3] {
        let loads = self.meter.read(record, channels);
        let source = derived.source(record);
        self.has_source |= source.is_some();
        if source == Some(MAINS) || derived.is_running(record) == Some(false) {
            return loads.map(|load| load.and(Some(0.0)));
        }
        if source.is_none() && self.has_source && record.status == Status::Partial {
            return [None; 3];
        }
        loads
    }

    fn add_loads(&mut self, loads: [Option<f64>; 3], tick: Tick) {
        for (place, load) in loads.into_iter().enumerate() {
            self.test.series[place].add(load, tick);
            for stretch in &mut self.stretches[place] {
                stretch.add(load, tick.interval);
            }
        }
    }

    fn add_measurements(&mut self, record: &Record, tick: Tick) {
        for series in &mut self.test.series[Measure::ALL.len()..] {
            let column = series.channel.column;
            if let Some(Value::Number(number)) = record.get(column) {
                series.decimals = series.decimals.max(number.scale() as usize);
            }
            series.add(record.number(column), tick);
        }
    }

    fn add_meters(&mut self, record: &Record) {
        if self.test.firmware.is_none()
            && let Some(column) = self.firmware_column
        {
            self.test.firmware = record.get(column).map(Value::to_string);
        }
        let mut seconds = None;
        for part in &self.hour_meter_parts {
            let Some(count) = record.number(part.column) else {
                return;
            };
            *seconds.get_or_insert(0.0) += count * part.seconds_each;
        }
        if let Some(seconds) = seconds {
            let last = seconds / 3600.0;
            let first = last;
            let meter = self
                .test
                .hour_meter
                .get_or_insert(HourMeter { first, last });
            meter.last = last;
        }
    }

    pub fn finish(mut self, channels: Option<&Channels>) -> Test {
        if self.is_in_gap {
            self.end_gap(self.test.whole.end);
        }
        if let Some(previous) = self.previous {
            self.test
                .readings
                .finish(previous.moment, &self.test.series);
        }
        if let (Some(place), Some(channels)) = (self.best_measure(), channels) {
            let measure = Measure::ALL[place];
            let watches_mains = !channels.known.points("mains.frequency").is_empty();
            // A controller that measures real power has its transformers on the generator.
            let has_active_power = self.test.series[0].first.is_some();
            self.test.load = Some(Load {
                measure,
                series: place,
                stretches: std::mem::take(&mut self.stretches[place]),
                may_be_on_mains: watches_mains && !self.has_source && !has_active_power,
            });
        }
        self.test
    }

    /// The rating's own unit comes first, but not if most of the log lacks it.
    fn best_measure(&self) -> Option<usize> {
        let count = |place: usize| match self.test.series[place].in_whole_log() {
            Some(figures) => figures.count(),
            None => 0,
        };
        let mut places = [0, 1, 2];
        if let Some(rated) = self.rated {
            places.sort_by_key(|&place| Measure::ALL[place].unit() != rated.unit);
        }
        let most = places.map(count).into_iter().max()?;
        places.into_iter().find(|&place| 2 * count(place) > most)
    }
}

/// Whether a record follows on from the one before, by the same clock.
fn continues(end: Moment, entry: &Entry) -> bool {
    let passed = entry.moment.elapsed - end.elapsed;
    let is_same_clock = entry.moment.time.wall - end.time.wall == passed;
    is_same_clock && (entry.interval.is_some() || passed < LONG_GAP)
}

fn seconds_in(unit: Option<&str>) -> Option<f64> {
    value::convert(Decimal::ONE, unit, Some("s"))?.to_f64()
}

fn load_channel(measure: Measure) -> Channel {
    let [label, zh] = match measure {
        Measure::Active => ["Load, active power", "负载 (有功功率)"],
        Measure::Apparent => ["Load, apparent power", "负载 (视在功率)"],
        Measure::WorkedOut => ["Load, from volts and amps", "负载 (由电压电流算出)"],
    };
    Channel {
        name: "load".to_owned(),
        unit: Some(measure.unit().to_owned()),
        label: label.to_owned(),
        zh: Some(zh.to_owned()),
        ..Channel::default()
    }
}
