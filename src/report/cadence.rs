//! Tells a gap from the time between two polls.
//!
//! A log does not say how often it was polled, and each session in it may differ. So each interval
//! is judged by its neighbours, and records wait here until those are known.

use std::collections::{BTreeMap, VecDeque};

use super::record::Record;
use super::time::{MINUTE, Millis, Moment, SECOND};

/// How many intervals on each side show the poll period.
const NEIGHBOURS: usize = 5;
/// Fewer than this on one side may all be gaps.
const ENOUGH: usize = 3;
/// A poll that needs a retry is late by this much, however short the period.
const RETRY: Millis = 2 * SECOND;

pub struct Entry {
    pub record: Record,
    pub moment: Moment,
    /// Since the record before. `None` for the first, and after the clock went back.
    pub interval: Option<Millis>,
}

pub struct Cadence {
    /// The user's word on the longest silence that is no gap.
    max_gap: Option<Millis>,
    waiting: VecDeque<Entry>,
    past: VecDeque<Millis>,
    /// How often each interval came, to two digits.
    counts: BTreeMap<Millis, usize>,
}

impl Cadence {
    pub fn new(max_gap: Option<Millis>) -> Self {
        Self {
            max_gap,
            waiting: VecDeque::new(),
            past: VecDeque::new(),
            counts: BTreeMap::new(),
        }
    }

    pub fn push(&mut self, entry: Entry) {
        self.waiting.push_back(entry);
    }

    /// Whether the oldest entry has all its neighbours.
    pub fn is_full(&self) -> bool {
        self.waiting.len() > NEIGHBOURS
    }

    /// The oldest entry, whose interval is `None` if it was a gap.
    pub fn pop(&mut self) -> Option<Entry> {
        let mut entry = self.waiting.pop_front()?;
        let Some(interval) = entry.interval else {
            return Some(entry);
        };
        if self.is_gap(interval) {
            entry.interval = None;
        } else {
            *self.counts.entry(rounded(interval)).or_default() += 1;
        }
        self.past.push_back(interval);
        if self.past.len() > NEIGHBOURS {
            self.past.pop_front();
        }
        Some(entry)
    }

    fn is_gap(&self, interval: Millis) -> bool {
        if let Some(max_gap) = self.max_gap {
            return interval > max_gap;
        }
        if interval <= RETRY {
            return false;
        }
        match self.period_nearby() {
            Some(period) => interval > (period * 5 / 2).max(period + RETRY),
            None => interval > MINUTE,
        }
    }

    /// The slower side counts, since a session with another period may begin or end here.
    fn period_nearby(&self) -> Option<Millis> {
        let before: Vec<Millis> = self.past.iter().copied().collect();
        let after: Vec<Millis> = self
            .waiting
            .iter()
            .filter_map(|next| next.interval)
            .collect();
        let mut period = None;
        for side in [&before, &after] {
            if side.len() >= ENOUGH {
                period = period.max(median(side.clone()));
            }
        }
        period.or(median([before, after].concat()))
    }

    /// The median time between records.
    pub fn period(&self) -> Option<Millis> {
        let total: usize = self.counts.values().sum();
        let mut so_far = 0;
        for (&interval, count) in &self.counts {
            so_far += count;
            if 2 * so_far >= total {
                return Some(interval);
            }
        }
        None
    }
}

fn median(mut intervals: Vec<Millis>) -> Option<Millis> {
    intervals.sort_unstable();
    intervals.get(intervals.len().checked_sub(1)? / 2).copied()
}

/// Jitter would otherwise give a period of 1 s as 0.998 s.
fn rounded(interval: Millis) -> Millis {
    let grain = match interval {
        ..200 => 1,
        200..950 => 10,
        950..10_000 => 100,
        _ => SECOND,
    };
    (interval + grain / 2) / grain * grain
}
