//! One quantity through a log: its figures, and its line.

use std::rc::Rc;

use super::channel::Channel;
use super::time::Millis;
use super::trace::{Dot, Trace};

/// What the set was doing at one record.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Duty {
    /// Or not known to be running.
    Stopped,
    Running,
    OnLoad,
}

/// What all series share about one record.
#[derive(Debug, Clone, Copy)]
pub struct Tick {
    pub elapsed: Millis,
    /// Since the record before, unless a gap lies between.
    pub interval: Option<Millis>,
    pub duty: Duty,
}

#[derive(Debug, Clone, Copy)]
pub struct Figures {
    pub min: f64,
    pub max: f64,
    count: usize,
    sum: f64,
    time: Millis,
    /// Of each value times the time that it stood for.
    weighted_sum: f64,
}

impl Figures {
    fn new() -> Self {
        Self {
            min: f64::INFINITY,
            max: f64::NEG_INFINITY,
            count: 0,
            sum: 0.0,
            time: 0,
            weighted_sum: 0.0,
        }
    }

    /// Over time, so that a burst of records counts for no more than a slow stretch.
    pub fn mean(&self) -> f64 {
        let mean = if self.time > 0 {
            self.weighted_sum / self.time as f64
        } else {
            self.sum / self.count as f64
        };
        mean.max(self.min).min(self.max)
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }
}

#[derive(Debug, Clone)]
pub struct Series {
    pub channel: Rc<Channel>,
    /// The most that any of its values had.
    pub decimals: usize,
    pub first: Option<f64>,
    pub last: Option<f64>,
    /// Only for a quantity that is plotted.
    pub trace: Option<Trace>,
    /// For each [`Duty`], the figures at that duty or a higher one.
    figures: [Figures; 3],
    /// In the newest record, as `duty` is.
    pub(super) latest: Option<f64>,
    duty: Duty,
}

impl Series {
    pub(super) fn new(channel: Rc<Channel>, trace: Option<Trace>) -> Self {
        Self {
            channel,
            decimals: 0,
            first: None,
            last: None,
            trace,
            figures: [Figures::new(); 3],
            latest: None,
            duty: Duty::Stopped,
        }
    }

    pub(super) fn add(&mut self, value: Option<f64>, tick: Tick) {
        let previous = std::mem::replace(&mut self.latest, value);
        let previous_duty = std::mem::replace(&mut self.duty, tick.duty);
        let Some(value) = value else {
            return;
        };
        self.first.get_or_insert(value);
        self.last = Some(value);
        for figures in &mut self.figures[..=tick.duty as usize] {
            figures.min = figures.min.min(value);
            figures.max = figures.max.max(value);
            figures.count += 1;
            figures.sum += value;
        }
        let elapsed = tick.elapsed;
        let (Some(previous), Some(interval)) = (previous, tick.interval) else {
            if let Some(trace) = &mut self.trace {
                trace.begin_line(Dot { elapsed, value });
            }
            return;
        };
        // A value stands until the next is read.
        for figures in &mut self.figures[..=previous_duty as usize] {
            figures.time += interval;
            figures.weighted_sum += previous * interval as f64;
        }
        if let Some(trace) = &mut self.trace {
            trace.line_to(Dot { elapsed, value });
        }
    }

    /// Repeats the latest value at a later time.
    pub(super) fn hold(&mut self, elapsed: Millis, interval: Millis) {
        let tick = Tick {
            elapsed,
            interval: Some(interval),
            duty: self.duty,
        };
        self.add(self.latest, tick);
    }

    pub fn in_whole_log(&self) -> Option<&Figures> {
        self.at(Duty::Stopped)
    }

    pub fn while_running(&self) -> Option<&Figures> {
        self.at(Duty::Running)
    }

    pub fn on_load(&self) -> Option<&Figures> {
        self.at(Duty::OnLoad)
    }

    fn at(&self, duty: Duty) -> Option<&Figures> {
        let figures = &self.figures[duty as usize];
        if figures.count == 0 {
            None
        } else {
            Some(figures)
        }
    }

    /// With as many decimals as its readings have.
    pub fn show(&self, value: f64) -> String {
        let text = format!("{value:.*}", self.decimals);
        match text.strip_prefix('-') {
            Some(zero) if !zero.contains(|c| ('1'..='9').contains(&c)) => zero.to_owned(),
            _ => text,
        }
    }
}
