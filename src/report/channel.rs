//! The columns that one slave fills, and what each means on its model.

use std::rc::Rc;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::known::Known;
use super::record::{Column, Columns, Record};
use crate::input::words::printable;
use crate::input::{Invalid, invalid};
use crate::map::role::Role;
use crate::map::{Class, Level, Point, Sign, Wiring};
use crate::value::{Kind, Value};

/// One point of one slave.
#[derive(Debug, Clone, Default)]
pub struct Channel {
    pub name: String,
    pub unit: Option<String>,
    pub label: String,
    pub zh: Option<String>,
    pub level: Option<Level>,
    /// Why its manual leaves it in doubt.
    pub unverified: Option<String>,
    pub is_measurement: bool,
    /// Whether some map has a point of this name.
    pub is_in_a_map: bool,
    pub(super) column: usize,
    /// Only from the log's own model, and never from one that stands in for it.
    pub(super) point: Option<Arc<Point>>,
}

impl Channel {
    fn new(index: usize, column: &Column, known: &Known) -> Self {
        let name = printable(&column.name);
        let prefix = name.split('.').next().unwrap_or_default();
        let mut channel = Self {
            unit: column.unit.as_deref().map(printable),
            label: column.label.clone().unwrap_or(name.clone()),
            level: column.level.or(prefix.parse().ok()),
            unverified: column.unverified.as_deref().map(printable),
            is_measurement: true,
            column: index,
            name,
            ..Self::default()
        };
        let Some(point) = known.points(&channel.name).into_iter().next() else {
            return channel;
        };
        channel.is_in_a_map = true;
        channel.is_measurement = point.class == Class::Measurement && point.level.is_none();
        channel.label.clone_from(&point.label);
        channel.zh.clone_from(&point.zh);
        channel.level = point.level;
        if let (Some(logged), Some(own)) = (&mut channel.unit, &point.format.unit)
            && is_mangled(logged, own)
        {
            logged.clone_from(own);
        }
        if known.model().is_some() {
            if point.unverified.is_some() {
                channel.unverified.clone_from(&point.unverified);
            }
            channel.point = Some(point);
        }
        channel
    }

    /// Whether it is a power factor that is negative when the current lags.
    pub fn lags_when_negative(&self) -> bool {
        matches!(&self.point, Some(point) if point.lags_when_negative)
    }

    /// A log names such an alarm only while it is set.
    pub(super) fn is_unnamed_alarm(&self) -> bool {
        self.level.is_some() && self.name.contains(".unnamed.")
    }

