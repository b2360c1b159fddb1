//! Takes over the terminal, and redraws it after each cycle and key.

use std::io;
use std::time::Duration;

use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::crossterm::ExecutableCommand;
use ratatui::crossterm::event::{self, Event, KeyEventKind};
use ratatui::crossterm::terminal::{
    EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep};

use super::keys::{self, Next};
use super::state::Dashboard;
use super::view;
use crate::monitor::Cycle;
use crate::output::{self, Screen};

/// Often enough for the age of the data to tick.
const REDRAW: Duration = Duration::from_millis(250);

/// Gives the terminal back however the dashboard ends.
struct Restore;

impl Drop for Restore {
    fn drop(&mut self) {
        restore();
    }
}

/// If the terminal is gone, there is nothing to restore.
fn restore() {
    let _ = disable_raw_mode();
    let _ = Screen::default().execute(LeaveAlternateScreen);
}

/// It draws by way of stdout's queue, so that a stalled terminal does not hold up the poller.
fn take_over() -> io::Result<Terminal<CrosstermBackend<Screen>>> {
    // A panic's message would vanish with the alternate screen.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        usual_hook(panic);
    }));
    enable_raw_mode()?;
    Screen::default().execute(EnterAlternateScreen)?;
    Terminal::new(CrosstermBackend::new(Screen::default()))
}

pub async fn run(mut dashboard: Dashboard, mut cycles: mpsc::Receiver<Cycle>) -> io::Result<()> {
    let _restore = Restore;
    let mut terminal = take_over()?;
    let mut events = read_events();
    loop {
        if !output::is_behind() {
            terminal.draw(|frame| view::draw(frame, &dashboard, Instant::now()))?;
        }
        tokio::select! {
            Some(cycle) = cycles.recv() => dashboard.record(cycle, Instant::now()),
            event = events.recv() => {
                if handle(&mut dashboard, event) == Next::Quit {
                    return Ok(());
                }
            }
            () = sleep(REDRAW) => {}
        }
    }
}

/// Reading keys blocks, so it has a thread. The channel closes if the terminal goes away.
fn read_events() -> mpsc::Receiver<Event> {
    let (sender, events) = mpsc::channel(16);
    std::thread::spawn(move || {
        while let Ok(event) = event::read() {
            if sender.blocking_send(event).is_err() {
                return;
            }
        }
    });
    events
}

fn handle(dashboard: &mut Dashboard, event: Option<Event>) -> Next {
    match event {
        // Windows reports a key's release too.
        Some(Event::Key(key)) if key.kind != KeyEventKind::Release => keys::press(dashboard, key),
        Some(_) => Next::Continue,
        None => Next::Quit,
    }
}
