//! What changed: starts, stops, transfers, alarms, modes and links, each told once.
//!
//! The detector takes plain observations, so a log file can feed it as well as a poller. An
//! observation with no value is no news: a lost link clears no alarm and stops no engine, and what
//! changed meanwhile is told when a value returns.

use std::collections::HashMap;

use jiff::ZonedDateTime;

use super::sample::Sample;
use crate::map::role::Role;
use crate::map::{Class, Level, Point, Reading, active_alarms};
use crate::modbus::Slave;
use crate::value::Value;

/// The words that select every point which has events.
pub const POINTS: [&str; 4] = ["mode", "summary", "alarms", "*.dead"];

/// The name of a link's events, and their two values.
pub const LINK: &str = "link";
const UP: &str = "up";
const DOWN: &str = "down";

/// What an event is about, in the order in which the events of one moment are told.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Link,
    Mode,
    Summary,
    /// The flag that says that a source has no voltage.
    DeadSource,
    Alarm(Level),
}

impl Subject {
    /// `None` for a point whose changes are no events.
    pub fn of(point: &Point) -> Option<Self> {
        if let Some(level) = point.level {
            return Some(Self::Alarm(level));
        }
        match point.role {
            Role::Mode => Some(Self::Mode),
            Role::DeadSource => Some(Self::DeadSource),
            _ if point.class == Class::Summary => Some(Self::Summary),
            _ => None,
        }
    }

    /// Whether a first value is worth telling.
    fn begins_with(self, value: &Value) -> bool {
        match self {
            Self::Link => *value == link_value(false),
            Self::Mode | Self::Summary => true,
            Self::DeadSource => false,
            Self::Alarm(_) => is_raised(value),
        }
    }
}

fn link_value(is_up: bool) -> Value {
    let name = if is_up { UP } else { DOWN };
    Value::Name(name.to_owned())
}

/// An alarm that holds a code is active too.
fn is_raised(value: &Value) -> bool {
    matches!(value, Value::Bool(true) | Value::Code(_))
}

/// One point of one slave at one moment.
pub struct Observation<'a> {
    pub time: &'a ZonedDateTime,
    pub slave: Slave,
    pub name: &'a str,
    pub subject: Subject,
    /// `None` if it is unread, absent or at fault.
    pub value: Option<Value>,
}

impl<'a> Observation<'a> {
    pub fn of_link(time: &'a ZonedDateTime, slave: Slave, is_up: bool) -> Self {
        Self {
            time,
            slave,
            name: LINK,
            subject: Subject::Link,
            value: Some(link_value(is_up)),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Event {
    /// When it was first seen.
    pub time: ZonedDateTime,
    pub slave: Slave,
    pub name: String,
    pub subject: Subject,
    /// `None` for how things stood at the start.
    pub old: Option<Value>,
    pub new: Value,
}

impl Event {
    /// Whether the alarm or flag is now set, or the link is now up.
    pub fn is_on(&self) -> bool {
        match self.subject {
            Subject::Link => self.new == link_value(true),
            _ => is_raised(&self.new),
        }
    }
}

/// The last values of one slave.
#[derive(Default)]
struct Known {
    /// The id of the model that they were read from.
    model: Option<String>,
    link: Option<Value>,
    points: HashMap<String, Value>,
}

#[derive(Default)]
pub struct Detector(HashMap<Slave, Known>);

impl Detector {
    pub fn observe(&mut self, observation: Observation<'_>) -> Option<Event> {
        let new = observation.value?;
        let known = self.0.entry(observation.slave).or_default();
        let old = match observation.subject {
            Subject::Link => known.link.replace(new.clone()),
            _ => known
                .points
                .insert(observation.name.to_owned(), new.clone()),
        };
        let is_news = match &old {
            Some(old) => *old != new,
            None => observation.subject.begins_with(&new),
        };
        if !is_news {
            return None;
        }
        Some(Event {
            time: observation.time.clone(),
            slave: observation.slave,
            name: observation.name.to_owned(),
            subject: observation.subject,
            old,
            new,
        })
    }

    /// Another model at the same address is another controller, whose events begin afresh.
    pub fn observe_model(&mut self, slave: Slave, id: &str) {
        let known = self.0.entry(slave).or_default();
        if known.model.as_deref() != Some(id) {
            known.model = Some(id.to_owned());
            known.points.clear();
        }
    }

    /// The events among the readings of one slave at one moment.
    pub fn observe_readings(
        &mut self,
        time: &ZonedDateTime,
        slave: Slave,
        readings: &[Reading],
    ) -> Vec<Event> {
        let listed = active_alarms(readings);
        let mut events = Vec::new();
        for reading in readings {
            let Some(subject) = Subject::of(&reading.point) else {
                continue;
            };
            // A common alarm would tell a second time of the alarm that set it.
            let is_listed = listed.iter().any(|&alarm| std::ptr::eq(alarm, reading));
            if reading.is_active_alarm() && !is_listed {
                continue;
            }
            events.extend(self.observe(Observation {
                time,
                slave,
                name: &reading.point.name,
                subject,
                value: reading.value().cloned(),
            }));
        }
        events.sort_by_key(|event| event.subject);
        events
    }

    /// The events in one poll of one slave, its link's first.
    pub fn observe_sample(&mut self, sample: &Sample) -> Vec<Event> {
        let link = Observation::of_link(&sample.time, sample.slave, sample.is_up());
        let mut events = Vec::from_iter(self.observe(link));
        if let Some(snapshot) = &sample.snapshot {
            self.observe_model(sample.slave, &snapshot.model.id);
            events.extend(self.observe_readings(&sample.time, sample.slave, &snapshot.readings));
        }
        events
    }
}

#[cfg(test)]
mod tests;
