//! What each key does.

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::state::{Dashboard, View};

/// Rows that Page Up and Page Down move by.
const PAGE: usize = 15;
const LONGEST_FILTER: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Continue,
    Quit,
}

pub fn press(dashboard: &mut Dashboard, key: KeyEvent) -> Next {
    if key.code == KeyCode::Char('c') && key.modifiers.contains(KeyModifiers::CONTROL) {
        return Next::Quit;
    }
    let has_filter = dashboard.is_typing || !dashboard.filter.is_empty();
    match key.code {
        KeyCode::Char(letter) if dashboard.is_typing => {
            if dashboard.filter.len() < LONGEST_FILTER {
                dashboard.filter.push(letter);
            }
        }
        KeyCode::Backspace if dashboard.is_typing => {
            dashboard.filter.pop();
        }
        KeyCode::Enter => dashboard.is_typing = false,
        KeyCode::Esc if has_filter => {
            dashboard.filter.clear();
            dashboard.is_typing = false;
        }
        KeyCode::Char('q' | 'Q') | KeyCode::Esc => return Next::Quit,
        KeyCode::Char('/') => {
            show(dashboard, View::Points);
            dashboard.is_typing = true;
        }
        code => navigate(dashboard, code),
    }
    dashboard.scroll = dashboard.scroll.min(furthest_scroll(dashboard));
    Next::Continue
}

fn navigate(dashboard: &mut Dashboard, code: KeyCode) {
    let slaves = dashboard.slaves.len();
    match code {
        KeyCode::Right => dashboard.selected = (dashboard.selected + 1) % slaves,
        KeyCode::Left => dashboard.selected = (dashboard.selected + slaves - 1) % slaves,
        KeyCode::Tab => show(dashboard, dashboard.view.next()),
        KeyCode::BackTab => show(dashboard, dashboard.view.previous()),
        KeyCode::Char('1') => show(dashboard, View::Overview),
        KeyCode::Char('2') => show(dashboard, View::Trends),
        KeyCode::Char('3') => show(dashboard, View::Changes),
        KeyCode::Char('4') => show(dashboard, View::Points),
        KeyCode::Down => dashboard.scroll += 1,
        KeyCode::Up => dashboard.scroll = dashboard.scroll.saturating_sub(1),
        KeyCode::PageDown => dashboard.scroll += PAGE,
        KeyCode::PageUp => dashboard.scroll = dashboard.scroll.saturating_sub(PAGE),
        KeyCode::Home => dashboard.scroll = 0,
        KeyCode::End => dashboard.scroll = furthest_scroll(dashboard),
        _ => {}
    }
}

fn show(dashboard: &mut Dashboard, view: View) {
    dashboard.view = view;
    dashboard.scroll = 0;
    dashboard.is_typing = false;
}

fn furthest_scroll(dashboard: &Dashboard) -> usize {
    let snapshot = dashboard.current().snapshot();
    match (dashboard.view, snapshot) {
        (View::Points, Some(snapshot)) => dashboard.filtered(snapshot).len().saturating_sub(PAGE),
        // A change may wrap over several lines, so the oldest must be able to reach the top.
        (View::Changes, Some(snapshot)) => snapshot.active_alarms().len() + dashboard.changes.len(),
        (View::Changes, None) => dashboard.changes.len(),
        _ => 0,
    }
}
