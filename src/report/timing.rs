//! How long a set took to start, and to take the load.

use super::events::Event;
use super::quantity::{MAINS, MAINS_DEAD, MODE};
use super::time::{Millis, Moment};
use crate::map::Mode;
use crate::map::summary::{NONE, RUNNING, SOURCE};
use crate::value::Value;

/// A log of many tests lists the first ones.
const MOST_TIMINGS: usize = 50;

/// What a time is counted from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    Mode(Mode),
    MainsFailure,
    /// The log does not show why the set started.
    Running,
}

#[derive(Debug, Clone, Copy)]
pub struct Timing {
    pub cause: Cause,
    pub from: Moment,
    pub length: Millis,
    /// Each end happened somewhere between two records. This is the longer of those intervals.
    pub uncertainty: Millis,
}

#[derive(Debug, Clone, Default)]
pub struct Timings {
    pub starts: Vec<Timing>,
    pub transfers: Vec<Timing>,
    to_start: Option<Timing>,
    to_transfer: Option<Timing>,
    is_running: bool,
}

impl Timings {
    /// Nothing is timed across a gap.
    pub(super) fn forget(&mut self) {
        self.to_start = None;
        self.to_transfer = None;
    }

    /// Takes the events of one record, which came `interval` after the one before.
    pub(super) fn add(&mut self, events: &[Event], interval: Option<Millis>) {
        // A cause counts even if the same record shows its effect.
        for name in [MODE, MAINS_DEAD, RUNNING, SOURCE] {
            let Some(event) = events.iter().find(|event| event.channel.name == name) else {
                continue;
            };
            if let Some(interval) = interval
                && event.old.is_some()
            {
                self.follow(event, interval);
            }
            if name == RUNNING {
                self.is_running = event.new == Value::Bool(true);
            }
        }
    }

    fn follow(&mut self, event: &Event, interval: Millis) {
        let from_here = |cause| Timing {
            cause,
            from: event.moment,
            length: 0,
            uncertainty: interval,
        };
        match (event.channel.name.as_str(), &event.new) {
            (MODE, mode) => match starting_mode(mode) {
                Some(mode) => self.begin(from_here(Cause::Mode(mode))),
                None => self.forget(),
            },
            (MAINS_DEAD, Value::Bool(true)) => self.begin(from_here(Cause::MainsFailure)),
            (RUNNING, Value::Bool(true)) => {
                end(self.to_start.take(), event, interval, &mut self.starts);
                self.to_transfer.get_or_insert(from_here(Cause::Running));
            }
            (MAINS_DEAD | RUNNING, _) => self.forget(),
            (SOURCE, Value::Name(source)) if source != MAINS && source != NONE => {
                end(
                    self.to_transfer.take(),
                    event,
                    interval,
                    &mut self.transfers,
                );
            }
            _ => {}
        }
    }

    fn begin(&mut self, timing: Timing) {
        self.to_transfer = Some(timing);
        if !self.is_running {
            self.to_start = Some(timing);
        }
    }
}

fn starting_mode(value: &Value) -> Option<Mode> {
    let modes = [Mode::Manual, Mode::Test, Mode::Start];
    modes.into_iter().find(|mode| mode.value() == *value)
}

fn end(timing: Option<Timing>, event: &Event, interval: Millis, ended: &mut Vec<Timing>) {
    if let Some(mut timing) = timing
        && ended.len() < MOST_TIMINGS
    {
        timing.length = event.moment.elapsed - timing.from.elapsed;
        timing.uncertainty = timing.uncertainty.max(interval);
        ended.push(timing);
    }
}
