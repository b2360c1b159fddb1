//! The four points that answer the everyday questions alike on every model.
//!
//! One sure sign settles a question, whatever else went unread. Short of that, an unread input
//! leaves the answer unread.

use std::sync::Arc;

use super::level::Level;
use super::point::{Point, Sign, Summary, Supply};
use super::reading::{Answer, Reading, active_alarms};
use crate::modbus::Image;
use crate::value::{State, Value};

pub const RUNNING: &str = "running";
pub const READY: &str = "ready";
pub const SOURCE: &str = "source";
pub const SEVERITY: &str = "severity";

/// The value of `source` with no supply on load, and of `severity` with no alarm.
pub const NONE: &str = "none";
pub const BOTH: &str = "both";

/// Why a model may lack the summary point of this name.
pub(super) fn lack(name: &str) -> Option<&'static str> {
    match name {
        RUNNING => Some("It takes a speed, a generator frequency or a running flag."),
        READY => Some("It takes a mode that can be AUTO."),
        SOURCE => Some("It takes the position of a transfer switch or breaker."),
        SEVERITY => Some("It takes alarm points."),
        _ => None,
    }
}

impl Summary {
    /// The points that it rests on.
    pub fn inputs(&self) -> Vec<&Arc<Point>> {
        let mut inputs = Vec::new();
        match self {
            Self::Running(signs) => inputs.extend(points_of(signs)),
            Self::Ready { auto, obstacles } => {
                inputs.push(&auto.point);
                inputs.extend(points_of(obstacles));
            }
            Self::Source(supplies) => {
                for supply in supplies {
                    inputs.extend(points_of(&supply.signs));
                }
            }
            Self::Severity(alarms) => inputs.extend(alarms),
        }
        inputs
    }

    /// The first reading that makes `ready` false.
    pub(super) fn obstacle(&self, image: &Image) -> Option<Reading> {
        let Self::Ready { auto, obstacles } = self else {
            return None;
        };
        for sign in obstacles {
            if sign.answer(image) == Answer::Yes {
                return Some(sign.point.read(image));
            }
        }
        match auto.answer(image) {
            Answer::No | Answer::NoValue => Some(auto.point.read(image)),
            Answer::Yes | Answer::Unread => None,
        }
    }

    pub(super) fn state(&self, image: &Image) -> State {
        match self {
            Self::Running(signs) => running(signs, image),
            Self::Ready { auto, obstacles } => ready(auto, obstacles, image),
            Self::Source(supplies) => source(supplies, image),
            Self::Severity(alarms) => severity(alarms, image),
        }
    }
}

fn points_of(signs: &[Sign]) -> impl Iterator<Item = &Arc<Point>> {
    signs.iter().map(|sign| &sign.point)
}

/// Whether any of the signs holds.
fn any(signs: &[Sign], image: &Image) -> Answer {
    let answers = signs.iter().map(|sign| sign.answer(image));
    answers.max().unwrap_or(Answer::NoValue)
}

fn name(text: &str) -> State {
    State::Ok(Value::Name(text.to_owned()))
}

fn running(signs: &[Sign], image: &Image) -> State {
    match any(signs, image) {
        Answer::Yes => State::Ok(Value::Bool(true)),
        Answer::No => State::Ok(Value::Bool(false)),
        Answer::Unread => State::Unread,
        Answer::NoValue => State::Absent,
    }
}

fn ready(auto: &Sign, obstacles: &[Sign], image: &Image) -> State {
    match (auto.answer(image), any(obstacles, image)) {
        (Answer::No, _) | (_, Answer::Yes) => State::Ok(Value::Bool(false)),
        (Answer::Unread, _) | (_, Answer::Unread) => State::Unread,
        // With no mode to show, it is not known to be in AUTO.
        (Answer::NoValue, _) => State::Ok(Value::Bool(false)),
        (Answer::Yes, _) => State::Ok(Value::Bool(true)),
    }
}

fn source(supplies: &[Supply], image: &Image) -> State {
    let mut on_load = Vec::new();
    for supply in supplies {
        match any(&supply.signs, image) {
            Answer::Yes => on_load.push(supply.name),
            Answer::No => {}
            Answer::Unread => return State::Unread,
            Answer::NoValue => return State::Absent,
        }
    }
    match on_load[..] {
        [] => name(NONE),
        [only] => name(only),
        _ => name(BOTH),
    }
}

fn severity(alarms: &[Arc<Point>], image: &Image) -> State {
    let readings: Vec<Reading> = alarms.iter().map(|alarm| alarm.read(image)).collect();
    let gravest: Option<Level> = match active_alarms(&readings).first() {
        Some(alarm) => alarm.point.level,
        None => None,
    };
    for reading in &readings {
        let may_be_graver = gravest.is_none() || reading.point.level < gravest;
        if reading.state == State::Unread && may_be_graver {
            return State::Unread;
        }
    }
    match gravest {
        Some(level) => name(level.name()),
        None => name(NONE),
    }
}
