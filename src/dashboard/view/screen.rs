//! The whole screen: a title, the link, the chosen view and the keys.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout};
use ratatui::widgets::Paragraph;
use tokio::time::Instant;

use super::{bars, changes, charts, overview, points};
use crate::dashboard::state::{Dashboard, View};
use crate::device::Snapshot;
use crate::map::Reading;

pub fn draw(frame: &mut Frame<'_>, dashboard: &Dashboard, now: Instant) {
    let watched = dashboard.current();
    // While a cycle hangs, its predecessor's values must not pass for current.
    let snapshot = match watched.snapshot() {
        Some(old) if dashboard.is_stale(watched, now) => Some(&without_values(old)),
        current => current,
    };

    let link = bars::link(dashboard, frame.area().width, now);
    let [title_area, link_area, body, key_area] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Length(link.len() as u16),
        Constraint::Fill(1),
        Constraint::Length(1),
    ])
    .areas(frame.area());
    frame.render_widget(bars::title(dashboard, snapshot), title_area);
    frame.render_widget(Paragraph::new(link), link_area);
    frame.render_widget(bars::keys(dashboard), key_area);

    match (dashboard.view, snapshot) {
        (View::Changes, _) => changes::draw(frame, body, dashboard, snapshot),
        (View::Overview, Some(snapshot)) => overview::draw(frame, body, dashboard, snapshot, now),
        (View::Trends, Some(snapshot)) => charts::draw(frame, body, dashboard, snapshot, now),
        (View::Points, Some(snapshot)) => points::draw(frame, body, dashboard, snapshot),
        (_, None) if watched.sample.is_none() => {
            frame.render_widget(Paragraph::new("Looking for the controller..."), body);
        }
        // The link's lines say why there is nothing to show.
        (_, None) => {}
    }
}

fn without_values(snapshot: &Snapshot) -> Snapshot {
    let mut blank = snapshot.clone();
    for reading in &mut blank.readings {
        *reading = Reading::unread(&reading.point);
    }
    blank
}
