use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Row, Table, Wrap};
use tokio::time::Instant;

use super::charts;
use super::state::{Dashboard, View, Watched, cause};
use crate::device::Snapshot;
use crate::input::words::printable;
use crate::map::{Level, Reading};
use crate::output::readings;
use crate::output::status::Summary;

/// The least height in which a row of charts is worth drawing.
const CHART_HEIGHT: u16 = 4;

pub fn draw(frame: &mut Frame<'_>, dashboard: &Dashboard, now: Instant) {
    let [top, link, body, bottom] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
    ])
    .areas(frame.area());
    let watched = &dashboard.slaves[dashboard.selected];
    let sample = watched.sample.as_ref();
    // While a cycle hangs, its predecessor's values must not pass for current.
    let is_stale = watched
        .last_up
        .is_none_or(|time| now.duration_since(time) > dashboard.stale_after);
    let known = sample.and_then(|sample| sample.snapshot.as_ref());
    let blank = known.filter(|_| is_stale).map(|old| Snapshot {
        readings: old
            .readings
            .iter()
            .map(|reading| Reading::unread(&reading.point))
            .collect(),
        ..old.clone()
    });
    let snapshot = blank.as_ref().or(known);

    let title = snapshot.map_or(format!("Slave {}", watched.slave), |snapshot| {
        Summary::new(snapshot, dashboard.lang)
            .title(sample.and_then(|sample| sample.identity.as_ref()))
    });
    frame.render_widget(
        Line::from(format!(
            "{title}{}",
            if dashboard.is_simulated {
                " (simulated)"
            } else {
                ""
            }
        ))
        .bold(),
        top,
    );
    frame.render_widget(link_line(watched, is_stale, now), link);
    frame.render_widget(key_line(dashboard), bottom);
    match (dashboard.view, snapshot) {
        (View::Changes, _) => frame.render_widget(
            Paragraph::new(
                news(dashboard, snapshot)
                    .into_iter()
                    .skip(dashboard.scroll)
                    .collect::<Vec<_>>(),
            ),
            body,
        ),
        (_, None) => {
            let text = sample.and_then(|sample| sample.trouble.as_ref()).map_or(
                "Looking for the controller...".to_owned(),
                ToString::to_string,
            );
            frame.render_widget(
                Paragraph::new(
                    text.lines()
                        .map(|line| Line::from(printable(line)))
                        .collect::<Vec<_>>(),
                )
                .wrap(Wrap { trim: true }),
                body,
            );
        }
        (View::Overview, Some(snapshot)) => overview(frame, body, dashboard, snapshot, now),
        (View::Trends, Some(snapshot)) => {
            charts::draw(frame, body, watched, snapshot, dashboard.lang, now)
        }
        (View::Points, Some(snapshot)) => points(frame, body, dashboard, snapshot),
    }
}

fn link_line(watched: &Watched, is_stale: bool, now: Instant) -> Line<'static> {
    let age = watched.last_up.map_or("no data yet".to_owned(), |time| {
        format!("data {:.1} s old", now.duration_since(time).as_secs_f64())
    });
    let Some(sample) = &watched.sample else {
        return Line::from(age);
    };
    let counters = sample.counters;
    match &sample.trouble {
        Some(trouble) => Line::from(format!(
            "{}, {age}: {}",
            if sample.is_up() {
                "PARTLY UNREAD"
            } else {
                "LINK DOWN"
            },
            cause(trouble)
        ))
        .red()
        .bold(),
        None if is_stale => Line::from(format!("STALE, {age}: waiting for the bus"))
            .red()
            .bold(),
        None => Line::from(format!(
            "Link ok, {age}; {} requests, {} timeouts, {} damaged",
            counters.requests, counters.timeouts, counters.damaged
        ))
        .green(),
    }
}

fn key_line(dashboard: &Dashboard) -> Line<'static> {
    if dashboard.is_typing {
        return Line::from(format!(
            "Filter: {}_   (Enter keeps it, Esc clears it)",
            dashboard.filter
        ))
        .reversed();
    }
    let tab = |view: View| {
        let name = Span::from(format!(" {} {view:?} ", view as usize + 1));
        if view == dashboard.view {
            name.reversed()
        } else {
            name
        }
    };
    let mut spans = View::ALL.map(tab).to_vec();
    let count = dashboard.slaves.len();
    spans.push(
        if count > 1 {
            format!(" ←→ slave {}/{count}", dashboard.selected + 1)
        } else {
            String::new()
        }
        .into(),
    );
    spans.push("  / find  q quit".into());
    Line::from(spans)
}

