//! `check` and `wait`: each condition, with the value that was found.

use std::time::Duration;

use rust_decimal::Decimal;

use super::csv::or_blank;
use super::json::scripts::{CheckObject, ConditionObject};
use super::json::{self, Json, Number};
use super::readings::{self, UNVERIFIED_MARK};
use super::report::{Page, Report};
use super::table::Table;
use super::time::timestamp;
use crate::device::Snapshot;
use crate::map::Reading;
use crate::map::criterion::Verdict;
use crate::value::{State, Value};

pub struct CheckReport {
    pub snapshot: Snapshot,
    pub verdicts: Vec<Verdict>,
}

impl CheckReport {
    pub fn all_hold(&self) -> bool {
        self.verdicts.iter().all(|verdict| verdict.holds)
    }

    fn object(&self, page: &Page) -> CheckObject<'_> {
        let mut conditions = Vec::new();
        for verdict in &self.verdicts {
            conditions.push(ConditionObject::of(verdict, page.lang));
        }
        CheckObject {
            model: &self.snapshot.model.id,
            slave: self.snapshot.slave,
            time: timestamp(&self.snapshot.time.zoned()),
            holds: self.all_hold(),
            seconds: None,
            conditions,
        }
    }
}

/// As in `battery.voltage is 27.4 V`, or `ready is false, as mode is off`.
pub(super) fn finding(verdict: &Verdict) -> String {
    let found = statement(&verdict.reading);
    match &verdict.reading.obstacle {
        Some(obstacle) => format!("{found}, as {}", statement(obstacle)),
        None => found,
    }
}

fn statement(reading: &Reading) -> String {
    let mut value = match reading.value() {
        Some(Value::Bool(is_on)) => is_on.to_string(),
        _ => reading.show(),
    };
    if reading.value().is_some() && reading.doubt().is_some() {
        value += UNVERIFIED_MARK;
    }
    format!("{} is {value}", reading.point.name)
}

impl Report for CheckReport {
    fn text(&self, page: &Page) -> String {
        let mut table = Table::default().wrapping(&[2]);
        for verdict in &self.verdicts {
            let answer = match verdict.reading.state {
                State::Unread => "?",
                _ if verdict.holds => "yes",
                _ => "NO",
            };
            table.row([
                answer.to_owned(),
                verdict.criterion.to_string(),
                finding(verdict),
            ]);
        }
        let snapshot = &self.snapshot;
        let title = format!("{}, slave {}", snapshot.model.name, snapshot.slave);
        let readings = self.verdicts.iter().map(|verdict| &verdict.reading);
        page.title(&title) + &page.table(&table) + &page.paragraph(&readings::doubts(readings))
    }

    fn json(&self, page: &Page) -> Json {
        json::encode(&self.object(page))
    }

    fn csv(&self, _: &Page) -> String {
        let mut table = Table::new(["condition", "holds", "name", "value", "unit", "state"]);
        for verdict in &self.verdicts {
            let reading = &verdict.reading;
            table.row([
                verdict.criterion.to_string(),
                verdict.holds.to_string(),
                reading.point.name.clone(),
                readings::cell(reading),
                or_blank(reading.unit()),
                reading.state.name().to_owned(),
            ]);
        }
        table.csv()
    }
}

pub struct WaitReport {
    /// What the last poll found.
    pub last: CheckReport,
    /// Whether the conditions held for as long as was asked.
    pub is_met: bool,
    pub took: Duration,
}

impl WaitReport {
    /// To one decimal.
    fn seconds(&self) -> Decimal {
        let tenths = i64::try_from(self.took.as_millis() / 100).unwrap_or(i64::MAX);
        Decimal::new(tenths, 1)
    }
}

impl Report for WaitReport {
    fn text(&self, page: &Page) -> String {
        let seconds = self.seconds();
        let ending = if self.is_met {
            format!("Met after {seconds} s.")
        } else if self.last.all_hold() {
            format!("Gave up after {seconds} s: not yet true for as long as --for asks.")
        } else {
            format!("Gave up after {seconds} s.")
        };
        self.last.text(page) + &page.paragraph(&ending)
    }

    fn json(&self, page: &Page) -> Json {
        json::encode(&CheckObject {
            holds: self.is_met,
            seconds: Some(Number(self.seconds())),
            ..self.last.object(page)
        })
    }
}
