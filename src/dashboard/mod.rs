//! The full-screen dashboard of `kmb watch`: `state` is what it knows, `view` how it looks.

mod charts;
mod state;
mod view;

use std::io;
use std::time::Duration;

use ratatui::crossterm::event::{self, Event, KeyEventKind};
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep};

pub use state::Dashboard;

use crate::monitor::Cycle;

/// Often enough for the age of the data to tick.
const REDRAW: Duration = Duration::from_millis(250);

/// Gives the terminal back however the dashboard ends. ratatui's hook does so on a panic.
struct Restore;

impl Drop for Restore {
    fn drop(&mut self) {
        // If the terminal is gone, there is nothing to restore.
        let _ = ratatui::try_restore();
    }
}

pub async fn run(mut dashboard: Dashboard, mut cycles: mpsc::Receiver<Cycle>) -> io::Result<()> {
    let _restore = Restore;
    let mut terminal = ratatui::try_init()?;
    let (sender, mut events) = mpsc::channel(16);
    // Reading keys blocks, so it has a thread.
    std::thread::spawn(move || {
        while event::read().is_ok_and(|event| sender.blocking_send(event).is_ok()) {}
    });
    loop {
        terminal.draw(|frame| view::draw(frame, &dashboard, Instant::now()))?;
        tokio::select! {
            Some(cycle) = cycles.recv() => dashboard.take(cycle, Instant::now()),
            event = events.recv() => match event {
                Some(Event::Key(key)) if key.kind != KeyEventKind::Release && !dashboard.press(key) => return Ok(()),
                Some(_) => {}
                None => return Ok(()),
            },
            () = sleep(REDRAW) => {}
        }
    }
}

#[cfg(test)]
mod tests;
