//! A whole transaction: what must go before the request, its tries, and the decoded reply.

use std::pin::pin;
use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::engine;
use super::error::BusError;
use super::fault::{Fault, Outcome};
use super::options::Patience;
use super::state::Bus;
use super::waiting::WaitNotice;
use crate::modbus::{Exception, Request, Slave, frame};

/// How long a module that says "not ready" is given, and how often it is asked meanwhile.
const NOT_READY_PATIENCE: Duration = Duration::from_secs(2);
const NOT_READY_PAUSE: Duration = Duration::from_millis(200);

#[derive(Debug, Clone, Default)]
pub struct Reply {
    pub pdu: Vec<u8>,
    /// The values of a read.
    pub words: Vec<u16>,
}

impl Bus {
    pub async fn call(&mut self, slave: Slave, request: &Request) -> Result<Reply, BusError> {
        self.call_with(slave, request, self.patience()).await
    }

    pub async fn call_with(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Reply, BusError> {
        if request.writes() && self.options.read_only {
            return Err(BusError::ReadOnly);
        }
        let writes_before = self.writing.sent;
        let result = self.call_with_checks(slave, request, patience).await;
        let is_unsent_write = request.writes() && self.writing.sent == writes_before;
        match result {
            Err(BusError::Link(error)) if is_unsent_write && self.port.is_gateway() => {
                Err(BusError::LostBeforeWrite(error))
            }
            other => other,
        }
    }

    async fn call_with_checks(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Reply, BusError> {
        let start = Instant::now();
        self.watch_for_holders();
        if self.known_holders().is_some() && !request.writes() {
            // A request would only spoil the other program's readings too.
            self.check_trust(slave, start)?;
        }
        self.offer_port(patience.timeout).await?;
        self.learn_echo(slave, request, patience).await?;
        if request.writes() {
            self.check_line_for_write(slave).await?;
        }
        let result = self.call_behind_fence(slave, request, patience).await;
        match result {
            Err(BusError::Link(_) | BusError::WriteRefused(_)) => return result,
            Err(BusError::NoReply { .. }) => {
                // A program that has just opened the port may be taking the replies.
                self.other_program();
            }
            _ => {}
        }
        self.check_trust(slave, start)?;
        result
    }

    async fn call_behind_fence(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Reply, BusError> {
        let Some(failed) = self.send_fence(slave, request, patience).await? else {
            return self.call_with_retries(slave, request, patience).await;
        };
        // The fence has used up a retry, so that a dead slave takes no longer to give up on.
        let patience = patience.with_retries(patience.retries.saturating_sub(1));
        let mut result = self.call_with_retries(slave, request, patience).await;
        match &mut result {
            Ok(_) => self.history(slave).add_ignored_fence(failed.request),
            Err(BusError::NoReply { faults, .. }) => faults.insert(0, failed.fault),
            Err(_) => {}
        }
        result
    }

    /// Asks once whether anything is at an address. An exception says yes as well as a value does,
    /// and so does a late reply to an earlier probe.
    pub async fn probe(
        &mut self,
        slave: Slave,
        patience: Patience,
    ) -> Result<Option<Exception>, BusError> {
        self.probe_with(slave, &Request::probe(), patience).await
    }

    /// Like [`Self::probe`], with another read. Its values are dropped, so it needs no fence.
    pub async fn probe_with(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Option<Exception>, BusError> {
        self.offer_port(patience.timeout).await?;
        self.watch_for_holders();
        self.unanswered.begin_probe();
        let reply = match self.exchange(slave, request, patience).await? {
            Ok(reply) => reply,
            Err(fault) => {
                if let Some(program) = self.known_holders() {
                    self.announce(program);
                }
                return Err(self.no_reply(slave, vec![fault], patience.timeout));
            }
        };
        match request.exception_in(frame::pdu(&reply)) {
            Some(exception) if exception.is_from_gateway() => Err(BusError::exception(
                slave,
                request,
                self.explain(slave, exception),
            )),
            other => Ok(other),
        }
    }

    /// Where an echo would look like the reply, finds out with a read whether there is one.
    async fn learn_echo(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<(), BusError> {
        if self.line.echo.is_some() || self.has_transaction_ids() || slave == Slave::BROADCAST {
            return Ok(());
        }
        let sent = engine::encode(slave, request).await;
        if request.writes() || request.is_answered_by(frame::pdu(&sent)) {
            self.unanswered.begin_probe();
            let outcome = self.exchange(slave, &Request::probe(), patience).await?;
            if outcome.is_ok() && self.line.echo.is_none() && self.port.is_gateway() {
                // Junk came with the reply. It is no garbled echo if another request brings it too.
                let _ = self.exchange(slave, &Request::Identify, patience).await?;
            }
        }
        Ok(())
    }

    async fn call_with_retries(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Reply, BusError> {
        let retries = if request.writes() {
            0
        } else {
            patience.retries
        };
        let ready_by = Instant::now() + NOT_READY_PATIENCE;
        let mut faults = Vec::new();
        self.unanswered.begin_call();
        while faults.len() <= usize::from(retries) {
            self.offer_port(patience.timeout).await?;
            let has_rival = self.unanswered.has_rival(slave, request);
            let reply = match self.exchange(slave, request, patience).await? {
                Ok(reply) => reply,
                Err(fault) => {
                    faults.push(fault);
                    if patience.spares_last_try
                        && faults.len() == usize::from(retries)
                        && faults.iter().all(|fault| fault.is_silence())
                    {
                        break;
                    }
                    continue;
                }
            };
            if slave == Slave::BROADCAST {
                return Ok(Reply::default());
            }
            let pdu = frame::pdu(&reply).to_vec();
            if let Some(exception) = request.exception_in(&pdu) {
                let meaning = self.explain(slave, exception);
                if meaning.is_not_ready && retries > 0 && Instant::now() < ready_by {
                    sleep(NOT_READY_PAUSE).await;
                    continue;
                }
                if exception.is_from_gateway() && faults.len() < usize::from(retries) {
                    // This is how a gateway tells of a lost reply.
                    faults.push(Fault::Silence);
                    continue;
                }
                return Err(BusError::exception(slave, request, meaning));
            }
            if has_rival {
                // This reply may be the earlier request's. It has settled that one, so ask again.
                continue;
            }
            match engine::decode(slave, request, &reply).await {
                Some(words) => return Ok(Reply { pdu, words }),
                None => faults.push(Fault::Mismatch),
            }
        }
        Err(self.no_reply(slave, faults, patience.timeout))
    }

    /// One try, on whichever framing the port has.
    pub(super) async fn exchange(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Outcome, BusError> {
        let started = Instant::now();
        let is_only_request = !self.unanswered.awaits(slave);
        let notice = self.begin_wait(slave, request);
        let outcome = if self.port.is_gateway() {
            let exchange = pin!(self.exchange_over_tcp(slave, request, patience));
            WaitNotice::during(notice, exchange).await?
        } else {
            let exchange = pin!(self.exchange_on_line(slave, request, patience));
            WaitNotice::during(notice, exchange).await?
        };
        self.end_wait(&outcome);
        match &outcome {
            // A late reply to an earlier try would make the line look faster than it is.
            Ok(reply) if is_only_request => self.note_speed(reply, started.elapsed()),
            Err(fault) if fault.is_silence() => self.connection()?.has_timed_out = true,
            _ => {}
        }
        let history = self.history(slave);
        history.counters.count(&outcome);
        if outcome.is_err() {
            history.first_clean_answer = None;
        }
        if let Request::Read(span) = *request
            && let Ok(reply) = &outcome
            && request.is_answered_by(frame::pdu(reply))
        {
            history.add_readable(span);
        }
        Ok(outcome)
    }

    fn no_reply(&self, slave: Slave, faults: Vec<Fault>, timeout: Duration) -> BusError {
        BusError::NoReply {
            slave,
            faults,
            timeout,
            lines: Vec::from_iter(self.known_line()),
            other_framing: self.other_framing(),
            reason: self.port.reason_for_silence(),
        }
    }
}
