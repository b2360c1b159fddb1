//! Asks a device for something that it may not have, and makes sure of the answer.
//!
//! Silence is the hard case: the reply may be lost or late, or the device may be gone. So each
//! unanswered try is followed by the *reference*, a request that the device is known to answer.
//! A slave answers in order, so a prompt reply to that shows that it is there and owes nothing.
//! This lets the timeout shrink to what the device has shown that it needs.

use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::record::{Failure, Heard, ResponseTimes};
use crate::bus::{Bus, BusError, Fault, Patience, Reply};
use crate::modbus::{Exception, Request, Slave, frame};

/// A short timeout is twice the device's usual delay, and this for an adapter's.
const TIMEOUT_MARGIN: Duration = Duration::from_millis(20);
/// The usual delay is the median of this many.
const DELAYS_KEPT: usize = 15;
const REQUEST_LENGTH: usize = 8;
const EXCEPTION_PDU_LENGTH: usize = 2;
/// The reply to a read of one register.
const SINGLE_PDU_LENGTH: usize = 4;
const TRIES: u32 = 2;
const TRIES_ON_A_LOSSY_LINE: u32 = 3;
/// The pauses that a device may need after its own reply.
const GAPS: [Duration; 4] = [
    Duration::ZERO,
    Duration::from_millis(50),
    Duration::from_millis(200),
    Duration::from_millis(800),
];
/// With too short a gap a device misses every other request, and so at least two of these.
const PACE_TRIALS: u32 = 5;
const NOT_READY_TRIES: u32 = 10;
const NOT_READY_PAUSE: Duration = Duration::from_millis(200);

struct Reference {
    request: Request,
    /// Its reply could pass for that of a single address.
    is_ambiguous: bool,
    response_time: Duration,
}

pub struct Prober<'a> {
    pub bus: &'a mut Bus,
    pub slave: Slave,
    pub response_times: Vec<Duration>,
    /// The user's, with the gap that the device needs.
    patience: Patience,
    reference: Option<Reference>,
    /// The latest response times, less the time on the wire.
    delays: Vec<Duration>,
    has_met_silence: bool,
    has_lost_replies: bool,
    /// A gateway reports silence by itself, and takes no request until it has.
    is_silence_reported: bool,
    /// It was given time to get ready, in vain.
    stays_not_ready: bool,
}

impl<'a> Prober<'a> {
    pub fn new(bus: &'a mut Bus, slave: Slave) -> Self {
        Self {
            patience: bus.patience(),
            bus,
            slave,
            response_times: Vec::new(),
            reference: None,
            delays: Vec::new(),
            has_met_silence: false,
            has_lost_replies: false,
            is_silence_reported: false,
            stays_not_ready: false,
        }
    }

    /// Asks once. True if the device has now answered anything, which [`Self::ask`] relies on.
    pub async fn find_reference(
        &mut self,
        request: &Request,
        timeout: Duration,
    ) -> Result<bool, BusError> {
        self.try_once(request, timeout).await?;
        Ok(self.reference.is_some())
    }

    /// Asks with the user's patience, and fails unless the device answers.
    pub async fn insist_on_reference(&mut self, request: &Request) -> Result<(), BusError> {
        match self.bus.call_with(self.slave, request, self.patience).await {
            Ok(reply) => self.note_answer(request, reply.pdu.len()),
            Err(error) if error.is_unanswered() || error.code().is_none() => return Err(error),
            Err(_) => self.note_answer(request, EXCEPTION_PDU_LENGTH),
        }
        Ok(())
    }

    /// Fails if the device has stopped answering, or if its replies can't be trusted.
    pub async fn ask(&mut self, request: &Request) -> Result<Heard<Reply>, BusError> {
        let heard = self.ask_until_ready(request).await?;
        if self.has_met_silence && matches!(heard, Heard::Reply(_)) {
            // Should a late reply ever come out of order, it does not come twice.
            return self.ask_until_ready(request).await;
        }
        Ok(heard)
    }

    async fn ask_until_ready(&mut self, request: &Request) -> Result<Heard<Reply>, BusError> {
        let mut tries = 0;
        loop {
            let heard = self.ask_until_answered(request).await?;
            if !self.is_not_ready(&heard) {
                return Ok(heard);
            }
            tries += 1;
            self.stays_not_ready |= tries == NOT_READY_TRIES;
            if self.stays_not_ready {
                return Ok(heard);
            }
            sleep(NOT_READY_PAUSE).await;
        }
    }

    fn is_not_ready(&self, heard: &Heard<Reply>) -> bool {
        let Heard::Failed(Failure::Exception(code)) = *heard else {
            return false;
        };
        code == Exception::BUSY || self.bus.meaning_of(self.slave, code).is_not_ready
    }

