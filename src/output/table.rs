//! Rows that print as aligned columns or as CSV.

use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, presets};
use serde_json::Value as Json;
use textwrap::core::display_width;

use super::csv::csv_line;
use super::terminal::wrapped;

/// A column of prose that is narrower than this has about one word a line.
const NARROWEST_PROSE: usize = 30;
const COLUMN_GAP: u16 = 2;

#[derive(Default)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    /// Columns that may wrap in a narrow terminal. Names never do, so that they can be copied.
    wrapping: Vec<usize>,
    right_aligned: Vec<usize>,
}

impl Table {
    pub fn new<T: ToString>(header: impl IntoIterator<Item = T>) -> Self {
        Self {
            header: header.into_iter().map(|title| title.to_string()).collect(),
            ..Self::default()
        }
    }

    /// A flat JSON object as one row.
    pub fn of_object(object: &Json) -> Self {
        let mut table = Self::default();
        let Json::Object(fields) = object else {
            return table;
        };
        let mut cells = Vec::new();
        for (name, value) in fields {
            table.header.push(name.clone());
            cells.push(match value {
                Json::Null => String::new(),
                Json::String(text) => text.clone(),
                other => other.to_string(),
            });
        }
        table.row(cells);
        table
    }

    pub fn wrapping(mut self, columns: &[usize]) -> Self {
        self.wrapping = columns.to_vec();
        self
    }

    pub fn right_aligned(mut self, columns: &[usize]) -> Self {
        self.right_aligned = columns.to_vec();
        self
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().collect());
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn csv(&self) -> String {
        let mut titles = Vec::new();
        for title in &self.header {
            titles.push(title.to_lowercase().replace(' ', "_"));
        }
        let mut text = csv_line(titles);
        for row in &self.rows {
            text += &csv_line(row);
        }
        text
    }

    /// With no width, nothing is wrapped.
    pub fn text_within(&self, width: Option<u16>) -> String {
        if self.rows.is_empty() && self.header.is_empty() {
            return String::new();
        }
        if let Some(width) = width
            && let Some(text) = self.with_last_as_prose(width)
        {
            return text;
        }
        let mut table = comfy_table::Table::new();
        table.load_style(presets::NOTHING);
        table.force_no_tty();
        table.add_rows(&self.rows);
        if !self.header.is_empty() {
            table.set_header(&self.header);
        }
        if let Some(width) = width {
            table.set_content_arrangement(ContentArrangement::Dynamic);
            table.set_width(width);
        }
        let last = table.column_count().saturating_sub(1);
        for column in table.column_iter_mut() {
            let gap = if column.index == last { 0 } else { COLUMN_GAP };
            column.set_padding((0, gap));
            if !self.wrapping.contains(&column.index) {
                column.set_constraint(ColumnConstraint::ContentWidth);
            }
            if self.right_aligned.contains(&column.index) {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        let mut text = String::new();
        for line in table.lines() {
            text += line.trim_end();
            text.push('\n');
        }
        text
    }

    /// Wraps a last column of prose between its words only. Where the column is too narrow for
    /// that, the prose goes below its row. `None` if the table has no such column.
    fn with_last_as_prose(&self, width: u16) -> Option<String> {
        let last = self.header.len().checked_sub(1)?;
        if self.wrapping != [last] {
            return None;
        }
        let mut front = Self::default().right_aligned(&self.right_aligned);
        let mut prose = Vec::new();
        for row in std::iter::once(&self.header).chain(&self.rows) {
            front.row(row[..last].to_vec());
            prose.push(&row[last]);
        }
        let front = front.text_within(None);
        let indent = front.lines().map(display_width).max()? + usize::from(COLUMN_GAP);
        let room = usize::from(width).saturating_sub(indent);
        let mut text = String::new();
        for (start, prose) in front.lines().zip(prose) {
            let Some(beside) = wrapped_within(prose, room) else {
                text += &format!("{start}\n");
                text += &wrapped(&textwrap::indent(prose, "    "), Some(width));
                continue;
            };
            let mut start = start;
            for line in beside.lines() {
                let padding = " ".repeat(indent - display_width(start));
                text += format!("{start}{padding}{line}").trim_end();
                text.push('\n');
                start = "";
            }
        }
        Some(text)
    }
}

/// `None` if the prose would be squeezed, or has a word that is longer than the room.
fn wrapped_within(prose: &str, room: usize) -> Option<String> {
    let lines = wrapped(prose, u16::try_from(room).ok());
    let is_squeezed = room < NARROWEST_PROSE && lines.lines().count() > 1;
    if is_squeezed || lines.lines().any(|line| display_width(line) > room) {
        return None;
    }
    Some(lines)
}
