//! The lines above and below every view.

use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use tokio::time::Instant;

use crate::dashboard::link::Link;
use crate::dashboard::state::{Dashboard, View};
use crate::device::Snapshot;
use crate::input::Explain;
use crate::input::words::printable;
use crate::output::status::Summary;

pub fn title(dashboard: &Dashboard, snapshot: Option<&Snapshot>) -> Line<'static> {
    let watched = dashboard.current();
    let mut title = match (snapshot, &watched.sample) {
        (Some(snapshot), Some(sample)) => {
            Summary::new(snapshot, dashboard.lang).title(sample.identity.as_ref())
        }
        _ => format!("Slave {}", watched.slave),
    };
    title += &dashboard.origin.suffix();
    Line::from(title).bold()
}

/// One line while all is well. A failure gets as many as its cause and its advice need.
pub fn link(dashboard: &Dashboard, width: u16, now: Instant) -> Vec<Line<'static>> {
    let watched = dashboard.current();
    let age = match watched.last_up {
        Some(time) => format!("data {:.1} s old", now.duration_since(time).as_secs_f64()),
        None => "no data yet".to_owned(),
    };
    let Some(sample) = &watched.sample else {
        return vec![Line::from(age)];
    };
    let Some(trouble) = &sample.trouble else {
        if dashboard.is_stale(watched, now) {
            let text = format!("STALE, {age}: waiting for the bus");
            return vec![Line::from(text).red().bold()];
        }
        let counters = sample.counters;
        let text = format!(
            "Link ok, {age}; {} requests, {} timeouts, {} damaged",
            counters.requests, counters.timeouts, counters.damaged
        );
        return vec![Line::from(text).green()];
    };

    let link = Link::of(sample);
    let heading = match link {
        Link::Up | Link::PartlyUnread => "PARTLY UNREAD",
        Link::Unread => "UNREAD",
        Link::Down => "LINK DOWN",
    };
    let problem = trouble.problem();
    let mut lines = Vec::new();
    for line in wrapped(&format!("{heading}, {age}: {}", problem.cause), width) {
        lines.push(line.red().bold());
    }
    // While there are values to show, they need the room.
    if !link.brings_values()
        && let Some(advice) = &problem.advice
    {
        lines.extend(wrapped(advice, width));
    }
    lines
}

/// Lines end only at spaces, so that an option or a model's id stays whole.
fn wrapped(text: &str, width: u16) -> Vec<Line<'static>> {
    let options = textwrap::Options::new(usize::from(width))
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    let mut lines = Vec::new();
    for line in textwrap::wrap(text, options) {
        lines.push(Line::from(printable(&line)));
    }
    lines
}

pub fn keys(dashboard: &Dashboard) -> Line<'static> {
    if dashboard.is_typing {
        let filter = &dashboard.filter;
        let text = format!("Filter: {filter}_   (Enter keeps it, Esc clears it)");
        return Line::from(text).reversed();
    }
    let mut line = Line::default();
    for (index, view) in View::ALL.into_iter().enumerate() {
        let tab = Span::from(format!(" {} {view:?} ", index + 1));
        if view == dashboard.view {
            line.push_span(tab.reversed());
        } else {
            line.push_span(tab);
        }
    }
    let count = dashboard.slaves.len();
    if count > 1 {
        line.push_span(format!(" ←→ slave {}/{count}", dashboard.selected + 1));
    }
    line.push_span("  / find  q quit");
    line
}
