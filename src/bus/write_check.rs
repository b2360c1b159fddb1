//! What must be true of the line before a write: one master, and one controller at the address.

use std::time::Duration;

use tokio::time::Instant;

use super::error::BusError;
use super::intrusion::{Intrusion, RECOVERY};
use super::state::Bus;
use super::writing::LineCheck;
use crate::link::Port;
use crate::modbus::{Request, Slave};

/// The frames of one command share a check.
const CHECK_LIFETIME: Duration = Duration::from_secs(5);
/// How long after a slave's first clean answer a slower controller at its address is awaited.
/// The reads that precede a write pass much of this time.
const SLOW_TWIN_WINDOW: Duration = Duration::from_millis(250);
/// Reads that may be added to tell a second reply from noise or a late reply.
const TRIAL_READS: usize = 3;

impl Bus {
    /// Says that the reads to come are the checks for a write. Call it before [`Self::open`],
    /// which then waits for other writers through the same gateway.
    pub fn intend_to_write(&mut self) {
        self.writing.is_intended = !self.options.read_only;
    }

    /// Listens for anyone else, and fails if a write would be refused. Every write does this by
    /// itself. A write that must be punctual can do it ahead.
    pub async fn check_line_for_write(&mut self, slave: Slave) -> Result<(), BusError> {
        self.take_write_lock().await?;
        self.prove_connection(slave).await?;
        // Behind a serial server, any read may have got another client's reply.
        if matches!(self.port, Port::RtuOverTcp(_)) && self.writing.has_read_since_check {
            self.writing.last_check = None;
        }
        self.check_line_once(slave).await?;
        self.refuse_write_unless_alone()
    }

    /// Records what it finds as intrusions.
    pub(super) async fn check_line_once(&mut self, slave: Slave) -> Result<(), BusError> {
        if let Some(check) = &self.writing.last_check
            && check.slave == slave
            && check.time.elapsed() < CHECK_LIFETIME
        {
            return Ok(());
        }
        self.search_for_holders();
        self.listen_for_slower_twin(slave).await?;
        self.listen_for_second_reply().await?;
        self.others.holders.finish();
        if slave != Slave::BROADCAST && self.refuse_write_unless_alone().is_ok() {
            self.clear_up_leftovers(slave).await?;
        }
        self.writing.last_check = Some(LineCheck {
            slave,
            time: Instant::now(),
        });
        self.writing.has_read_since_check = false;
        Ok(())
    }

    /// Judges a reply by what came before it.
    pub(super) fn note_answer(&mut self, slave: Slave) {
        let has_garbage = self.line.leftovers.may_hide_reply();
        let has_address = self.line.leftovers.begins_with(slave.0);
        let history = self.history(slave);
        history.followed_garbled_reply = has_garbage && has_address;
        if has_garbage {
            history.first_clean_answer = None;
        } else {
            history.first_clean_answer.get_or_insert(Instant::now());
        }
    }

    /// Listening proves something only after a clean exchange, so one is made if need be.
    async fn listen_for_slower_twin(&mut self, slave: Slave) -> Result<(), BusError> {
        if self.has_transaction_ids() || self.counters(slave).replies == 0 {
            return Ok(());
        }
        for _ in 0..TRIAL_READS {
            if self.history(slave).first_clean_answer.is_some() {
                break;
            }
            self.listen_for_second_reply().await?;
            if self.refuse_write_unless_alone().is_err() {
                return Ok(());
            }
            self.line.leftovers = Default::default();
            let request = self.trial_read(slave);
            self.unanswered.begin_probe();
            // Only what comes with the reply matters.
            let _ = self.exchange(slave, &request, self.patience()).await?;
        }
        let history = self.history(slave);
        let since = history.first_clean_answer.unwrap_or_else(Instant::now);
        if history.followed_garbled_reply {
            self.others.intrusions.record(Intrusion::Unclear(slave));
        }
        self.listen_for(SLOW_TWIN_WINDOW.saturating_sub(since.elapsed()))
            .await?;
        Ok(())
    }

    /// Garbage, or what passed for a late reply, may be a second controller's reply. If it is, it
    /// follows every read.
    async fn clear_up_leftovers(&mut self, slave: Slave) -> Result<(), BusError> {
        let request = self.trial_read(slave);
        for trial in 0..TRIAL_READS {
            if self.line.leftovers.is_clean() {
                return Ok(());
            }
            if trial == 1 && self.port.is_gateway() {
                // Bytes that follow another function's reply just the same are the gateway's.
                self.unanswered.begin_probe();
                let _ = self
                    .exchange(slave, &Request::Identify, self.patience())
                    .await?;
                self.listen_for_second_reply().await?;
            }
            self.line.leftovers = Default::default();
            self.unanswered.begin_probe();
            // Only what comes with the reply matters.
            let _ = self.exchange(slave, &request, self.patience()).await?;
            self.listen_for_second_reply().await?;
        }
        if !self.line.leftovers.is_clean() {
            self.others.intrusions.record(Intrusion::Unclear(slave));
        }
        Ok(())
    }

    /// A read that the slave is likely to answer.
    pub(super) fn trial_read(&mut self, slave: Slave) -> Request {
        match self.history(slave).readable.last() {
            Some(&span) => Request::Read(span),
            None => Request::probe(),
        }
    }

    /// Any intrusion forbids a command's first write. A later one may be what puts the set back
    /// as it was found, so it is forbidden only until the line has recovered.
    pub(super) fn refuse_write_unless_alone(&mut self) -> Result<(), BusError> {
        if let Some(program) = self.known_holders() {
            return Err(BusError::WriteRefused(program));
        }
        let intrusion = if self.writing.has_begun() {
            let recent = self.others.intrusions.since(Instant::now(), RECOVERY);
            recent.first().copied()
        } else {
            self.others.intrusions.all().next()
        };
        match intrusion {
            Some(intrusion) => Err(BusError::WriteRefused(intrusion.clone())),
            None => Ok(()),
        }
    }

    /// The last step before any request goes out.
    pub(super) fn clear_to_send(
        &mut self,
        slave: Slave,
        request: &Request,
    ) -> Result<(), BusError> {
        if request.writes() {
            self.refuse_write_unless_alone()?;
            self.writing.sent += 1;
        } else {
            self.writing.has_read_since_check = true;
        }
        self.gateway.own_bytes.note_request(slave, request);
        self.connection()?.asked.insert(slave);
        Ok(())
    }
}
