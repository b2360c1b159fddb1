//! A log's records and columns, whichever format they came in.

use std::collections::HashMap;

use super::time::Stamp;
use crate::link::Origin;
use crate::map::Level;
use crate::modbus::Slave;
use crate::value::Value;

/// A map has far fewer points, so a file with more is no log.
pub const MOST_COLUMNS: usize = 20_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Ok,
    /// A point with no value may be unread, and not merely absent.
    Partial,
    Unread,
}

/// One slave at one time.
#[derive(Debug, Clone)]
pub struct Record {
    pub line: usize,
    pub stamp: Stamp,
    pub slave: Slave,
    /// `None` while the slave had never answered.
    pub model: Option<String>,
    pub status: Status,
    pub origin: Origin,
    pub serial_number: Option<String>,
    pub firmware: Option<String>,
    /// By column. It may stop short of the last.
    pub values: Vec<Option<Value>>,
}

impl Record {
    pub fn get(&self, column: usize) -> Option<&Value> {
        self.values.get(column)?.as_ref()
    }

    pub fn number(&self, column: usize) -> Option<f64> {
        let Value::Number(number) = self.get(column)? else {
            return None;
        };
        // Several times quicker than Decimal's own conversion.
        let mantissa = i64::try_from(number.mantissa()).ok()?;
        Some(mantissa as f64 / 10f64.powi(number.scale() as i32))
    }

    pub fn set(&mut self, column: usize, value: Option<Value>) {
        if self.values.len() <= column {
            self.values.resize(column + 1, None);
        }
        self.values[column] = value;
    }
}

/// What the log itself says about a point. Only JSON Lines has more than the name and the unit.
#[derive(Debug, Clone, Default)]
pub struct Column {
    pub name: String,
    pub unit: Option<String>,
    pub label: Option<String>,
    pub level: Option<Level>,
    pub unverified: Option<String>,
}

impl Column {
    pub fn is(&self, name: &str, unit: Option<&str>) -> bool {
        self.name == name && self.unit.as_deref() == unit
    }
}

/// Every column seen so far. The same point in another unit is another column.
#[derive(Default)]
pub struct Columns {
    pub list: Vec<Column>,
    by_name: HashMap<String, Vec<usize>>,
}

impl Columns {
    pub fn find(&self, name: &str, unit: Option<&str>) -> Option<usize> {
        let namesakes = self.by_name.get(name)?;
        let found = namesakes.iter().find(|&&at| self.list[at].is(name, unit));
        found.copied()
    }

    pub fn find_or_add(&mut self, column: Column) -> usize {
        if let Some(index) = self.find(&column.name, column.unit.as_deref()) {
            return index;
        }
        let index = self.list.len();
        let namesakes = self.by_name.entry(column.name.clone()).or_default();
        namesakes.push(index);
        self.list.push(column);
        index
    }
}
