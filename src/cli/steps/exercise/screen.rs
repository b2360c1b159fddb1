//! Prints a test run's events and progress from a thread of its own.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::ProgressBar;

use crate::bus::Direction;
use crate::input::Problem;
use crate::output::{self, traffic};

/// While nobody reads, messages beyond this many are dropped. The log has them all.
const BACKLOG: usize = 4096;
const BAR_STEPS: u64 = 1000;
const TEMPLATE: &str = "{prefix:41} [{wide_bar}]\n{msg}";

/// A tracer is a plain function, so it can reach the thread only through a static.
static TRACED: OnceLock<SyncSender<Message>> = OnceLock::new();

enum Message {
    Out(String),
    Note(String),
    Trace(String),
    Progress {
        stage: String,
        done: f64,
        figures: String,
    },
    End,
}

pub struct Screen {
    messages: SyncSender<Message>,
    failure: Arc<OnceLock<Problem>>,
    thread: JoinHandle<()>,
    /// Whether progress is drawn in place.
    pub is_live: bool,
}

impl Screen {
    pub fn start() -> Self {
        let (messages, waiting) = mpsc::sync_channel(BACKLOG);
        let _ = TRACED.set(messages.clone());
        let bar = output::progress_bar(BAR_STEPS as usize, TEMPLATE);
        let failure = Arc::new(OnceLock::new());
        let report = failure.clone();
        Self {
            messages,
            failure,
            is_live: !bar.is_hidden(),
            thread: thread::spawn(move || show(&waiting, &bar, &report)),
        }
    }

    /// For `--trace`.
    pub fn trace(direction: Direction, bytes: &[u8], meaning: &str) {
        if let Some(messages) = TRACED.get() {
            let line = traffic::trace_line(direction, bytes, meaning);
            let _ = messages.try_send(Message::Trace(line));
        }
    }

    pub fn print(&self, text: String) {
        let _ = self.messages.try_send(Message::Out(text));
    }

    pub fn note(&self, text: String) {
        let _ = self.messages.try_send(Message::Note(text));
    }

    /// `done` is from 0 to 1.
    pub fn progress(&self, stage: String, done: f64, figures: String) {
        let _ = self.messages.try_send(Message::Progress {
            stage,
            done,
            figures,
        });
    }

    pub fn failure(&self) -> Option<Problem> {
        self.failure.get().cloned()
    }

    /// Asks it to end, and says whether all has been printed.
    pub fn finish(&self) -> bool {
        let _ = self.messages.try_send(Message::End);
        self.thread.is_finished()
    }

    /// Whether stdout's reader has gone. Events are rare, so this does not wait for the next.
    pub fn is_closed(&self) -> bool {
        output::is_pipe_closed() || has_no_reader()
    }
}

fn show(messages: &Receiver<Message>, bar: &ProgressBar, failure: &OnceLock<Problem>) {
    for message in messages {
        match message {
            Message::Out(text) => {
                if let Err(problem) = above(bar, || output::print(&text)) {
                    let _ = failure.set(problem);
                }
            }
            Message::Note(text) => above(bar, || output::note(&text)),
            Message::Trace(line) => {
                let _ = above(bar, || io::stderr().write_all(line.as_bytes()));
            }
            Message::Progress {
                stage,
                done,
                figures,
            } => {
                bar.set_position((done * BAR_STEPS as f64) as u64);
                bar.set_prefix(stage);
                bar.set_message(figures);
            }
            Message::End => break,
        }
    }
    bar.finish_and_clear();
}

/// Prints with the bar out of the way. Output is queued, and the bar must not be drawn again
/// before it has reached the terminal.
fn above<T>(bar: &ProgressBar, print: impl FnOnce() -> T) -> T {
    if bar.is_hidden() {
        return print();
    }
    bar.suspend(|| {
        wait_for_delivery();
        let result = print();
        wait_for_delivery();
        result
    })
}

fn wait_for_delivery() {
    while !output::is_delivered() {
        thread::sleep(Duration::from_millis(2));
    }
}

#[cfg(unix)]
fn has_no_reader() -> bool {
    use std::os::fd::AsFd;

    use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

    // A terminal that hangs up sends its own signal, which nohup is entitled to ignore.
    let stdout = io::stdout();
    if io::IsTerminal::is_terminal(&stdout) {
        return false;
    }
    let mut files = [PollFd::new(stdout.as_fd(), PollFlags::POLLOUT)];
    match (poll(&mut files, PollTimeout::ZERO), files[0].revents()) {
        (Ok(_), Some(events)) => events.intersects(PollFlags::POLLERR | PollFlags::POLLHUP),
        _ => false,
    }
}

#[cfg(not(unix))]
fn has_no_reader() -> bool {
    false
}
