//! Tells a person what is being tried, once they have waited for a second.

use tokio::time::Instant;

use super::fault::Outcome;
use super::state::Bus;
use super::waiting::{LONG_WAIT, LONGEST_PAUSE, Wait, WaitListener, WaitNotice};
use crate::modbus::{Request, Slave};

impl Bus {
    pub fn tell_waits_to(&mut self, listener: Option<WaitListener>) {
        self.waiting.listener = listener;
    }

    /// For a caller that knows better than the bus what its requests are for.
    pub fn tell_wait(&mut self, awaited: &str) {
        if let Some(listener) = self.waiting.listener {
            listener(awaited);
        }
        self.put_off_wait_notice();
    }

    /// From now on, only a second without an answer is told of.
    pub fn put_off_wait_notice(&mut self) {
        if let Some(wait) = &mut self.waiting.current {
            wait.is_told = true;
            wait.notice_due = Instant::now() + LONG_WAIT;
        }
    }

    pub(super) fn begin_wait(&mut self, slave: Slave, request: &Request) -> Option<WaitNotice> {
        let listener = self.waiting.listener?;
        let now = Instant::now();
        let current = &mut self.waiting.current;
        current.take_if(|wait| now > wait.last_try_ended + LONGEST_PAUSE);
        let wait = current.get_or_insert(Wait {
            notice_due: now + LONG_WAIT,
            last_try_ended: now,
            is_told: false,
        });
        Some(WaitNotice {
            listener,
            due: wait.notice_due,
            awaited: format!("slave {slave}{} to answer \"{request}\"", self.at_line()),
        })
    }

    /// Once a wait has been told of, only a further second without an answer is news.
    pub(super) fn end_wait(&mut self, outcome: &Outcome) {
        let Some(wait) = &mut self.waiting.current else {
            return;
        };
        let now = Instant::now();
        wait.last_try_ended = now;
        wait.is_told |= now >= wait.notice_due;
        if wait.is_told && outcome.is_ok() {
            wait.notice_due = now + LONG_WAIT;
        }
    }
}
