//! `check --nagios`: one line and one of four codes, by the Monitoring Plugins guidelines.

use std::fmt;

use rust_decimal::Decimal;

use super::check::finding;
use super::exit::Exit;
use super::json::Json;
use super::report::{Page, Report};
use crate::input::Problem;
use crate::input::words::{join, printable};
use crate::map::Reading;
use crate::map::criterion::{Operator, Threshold, Verdict, rank};
use crate::value::{State, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Ok,
    Warning,
    Critical,
    Unknown,
}

impl Status {
    pub const ALL: [Self; 4] = [Self::Ok, Self::Warning, Self::Critical, Self::Unknown];

    /// A plugin's codes are 0 to 3. They share only their numbers with kmb's own.
    pub fn exit(self) -> Exit {
        match self {
            Self::Ok => Exit::Done,
            Self::Warning => Exit::No,
            Self::Critical => Exit::BadInput,
            Self::Unknown => Exit::NoLink,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Ok => "OK",
            Self::Warning => "WARNING",
            Self::Critical => "CRITICAL",
            Self::Unknown => "UNKNOWN",
        })
    }
}

pub struct PluginReport {
    pub status: Status,
    pub critical: Vec<Verdict>,
    pub warning: Vec<Verdict>,
    /// The active alarms, gravest first, where they were read.
    pub alarms: Vec<Reading>,
    pub problem: Option<Problem>,
}

/// More would not fit a pager's message.
const MOST_ALARMS: usize = 3;

impl PluginReport {
    pub fn of_problem(status: Status, problem: Problem) -> Self {
        Self {
            status,
            critical: Vec::new(),
            warning: Vec::new(),
            alarms: Vec::new(),
            problem: Some(problem),
        }
    }

    fn verdicts(&self) -> impl Iterator<Item = &Verdict> {
        self.critical.iter().chain(&self.warning)
    }

    /// What is wrong, or else what was found.
    fn message(&self, page: &Page) -> String {
        let mut parts = Vec::new();
        for verdict in self.verdicts() {
            // The problem says why.
            if verdict.reading.state == State::Unread && self.problem.is_some() {
                continue;
            }
            let mut part = finding(verdict);
            if self.status != Status::Ok {
                if verdict.holds {
                    continue;
                }
                part += &format!(" (wanted {})", verdict.criterion);
            }
            if !parts.contains(&part) {
                parts.push(part);
            }
        }
        for alarm in self.alarms.iter().take(MOST_ALARMS) {
            parts.push(super::readings::marked_label(alarm, page.lang));
        }
        if self.alarms.len() > MOST_ALARMS {
            parts.push(format!("{} more", self.alarms.len() - MOST_ALARMS));
        }
        parts.extend(self.problem.as_ref().map(Problem::one_line));
        join(parts, ", ")
    }

    /// Each point once. One that has no number is left out.
    fn performance_data(&self) -> Vec<String> {
        let mut names = Vec::new();
        let mut data = Vec::new();
        for Verdict { reading, .. } in self.verdicts() {
            let name = &reading.point.name;
            if names.contains(&name) {
                continue;
            }
            names.push(name);
            let Some(number) = plotted(reading) else {
                continue;
            };
            // Of kmb's units, every reader of performance data knows only these.
            let unit = match reading.unit() {
                Some("%") => "%",
                Some("s") => "s",
                _ => "",
            };
            let warning = range(&self.warning, name);
            let critical = range(&self.critical, name);
            let datum = format!("{name}={number}{unit};{warning};{critical}");
            data.push(datum.trim_end_matches(';').to_owned());
        }
        data
    }
}

fn plotted(reading: &Reading) -> Option<Decimal> {
    match reading.value()? {
        Value::Number(number) => Some(*number),
        Value::Bool(is_on) => Some(u8::from(*is_on).into()),
        name => rank(&reading.point, name).map(Decimal::from),
    }
}

/// The range in which the conditions on one point hold, for a graph. Not every reader knows a
/// range that leaves its ends out, so `>` is drawn as `>=`, and `!=` is not drawn.
fn range(verdicts: &[Verdict], name: &str) -> String {
    let mut floors = Vec::new();
    let mut ceilings = Vec::new();
    for verdict in verdicts {
        let Some(Threshold { operator, number }) = verdict.threshold else {
            continue;
        };
        if verdict.reading.point.name != name {
            continue;
        }
        if matches!(
            operator,
            Operator::Greater | Operator::AtLeast | Operator::Equal
        ) {
            floors.push(number);
        }
        if matches!(
            operator,
            Operator::Less | Operator::AtMost | Operator::Equal
        ) {
            ceilings.push(number);
        }
    }
    match (floors.iter().max(), ceilings.iter().min()) {
        (Some(floor), Some(ceiling)) if floor <= ceiling => format!("{floor}:{ceiling}"),
        (Some(floor), None) => format!("{floor}:"),
        (None, Some(ceiling)) => format!("~:{ceiling}"),
        _ => String::new(),
    }
}

impl Report for PluginReport {
    fn text(&self, page: &Page) -> String {
        // A bar would begin the performance data.
        let message = self.message(page).replace('\n', " ").replace('|', "/");
        let mut line = format!("KMB {} - {}", self.status, printable(&message));
        line += &page.origin.suffix();
        let data = self.performance_data();
        if !data.is_empty() {
            line += &format!(" | {}", join(data, " "));
        }
        line + "\n"
    }

    /// `--nagios` takes no other format.
    fn json(&self, page: &Page) -> Json {
        Json::String(self.text(page))
    }
}