fn alarm_lines(dashboard: &Dashboard, snapshot: &Snapshot) -> Vec<Line<'static>> {
    let line = |alarm: &Reading| {
        let line = Line::from(format!(
            "{:10}{}",
            readings::level(alarm),
            readings::marked_label(alarm, dashboard.lang)
        ))
        .bold();
        if alarm.point.level == Some(Level::Warning) {
            line.yellow()
        } else {
            line.red()
        }
    };
    let remark = Summary::new(snapshot, dashboard.lang)
        .alarm_remark()
        .map(Line::from);
    // The other slaves' alarms are not hidden behind a key.
    let others = dashboard
        .slaves
        .iter()
        .filter(|other| other.slave != snapshot.slave)
        .filter(|other| {
            other.sample.as_ref().is_some_and(|sample| {
                !sample.is_up()
                    || sample
                        .snapshot
                        .as_ref()
                        .is_some_and(|snapshot| !snapshot.active_alarms().is_empty())
            })
        });
    let others = crate::input::words::join(others.map(|other| other.slave), ", ");
    let others = (!others.is_empty())
        .then(|| Line::from(format!("Alarms or no link on slave {others}")).yellow());
    snapshot
        .active_alarms()
        .into_iter()
        .map(line)
        .chain(remark)
        .chain(others)
        .collect()
}

fn change_lines(dashboard: &Dashboard) -> impl Iterator<Item = Line<'static>> {
    dashboard
        .changes
        .iter()
        .map(|(time, text)| Line::from(vec![format!("{time}  ").dim(), printable(text).into()]))
}

/// The active alarms, then the changes.
fn news(dashboard: &Dashboard, snapshot: Option<&Snapshot>) -> Vec<Line<'static>> {
    let alarms = snapshot
        .map(|snapshot| alarm_lines(dashboard, snapshot))
        .unwrap_or_default();
    alarms
        .into_iter()
        .chain([Line::default()])
        .chain(change_lines(dashboard))
        .collect()
}

/// Alarms get their room first, then the summary, then the charts and the latest changes.
fn overview(
    frame: &mut Frame<'_>,
    area: Rect,
    dashboard: &Dashboard,
    snapshot: &Snapshot,
    now: Instant,
) {
    let mut alarms = alarm_lines(dashboard, snapshot);
    let most_alarms = usize::from(area.height / 4).max(2);
    if alarms.len() > most_alarms {
        let hidden = alarms.len() - (most_alarms - 1);
        alarms.truncate(most_alarms - 1);
        alarms.push(
            Line::from(format!("... and {hidden} more: press 3"))
                .red()
                .bold(),
        );
    }
    let body = |is_brief| Summary::new(snapshot, dashboard.lang).body(Some(area.width), is_brief);
    let fits = |text: &String| text.lines().count() + alarms.len() + 7 <= usize::from(area.height);
    let blocks = body(false);
    let summary = [blocks.join("\n"), blocks.concat()]
        .into_iter()
        .find(fits)
        .unwrap_or_else(|| body(true).concat());
    let summary_height =
        (summary.lines().count() as u16).min(area.height.saturating_sub(alarms.len() as u16));
    let spare = area
        .height
        .saturating_sub(summary_height + alarms.len() as u16);
    let chart_height = if spare >= CHART_HEIGHT {
        (spare * 3 / 4).max(CHART_HEIGHT)
    } else {
        0
    };
    let heights = [
        summary_height,
        chart_height,
        alarms.len() as u16,
        spare - chart_height,
    ];
    let [summary_area, chart_area, alarm_area, change_area] =
        Layout::vertical(heights.map(Constraint::Length)).areas(area);
    frame.render_widget(Paragraph::new(summary), summary_area);
    charts::draw(
        frame,
        chart_area,
        &dashboard.slaves[dashboard.selected],
        snapshot,
        dashboard.lang,
        now,
    );
    frame.render_widget(Paragraph::new(alarms), alarm_area);
    frame.render_widget(
        Paragraph::new(
            change_lines(dashboard)
                .take(change_area.height.into())
                .collect::<Vec<_>>(),
        ),
        change_area,
    );
}

fn points(frame: &mut Frame<'_>, area: Rect, dashboard: &Dashboard, snapshot: &Snapshot) {
    let all = dashboard.filtered(snapshot);
    let page: Vec<_> = all
        .iter()
        .skip(dashboard.scroll.min(all.len().saturating_sub(1)))
        .take(area.height.into())
        .collect();
    let widest = |text: fn(&Reading) -> String, least| {
        page.iter()
            .map(|reading| text(reading).chars().count() as u16)
            .fold(least, u16::max)
    };
    let widths = [
        Constraint::Length(widest(|reading| reading.point.name.clone(), 26)),
        Constraint::Length(widest(readings::shown, 8)),
        Constraint::Fill(1),
    ];
    let row = |reading: &&&Reading| {
        let row = Row::new([
            reading.point.name.clone(),
            readings::shown(reading),
            dashboard.lang.label(&reading.point).to_owned(),
        ]);
        if reading.is_active_alarm() {
            row.red().bold()
        } else {
            row
        }
    };
    let count = format!(
        "POINT ({} of {})",
        (dashboard.scroll + 1).min(all.len()),
        all.len()
    );
    frame.render_widget(
        Table::new(page.iter().map(row), widths)
            .header(Row::new([count.as_str(), "VALUE", "LABEL"]).bold())
            .column_spacing(2),
        area,
    );
}
