//! `clock`: the controller's time beside the computer's.

use std::sync::Arc;

use jiff::{SignedDuration, ZonedDateTime};

use super::json::readings::{ClockObject, ReadingObject};
use super::json::{self, Json};
use super::readings;
use super::report::{Page, Report};
use super::time::timestamp;
use super::writes::DryRun;
use crate::device::clock::Clock;
use crate::map::Model;
use crate::modbus::Slave;

/// What was done to the clock.
pub enum ClockAction {
    Read,
    DryRun(DryRun),
    Set { old: Clock },
}

pub struct ClockReport {
    pub model: Arc<Model>,
    pub slave: Slave,
    pub clock: Clock,
    /// The computer's time when the clock was read.
    pub now: ZonedDateTime,
    pub action: ClockAction,
}

impl ClockReport {
    fn drift(&self) -> Option<SignedDuration> {
        self.clock.drift(self.now.datetime())
    }

    /// The zone's name, or else its abbreviation. `None` if it was not found, and UTC stands in.
    fn zone(&self) -> Option<String> {
        let zone = self.now.time_zone();
        if zone.is_unknown() {
            return None;
        }
        match zone.iana_name() {
            Some(name) => Some(name.to_owned()),
            None => Some(self.now.strftime("%Z").to_string()),
        }
    }

    fn describe_zone(&self) -> String {
        match self.zone() {
            Some(name) => format!("{name} (UTC{})", self.now.strftime("%:z")),
            None => "not found, so the computer's time is in UTC. Set TZ.".to_owned(),
        }
    }

    fn describe_drift(&self) -> String {
        let Some(drift) = self.drift() else {
            return "unknown: the clock holds no real date and time".to_owned();
        };
        let mut text = match drift.as_secs() {
            0 => "none".to_owned(),
            seconds if seconds > 0 => format!("{} ahead", in_words(seconds)),
            seconds => format!("{} behind", in_words(-seconds)),
        };
        if !self.clock.has_seconds() {
            text += " (it counts whole minutes)";
        }
        text
    }
}

impl Report for ClockReport {
    fn text(&self, page: &Page) -> String {
        let shown = self.clock.show();
        let mut text = match &self.action {
            ClockAction::Read => String::new(),
            ClockAction::DryRun(dry_run) => dry_run.text(page),
            ClockAction::Set { old } => {
                page.paragraph(&format!("clock: {} -> {shown} (confirmed)", old.show()))
            }
        };
        let computer = self.now.strftime("%Y-%m-%d %H:%M:%S %A").to_string();
        text += &page.paragraph(&format!("Controller  {shown}"));
        text += &page.paragraph(&format!("Computer    {}", computer.to_lowercase()));
        text += &page.paragraph(&format!("Time zone   {}", self.describe_zone()));
        text += &page.paragraph(&format!("Drift       {}", self.describe_drift()));
        text += &page.paragraph(&readings::doubts(&self.clock.0));
        text
    }

    fn json(&self, page: &Page) -> Json {
        let mut object = ClockObject {
            dry_run: None,
            frames: None,
            old: None,
            model: &self.model.id,
            slave: self.slave,
            time: timestamp(&self.now),
            time_zone: self.zone(),
            clock: self.clock.show(),
            drift_seconds: self.drift().map(|drift| drift.as_secs()),
            points: ReadingObject::list(&self.clock.0, page.lang),
        };
        match &self.action {
            ClockAction::Read => {}
            ClockAction::DryRun(dry_run) => {
                object.dry_run = Some(true);
                object.frames = Some(dry_run.hex());
            }
            ClockAction::Set { old } => {
                object.dry_run = Some(false);
                object.old = Some(old.show());
            }
        }
        json::encode(&object)
    }
}

/// As in `1 d 2 min 5 s`.
fn in_words(seconds: i64) -> String {
    let counts = [
        (seconds / 86_400, "d"),
        (seconds / 3600 % 24, "h"),
        (seconds / 60 % 60, "min"),
        (seconds % 60, "s"),
    ];
    let mut parts = Vec::new();
    for (count, unit) in counts {
        if count > 0 {
            parts.push(format!("{count} {unit}"));
        }
    }
    parts.join(" ")
}
