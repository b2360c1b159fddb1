//! Where times and values fall on a plot, and the ticks that say so.

use crate::report::time::{DAY, HOUR, MINUTE, Millis, SECOND, Time};
use crate::report::{Span, Test};

/// The plotting area, in the units of the SVG. They are fine enough to need no decimals.
pub const LEFT: i32 = 170;
pub const RIGHT: i32 = 2690;
pub const TOP: i32 = 56;
pub const BOTTOM: i32 = 386;

const TIME_STEPS: [Millis; 17] = [
    SECOND,
    2 * SECOND,
    5 * SECOND,
    10 * SECOND,
    30 * SECOND,
    MINUTE,
    2 * MINUTE,
    5 * MINUTE,
    10 * MINUTE,
    15 * MINUTE,
    30 * MINUTE,
    HOUR,
    2 * HOUR,
    3 * HOUR,
    6 * HOUR,
    12 * HOUR,
    DAY,
];
const MOST_TIME_TICKS: Millis = 10;
/// The room that a character of a tick's label takes.
const CHARACTER_WIDTH: i32 = 24;
/// A shortened gap gets one part in this many of the recorded time, or less among many.
const SHORT_GAP_PARTS: Millis = 20;

pub struct Tick {
    pub at: i32,
    pub label: String,
}

/// A session, and the gap after it.
struct Part {
    session: Span,
    /// Where it starts, in time along the axis.
    start: Millis,
    /// How long it and its gap stay to scale.
    length: Millis,
}

/// Time, to scale but for gaps that would leave no room for the records.
pub struct TimeAxis {
    parts: Vec<Part>,
    length: Millis,
    pub has_shortened_gaps: bool,
}

impl TimeAxis {
    pub fn new(test: &Test) -> Self {
        let sessions = &test.sessions;
        let recorded: Millis = sessions.iter().map(|session| session.length()).sum();
        let short_gap = (recorded / SHORT_GAP_PARTS.max(4 * sessions.len() as Millis)).max(1);
        let mut axis = Self {
            parts: Vec::new(),
            length: 0,
            has_shortened_gaps: false,
        };
        for (index, &session) in sessions.iter().enumerate() {
            let gap = match sessions.get(index + 1) {
                Some(next) => next.start.elapsed - session.end.elapsed,
                None => 0,
            };
            let mut part = Part {
                session,
                start: axis.length,
                length: session.length(),
            };
            if gap > recorded {
                axis.has_shortened_gaps = true;
                axis.length += short_gap;
            } else {
                part.length += gap;
            }
            axis.length += part.length;
            axis.parts.push(part);
        }
        axis
    }

    pub fn x(&self, elapsed: Millis) -> i32 {
        let begun = self
            .parts
            .partition_point(|part| part.session.start.elapsed <= elapsed);
        let Some(part) = self.parts.get(begun.saturating_sub(1)) else {
            return LEFT;
        };
        let along = part.start + (elapsed - part.session.start.elapsed).min(part.length);
        let share = along as f64 / self.length.max(1) as f64;
        LEFT + (share * f64::from(RIGHT - LEFT)).round() as i32
    }

    /// At round times of the clock, leaving out any that would overlap.
    pub fn ticks(&self) -> Vec<Tick> {
        let least = self.length / MOST_TIME_TICKS;
        let step = TIME_STEPS.into_iter().find(|&step| step >= least);
        let step = step.unwrap_or((least / DAY + 1) * DAY);
        let mut ticks = Vec::new();
        let mut free_from = i32::MIN;
        let mut day = None;
        for part in &self.parts {
            let start = part.session.start;
            let first = (step - start.time.wall.rem_euclid(step)) % step;
            // A session too short for a round time is labelled by its start.
            let mut since = if first > part.length { 0 } else { first };
            while since <= part.length {
                let wall = start.time.wall + since;
                let is_new_day = self.spans_days() && day != Some(wall / DAY);
                let label = Time { wall, offset: None }.format(pattern(step, is_new_day));
                let at = self.x(start.elapsed + since);
                let half_width = (label.len() as i32 + 1) * CHARACTER_WIDTH / 2;
                if at - half_width >= free_from {
                    free_from = at + half_width;
                    day = Some(wall / DAY);
                    ticks.push(Tick { at, label });
                }
                since += step;
            }
        }
        ticks
    }

    fn spans_days(&self) -> bool {
        let (Some(first), Some(last)) = (self.parts.first(), self.parts.last()) else {
            return false;
        };
        first.session.start.time.wall / DAY != last.session.end.time.wall / DAY
    }
}

fn pattern(step: Millis, is_new_day: bool) -> &'static str {
    match step {
        DAY.. => "%m-%d",
        MINUTE.. if is_new_day => "%m-%d %H:%M",
        MINUTE.. => "%H:%M",
        _ if is_new_day => "%m-%d %H:%M:%S",
        _ => "%H:%M:%S",
    }
}

/// Values, from one round number to another.
pub struct ValueAxis {
    pub low: f64,
    high: f64,
    step: f64,
}

impl ValueAxis {
    /// It covers `min` to `max`, with a little room, so that no line hides in the frame.
    pub fn new(min: f64, max: f64) -> Self {
        // A steady value must look steady, and not as noise that fills the plot.
        let least_range = (max.abs().max(min.abs()) * 0.03).max(0.5);
        let room = ((least_range - (max - min)) / 2.0).max((max - min) * 0.04);
        let mut low = min - room;
        if min >= 0.0 {
            low = low.max(0.0);
        }
        let high = max + room;
        let step = round_step((high - low) / 5.5);
        Self {
            low: (low / step).floor() * step,
            high: (high / step).ceil() * step,
            step,
        }
    }

    /// A value off the scale falls just outside the area, which clips it.
    pub fn y(&self, value: f64) -> i32 {
        let share = ((value - self.low) / (self.high - self.low)).clamp(-1.0, 2.0);
        BOTTOM - (share * f64::from(BOTTOM - TOP)).round() as i32
    }

    pub fn ticks(&self) -> Vec<Tick> {
        let decimals = (-self.step.log10().floor()).max(0.0) as usize;
        let count = ((self.high - self.low) / self.step).round() as i32;
        let mut ticks = Vec::new();
        for index in 0..=count {
            let value = ((self.low / self.step).round() + f64::from(index)) * self.step;
            ticks.push(Tick {
                at: self.y(value),
                label: format!("{value:.decimals$}"),
            });
        }
        ticks
    }
}

/// The first of 1, 2, 5, 10, 20 and so on that is at least `least`.
fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    for factor in [1.0, 2.0, 5.0] {
        if factor * power >= least {
            return factor * power;
        }
    }
    10.0 * power
}
