//! One try over Modbus TCP.

use tokio::time::{Instant, sleep_until};

use super::engine;
use super::error::BusError;
use super::fault::{Fault, Outcome};
use super::intrusion::Intrusion;
use super::mbap::{Message, Received};
use super::options::{Direction, Patience};
use super::state::Bus;
use crate::modbus::{Exception, Request, Slave, frame};

impl Bus {
    pub(super) async fn exchange_with_gateway(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Outcome, BusError> {
        let rtu = engine::encode(slave, request).await;
        let session = &mut self.connection()?.session;
        let sent = session.next_request(slave, frame::pdu(&rtu));
        if !patience.gap.is_zero() {
            sleep_until(self.line.quiet_since + patience.gap).await;
        }
        self.clear_to_send(slave, request)?;
        let started = Instant::now();
        self.send(sent.bytes()).await?;
        self.trace(Direction::Sent, sent.bytes(), || {
            format!("slave {slave}: {request}")
        });
        if slave == Slave::BROADCAST {
            return Ok(Ok(Vec::new()));
        }

        let deadline = started + self.time_for_reply(request, patience.timeout);
        let mut fault = Fault::Silence;
        while Instant::now() < deadline {
            let bytes = self.listen(deadline).await?;
            self.connection()?.session.push(&bytes);
            while let Some(received) = self.connection()?.session.take_next() {
                match self.judge_received(received, &sent, request) {
                    Ok(reply) => {
                        self.line.response_time = started.elapsed();
                        return Ok(Ok(reply));
                    }
                    Err(Fault::Mismatch) => return Ok(Err(Fault::Mismatch)),
                    Err(other) => fault = fault.max(other),
                }
            }
        }
        // Half a message would swallow the start of the next.
        if !self.connection()?.session.take_rest().is_empty() {
            fault = Fault::Truncated;
        }
        Ok(Err(fault))
    }

    fn judge_received(&mut self, received: Received, sent: &Message, request: &Request) -> Outcome {
        let message = match received {
            Received::Message(message) => message,
            Received::Junk(junk) => {
                self.trace(Direction::Received, &junk, || {
                    "not Modbus TCP, ignored".to_owned()
                });
                return Err(Fault::Garbled);
            }
        };
        let unit = message.unit();
        let pdu = message.pdu();
        let outcome = if message.transaction() != sent.transaction() {
            self.overhear_message(&message);
            Err(Fault::Late)
        } else if unit != sent.unit() {
            Err(Fault::OtherSlave(unit))
        } else if request.owns(pdu) {
            Ok(frame::build(unit, pdu))
        } else {
            Err(Fault::Mismatch)
        };
        self.trace(Direction::Received, message.bytes(), || match outcome {
            Ok(_) => {
                let meaning = self.exceptions(unit).describe_reply(request, pdu);
                format!("slave {unit}: {meaning}")
            }
            Err(_) => format!("slave {unit}: not for this request, ignored"),
        });
        outcome
    }

    fn overhear_message(&mut self, message: &Message) {
        if let Ok(connection) = self.connection()
            && !connection.session.has_sent(message.transaction())
        {
            self.announce(Intrusion::StrayReply(message.unit()));
        }
        let is_gateways_own = match message.pdu() {
            [0x80..=0xFF, code] => Exception(*code).is_from_gateway(),
            _ => false,
        };
        if !is_gateways_own {
            self.overheard.add_slave(message.unit());
        }
    }
}
