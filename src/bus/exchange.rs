//! One try in RTU framing: wait for silence, send, and receive the reply.

use std::time::Duration;

use tokio::time::{Instant, sleep_until};

use super::engine;
use super::error::BusError;
use super::fault::{Fault, Outcome};
use super::options::{Direction, Patience};
use super::state::Bus;
use crate::modbus::{Request, Slave};

/// The time that slaves get to act on a broadcast (serial line specification, section 2.4.1).
const BROADCAST_TURNAROUND: Duration = Duration::from_millis(100);

impl Bus {
    pub(super) async fn exchange_on_line(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Outcome, BusError> {
        let sent = engine::encode(slave, request).await;
        let least_gap = self.line().silence(self.silence).max(patience.gap);
        let gap = least_gap.max(self.history(slave).pace.gap_before(request));
        self.discard_backlog()?;
        let silence = self.wait_for_silence(gap, patience.timeout).await?;
        if !silence.was_reached {
            if request.writes() {
                self.refuse_write_unless_alone()?;
            }
            return Ok(Err(Fault::LineBusy));
        }
        self.clear_to_send(slave, request)?;

        let started = Instant::now();
        self.send(&sent).await?;
        self.line.quiet_since = Instant::now() + self.line().time_of(sent.len());
        self.trace(Direction::Sent, &sent, || {
            format!("slave {slave}: {request}")
        });
        if slave == Slave::BROADCAST {
            sleep_until(self.line.quiet_since + BROADCAST_TURNAROUND).await;
            self.line.last_broadcast = sent;
            return Ok(Ok(Vec::new()));
        }
        let is_only_request = !self.unanswered.awaits(slave);
        self.unanswered.note(slave, request, patience.timeout);

        let outcome = self
            .receive(slave, request, &sent, patience.timeout)
            .await?;
        match &outcome {
            Ok(reply) => {
                self.history(slave).pace.answered(started, least_gap);
                self.line.response_time = self.line.quiet_since.duration_since(started);
                if is_only_request && matches!(request, Request::Read(_)) {
                    self.note_turnaround(slave, sent.len() + reply.len());
                }
            }
            // Only a read counts, since silence is a normal answer to an unknown function.
            Err(fault) if fault.is_silence() && matches!(request, Request::Read(_)) => {
                self.history(slave).pace.ignored(started);
            }
            Err(_) => {}
        }
        Ok(outcome)
    }
}
