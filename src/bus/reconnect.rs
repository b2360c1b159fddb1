//! A connection to a gateway is never trusted to last.
//!
//! Only the socket is replaced. The unanswered requests, the intrusions and the write lock belong
//! to the line behind the gateway, and stay. `Device` asks again who is there.

use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::error::BusError;
use super::fault::{Fault, Outcome};
use super::liveness::{Liveness, TURNED_AWAY};
use super::options::Patience;
use super::state::Bus;
use crate::link::LinkError;
use crate::modbus::{Request, Slave};

/// How often one try of a read goes out again because its connection was closed.
const MOST_RESENDS: usize = 2;
const MOST_TURNED_AWAY: u32 = 3;
/// Such a gateway is left alone for this long, which ends a command but not a poller.
const TURNED_AWAY_REST: Duration = Duration::from_millis(150);
/// After this many unanswered tries in a row, the connection itself is suspected.
const MUTE_TRIES: u32 = 3;
/// A connection that has been idle for this long is tried with a read before it gets a write.
const IDLE_BEFORE_WRITE: Duration = Duration::from_secs(1);

impl Bus {
    /// Whether the connection has been replaced, so that another device may be behind it.
    pub fn has_reconnected_since(&self, time: Instant) -> bool {
        matches!(self.gateway.last_reconnection, Some(last) if last >= time)
    }

    /// For a scan, where most requests go unanswered and a new connection would lose late replies.
    pub fn expect_silence(&mut self, is_expected: bool) {
        self.gateway.is_silence_expected = is_expected;
    }

    /// The advice to try the other framing, unless the gateway has shown that it speaks this one.
    pub fn other_framing(&self) -> Option<String> {
        if self.gateway.has_had_reply {
            return None;
        }
        self.port.other_framing()
    }

    pub async fn reconnect(&mut self) -> Result<(), LinkError> {
        self.flush_session();
        let connection = self.connection()?;
        if let Err(error) = connection.link.reconnect().await {
            connection.liveness.closed = Some(error.clone());
            self.line.echo = self.options.echo;
            return Err(error);
        }
        connection.liveness = Liveness {
            turned_away: connection.liveness.turned_away,
            ..Liveness::new()
        };
        self.gateway.own_bytes.note_connection();
        self.gateway.last_reconnection = Some(Instant::now());
        Ok(())
    }

    pub(super) async fn reconnect_if_closed(&mut self) -> Result<(), LinkError> {
        let liveness = &mut self.connection()?.liveness;
        let Some(error) = liveness.closed.clone() else {
            return Ok(());
        };
        let is_resting = liveness.connected.elapsed() < TURNED_AWAY_REST;
        if liveness.turned_away >= MOST_TURNED_AWAY && is_resting {
            return Err(error);
        }
        if liveness.turned_away > 0 {
            // It may not have noticed yet that its last client is gone.
            sleep(TURNED_AWAY).await;
        }
        self.reconnect().await
    }

    /// For a wait in which no reply is due. It goes on over a new connection.
    pub(super) async fn outlast_close(
        &mut self,
        heard: Result<Vec<u8>, LinkError>,
    ) -> Result<Vec<u8>, LinkError> {
        if heard.is_err() && self.port.is_gateway() {
            self.reconnect_if_closed().await?;
            return Ok(Vec::new());
        }
        heard
    }

    /// A router may forget an idle connection without a word, which only the next request shows.
    /// A write has no second try, so that request is a read.
    pub async fn prove_connection(&mut self, slave: Slave) -> Result<(), BusError> {
        if !self.port.is_gateway() || slave == Slave::BROADCAST {
            return Ok(());
        }
        let liveness = &self.connection()?.liveness;
        let last_sign = liveness.last_reply.unwrap_or(liveness.connected);
        if last_sign.elapsed() < IDLE_BEFORE_WRITE {
            return Ok(());
        }
        let request = self.trial_read(slave);
        self.unanswered.begin_probe();
        let outcome = self.exchange(slave, &request, self.patience()).await?;
        if outcome.is_err() {
            self.reconnect().await?;
        }
        Ok(())
    }

    /// One try through a gateway. A read that meets a closed connection goes out again on a new
    /// one. A write that was sent never does.
    pub(super) async fn exchange_over_tcp(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Outcome, BusError> {
        let is_mute = self.connection()?.liveness.unanswered_tries >= MUTE_TRIES;
        if is_mute && !self.gateway.is_silence_expected {
            self.reconnect().await?;
        }
        let mut resends = 0;
        loop {
            self.reconnect_if_closed().await?;
            let writes_before = self.writing.sent;
            let result = if self.has_transaction_ids() {
                self.exchange_with_gateway(slave, request, patience).await
            } else {
                self.exchange_on_line(slave, request, patience).await
            };
            let Err(BusError::Link(error @ LinkError::Closed { .. })) = result else {
                let outcome = result?;
                self.note_outcome(&outcome)?;
                return Ok(outcome);
            };
            if self.writing.sent > writes_before {
                return Ok(Err(Fault::HungUp));
            }
            if resends < MOST_RESENDS {
                resends += 1;
                continue;
            }
            // A gateway that works may still close on a request that its slave leaves unanswered.
            if self.gateway.has_had_reply && self.connection()?.liveness.turned_away == 0 {
                return Ok(Err(Fault::HungUp));
            }
            return Err(error.into());
        }
    }

    fn note_outcome(&mut self, outcome: &Outcome) -> Result<(), LinkError> {
        self.gateway.has_had_reply |= outcome.is_ok();
        let is_silence_expected = self.gateway.is_silence_expected;
        let liveness = &mut self.connection()?.liveness;
        match outcome {
            Ok(_) => {
                liveness.last_reply = Some(Instant::now());
                liveness.unanswered_tries = 0;
            }
            Err(Fault::Late) => liveness.unanswered_tries = 0,
            Err(_) if is_silence_expected => {}
            Err(_) => liveness.unanswered_tries += 1,
        }
        Ok(())
    }
}
