//! A log's events, found by the same detector as those of `kmb events`.

use std::rc::Rc;

use jiff::ZonedDateTime;

use super::channel::Channel;
use super::quantity::MODE;
use super::record::{Record, Status};
use super::time::Moment;
use crate::map::summary::{READY, RUNNING, SEVERITY, SOURCE};
use crate::map::{Reading, active_alarms};
use crate::modbus::Slave;
use crate::monitor::events::{Detector, LINK, Observation, Subject};
use crate::value::{State, Value};

/// An alarm that flickers for days must not fill the memory.
const MOST_EVENTS: usize = 10_000;

#[derive(Debug, Clone)]
pub struct Event {
    /// When it was first seen.
    pub moment: Moment,
    pub channel: Rc<Channel>,
    pub subject: Subject,
    /// `None` for how things stood at the start.
    pub old: Option<Value>,
    pub new: Value,
    /// Whether the alarm or flag is now set, or the link is now up.
    pub is_on: bool,
}

/// An alarm that was raised, however many events there were before it.
pub struct Alarm {
    pub channel: Rc<Channel>,
    pub first: Moment,
    pub times: usize,
}

struct Watched {
    channel: Rc<Channel>,
    subject: Subject,
    is_unnamed_alarm: bool,
    latest: Option<Value>,
}

pub struct Events {
    pub list: Vec<Event>,
    /// How many came after the list was full.
    pub unlisted: usize,
    pub alarms: Vec<Alarm>,
    watched: Vec<Watched>,
    link: Rc<Channel>,
    detector: Detector,
    /// The detector only hands a time and a slave back, and each controller has its own detector.
    any_time: ZonedDateTime,
}

impl Events {
    pub(super) fn new() -> Self {
        let link = Channel {
            name: LINK.to_owned(),
            label: "Link".to_owned(),
            zh: Some("通讯".to_owned()),
            ..Channel::default()
        };
        Self {
            list: Vec::new(),
            unlisted: 0,
            alarms: Vec::new(),
            watched: Vec::new(),
            link: Rc::new(link),
            detector: Detector::default(),
            any_time: ZonedDateTime::default(),
        }
    }

    /// Whether the log has the alarms, so that finding none means something.
    pub fn has_alarm_points(&self) -> bool {
        self.watched
            .iter()
            .any(|watched| watched.channel.level.is_some())
    }

    pub(super) fn watch(&mut self, channel: &Rc<Channel>) {
        let subject = match (channel.level, channel.name.as_str()) {
            (Some(level), _) => Subject::Alarm(level),
            (None, MODE) => Subject::Mode,
            (None, RUNNING | READY | SOURCE | SEVERITY) => Subject::Summary,
            (None, name) if name.ends_with(".dead") => Subject::DeadSource,
            _ => return,
        };
        self.watched.push(Watched {
            channel: channel.clone(),
            subject,
            is_unnamed_alarm: channel.is_unnamed_alarm(),
            latest: None,
        });
        self.watched.sort_by_key(|watched| watched.subject);
    }

    /// Returns the events of this record, apart from its link's.
    pub(super) fn add(&mut self, record: &Record, moment: Moment) -> Vec<Event> {
        let is_up = record.status != Status::Unread;
        let link = Observation::of_link(&self.any_time, Slave::BROADCAST, is_up);
        if let Some(event) = detect(&mut self.detector, link, &self.link, moment) {
            self.keep(event);
        }
        if !is_up || !self.note_changes(record) {
            return Vec::new();
        }
        let explained = self.explained_alarms();
        let mut events = Vec::new();
        for watched in &self.watched {
            if explained.contains(&watched.channel.name) {
                continue;
            }
            let observation = Observation {
                time: &self.any_time,
                slave: Slave::BROADCAST,
                name: &watched.channel.name,
                subject: watched.subject,
                value: watched.latest.clone(),
            };
            events.extend(detect(
                &mut self.detector,
                observation,
                &watched.channel,
                moment,
            ));
        }
        for event in &events {
            self.keep(event.clone());
        }
        events
    }

    /// Most records change nothing, and this tells so far quicker than the detector can.
    fn note_changes(&mut self, record: &Record) -> bool {
        let clear = Value::Bool(false);
        let mut has_changed = false;
        for watched in &mut self.watched {
            let mut value = record.get(watched.channel.column);
            if watched.is_unnamed_alarm && record.status == Status::Ok {
                value = value.or(Some(&clear));
            }
            if value != watched.latest.as_ref() {
                watched.latest = value.cloned();
                has_changed = true;
            }
        }
        has_changed
    }

    /// The common alarms that would tell a second time of the alarm that set them.
    fn explained_alarms(&self) -> Vec<String> {
        let mut active = Vec::new();
        for watched in &self.watched {
            if let (Some(point), Some(value)) = (&watched.channel.point, &watched.latest) {
                let mut reading = Reading::unread(point);
                reading.state = State::Ok(value.clone());
                if reading.is_active_alarm() {
                    active.push(reading);
                }
            }
        }
        let listed = active_alarms(&active);
        let mut explained = Vec::new();
        for reading in &active {
            if !listed.iter().any(|&alarm| std::ptr::eq(alarm, reading)) {
                explained.push(reading.point.name.clone());
            }
        }
        explained
    }

    fn keep(&mut self, event: Event) {
        if event.channel.level.is_some() && event.is_on {
            let is_it = |alarm: &&mut Alarm| alarm.channel.name == event.channel.name;
            match self.alarms.iter_mut().find(is_it) {
                Some(alarm) => alarm.times += 1,
                None => self.alarms.push(Alarm {
                    channel: event.channel.clone(),
                    first: event.moment,
                    times: 1,
                }),
            }
        }
        if self.list.len() < MOST_EVENTS {
            self.list.push(event);
        } else {
            self.unlisted += 1;
        }
    }
}

fn detect(
    detector: &mut Detector,
    observation: Observation<'_>,
    channel: &Rc<Channel>,
    moment: Moment,
) -> Option<Event> {
    let event = detector.observe(observation)?;
    Some(Event {
        moment,
        channel: channel.clone(),
        subject: event.subject,
        is_on: event.is_on(),
        old: event.old,
        new: event.new,
    })
}