    async fn ask_until_answered(&mut self, request: &Request) -> Result<Heard<Reply>, BusError> {
        let full_timeout = self.patience.timeout;
        let mut timeout = self.short_timeout(request);
        let mut most_telling = Failure::Silence;
        let mut tries = 0;
        loop {
            tries += 1;
            let failure = match self.try_once(request, timeout).await? {
                Heard::Failed(failure) if failure.is_unanswered() => failure,
                answer => {
                    self.has_lost_replies |= tries > 1;
                    return Ok(answer);
                }
            };
            if failure != Failure::Silence {
                most_telling = failure;
            }
            let is_prompt = self.is_reference_prompt().await?;
            if !self.has_met_silence {
                self.has_met_silence = true;
                self.find_gap().await?;
            }
            if (!is_prompt || failure == Failure::Damaged) && timeout < full_timeout {
                timeout = full_timeout;
                continue;
            }
            let needed = if self.has_lost_replies || most_telling == Failure::Damaged {
                TRIES_ON_A_LOSSY_LINE
            } else {
                TRIES
            };
            if tries >= needed {
                return Ok(Heard::Failed(most_telling));
            }
            // A reply that was too little late to hold up the reference comes within this.
            timeout = full_timeout.min(timeout * 2);
        }
    }

    async fn try_once(
        &mut self,
        request: &Request,
        timeout: Duration,
    ) -> Result<Heard<Reply>, BusError> {
        // The bus would take each silent address for a sign that the device needs a pause.
        self.bus.forget_pace(self.slave);
        let patience = self.patience.with_timeout(timeout).once();
        let error = match self.bus.call_with(self.slave, request, patience).await {
            Ok(reply) => {
                self.note_answer(request, reply.pdu.len());
                return Ok(Heard::Reply(reply));
            }
            Err(error) => error,
        };
        let failure = match (error.code(), error.fault()) {
            (Some(code), _) if code.is_from_gateway() => {
                self.is_silence_reported = true;
                Failure::Exception(code)
            }
            (Some(code), _) => {
                self.note_answer(request, EXCEPTION_PDU_LENGTH);
                Failure::Exception(code)
            }
            (_, Some(Fault::Silence | Fault::OnlyEcho | Fault::Late)) => Failure::Silence,
            (_, Some(_)) => Failure::Damaged,
            (None, None) => return Err(error),
        };
        Ok(Heard::Failed(failure))
    }

    /// Learns the device's speed, and keeps the best reference: distinct first, then quick.
    fn note_answer(&mut self, request: &Request, pdu_length: usize) {
        let response_time = self.bus.response_time();
        self.response_times.push(response_time);
        let on_the_wire = match self.bus.known_line() {
            Some(line) => line.time_of(REQUEST_LENGTH + pdu_length + frame::MIN_LEN - 1),
            None => Duration::ZERO,
        };
        self.delays.push(response_time.saturating_sub(on_the_wire));
        if self.delays.len() > DELAYS_KEPT {
            self.delays.remove(0);
        }
        let is_ambiguous = matches!(request, Request::Read(_)) && pdu_length <= SINGLE_PDU_LENGTH;
        if let Some(best) = &self.reference
            && (best.is_ambiguous, best.response_time) <= (is_ambiguous, response_time)
        {
            return;
        }
        self.reference = Some(Reference {
            request: request.clone(),
            is_ambiguous,
            response_time,
        });
    }

    /// How long the device is given beyond the time on the wire.
    fn allowance(&self) -> Duration {
        match ResponseTimes::of(&self.delays) {
            Some(delays) => delays.median * 2 + TIMEOUT_MARGIN,
            None => self.patience.timeout,
        }
    }

    fn short_timeout(&self, request: &Request) -> Duration {
        if self.is_silence_reported {
            return self.patience.timeout;
        }
        // A gateway passes a reply on only once it has all of it.
        let reply_length = match request {
            Request::Read(span) => span.data_len(),
            Request::Identify => frame::MAX_LEN,
            _ => REQUEST_LENGTH,
        };
        let timeout = self.allowance() + self.bus.line().time_of(reply_length);
        timeout.min(self.patience.timeout)
    }

    /// False if the device was held up, perhaps by the request before. Fails if it is gone.
    async fn is_reference_prompt(&mut self) -> Result<bool, BusError> {
        let Some(reference) = &self.reference else {
            return Ok(false);
        };
        let request = reference.request.clone();
        let allowance = self.allowance();
        let deadline = Instant::now() + self.patience.gap + reference.response_time + allowance;
        self.bus.forget_pace(self.slave);
        let settling = self
            .bus
            .settle_with(self.slave, &request, self.patience, allowance);
        if let Some(last_heard) = settling.await? {
            return Ok(last_heard <= deadline);
        }
        self.has_lost_replies = true;
        self.insist_on_reference(&request).await?;
        Ok(false)
    }

    /// A device that ignores a request which comes too soon would seem to lack every address.
    async fn find_gap(&mut self) -> Result<(), BusError> {
        let Some(reference) = &self.reference else {
            return Ok(());
        };
        let request = reference.request.clone();
        for gap in GAPS {
            self.patience.gap = self.patience.gap.max(gap);
            let mut misses = 0;
            for _ in 0..PACE_TRIALS {
                self.bus.forget_pace(self.slave);
                let allowance = self.allowance();
                let settling = self
                    .bus
                    .settle_with(self.slave, &request, self.patience, allowance);
                if settling.await?.is_none() {
                    misses += 1;
                }
            }
            if misses <= 1 {
                break;
            }
        }
        Ok(())
    }
}
