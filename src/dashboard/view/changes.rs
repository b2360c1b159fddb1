//! The active alarms, and the list of changes.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Wrap};

use crate::dashboard::state::{Change, Dashboard};
use crate::device::Snapshot;
use crate::input::words::{join, printable};
use crate::map::Level;
use crate::output::readings;
use crate::output::status::Summary;

pub fn draw(frame: &mut Frame<'_>, area: Rect, dashboard: &Dashboard, snapshot: Option<&Snapshot>) {
    let mut lines = match snapshot {
        Some(snapshot) => alarm_lines(dashboard, snapshot),
        None => Vec::new(),
    };
    lines.push(Line::default());
    lines.extend(dashboard.changes.iter().map(change_line));
    let visible: Vec<_> = lines.into_iter().skip(dashboard.scroll).collect();
    frame.render_widget(Paragraph::new(visible).wrap(Wrap { trim: false }), area);
}

pub fn alarm_lines(dashboard: &Dashboard, snapshot: &Snapshot) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for alarm in snapshot.active_alarms() {
        let label = readings::marked_label(alarm, dashboard.lang);
        let line = Line::from(format!("{:10}{label}", readings::level(alarm))).bold();
        if alarm.point.level == Some(Level::Warning) {
            lines.push(line.yellow());
        } else {
            lines.push(line.red());
        }
    }
    if let Some(remark) = Summary::new(snapshot, dashboard.lang).alarm_remark() {
        lines.push(Line::from(remark));
    }

    // The other slaves' alarms are not hidden behind a key.
    let mut others = Vec::new();
    for other in &dashboard.slaves {
        if other.slave != snapshot.slave && other.needs_attention() {
            others.push(other.slave);
        }
    }
    if !others.is_empty() {
        let text = format!("Alarms or no link on slave {}", join(others, ", "));
        lines.push(Line::from(text).yellow());
    }
    lines
}

pub fn change_line(change: &Change) -> Line<'static> {
    let time = format!("{}  ", change.time).dim();
    Line::from(vec![time, printable(&change.text).into()])
}
