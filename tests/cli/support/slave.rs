//! A scripted slave at the other end of a serial line.

use std::os::fd::OwnedFd;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use nix::sys::termios;

use super::command::{Ran, run};
use super::frames::{bytes, framed, hex, only_writes};
use super::pty::{Pty, read_some};

pub struct Slave {
    pub path: String,
    pub far: OwnedFd,
    heard: Arc<Mutex<Vec<Vec<u8>>>>,
    is_done: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Slave {
    /// `queued` is on the line from the start. `answer` gets each request's frame, and gives the
    /// bytes to send back.
    pub fn start(queued: &[u8], mut answer: impl FnMut(&[u8]) -> Vec<u8> + Send + 'static) -> Self {
        let Pty { near, far, path } = Pty::open();
        let mut settings = termios::tcgetattr(&far).unwrap();
        termios::cfmakeraw(&mut settings);
        termios::tcsetattr(&far, termios::SetArg::TCSANOW, &settings).unwrap();
        nix::unistd::write(&near, queued).unwrap();

        let heard = Arc::new(Mutex::new(Vec::new()));
        let is_done = Arc::new(AtomicBool::new(false));
        let log = heard.clone();
        let should_end = is_done.clone();
        let thread = thread::spawn(move || {
            loop {
                let is_last = should_end.load(Ordering::Relaxed);
                let request = read_some(&near);
                if !request.is_empty() {
                    log.lock().unwrap().push(request.clone());
                    nix::unistd::write(&near, &answer(&request)).unwrap();
                }
                if is_last {
                    return;
                }
            }
        });
        Self {
            path,
            far,
            heard,
            is_done,
            thread: Some(thread),
        }
    }

    /// Answers each of these PDUs with the one beside it, and any other with exception 02.
    pub fn with_table(table: &[(&str, &str)]) -> Self {
        let mut replies = std::collections::HashMap::new();
        for (request, reply) in table {
            replies.insert(framed(&bytes(request)), framed(&bytes(reply)));
        }
        Self::start(&[], move |request| match replies.get(request) {
            Some(reply) => reply.clone(),
            None => framed(&[request[1] | 0x80, 2]),
        })
    }

    /// Runs kmb on this slave's port.
    pub fn run(&self, words: &str) -> Ran {
        run(&format!("{words} --port {}", self.path))
    }

    /// The PDUs that have reached it, in hex.
    pub fn heard(&self) -> Vec<String> {
        let frames = self.heard.lock().unwrap();
        let pdu_of = |frame: &Vec<u8>| hex(&frame[1..frame.len() - 2]);
        frames.iter().map(pdu_of).collect()
    }

    pub fn writes(&self) -> Vec<String> {
        only_writes(self.heard())
    }

    /// All that it heard, with what kmb sent last and did not wait on.
    pub fn stop(mut self) -> Vec<String> {
        self.end_thread();
        self.heard()
    }

    fn end_thread(&mut self) {
        self.is_done.store(true, Ordering::Relaxed);
        let Some(thread) = self.thread.take() else {
            return;
        };
        // A script that panicked would otherwise pass for a slave that keeps silent.
        if thread.join().is_err() && !thread::panicking() {
            panic!("the slave's script panicked");
        }
    }
}

impl Drop for Slave {
    fn drop(&mut self) {
        self.end_thread();
    }
}
