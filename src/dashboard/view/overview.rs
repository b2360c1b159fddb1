//! The first view. Alarms get their room first, then the summary, the charts and the changes.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::Paragraph;
use tokio::time::Instant;

use super::{changes, charts};
use crate::dashboard::state::Dashboard;
use crate::device::Snapshot;
use crate::output::status::{Brevity, Summary};

/// The least height in which a row of charts is worth drawing.
const LEAST_CHART_HEIGHT: u16 = 4;
/// The summary is tightened to leave this many lines for the charts and the changes.
const WANTED_SPARE_HEIGHT: u16 = 7;

pub fn draw(
    frame: &mut Frame<'_>,
    area: Rect,
    dashboard: &Dashboard,
    snapshot: &Snapshot,
    now: Instant,
) {
    let mut alarms = changes::alarm_lines(dashboard, snapshot);
    shorten(&mut alarms, usize::from(area.height / 4).max(2));
    let alarm_height = alarms.len() as u16;
    let room = area.height.saturating_sub(alarm_height);

    let summary = Summary::new(snapshot, dashboard.lang);
    let summary = fitted(&summary, area.width, room);
    let summary_height = room.min(summary.lines().count() as u16);

    let spare = room - summary_height;
    let chart_height = if spare >= LEAST_CHART_HEIGHT {
        (spare * 3 / 4).max(LEAST_CHART_HEIGHT)
    } else {
        0
    };
    let change_height = spare - chart_height;
    let latest = dashboard.changes.iter().take(change_height.into());
    let latest: Vec<_> = latest.map(changes::change_line).collect();

    let heights = [summary_height, chart_height, alarm_height, change_height];
    let [summary_area, chart_area, alarm_area, change_area] =
        Layout::vertical(heights.map(Constraint::Length)).areas(area);
    frame.render_widget(Paragraph::new(summary), summary_area);
    charts::draw(frame, chart_area, dashboard, snapshot, now);
    frame.render_widget(Paragraph::new(alarms), alarm_area);
    frame.render_widget(Paragraph::new(latest), change_area);
}

fn shorten(alarms: &mut Vec<Line<'static>>, most_lines: usize) {
    if alarms.len() <= most_lines {
        return;
    }
    let hidden = alarms.split_off(most_lines - 1);
    let text = format!("... and {} more: press 3", hidden.len());
    alarms.push(Line::from(text).red().bold());
}

/// The roomiest form that fits. The lesser powers give way to the charts; more is left out only
/// where the last rows, with the battery, would be cut off.
fn fitted(summary: &Summary<'_>, width: u16, room: u16) -> String {
    let body = |brevity| summary.body(Some(width), brevity);
    let fits = |text: &str, height: u16| text.lines().count() <= usize::from(height);
    let blocks = body(Brevity::Full);
    let with_blank_lines = blocks.join("\n");
    let without_blank_lines = blocks.concat();
    for text in [with_blank_lines, without_blank_lines] {
        if fits(&text, room.saturating_sub(WANTED_SPARE_HEIGHT)) {
            return text;
        }
    }
    for brevity in [Brevity::NoLesserPowers, Brevity::NoNeutralVoltages] {
        let text = body(brevity).concat();
        if fits(&text, room) {
            return text;
        }
    }
    body(Brevity::Bare).concat()
}
