//! Rows that print as aligned columns or as CSV.

use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, presets};
use textwrap::core::display_width;

use super::{csv_line, width_of, wrapped};

const NARROWEST_PROSE: usize = 30;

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
    pub fn of_object(object: &serde_json::Value) -> Self {
        let fields = || object.as_object().into_iter().flatten();
        let cell = |value: &serde_json::Value| {
            value.as_str().map_or_else(
                || {
                    if value.is_null() {
                        String::new()
                    } else {
                        value.to_string()
                    }
                },
                str::to_owned,
            )
        };
        Self {
            rows: vec![fields().map(|field| cell(field.1)).collect()],
            ..Self::new(fields().map(|field| field.0))
        }
    }

    pub fn wrapping(self, columns: &[usize]) -> Self {
        Self {
            wrapping: columns.to_vec(),
            ..self
        }
    }

    pub fn right_aligned(self, columns: &[usize]) -> Self {
        Self {
            right_aligned: columns.to_vec(),
            ..self
        }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().collect());
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn csv(&self) -> String {
        let header = self
            .header
            .iter()
            .map(|title| title.to_lowercase().replace(' ', "_"));
        csv_line(header) + &self.rows.iter().map(csv_line).collect::<String>()
    }

    /// For stdout: fitted to its width if it is a terminal.
    pub fn text(&self) -> String {
        self.text_within(width_of(&std::io::stdout()))
    }

    pub fn text_within(&self, width: Option<u16>) -> String {
        if self.rows.is_empty() && self.header.is_empty() {
            return String::new();
        }
        if let Some(text) = width.and_then(|width| self.stacked(width)) {
            return text;
        }
        let mut table = comfy_table::Table::new();
        table
            .load_style(presets::NOTHING)
            .force_no_tty()
            .add_rows(&self.rows);
        if !self.header.is_empty() {
            table.set_header(&self.header);
        }
        if let Some(width) = width {
            table
                .set_content_arrangement(ContentArrangement::Dynamic)
                .set_width(width);
        }
        let last = table.column_count().saturating_sub(1);
        for column in table.column_iter_mut() {
            column.set_padding((0, if column.index == last { 0 } else { 2 }));
            if !self.wrapping.contains(&column.index) {
                column.set_constraint(ColumnConstraint::ContentWidth);
            }
            if self.right_aligned.contains(&column.index) {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        table
            .lines()
            .map(|line| format!("{}\n", line.trim_end()))
            .collect()
    }

    /// Where a last column of prose would be squeezed to a word a line, what doesn't fit goes below its row.
    fn stacked(&self, width: u16) -> Option<String> {
        let last = self
            .header
            .len()
            .checked_sub(1)
            .filter(|last| self.wrapping == [*last])?;
        let rows = || [&self.header].into_iter().chain(&self.rows);
        let front = Self {
            rows: rows().map(|row| row[..last].to_vec()).collect(),
            ..Self::default()
        }
        .text_within(None);
        let front_width = front.lines().map(display_width).max()? + 2;
        let room = usize::from(width).saturating_sub(front_width);
        let line = |(front, row): (&str, &Vec<String>)| match &row[last] {
            text if display_width(text) <= room && !text.contains('\n') => {
                format!(
                    "{front}{}{text}\n",
                    " ".repeat(front_width - display_width(front))
                )
            }
            text => format!(
                "{front}\n{}",
                wrapped(textwrap::indent(text, "    ").as_str(), Some(width))
            ),
        };
        (room < NARROWEST_PROSE).then(|| front.lines().zip(rows()).map(line).collect())
    }
}
