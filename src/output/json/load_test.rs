//! `report`.

use rust_decimal::Decimal;
use serde::Serialize;

use super::scalar::{Number, Scalar, is_false};
use crate::link::Origin;
use crate::map::Level;
use crate::modbus::Slave;
use crate::output::lang::Lang;
use crate::report::time::Millis;
use crate::report::{Cause, Event, Findings, Series, Test, Timing};

#[derive(Serialize)]
pub struct ReportObject<'a> {
    slaves: Vec<TestObject<'a>>,
    rated: Option<RatedObject>,
    /// The log's last line, if it was cut short and so left out.
    cut_line: Option<usize>,
    #[serde(flatten)]
    origin: Origin,
}

impl<'a> ReportObject<'a> {
    pub fn of(findings: &'a Findings, lang: Lang) -> Self {
        let mut slaves = Vec::new();
        for test in &findings.tests {
            slaves.push(TestObject::of(test, lang));
        }
        let rated = findings.rated.map(|rated| RatedObject {
            value: Number(rated.amount),
            unit: rated.unit,
        });
        Self {
            slaves,
            rated,
            cut_line: findings.cut_line,
            origin: findings.origin(),
        }
    }
}

#[derive(Serialize)]
struct RatedObject {
    value: Number,
    unit: &'static str,
}

#[derive(Serialize)]
struct TestObject<'a> {
    slave: Slave,
    /// Null for a slave that never answered.
    model: Option<&'a str>,
    serial_number: Option<&'a str>,
    firmware: Option<&'a str>,
    start: String,
    end: String,
    /// Null if nothing in the log shows whether it ran.
    running_seconds: Option<Number>,
    period_seconds: Option<Number>,
    gaps: Vec<GapObject>,
    /// While it was running.
    points: Vec<FiguresObject<'a>>,
    /// Empty without a rating, or with nothing to compare it with.
    load: Vec<StretchObject>,
    load_unit: Option<&'static str>,
    load_from: Option<&'static str>,
    #[serde(skip_serializing_if = "is_false")]
    load_may_be_on_mains: bool,
    starts: Vec<TimingObject>,
    transfers: Vec<TimingObject>,
    events: Vec<EventObject<'a>>,
    /// How many more there were than `events` holds.
    unlisted_events: usize,
}

impl<'a> TestObject<'a> {
    fn of(test: &'a Test, lang: Lang) -> Self {
        let mut object = Self {
            slave: test.slave,
            model: test.model_id.as_deref(),
            serial_number: test.serial_number.as_deref(),
            firmware: test.firmware.as_deref(),
            start: test.whole.start.time.timestamp(),
            end: test.whole.end.time.timestamp(),
            running_seconds: test.running.map(seconds),
            period_seconds: test.period.map(seconds),
            gaps: Vec::new(),
            points: test.measurements().iter().filter_map(figures).collect(),
            load: Vec::new(),
            load_unit: None,
            load_from: None,
            load_may_be_on_mains: false,
            starts: test.timings.starts.iter().map(timing).collect(),
            transfers: test.timings.transfers.iter().map(timing).collect(),
            events: Vec::new(),
            unlisted_events: test.events.unlisted,
        };
        for gap in &test.gaps {
            object.gaps.push(GapObject {
                start: gap.start.time.timestamp(),
                seconds: seconds(gap.length()),
            });
        }
        if let Some(load) = &test.load {
            object.load_unit = Some(load.measure.unit());
            object.load_from = Some(load.measure.name());
            object.load_may_be_on_mains = load.may_be_on_mains;
            for stretch in &load.stretches {
                object.load.push(StretchObject {
                    percent: stretch.percent,
                    longest_seconds: seconds(stretch.longest),
                });
            }
        }
        for event in &test.events.list {
            object.events.push(EventObject::of(event, test, lang));
        }
        object
    }
}

/// From the last record with values to the next.
#[derive(Serialize)]
struct GapObject {
    start: String,
    seconds: Number,
}

#[derive(Serialize)]
struct FiguresObject<'a> {
    name: &'a str,
    unit: Option<&'a str>,
    min: Number,
    mean: Number,
    max: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    unverified: Option<&'a str>,
}

fn figures(series: &Series) -> Option<FiguresObject<'_>> {
    let figures = series.while_running()?;
    let as_read = |value: f64| Some(Number(series.show(value).parse().ok()?));
    // A mean is known more finely than one reading is.
    let mean = format!("{:.*}", series.decimals + 2, figures.mean());
    let mut mean = mean.parse::<Decimal>().ok()?.normalize();
    mean.rescale(mean.scale().max(series.decimals as u32));
    Some(FiguresObject {
        name: &series.channel.name,
        unit: series.channel.unit.as_deref(),
        min: as_read(figures.min)?,
        mean: Number(mean),
        max: as_read(figures.max)?,
        unverified: series.channel.unverified.as_deref(),
    })
}

#[derive(Serialize)]
struct StretchObject {
    percent: u8,
    longest_seconds: Number,
}

#[derive(Serialize)]
struct TimingObject {
    start: String,
    /// `mode`, `mains_failure` or `running`.
    from: &'static str,
    seconds: Number,
    uncertainty_seconds: Number,
}

fn timing(timing: &Timing) -> TimingObject {
    TimingObject {
        start: timing.from.time.timestamp(),
        from: match timing.cause {
            Cause::Mode(_) => "mode",
            Cause::MainsFailure => "mains_failure",
            Cause::Running => "running",
        },
        seconds: seconds(timing.length),
        uncertainty_seconds: seconds(timing.uncertainty),
    }
}

/// As `events` writes it.
#[derive(Serialize)]
struct EventObject<'a> {
    time: String,
    slave: Slave,
    model: Option<&'a str>,
    name: &'a str,
    label: &'a str,
    old: Option<Scalar<'a>>,
    new: Scalar<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    level: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unverified: Option<&'a str>,
}

impl<'a> EventObject<'a> {
    fn of(event: &'a Event, test: &'a Test, lang: Lang) -> Self {
        let channel = &event.channel;
        Self {
            time: event.moment.time.timestamp(),
            slave: test.slave,
            model: test.model_id.as_deref(),
            name: &channel.name,
            label: match (lang, &channel.zh) {
                (Lang::Zh, Some(chinese)) => chinese,
                _ => &channel.label,
            },
            old: event.old.as_ref().map(Scalar),
            new: Scalar(&event.new),
            level: channel.level.map(Level::name),
            unverified: channel.unverified.as_deref(),
        }
    }
}

fn seconds(length: Millis) -> Number {
    Number(Decimal::new(length, 3).normalize())
}
