//! Trend charts. A cycle with no value is a gap, never a line.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Stylize;
use ratatui::symbols::Marker;
use ratatui::widgets::{Axis, Block, Chart, Dataset, GraphType};
use tokio::time::Instant;

use super::state::{TRENDS, Watched, trend_reading};
use crate::device::Snapshot;
use crate::output::Lang;

/// The time axis covers this many seconds at least.
const SHORTEST_SPAN: f64 = 30.0;

/// All the charts that the model has points for: in a row, or in a grid with their axes.
pub fn draw(
    frame: &mut Frame<'_>,
    area: Rect,
    watched: &Watched,
    snapshot: &Snapshot,
    lang: Lang,
    now: Instant,
) {
    let charts: Vec<_> = TRENDS
        .iter()
        .enumerate()
        .filter_map(|(index, (title, names))| {
            Some((index, *title, trend_reading(snapshot, names)?, names[0]))
        })
        .collect();
    let is_grid = area.height >= 14;
    let rows = Layout::vertical(vec![
        Constraint::Fill(1);
        if is_grid && charts.len() > 2 { 2 } else { 1 }
    ])
    .split(area);
    let cells: Vec<Rect> = rows
        .iter()
        .flat_map(|row| {
            Layout::horizontal(vec![Constraint::Fill(1); charts.len().div_ceil(rows.len())])
                .split(*row)
                .to_vec()
        })
        .collect();
    for ((index, title, reading, likeliest), cell) in charts.into_iter().zip(cells) {
        let series: Vec<_> = watched
            .trends
            .iter()
            .map(|(time, values)| (-now.duration_since(*time).as_secs_f64(), values[index]))
            .collect();
        let runs: Vec<Vec<(f64, f64)>> = series
            .split(|point| point.1.is_none())
            .map(|run| {
                run.iter()
                    .filter_map(|&(time, value)| Some((time, value?)))
                    .collect()
            })
            .collect();
        let (low, high) = bounds(runs.iter().flatten().map(|point| point.1));
        let span = series
            .first()
            .map_or(0.0, |oldest| -oldest.0)
            .max(SHORTEST_SPAN);

        let is_usual = reading.point.name == likeliest || reading.point.name == "load.current.l1";
        let title = if is_grid || !is_usual {
            lang.label(&reading.point)
        } else {
            title
        };
        let block = Block::bordered()
            .title(title.to_owned())
            .title_bottom(reading.show().bold());
        let datasets = runs.iter().filter(|run| !run.is_empty()).map(|run| {
            Dataset::default()
                .marker(Marker::Braille)
                .graph_type(GraphType::Line)
                .cyan()
                .data(run)
        });
        let (mut time_axis, mut value_axis) = (
            Axis::default().bounds([-span, 0.0]),
            Axis::default().bounds([low, high]),
        );
        if is_grid {
            let ago = if span < 120.0 {
                format!("-{span:.0} s")
            } else {
                format!("-{:.0} min", span / 60.0)
            };
            time_axis = time_axis.labels([ago, "now".to_owned()]);
            value_axis = value_axis.labels([format!("{low:.1}"), format!("{high:.1}")]);
        }
        frame.render_widget(
            Chart::new(datasets.collect())
                .block(block)
                .x_axis(time_axis)
                .y_axis(value_axis),
            cell,
        );
    }
}

/// With a margin, so that a steady value is a line through the middle and noise stays small.
fn bounds(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let (low, high) = values
        .fold(None, |known: Option<(f64, f64)>, value| {
            Some(known.map_or((value, value), |(low, high)| {
                (low.min(value), high.max(value))
            }))
        })
        .unwrap_or_default();
    let margin = ((high - low) * 0.1).max(high.abs() * 0.01).max(0.1);
    (
        if low >= 0.0 {
            (low - margin).max(0.0)
        } else {
            low - margin
        },
        high + margin,
    )
}
