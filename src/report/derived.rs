//! Works out `running` and `source` for a log that lacks them, by the signs that the maps use.

use super::channel::{Channels, Clue};
use super::record::{Column, Columns, Record, Status};
use crate::map::Summary;
use crate::map::summary::{BOTH, NONE, RUNNING, SOURCE};
use crate::value::Value;

struct Supply {
    name: &'static str,
    clues: Vec<Clue>,
}

pub struct Derived {
    running_column: usize,
    source_column: usize,
    running: Vec<Clue>,
    supplies: Vec<Supply>,
}

impl Derived {
    pub fn new(channels: &Channels, columns: &mut Columns) -> Self {
        let mut column = |name: &str| {
            columns.find_or_add(Column {
                name: name.to_owned(),
                ..Column::default()
            })
        };
        let mut derived = Self {
            running_column: column(RUNNING),
            source_column: column(SOURCE),
            running: Vec::new(),
            supplies: Vec::new(),
        };
        for point in channels.known.points(RUNNING) {
            if let Some(Summary::Running(signs)) = &point.summary {
                derived.running.extend(channels.clues(signs));
            }
        }
        // Of the models that stand in, the first whose every supply is in the log will do.
        for point in channels.known.points(SOURCE) {
            let Some(Summary::Source(supplies)) = &point.summary else {
                continue;
            };
            let mut logged = Vec::new();
            for supply in supplies {
                logged.push(Supply {
                    name: supply.name,
                    clues: channels.clues(&supply.signs),
                });
            }
            if logged.iter().all(|supply| !supply.clues.is_empty()) {
                derived.supplies = logged;
                break;
            }
        }
        derived
    }

    pub fn fill(&self, record: &mut Record) {
        if record.get(self.running_column).is_none() {
            let running = any(&self.running, record).map(Value::Bool);
            record.set(self.running_column, running);
        }
        if record.get(self.source_column).is_none()
            && let Some(source) = self.source_by_signs(record)
        {
            record.set(self.source_column, Some(Value::Name(source.to_owned())));
        }
    }

    fn source_by_signs(&self, record: &Record) -> Option<&'static str> {
        let mut source = None;
        for supply in &self.supplies {
            source = match (source, any(&supply.clues, record)?) {
                (None | Some(NONE), true) => Some(supply.name),
                (Some(_), true) => Some(BOTH),
                (None, false) => Some(NONE),
                (so_far, false) => so_far,
            };
        }
        source
    }

    pub fn is_running(&self, record: &Record) -> Option<bool> {
        match record.get(self.running_column)? {
            Value::Bool(is_running) => Some(*is_running),
            _ => None,
        }
    }

    pub fn source<'a>(&self, record: &'a Record) -> Option<&'a str> {
        match record.get(self.source_column)? {
            Value::Name(source) => Some(source),
            _ => None,
        }
    }
}

/// One sign that holds settles it. Short of that, one that may be unread leaves it open.
fn any(clues: &[Clue], record: &Record) -> Option<bool> {
    let mut answer = None;
    let mut may_be_unread = false;
    for clue in clues {
        match clue.holds(record) {
            Some(true) => return Some(true),
            Some(false) => answer = Some(false),
            None => may_be_unread |= record.status == Status::Partial,
        }
    }
    if may_be_unread { None } else { answer }
}
