//! Log records: CSV with a column a point, and InfluxDB line protocol.

use super::{csv_line, readings, timestamp};
use crate::input::words::join;
use crate::map::Point;
use crate::monitor::Sample;
use crate::value::Value;

/// These begin the header of a version 1 CSV log.
const FIXED_COLUMNS: [&str; 4] = ["time", "slave", "model", "status"];
const UNNAMED_COLUMN: &str = "unnamed_alarms";

fn status(sample: &Sample) -> &'static str {
    match (sample.is_up(), &sample.trouble) {
        (true, None) => "ok",
        (true, Some(_)) => "partial",
        (false, _) => "unread",
    }
}

/// The same point in another unit is another column.
fn column_of(point: &Point) -> String {
    match &point.format.unit {
        _ if point.is_unnamed => UNNAMED_COLUMN.to_owned(),
        Some(unit) => format!("{} ({unit})", point.name),
        None => point.name.clone(),
    }
}

/// The columns of a CSV log, after the fixed ones.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Columns(pub Vec<String>);

impl Columns {
    pub fn of(samples: &[Sample]) -> Self {
        let mut seen = std::collections::HashSet::new();
        let readings = samples
            .iter()
            .filter_map(|sample| sample.snapshot.as_ref())
            .flat_map(|snapshot| &snapshot.readings);
        // Until the Device Number is known, so is the unit of some points.
        let certain = readings.filter(|reading| reading.point.variant.is_none());
        Self(
            certain
                .map(|reading| column_of(&reading.point))
                .filter(|column| seen.insert(column.clone()))
                .collect(),
        )
    }

    /// `None` if the line is not the header of a kmb log.
    pub fn parse(header: &str) -> Option<Self> {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .from_reader(header.as_bytes());
        let cells: Vec<String> = reader
            .records()
            .next()?
            .ok()?
            .iter()
            .map(str::to_owned)
            .collect();
        let (fixed, rest) = cells.split_at_checked(FIXED_COLUMNS.len())?;
        (fixed == FIXED_COLUMNS).then(|| Self(rest.to_vec()))
    }

    pub fn header(&self) -> String {
        csv_line(
            FIXED_COLUMNS
                .into_iter()
                .chain(self.0.iter().map(String::as_str)),
        )
    }

    pub fn lacking_from(&self, other: &Self) -> Vec<String> {
        self.0
            .iter()
            .filter(|column| !other.0.contains(column))
            .cloned()
            .collect()
    }

    pub fn row(&self, sample: &Sample, is_simulated: bool) -> String {
        let mut cells = std::collections::HashMap::<String, Vec<String>>::new();
        for reading in sample.snapshot.iter().flat_map(|snapshot| snapshot.shown()) {
            let cell = if reading.point.is_unnamed {
                reading.point.name.clone()
            } else {
                readings::cell(reading)
            };
            cells
                .entry(column_of(&reading.point))
                .or_default()
                .push(cell);
        }
        let model = sample
            .snapshot
            .as_ref()
            .map(|snapshot| snapshot.model.id.clone())
            .unwrap_or_default();
        let status = format!(
            "{}{}",
            status(sample),
            if is_simulated { " (simulated)" } else { "" }
        );
        let values = self.0.iter().map(|column| {
            cells
                .get(column)
                .map(|cell| cell.join(" "))
                .unwrap_or_default()
        });
        csv_line(
            [
                timestamp(&sample.time),
                sample.slave.to_string(),
                model,
                status,
            ]
            .into_iter()
            .chain(values),
        )
    }
}

/// A field keeps one type for ever, so a code with no meaning is left out of a field of numbers.
pub fn influx(sample: &Sample, is_simulated: bool) -> String {
    let tag = |text: &str| {
        text.replace('\\', "/")
            .replace(',', "\\,")
            .replace('=', "\\=")
            .replace(' ', "\\ ")
    };
    let model = sample
        .snapshot
        .as_ref()
        .map(|snapshot| tag(&snapshot.model.id))
        .filter(|id| !id.is_empty());
    let tags = [
        model.map(|id| format!(",model={id}")),
        is_simulated.then(|| ",simulated=true".to_owned()),
        Some(format!(",slave={}", sample.slave)),
    ];
    let fields = sample
        .snapshot
        .iter()
        .flat_map(|snapshot| snapshot.shown())
        .filter_map(|reading| {
            let has_names = reading
                .point
                .format
                .codes
                .iter()
                .any(|code| matches!(code.1, Value::Name(_)));
            let value = match reading.value()? {
                Value::Number(number) => number.to_string(),
                Value::Bool(on) => on.to_string(),
                Value::Code(_) if !has_names => return None,
                text => format!(
                    "\"{}\"",
                    text.to_string().replace('\\', "\\\\").replace('"', "\\\"")
                ),
            };
            Some(format!(",{}={value}", reading.point.name))
        });
    format!(
        "kmb{} kmb_up={}{} {}\n",
        join(tags.into_iter().flatten(), ""),
        sample.is_up(),
        join(fields, ""),
        sample.time.timestamp().as_nanosecond()
    )
}
