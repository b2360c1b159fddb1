//! A CSV log: a row a sample, and a column a point.

use std::collections::{HashMap, HashSet};

use crate::device::{Identity, Snapshot};
use crate::link::Origin;
use crate::map::Point;
use crate::monitor::Sample;
use crate::output::{csv_line, readings, timestamp};

/// These begin the header of a version 1 CSV log.
const FIXED_COLUMNS: [&str; 4] = ["time", "slave", "model", "status"];
/// Alarm bits that have no name share this column.
const UNNAMED_COLUMN: &str = "unnamed_alarms";
/// Only a log of the group `report` has these. Their cells begin with `SN` and `FW`, or a
/// spreadsheet would round them as numbers.
const SERIAL_COLUMN: &str = "serial_number";
const FIRMWARE_COLUMN: &str = "firmware";

/// The columns of a CSV log, after the fixed ones.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Columns(pub Vec<String>);

impl Columns {
    pub fn of(samples: &[Sample]) -> Self {
        let mut columns = Vec::new();
        let mut seen = HashSet::new();
        for sample in samples {
            let Some(snapshot) = &sample.snapshot else {
                continue;
            };
            for reading in &snapshot.readings {
                // Its unit depends on the Device Number, which is not known yet.
                if reading.point.variant.is_some() {
                    continue;
                }
                let column = column_of(&reading.point);
                if seen.insert(column.clone()) {
                    columns.push(column);
                }
            }
        }
        Self(columns)
    }

    /// Adds the columns for what a controller says of itself, once there are any others.
    pub fn with_identity(mut self) -> Self {
        if !self.0.is_empty() {
            self.0.push(SERIAL_COLUMN.to_owned());
            self.0.push(FIRMWARE_COLUMN.to_owned());
        }
        self
    }

    /// `None` if the line is not the header of a kmb log.
    pub fn parse(header: &str) -> Option<Self> {
        let mut reader = csv::Reader::from_reader(header.as_bytes());
        let cells = reader.headers().ok()?;
        let cells: Vec<String> = cells.iter().map(str::to_owned).collect();
        let (fixed, rest) = cells.split_at_checked(FIXED_COLUMNS.len())?;
        if fixed != FIXED_COLUMNS {
            return None;
        }
        Some(Self(rest.to_vec()))
    }

    pub fn header(&self) -> String {
        let mut cells = FIXED_COLUMNS.to_vec();
        cells.extend(self.0.iter().map(String::as_str));
        csv_line(cells)
    }

    /// Those of these columns that `other` doesn't have.
    pub fn lacking_from(&self, other: &Self) -> Vec<String> {
        let mut lacking = self.0.clone();
        lacking.retain(|column| !other.0.contains(column));
        lacking
    }

    pub fn row(&self, sample: &Sample, origin: Origin) -> String {
        let mut model = String::new();
        let mut values = HashMap::new();
        if let Some(snapshot) = &sample.snapshot {
            model.clone_from(&snapshot.model.id);
            values = values_by_column(snapshot);
        }
        if let Some(identity) = &sample.identity {
            add_identity(&mut values, identity);
        }
        let mut status = status(sample).to_owned();
        status += &origin.suffix();
        let mut cells = vec![
            timestamp(&sample.time),
            sample.slave.to_string(),
            model,
            status,
        ];
        for column in &self.0 {
            match values.get(column) {
                Some(values) => cells.push(values.join(" ")),
                None => cells.push(String::new()),
            }
        }
        csv_line(cells)
    }
}

/// A user's point with the same name keeps its column.
fn add_identity(values: &mut HashMap<String, Vec<String>>, identity: &Identity) {
    if let Some(serial) = &identity.serial_number {
        let cell = values.entry(SERIAL_COLUMN.to_owned());
        cell.or_insert(vec![format!("SN {serial}")]);
    }
    if let Some(firmware) = &identity.firmware {
        let cell = values.entry(FIRMWARE_COLUMN.to_owned());
        cell.or_insert(vec![format!("FW {firmware}")]);
    }
}

fn status(sample: &Sample) -> &'static str {
    if !sample.is_up() {
        "unread"
    } else if sample.trouble.is_some() {
        "partial"
    } else {
        "ok"
    }
}

/// The same point in another unit is another column.
fn column_of(point: &Point) -> String {
    if point.is_unnamed {
        return UNNAMED_COLUMN.to_owned();
    }
    match &point.format.unit {
        Some(unit) => format!("{} ({unit})", point.name),
        None => point.name.clone(),
    }
}

fn values_by_column(snapshot: &Snapshot) -> HashMap<String, Vec<String>> {
    let mut values: HashMap<String, Vec<String>> = HashMap::new();
    for reading in snapshot.shown() {
        let value = if reading.point.is_unnamed {
            reading.point.name.clone()
        } else {
            readings::cell(reading)
        };
        let column = column_of(&reading.point);
        values.entry(column).or_default().push(value);
    }
    values
}
