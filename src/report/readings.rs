//! The table of readings: the first record in each step of the clock. None is interpolated.

use super::series::Series;
use super::time::{DAY, HOUR, MINUTE, Millis, Moment, SECOND};
use crate::input::{Invalid, invalid};

/// Each divides the next, so that the rows at one step include those at the next.
const STEPS: [Millis; 13] = [
    SECOND,
    5 * SECOND,
    10 * SECOND,
    30 * SECOND,
    MINUTE,
    5 * MINUTE,
    15 * MINUTE,
    30 * MINUTE,
    HOUR,
    3 * HOUR,
    6 * HOUR,
    12 * HOUR,
    DAY,
];
/// About a page.
const USUAL_ROWS: usize = 40;
const MOST_ROWS: usize = 10_000;

#[derive(Debug, Clone)]
pub struct Row {
    pub moment: Moment,
    /// By series. It may stop short of the last.
    values: Vec<Option<f64>>,
}

impl Row {
    fn new(moment: Moment, series: &[Series]) -> Self {
        Self {
            moment,
            values: series.iter().map(|series| series.latest).collect(),
        }
    }

    pub fn value(&self, series: usize) -> Option<f64> {
        *self.values.get(series)?
    }
}

#[derive(Debug, Clone)]
pub struct Readings {
    pub step: Millis,
    pub rows: Vec<Row>,
    is_chosen: bool,
}

impl Readings {
    /// With no step, it finds one that fills about a page.
    pub(super) fn new(step: Option<Millis>) -> Self {
        Self {
            step: step.unwrap_or(STEPS[0]),
            rows: Vec::new(),
            is_chosen: step.is_some(),
        }
    }

    pub(super) fn add(&mut self, moment: Moment, series: &[Series]) -> Result<(), Invalid> {
        if !self.begins_a_step(moment) {
            return Ok(());
        }
        self.rows.push(Row::new(moment, series));
        if self.rows.len() > MOST_ROWS {
            let error = invalid!("that --step gives a table of over {MOST_ROWS} readings");
            return Err(error.advise("Give a longer one, or narrow the log with --from and --to."));
        }
        while !self.is_chosen && self.rows.len() > USUAL_ROWS {
            let longer = STEPS.into_iter().find(|&step| step > self.step);
            self.step = longer.unwrap_or(2 * self.step);
            for row in std::mem::take(&mut self.rows) {
                if self.begins_a_step(row.moment) {
                    self.rows.push(row);
                }
            }
        }
        Ok(())
    }

    fn begins_a_step(&self, moment: Moment) -> bool {
        match self.rows.last() {
            Some(last) => last.moment.time.wall / self.step != moment.time.wall / self.step,
            None => true,
        }
    }

    /// Ends the table with the log's last record.
    pub(super) fn finish(&mut self, moment: Moment, series: &[Series]) {
        if self.rows.last().map(|row| row.moment) != Some(moment) {
            self.rows.push(Row::new(moment, series));
        }
    }
}