    /// Undoes what a spreadsheet may have done to a value, and refuses what can't be undone.
    fn mend(&self, value: &mut Value) -> Result<(), Invalid> {
        let is_flag = match &self.point {
            Some(point) => point.format.kind == Kind::Bool,
            None => self.level.is_some(),
        };
        match value {
            Value::Number(number) if is_flag => {
                if !number.is_zero() && *number != Decimal::ONE {
                    return Err(self.refusal(&number.to_string(), "true or false"));
                }
                *value = Value::Bool(!number.is_zero());
            }
            Value::Name(word) if is_flag => {
                return Err(self.refusal(word, "true or false"));
            }
            Value::Name(word) if self.unit.is_some() && !self.may_be_named(word) => {
                return Err(self.refusal(word, "a number"));
            }
            Value::Name(word) if self.point.is_some() && self.may_be_named(word) => {
                word.make_ascii_lowercase();
            }
            Value::Name(word) if self.is_state() => {
                return Err(self.refusal(word, "one of its choices"));
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether it is a choice that the report goes by, such as the mode.
    fn is_state(&self) -> bool {
        let Some(point) = &self.point else {
            return false;
        };
        let is_used = matches!(point.role, Role::Mode | Role::PhaseSystem)
            || matches!(point.class, Class::Measurement | Class::Summary);
        is_used && !point.format.codes.is_empty()
    }

    /// Whether the word may be one of its choices, such as `off`.
    fn may_be_named(&self, word: &str) -> bool {
        let Some(point) = &self.point else {
            return word.chars().all(|c| c.is_ascii_lowercase() || c == '_');
        };
        point.format.codes.iter().any(|(_, choice)| match choice {
            Value::Name(name) => name.eq_ignore_ascii_case(word),
            _ => false,
        })
    }

    fn refusal(&self, found: &str, wanted: &str) -> Invalid {
        invalid!("{}: '{found}' is not {wanted}", self.name)
            .advise("Use the log as kmb wrote it, or empty that cell.")
    }
}

/// Whether a unit is what a legacy code page has left of `own`, as `?C` is of `°C`.
fn is_mangled(logged: &str, own: &str) -> bool {
    let letters = |unit: &str| -> String {
        let letters = unit.chars().filter(char::is_ascii_alphanumeric);
        letters.collect()
    };
    if own.is_ascii() {
        return logged.eq_ignore_ascii_case(own);
    }
    // In a code page of two bytes a character, the letter may be lost with the sign.
    letters(logged).is_empty() || letters(logged).eq_ignore_ascii_case(&letters(own))
}

/// A sign from a map, with the column that shows it.
pub struct Clue {
    column: usize,
    sign: Sign,
}

impl Clue {
    /// `None` if the record has no value for it.
    pub fn holds(&self, record: &Record) -> Option<bool> {
        self.sign.holds_for(record.get(self.column)?)
    }
}

/// A state in which the manual says to ignore a column.
struct Ignore {
    column: usize,
    when: Vec<Clue>,
}

pub struct Channels {
    pub known: Known,
    /// In the order of their first values.
    pub list: Vec<Rc<Channel>>,
    is_seen: Vec<bool>,
    ignores: Vec<Ignore>,
    phase_system: Option<usize>,
}

impl Channels {
    pub fn new(known: Known) -> Self {
        Self {
            known,
            list: Vec::new(),
            is_seen: Vec::new(),
            ignores: Vec::new(),
            phase_system: None,
        }
    }

    /// The newest, if a map changed its unit in the middle of the log.
    pub fn named(&self, name: &str) -> Option<&Rc<Channel>> {
        self.list.iter().rfind(|channel| channel.name == name)
    }

    /// How many of the model's alarms have had no value, apart from those that it may lack.
    pub fn unlogged_alarms(&self) -> usize {
        let Some(model) = self.known.model() else {
            return 0;
        };
        let mut count = 0;
        for point in &model.points {
            let is_expected = point.level.is_some() && point.ignored.is_empty();
            if is_expected && self.named(&point.name).is_none() {
                count += 1;
            }
        }
        count
    }

    /// Those of the signs that the log shows.
    pub fn clues(&self, signs: &[Sign]) -> Vec<Clue> {
        let mut clues = Vec::new();
        for sign in signs {
            if let Some(channel) = self.named(&sign.point.name) {
                clues.push(Clue {
                    column: channel.column,
                    sign: sign.clone(),
                });
            }
        }
        clues
    }

    /// Adds each column that has its first value in this record. True if there was one.
    pub fn admit(&mut self, record: &Record, columns: &Columns) -> bool {
        let count = self.list.len();
        self.is_seen.resize(columns.list.len(), false);
        for (index, value) in record.values.iter().enumerate() {
            if !self.is_seen[index] && value.is_some() {
                self.is_seen[index] = true;
                let channel = Channel::new(index, &columns.list[index], &self.known);
                self.list.push(Rc::new(channel));
            }
        }
        if self.list.len() == count {
            return false;
        }
        self.find_context();
        true
    }

    fn find_context(&mut self) {
        let mut ignores = Vec::new();
        for channel in &self.list {
            let Some(point) = &channel.point else {
                continue;
            };
            if point.role == Role::PhaseSystem {
                self.phase_system = Some(channel.column);
            }
            for rule in &point.ignored {
                let when = self.clues(&rule.when);
                if when.len() == rule.when.len() {
                    let column = channel.column;
                    ignores.push(Ignore { column, when });
                }
            }
        }
        self.ignores = ignores;
    }

    /// The phases that the record's phase system has, unless it has them all or doesn't say.
    pub fn wiring(&self, record: &Record) -> Option<&Wiring> {
        let Value::Name(system) = record.get(self.phase_system?)? else {
            return None;
        };
        self.known.model()?.wiring.get(system)
    }

    /// Whether the record says which phase system it has.
    pub fn has_phase_system(&self, record: &Record) -> bool {
        match self.phase_system {
            Some(column) => matches!(record.get(column), Some(Value::Name(_))),
            None => false,
        }
    }

    /// Checks each value, and removes those that mean nothing: no sensor, or no such phase.
    pub fn clean(&self, record: &mut Record) -> Result<(), Invalid> {
        for channel in &self.list {
            match record.values.get_mut(channel.column) {
                Some(Some(Value::Bool(_)) | None) | None => {}
                Some(Some(value)) => channel.mend(value)?,
            }
        }
        // One rule may go by a value that another removes.
        let mut ignored = Vec::new();
        for rule in &self.ignores {
            if rule
                .when
                .iter()
                .all(|clue| clue.holds(record) == Some(true))
            {
                ignored.push(rule.column);
            }
        }
        for column in ignored {
            record.set(column, None);
        }
        let Some(wiring) = self.wiring(record) else {
            return Ok(());
        };
        for channel in &self.list {
            if let Some(point) = &channel.point
                && let Some(phase) = point.phase
                && wiring.real_phase(phase).is_none()
            {
                record.set(channel.column, None);
            }
        }
        Ok(())
    }
}
