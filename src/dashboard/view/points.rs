//! The table of all points.

use ratatui::Frame;
use ratatui::layout::{Constraint, Rect};
use ratatui::style::Stylize;
use ratatui::widgets::{Row, Table};

use crate::dashboard::state::Dashboard;
use crate::device::Snapshot;
use crate::output::readings;

/// With these, the columns seldom move while scrolling.
const LEAST_NAME_WIDTH: usize = 26;
const LEAST_VALUE_WIDTH: usize = 8;

pub fn draw(frame: &mut Frame<'_>, area: Rect, dashboard: &Dashboard, snapshot: &Snapshot) {
    let all = dashboard.filtered(snapshot);
    let first = dashboard.scroll.min(all.len().saturating_sub(1));
    let mut name_width = LEAST_NAME_WIDTH;
    let mut value_width = LEAST_VALUE_WIDTH;
    let mut rows = Vec::new();
    for reading in all.iter().skip(first).take(area.height.into()) {
        let name = reading.point.name.clone();
        let value = readings::shown(reading);
        let label = dashboard.lang.label(&reading.point).to_owned();
        name_width = name_width.max(name.chars().count());
        value_width = value_width.max(value.chars().count());
        let row = Row::new([name, value, label]);
        if reading.is_active_alarm() {
            rows.push(row.red().bold());
        } else {
            rows.push(row);
        }
    }

    let widths = [
        Constraint::Length(name_width as u16),
        Constraint::Length(value_width as u16),
        Constraint::Fill(1),
    ];
    let position = format!("POINT ({} of {})", (first + 1).min(all.len()), all.len());
    let header = Row::new([position.as_str(), "VALUE", "LABEL"]).bold();
    let table = Table::new(rows, widths).header(header).column_spacing(2);
    frame.render_widget(table, area);
}
