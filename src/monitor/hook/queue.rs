//! The events that wait for the command, and the thread that works through them.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use tokio::task::JoinHandle;

use super::process::{Hook, Variable};
use crate::input::Problem;
use crate::input::words::counted;

/// Enough for the first events of a full bus.
const MOST_WAITING: usize = 1000;

/// One event's run of the command.
pub struct Call {
    /// Names the event in a report of failure.
    pub about: String,
    pub variables: Vec<Variable>,
}

#[derive(Default)]
struct Queue {
    waiting: VecDeque<Call>,
    /// No more calls will come.
    is_closed: bool,
    stop_at: Option<Instant>,
}

impl Queue {
    /// A full queue gives up its oldest call, since the newest says how the set is now.
    fn push(&mut self, call: Call) -> Option<Call> {
        self.waiting.push_back(call);
        if self.waiting.len() > MOST_WAITING {
            return self.waiting.pop_front();
        }
        None
    }

    fn must_stop(&self) -> bool {
        matches!(self.stop_at, Some(time) if Instant::now() >= time)
    }
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    changed: Condvar,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for a call. `None` once the work is over.
    fn next(&self) -> Option<Call> {
        let is_idle = |queue: &mut Queue| queue.waiting.is_empty() && !queue.is_closed;
        let waited = self.changed.wait_while(self.lock(), is_idle);
        let mut queue = waited.unwrap_or_else(PoisonError::into_inner);
        if queue.must_stop() {
            return None;
        }
        queue.waiting.pop_front()
    }
}

pub struct Hooks {
    shared: Arc<Shared>,
    worker: JoinHandle<()>,
    report: fn(&Problem),
}

impl Hooks {
    /// `report` is told of every event that the command failed on or never got.
    pub fn start(hook: Hook, report: fn(&Problem)) -> Self {
        let shared = Arc::new(Shared::default());
        let for_worker = shared.clone();
        Self {
            shared,
            worker: tokio::task::spawn_blocking(move || work(&hook, &for_worker, report)),
            report,
        }
    }

    /// It never waits.
    pub fn push(&self, call: Call) {
        let dropped = self.shared.lock().push(call);
        self.shared.changed.notify_one();
        if let Some(dropped) = dropped {
            let problem = Problem::new(
                format!("the command is not run, since {MOST_WAITING} later events are waiting"),
                "Make it quicker, or lower --exec-timeout.",
            );
            (self.report)(&problem.about(dropped.about));
        }
    }

    /// Works through the waiting calls. Once `stop` has come, they get only `grace` more.
    pub async fn finish(mut self, stop: impl Future<Output = ()>, grace: Duration) {
        self.shared.lock().is_closed = true;
        self.shared.changed.notify_one();
        tokio::select! {
            _ = &mut self.worker => return,
            () = stop => {}
        }
        self.shared.lock().stop_at = Some(Instant::now() + grace);
        // A panic of the worker has been printed already.
        let _ = self.worker.await;
    }
}

fn work(hook: &Hook, shared: &Shared, report: fn(&Problem)) {
    while let Some(call) = shared.next() {
        if let Err(problem) = hook.run(&call.variables, || shared.lock().must_stop()) {
            report(&problem.about(call.about));
        }
    }
    let left = shared.lock().waiting.len();
    if left > 0 {
        report(&Problem::without_advice(format!(
            "the command was not run for the last {}, since kmb is ending",
            counted(left, "event")
        )));
    }
}

#[cfg(test)]
mod tests {
    use super::{Call, Queue};

    #[test]
    fn a_full_queue_gives_up_its_oldest_call() {
        let mut queue = Queue::default();
        let mut dropped = Vec::new();
        for number in 1..=1002 {
            let call = Call {
                about: number.to_string(),
                variables: Vec::new(),
            };
            dropped.extend(queue.push(call).map(|call| call.about));
        }
        assert_eq!(dropped, ["1", "2"]);
        assert_eq!(queue.waiting.len(), 1000);
        assert_eq!(queue.waiting[999].about, "1002");
    }
}
