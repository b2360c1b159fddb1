//! One try over Modbus TCP, where a header with a transaction id replaces the CRC.

use tokio::time::{Instant, sleep_until};

use super::Patience;
use super::exchange::Outcome;
use super::{Bus, Direction, Fault, engine};
use crate::link::LinkError;
use crate::modbus::{Exception, Request, Slave, frame};

/// Transaction id, protocol id and length. The unit id and the PDU follow.
const HEADER_LEN: usize = 6;

#[derive(Default)]
pub struct Session {
    transaction: u16,
    buffer: Vec<u8>,
}

impl Session {
    /// The next whole message, or `Err` with bytes that can't be one.
    fn take_message(&mut self) -> Option<Result<Vec<u8>, Vec<u8>>> {
        match *self.buffer.first_chunk::<HEADER_LEN>()? {
            [_, _, 0, 0, 0, length @ 2..=255] => {
                let whole = HEADER_LEN + usize::from(length);
                (self.buffer.len() >= whole).then(|| Ok(self.buffer.drain(..whole).collect()))
            }
            _ => Some(Err(std::mem::take(&mut self.buffer))),
        }
    }
}

impl Bus {
    pub(super) async fn exchange_with_gateway(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Outcome, LinkError> {
        let rtu = engine::encode(slave, request).await;
        let body = &rtu[..rtu.len().saturating_sub(2)];
        self.gateway.transaction = self.gateway.transaction.wrapping_add(1);
        let message = [
            &frame::pack(&[self.gateway.transaction, 0, body.len() as u16], false),
            body,
        ]
        .concat();
        if !patience.gap.is_zero() {
            sleep_until(self.quiet_since + patience.gap).await;
        }
        let started = Instant::now();
        self.link()?.write(&message).await?;
        self.trace(Direction::Sent, &message, || {
            format!("slave {slave}: {request}")
        });
        if slave == Slave::BROADCAST {
            return Ok(Ok(Vec::new()));
        }
        let mut fault = Fault::Silence;
        while Instant::now() < started + patience.timeout {
            let bytes = self.listen(started + patience.timeout).await?;
            self.gateway.buffer.extend(bytes);
            while let Some(received) = self.gateway.take_message() {
                match self.judge_message(received, &message[..2], slave, request) {
                    Ok(reply) => {
                        self.response_time = started.elapsed();
                        return Ok(Ok(reply));
                    }
                    Err(Fault::Mismatch) => return Ok(Err(Fault::Mismatch)),
                    Err(other) => fault = fault.max(other),
                }
            }
        }
        // Half a message would swallow the start of the next.
        let partial = std::mem::take(&mut self.gateway.buffer);
        Ok(Err(if partial.is_empty() {
            fault
        } else {
            Fault::Truncated
        }))
    }

    fn judge_message(
        &mut self,
        received: Result<Vec<u8>, Vec<u8>>,
        transaction: &[u8],
        slave: Slave,
        request: &Request,
    ) -> Outcome {
        let message = received.map_err(|junk| {
            self.trace(Direction::Received, &junk, || {
                "not Modbus TCP, ignored".to_owned()
            });
            Fault::Garbled
        })?;
        let (unit, pdu) = (Slave(message[HEADER_LEN]), &message[HEADER_LEN + 1..]);
        let outcome = if !message.starts_with(transaction) {
            if !matches!(pdu, [0x80..=0xFF, code] if Exception(*code).is_from_gateway()) {
                self.overhear_slave(unit);
            }
            Err(Fault::Late)
        } else if unit != slave {
            Err(Fault::OtherSlave(unit))
        } else if request.owns(pdu) {
            Ok(frame::build(slave, pdu))
        } else {
            Err(Fault::Mismatch)
        };
        let meaning = || {
            if outcome.is_ok() {
                request.describe_reply(pdu)
            } else {
                "not for this request, ignored".to_owned()
            }
        };
        self.trace(Direction::Received, &message, || {
            format!("slave {unit}: {}", meaning())
        });
        outcome
    }
}
