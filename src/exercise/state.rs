//! What one round of readings means for a test run.

use crate::device::Snapshot;
use crate::input::words::join;
use crate::map::role::MODE;
use crate::map::summary::{BOTH, READY, RUNNING, SEVERITY, SOURCE};
use crate::map::{Level, Mode, Reading};
use crate::value::{self, Value};

const STOPPING: [Level; 2] = [Level::Shutdown, Level::TripStop];

/// A `String` here is the readings that show the thing, in words.
#[derive(Debug, Clone, Default)]
pub struct State {
    /// Whether all that the test rests on was read. What is set below holds even if it was not.
    pub is_whole: bool,
    pub mode: Option<Value>,
    pub is_ready: bool,
    /// It may only be the starter that turns it.
    pub is_turning: bool,
    pub starting: Option<String>,
    pub stopping: Option<String>,
    pub called: Option<String>,
    pub shutdown: Option<String>,
    pub trip: Option<String>,
    /// The names of the points that show live mains.
    pub mains_signs: Vec<String>,
    pub is_on_load: Option<bool>,
}

impl State {
    pub fn of(snapshot: &Snapshot) -> Self {
        let exercise = &snapshot.model.exercise;
        let readings = &snapshot.readings;
        let value = |name| snapshot.get(name).and_then(Reading::value);
        let is_read = |name: &str| match snapshot.get(name) {
            Some(reading) => reading.state != value::State::Unread,
            None => true,
        };
        let mains = exercise.mains_live.shown_by(readings);
        Self {
            is_whole: value(MODE).is_some()
                && value(RUNNING).is_some()
                && is_read(SEVERITY)
                && exercise.watched().iter().all(|point| is_read(&point.name)),
            mode: value(MODE).cloned(),
            is_ready: value(READY) == Some(&Value::Bool(true)),
            is_turning: value(RUNNING) == Some(&Value::Bool(true)),
            starting: in_words(&exercise.starting.shown_by(readings)),
            stopping: in_words(&exercise.stopping.shown_by(readings)),
            called: in_words(&exercise.called.shown_by(readings)),
            shutdown: alarms(snapshot, &STOPPING),
            trip: alarms(snapshot, &[Level::Trip]),
            mains_signs: mains.iter().map(|sign| sign.point.name.clone()).collect(),
            is_on_load: value(SOURCE).map(is_generator),
        }
    }

    /// Whether a reading of `severity` is of an alarm that stops the engine.
    pub fn is_shutdown(severity: &Reading) -> bool {
        let is_shown =
            |level: &Level| severity.value() == Some(&Value::Name(level.name().to_owned()));
        STOPPING.iter().any(is_shown)
    }

    pub fn is_in(&self, mode: Mode) -> bool {
        self.mode == Some(mode.value())
    }

    pub fn is_running(&self) -> bool {
        self.is_turning && self.starting.is_none()
    }

    /// What shows that the set is now needed in earnest, given how things stood before the test.
    pub fn need(&self, before: &Self) -> Option<String> {
        if self.called.is_some() || !self.is_whole {
            return self.called.clone();
        }
        let mut signs = before.mains_signs.iter();
        let lost = signs.find(|name| !self.mains_signs.contains(name))?;
        Some(format!("{lost} is gone"))
    }
}

fn is_generator(source: &Value) -> bool {
    matches!(source, Value::Name(name) if name == "gen" || name == BOTH)
}

/// The first of them, as in `mains.dead is on`.
fn in_words(readings: &[&Reading]) -> Option<String> {
    let reading = readings.first()?;
    Some(format!("{} is {}", reading.point.name, reading.show()))
}

fn alarms(snapshot: &Snapshot, levels: &[Level]) -> Option<String> {
    let mut labels = Vec::new();
    for alarm in snapshot.active_alarms() {
        if let Some(level) = alarm.point.level
            && levels.contains(&level)
        {
            labels.push(&alarm.point.label);
        }
    }
    if labels.is_empty() {
        return None;
    }
    Some(join(labels, "; "))
}
