//! A whole transaction: what must go before the request, its tries, and the decoded reply.

use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::engine;
use super::error::BusError;
use super::fault::{Fault, Outcome};
use super::options::Patience;
use super::state::Bus;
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
        if !self.has_transaction_ids() {
            self.learn_echo(slave, request, patience).await?;
            if let Some(fence) = self.unanswered.fence(slave, request) {
                match self.call_with_retries(slave, &fence, patience).await {
                    // An exception is an answer too, and does as well.
                    Ok(_) | Err(BusError::Exception { .. }) => {}
                    Err(error) => return Err(error),
                }
            }
        }
        self.call_with_retries(slave, request, patience).await
    }

    /// Asks once whether anything is at an address. An exception says yes as well as a value does,
    /// and so does a late reply to an earlier probe.
    pub async fn probe(
        &mut self,
        slave: Slave,
        patience: Patience,
    ) -> Result<Option<Exception>, BusError> {
        let request = Request::probe();
        self.unanswered.begin_probe();
        let reply = match self.exchange(slave, &request, patience).await? {
            Ok(reply) => reply,
            Err(fault) => return Err(self.no_reply(slave, vec![fault], patience.timeout)),
        };
        match request.exception_in(frame::pdu(&reply)) {
            Some(exception) if exception.is_from_gateway() => {
                Err(BusError::exception(slave, &request, exception))
            }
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
        if self.line.echo.is_some() || slave == Slave::BROADCAST {
            return Ok(());
        }
        let sent = engine::encode(slave, request).await;
        if request.writes() || request.is_answered_by(frame::pdu(&sent)) {
            self.unanswered.begin_probe();
            // Only the echo matters, not whether anything answers.
            let _ = self.exchange(slave, &Request::probe(), patience).await?;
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
            let reply = match self.exchange(slave, request, patience).await? {
                Ok(reply) => reply,
                Err(fault) => {
                    faults.push(fault);
                    continue;
                }
            };
            if slave == Slave::BROADCAST {
                return Ok(Reply::default());
            }
            let pdu = frame::pdu(&reply).to_vec();
            if let Some(exception) = request.exception_in(&pdu) {
                let may_pass = matches!(exception, Exception::NOT_READY | Exception::BUSY);
                if may_pass && retries > 0 && Instant::now() < ready_by {
                    sleep(NOT_READY_PAUSE).await;
                    continue;
                }
                return Err(BusError::exception(slave, request, exception));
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
        let outcome = if self.has_transaction_ids() {
            self.exchange_with_gateway(slave, request, patience).await?
        } else {
            self.exchange_on_line(slave, request, patience).await?
        };
        self.history(slave).counters.count(&outcome);
        Ok(outcome)
    }

    fn no_reply(&self, slave: Slave, faults: Vec<Fault>, timeout: Duration) -> BusError {
        BusError::NoReply {
            slave,
            faults,
            timeout,
            lines: Vec::from_iter(self.known_line()),
            other_framing: self.port.other_framing(),
        }
    }
}
