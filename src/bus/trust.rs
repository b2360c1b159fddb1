//! Decides which replies can be vouched for.
//!
//! An RTU reply names its slave, but not its request or its master. The only sign that a reply was
//! someone else's is that one too many arrives, and that sign comes after the wrong one was taken.
//! So a caller that has gathered values asks [`Bus::vouch_for`] before it shows them.

use std::time::Duration;

use tokio::time::Instant;

use super::error::BusError;
use super::history::Counters;
use super::intrusion::{Intrusion, MEMORY, RECOVERY};
use super::state::Bus;
use crate::input::{Explain, Problem};
use crate::link::{LinkError, Port};
use crate::modbus::Slave;

/// How long after a reply a second controller's is awaited, with a USB adapter's delay.
const SECOND_REPLY_WINDOW: Duration = Duration::from_millis(80);
/// Behind a serial server, kmb's own reply may be queued behind another client's.
const SERVER_WINDOW: Duration = Duration::from_millis(200);
/// Once bytes have come, this much silence shows that their frame is over.
const FRAME_END: Duration = Duration::from_millis(30);
/// Nobody may be collecting them.
const MOST_NOTICES: usize = 16;

impl Bus {
    /// Fails unless all that the slave has answered since `start` is known to be meant for kmb.
    /// On a local line that has shown nothing amiss, a read is vouched for without waiting.
    pub async fn vouch_for(&mut self, slave: Slave, start: Instant) -> Result<(), BusError> {
        if self.is_open() {
            self.overhear_waiting()?;
            if self.writing.is_being_prepared() {
                self.check_line_once(slave).await?;
            } else if self.has_reason_to_listen(slave, start) {
                self.listen_for_second_reply().await?;
            }
        }
        self.others.holders.finish();
        self.check_trust(slave, start)
    }

    /// Whether the reads since `before` should be made again. Behind a serial server, a try that
    /// failed may have run into kmb's own reply to the read before, which took another client's.
    pub fn may_have_lost_second_reply(&self, slave: Slave, before: Counters) -> bool {
        let now = self.counters(slave);
        let has_failed_try = now.timeouts + now.damaged > before.timeouts + before.damaged;
        let has_several_replies = now.replies > before.replies + 1;
        matches!(self.port, Port::RtuOverTcp(_)) && has_failed_try && has_several_replies
    }

    fn has_reason_to_listen(&self, slave: Slave, start: Instant) -> bool {
        let intrusions = &self.others.intrusions;
        if intrusions.spoiling(slave, start, RECOVERY).is_some() {
            // The answer is already no.
            return false;
        }
        // A serial server hides requests, so a reply too many may be all that another client shows.
        matches!(self.port, Port::RtuOverTcp(_))
            || self.line.leftovers.may_hide_reply()
            || !intrusions.since(start, Duration::ZERO).is_empty()
            || intrusions.spoiling(slave, start, MEMORY).is_some()
    }

    /// Listens until a second reply to the last request would have come. Time that has passed
    /// since then counts, so a second call costs nothing.
    pub async fn listen_for_second_reply(&mut self) -> Result<(), LinkError> {
        let window = match self.port {
            Port::ModbusTcp(_) => return Ok(()),
            Port::RtuOverTcp(_) => SERVER_WINDOW + self.response_time(),
            _ => SECOND_REPLY_WINDOW,
        };
        self.overhear_waiting()?;
        let deadline = self.line.last_exchange + window;
        self.listen_for(deadline.saturating_duration_since(Instant::now()))
            .await?;
        if self.line.leftovers.may_hide_reply() {
            let pause = FRAME_END + self.line().time_of(4);
            self.wait_for_silence(pause, Duration::ZERO).await?;
        }
        Ok(())
    }

    /// Fails if what has been heard so far puts the slave's replies since `start` in doubt.
    pub(super) fn check_trust(&mut self, slave: Slave, start: Instant) -> Result<(), BusError> {
        self.record_holders();
        match self.others.intrusions.spoiling(slave, start, RECOVERY) {
            None => Ok(()),
            Some(intrusion) if self.writing.is_being_prepared() => {
                Err(BusError::WriteRefused(intrusion))
            }
            Some(intrusion) => Err(BusError::Untrusted(intrusion)),
        }
    }

    /// Searches afresh for another program that has the serial port open.
    pub fn other_program(&mut self) -> Option<Intrusion> {
        self.search_for_holders();
        self.others.holders.finish();
        self.record_holders()
    }

    pub(super) fn search_for_holders(&mut self) {
        if let Port::Serial(path) = &self.port {
            self.others.holders.search(path);
        }
    }

    fn record_holders(&mut self) -> Option<Intrusion> {
        let intrusion = self.known_holders()?;
        self.others.intrusions.record(intrusion.clone());
        Some(intrusion)
    }

    pub(super) fn known_holders(&mut self) -> Option<Intrusion> {
        let holders = self.others.holders.found().to_vec();
        if holders.is_empty() {
            return None;
        }
        let port = self.port.to_string();
        Some(Intrusion::OtherProgram { port, holders })
    }

    /// Records an intrusion that no error is going to name, and tells the user if it is news.
    pub(super) fn announce(&mut self, intrusion: Intrusion) {
        let recent = self.others.intrusions.since(Instant::now(), MEMORY);
        let is_news = !recent.contains(&&intrusion);
        let notice = intrusion.problem();
        self.others.intrusions.record(intrusion);
        if !is_news {
            return;
        }
        if let Some(on_notice) = self.on_notice {
            on_notice(&notice);
        } else if self.others.notices.len() < MOST_NOTICES {
            self.others.notices.push(notice);
        }
    }

    /// What there has been to tell, where `on_notice` is not set.
    pub fn take_notices(&mut self) -> Vec<Problem> {
        std::mem::take(&mut self.others.notices)
    }

    /// Whether a request that kmb did not send has ever been heard.
    pub fn has_other_master(&self) -> bool {
        let is_request = |intrusion: &Intrusion| matches!(intrusion, Intrusion::Request(_));
        self.others.intrusions.all().any(is_request)
    }
}
