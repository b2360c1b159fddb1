//! Trend charts: in one row, or in a grid with labelled axes where there is room.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Stylize;
use ratatui::symbols::Marker;
use ratatui::widgets::{Axis, Block, Chart, Dataset, GraphType};
use tokio::time::Instant;

use crate::dashboard::state::Dashboard;
use crate::dashboard::trends::{Charted, Stretch, TRENDS};
use crate::device::Snapshot;

/// The time axis covers this many seconds at least.
const SHORTEST_SPAN: f64 = 30.0;
const LEAST_GRID_HEIGHT: u16 = 14;

struct Plot<'a> {
    title: &'a str,
    latest: String,
    stretches: Vec<Stretch>,
}

/// Draws each chart that the model has a point for.
pub fn draw(
    frame: &mut Frame<'_>,
    area: Rect,
    dashboard: &Dashboard,
    snapshot: &Snapshot,
    now: Instant,
) {
    let history = &dashboard.current().history;
    let is_grid = area.height >= LEAST_GRID_HEIGHT;
    let mut plots = Vec::new();
    for (index, trend) in TRENDS.iter().enumerate() {
        let Some(Charted {
            reading,
            short_title,
        }) = trend.charted(snapshot)
        else {
            continue;
        };
        let title = if is_grid {
            dashboard.lang.label(&reading.point)
        } else {
            short_title
        };
        plots.push(Plot {
            title,
            latest: reading.show(),
            stretches: history.stretches(index, now),
        });
    }

    let seconds = history.seconds(now).max(SHORTEST_SPAN);
    let rows = if is_grid && plots.len() > 2 { 2 } else { 1 };
    let cells = grid(area, rows, plots.len().div_ceil(rows));
    for (plot, cell) in plots.iter().zip(cells) {
        let [low, high] = value_bounds(&plot.stretches);
        let mut time_axis = Axis::default().bounds([-seconds, 0.0]);
        let mut value_axis = Axis::default().bounds([low, high]);
        if is_grid {
            time_axis = time_axis.labels([ago(seconds), "now".to_owned()]);
            value_axis = value_axis.labels([format!("{low:.1}"), format!("{high:.1}")]);
        }
        frame.render_widget(chart(plot).x_axis(time_axis).y_axis(value_axis), cell);
    }
}

fn grid(area: Rect, rows: usize, columns: usize) -> Vec<Rect> {
    let down = Layout::vertical(vec![Constraint::Fill(1); rows]);
    let across = Layout::horizontal(vec![Constraint::Fill(1); columns]);
    let mut cells = Vec::new();
    for &row in down.split(area).iter() {
        cells.extend_from_slice(&across.split(row));
    }
    cells
}

fn chart<'a>(plot: &'a Plot<'_>) -> Chart<'a> {
    let line = Dataset::default()
        .marker(Marker::Braille)
        .graph_type(GraphType::Line)
        .cyan();
    let mut datasets = Vec::new();
    for stretch in &plot.stretches {
        datasets.push(line.clone().data(stretch));
    }
    let border = Block::bordered()
        .title(plot.title)
        .title_bottom(plot.latest.as_str().bold());
    Chart::new(datasets).block(border)
}

fn ago(seconds: f64) -> String {
    if seconds < 120.0 {
        format!("-{seconds:.0} s")
    } else {
        format!("-{:.0} min", seconds / 60.0)
    }
}

/// With a margin, so that a steady value is a line through the middle and noise stays small.
fn value_bounds(stretches: &[Stretch]) -> [f64; 2] {
    let values = stretches.iter().flatten().map(|&(_, value)| value);
    let low = values.clone().reduce(f64::min).unwrap_or(0.0);
    let high = values.reduce(f64::max).unwrap_or(0.0);
    let margin = ((high - low) * 0.1).max(high.abs() * 0.01).max(0.1);
    if low < 0.0 {
        return [low - margin, high + margin];
    }
    // The margin alone doesn't take the axis below zero.
    [(low - margin).max(0.0), high + margin]
}
