//! Labelled values, side by side.

use crate::map::Reading;
use crate::output::readings::{doubt_about, shown};
use crate::output::{Lang, Table};

pub struct Line {
    pub label: String,
    pub value: String,
    /// Whether the value carries the mark of doubt.
    pub is_marked: bool,
}

impl Line {
    pub fn of(reading: &Reading, lang: Lang) -> Self {
        Self {
            label: lang.label(&reading.point).to_owned(),
            value: shown(reading),
            is_marked: doubt_about(reading).is_some(),
        }
    }

    pub fn unmarked(label: String, value: String) -> Self {
        Self {
            label,
            value,
            is_marked: false,
        }
    }
}

pub fn in_two_columns(lines: &[Line]) -> Table {
    let mut table = Table::default().wrapping(&[0, 3]);
    let (left, right) = lines.split_at(lines.len().div_ceil(2));
    for (index, line) in left.iter().enumerate() {
        let mut cells = vec![line.label.clone(), line.value.clone(), String::new()];
        if let Some(next) = right.get(index) {
            cells.extend([next.label.clone(), next.value.clone()]);
        }
        cells.resize(5, String::new());
        table.row(cells);
    }
    table
}
