//! For a caller that expects many requests to go unanswered, and knows one that will not.

use std::time::Duration;

use tokio::time::Instant;

use super::error::BusError;
use super::options::Patience;
use super::state::Bus;
use crate::map::exceptions::Meaning;
use crate::modbus::{Exception, Request, Slave, frame};

impl Bus {
    /// Sends a request that the slave is known to answer, once. A slave answers in order, so after
    /// that reply nothing is still to come for the requests before it. Where the reply could be
    /// one of theirs, the line must then stay quiet for as long as the slave takes to answer.
    ///
    /// Gives the time at which the slave was last heard, or `None` if it did not answer.
    pub async fn settle_with(
        &mut self,
        slave: Slave,
        known: &Request,
        patience: Patience,
        quiet: Duration,
    ) -> Result<Option<Instant>, BusError> {
        self.unanswered.begin_probe();
        let Ok(reply) = self.exchange(slave, known, patience).await? else {
            return Ok(None);
        };
        if let Some(exception) = known.exception_in(frame::pdu(&reply))
            && exception.is_from_gateway()
        {
            return Ok(None);
        }
        if self.unanswered.contains(slave, known) {
            self.wait_for_silence(quiet + self.response_time(), patience.timeout)
                .await?;
            self.unanswered.forget(slave);
        }
        Ok(Some(self.line.quiet_since))
    }

    /// What an exception means, coming from this slave.
    pub fn meaning_of(&self, slave: Slave, code: Exception) -> Meaning {
        self.explain(slave, code)
    }
}
