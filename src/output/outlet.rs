//! A pipe or terminal that is written on a thread of its own.
//!
//! Its reader may stop reading, as `less` does. A write would then block the one thread that
//! frees the port and notices signals.

use std::io::{self, Write};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

/// A write is awaited this long, so that stdout and stderr keep their order while both are read.
const PATIENCE: Duration = Duration::from_millis(250);
const CAPACITY: usize = 1024 * 1024;

#[derive(Default)]
struct State {
    waiting_bytes: usize,
    error: Option<io::Error>,
}

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    written: Condvar,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Outlet {
    queue: mpsc::Sender<Vec<u8>>,
    shared: Arc<Shared>,
}

impl Outlet {
    pub fn start(mut stream: impl Write + Send + 'static) -> Self {
        let (queue, chunks) = mpsc::channel::<Vec<u8>>();
        let shared = Arc::new(Shared::default());
        let own = shared.clone();
        std::thread::spawn(move || {
            for chunk in chunks {
                let result = stream.write_all(&chunk).and_then(|()| stream.flush());
                let mut state = own.lock();
                state.waiting_bytes -= chunk.len();
                if let Err(error) = result {
                    state.error = Some(error);
                }
                own.written.notify_all();
            }
        });
        Self { queue, shared }
    }

    /// Takes the bytes even when it is full, so a caller with no end of them must ask first. The
    /// error may be an earlier write's.
    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        let mut state = self.shared.lock();
        let was_idle = state.waiting_bytes == 0;
        if !bytes.is_empty() && self.queue.send(bytes.to_vec()).is_ok() {
            state.waiting_bytes += bytes.len();
        }
        if was_idle {
            let is_waiting = |state: &mut State| state.waiting_bytes > 0;
            let written = &self.shared.written;
            drop(written.wait_timeout_while(state, PATIENCE, is_waiting));
        } else {
            drop(state);
        }
        match self.shared.lock().error.take() {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }

    pub fn is_behind(&self) -> bool {
        self.shared.lock().waiting_bytes > 0
    }

    pub fn is_full(&self) -> bool {
        self.shared.lock().waiting_bytes >= CAPACITY
    }
}
