//! A point's value, taken from the registers that were read.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::point::{Expect, Ignore, Point, Sign};
use crate::modbus::{Image, Span};
use crate::value::{State, Value};

impl Point {
    pub fn read(self: &Arc<Self>, image: &Image) -> Reading {
        let mut reading = Reading::unread(self);
        if let Some(summary) = &self.summary {
            reading.state = summary.state(image);
            if reading.value() == Some(&Value::Bool(false)) {
                reading.obstacle = summary.obstacle(image).map(Box::new);
            }
            return reading;
        }
        if let Some(raw) = image.get(self.span) {
            reading.state = if self.flags.is_empty() {
                self.format.decode(&raw)
            } else {
                self.mode_from_flags(image)
            };
            reading.raw = raw;
        }
        if let Some(rule) = self.ignored.iter().find(|rule| rule.holds(image)) {
            let is_missing = rule.may_be_missing && reading.state == State::Unread;
            if is_missing || reading.is_active_alarm() {
                reading.state = State::Absent;
            }
            reading.ignored = Some(rule.clone());
        }
        reading
    }

    /// Adds the registers that a reading of it takes.
    pub(super) fn add_spans(&self, spans: &mut Vec<Span>) {
        let Some(summary) = &self.summary else {
            spans.push(self.span);
            // Whether an alarm counts is worth a request. A mark on a measurement is not.
            if self.level.is_some() {
                for rule in &self.ignored {
                    rule.add_spans(spans);
                }
            }
            return;
        };
        for input in summary.inputs() {
            input.add_spans(spans);
            for rule in &input.ignored {
                if rule.may_be_missing {
                    rule.add_spans(spans);
                }
            }
        }
    }

    fn mode_from_flags(&self, image: &Image) -> State {
        let mut shown = Vec::new();
        for (mode, flag) in &self.flags {
            if flag.read(image).is_on() {
                shown.push(*mode);
            }
        }
        match shown[..] {
            [] => State::Absent,
            [mode] => State::Ok(mode.value()),
            _ => State::Fault,
        }
    }
}

/// A point as it was read.
#[derive(Debug, Clone)]
pub struct Reading {
    pub point: Arc<Point>,
    /// The whole registers, or 0 or 1. Empty when unread.
    pub raw: Vec<u16>,
    pub state: State,
    /// Set where what was read with it shows that it means nothing.
    pub ignored: Option<Arc<Ignore>>,
    /// For `ready`: what keeps it false.
    pub obstacle: Option<Box<Reading>>,
}

impl Reading {
    pub fn unread(point: &Arc<Point>) -> Self {
        Self {
            point: point.clone(),
            raw: Vec::new(),
            state: State::Unread,
            ignored: None,
            obstacle: None,
        }
    }

    pub fn value(&self) -> Option<&Value> {
        self.state.value()
    }

    pub fn number(&self) -> Option<Decimal> {
        match self.value()? {
            Value::Number(number) => Some(*number),
            _ => None,
        }
    }

    pub fn is_on(&self) -> bool {
        self.value() == Some(&Value::Bool(true))
    }

    /// An alarm that is set, or that holds a code other than "clear".
    pub fn is_active_alarm(&self) -> bool {
        self.point.level.is_some()
            && matches!(self.value(), Some(Value::Bool(true) | Value::Code(_)))
    }

    /// Unnamed alarm bits are worth a line only while they are set.
    pub fn is_shown(&self) -> bool {
        !self.point.is_unnamed || self.is_on()
    }

    /// What the manual leaves in doubt about this value, or about any that the point may have.
    pub fn doubt(&self) -> Option<&str> {
        let doubtful = &self.point.unverified_values;
        match self.value() {
            Some(value) if !doubtful.is_empty() && !doubtful.contains(value) => None,
            _ => self.point.unverified.as_deref(),
        }
    }

    pub fn unit(&self) -> Option<&str> {
        self.point.format.unit_of(&self.state)
    }

    /// The value with its unit, or why there is none.
    pub fn show(&self) -> String {
        match self.value() {
            Some(Value::Number(number)) if Some(*number) == self.point.limits.off => {
                format!("{number} (off)")
            }
            Some(Value::Number(factor)) if self.point.lags_when_negative => power_factor(*factor),
            Some(value) => self.point.format.show(value),
            None => self.state.name().to_owned(),
        }
    }
}

fn power_factor(factor: Decimal) -> String {
    if factor.is_zero() || factor.abs() >= Decimal::ONE {
        factor.to_string()
    } else if factor.is_sign_negative() {
        format!("{factor} lag")
    } else {
        format!("{factor} lead")
    }
}

/// The active alarms, gravest first. A common alarm is listed only if no other explains it.
pub fn active_alarms(readings: &[Reading]) -> Vec<&Reading> {
    let active: Vec<_> = readings
        .iter()
        .filter(|reading| reading.is_active_alarm())
        .collect();
    let mut listed = Vec::new();
    for &alarm in &active {
        let is_common = !alarm.point.sums_up.is_empty();
        if is_common
            && active
                .iter()
                .any(|other| explains(&other.point, &alarm.point))
        {
            continue;
        }
        listed.push(alarm);
    }
    listed.sort_by_key(|alarm| alarm.point.level);
    listed
}

/// Whether an alarm is one that the common alarm sums up, and says more than it does.
fn explains(alarm: &Point, common: &Point) -> bool {
    let is_summed_up = common
        .sums_up
        .iter()
        .any(|&level| alarm.level == Some(level));
    is_summed_up && alarm.sums_up.len() < common.sums_up.len()
}

/// Whether a sign holds. Among several of which one is enough, the greatest answer stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Answer {
    /// The point is absent or at fault, or holds a code that has no meaning.
    NoValue,
    No,
    Unread,
    Yes,
}

impl Sign {
    pub(super) fn answer(&self, image: &Image) -> Answer {
        self.answer_from(&self.point.read(image))
    }

    pub(super) fn answer_from(&self, reading: &Reading) -> Answer {
        let value = match &reading.state {
            State::Ok(_) if reading.ignored.is_some() => return Answer::NoValue,
            State::Ok(value) => value,
            State::Unread => return Answer::Unread,
            State::Absent | State::Fault => return Answer::NoValue,
        };
        match self.holds_for(value) {
            Some(true) => Answer::Yes,
            Some(false) => Answer::No,
            None => Answer::NoValue,
        }
    }

    /// `None` for a value that says nothing either way.
    pub fn holds_for(&self, value: &Value) -> Option<bool> {
        let holds = match (&self.expect, value) {
            (Expect::ActiveAlarm, _) => matches!(value, Value::Bool(true) | Value::Code(_)),
            (Expect::OneOf(values), _) if values.contains(value) => true,
            (_, Value::Code(_) | Value::Text(_)) => return None,
            (Expect::On, Value::Bool(on)) => *on,
            (Expect::Off, Value::Bool(on)) => !on,
            (Expect::On, Value::Number(number)) => *number > Decimal::ZERO,
            (Expect::Off, Value::Number(number)) => number.is_zero(),
            _ => false,
        };
        Some(holds)
    }
}

impl Ignore {
    fn holds(&self, image: &Image) -> bool {
        self.when
            .iter()
            .all(|sign| sign.answer(image) == Answer::Yes)
    }

    fn add_spans(&self, spans: &mut Vec<Span>) {
        spans.extend(self.when.iter().map(|sign| sign.point.span));
    }
}
