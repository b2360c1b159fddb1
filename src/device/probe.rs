//! Requests to a device that may be anything, for which a refusal or silence is an answer too.

use std::time::Duration;

use super::identity::Identity;
use crate::bus::{Bus, BusError, Patience};
use crate::input::words::join;
use crate::modbus::{Exception, Image, Request, Slave, Span};

const SHORTEST_TIMEOUT: Duration = Duration::from_millis(400);

/// How a device met a read.
#[derive(Debug, Clone)]
pub enum ReadOutcome {
    Answered,
    /// It said that it has no such address.
    Refused,
    /// It may lack the address, or the reply may have been lost.
    Unclear(BusError),
}

/// How a device met function 17.
pub enum NameOutcome {
    Identity(Identity),
    /// An exception, or a reply of another layout with its text.
    Other(Option<String>),
    /// It may lack the function, or the reply may have been lost.
    Unanswered(BusError),
}

pub struct Probe<'a> {
    pub bus: &'a mut Bus,
    pub slave: Slave,
    /// For a request that the device is expected to answer.
    pub patience: Patience,
    /// All that has been read so far.
    pub image: Image,
}

impl<'a> Probe<'a> {
    pub fn new(bus: &'a mut Bus, slave: Slave, patience: Patience) -> Self {
        Self {
            bus,
            slave,
            patience,
            image: Image::default(),
        }
    }

    /// For a request that the device may well ignore, once it has answered another.
    pub fn brief_patience(&self) -> Patience {
        let timeout = self.bus.brief_timeout(SHORTEST_TIMEOUT);
        self.patience
            .with_timeout(timeout.min(self.patience.timeout))
            .with_retries(self.patience.retries.min(1))
    }

    /// For one try of a request whose late reply would be noticed. Not behind a gateway, which
    /// would hold up the next request until its own timeout.
    pub fn short_patience(&self, least: Duration) -> Patience {
        let once = self.patience.once();
        if !self.bus.port().has_line_settings() {
            return once;
        }
        let timeout = least.max(self.bus.response_time());
        once.with_timeout(timeout.min(once.timeout))
    }

    /// Reads into the image. A damaged reply is an error, since it says nothing of the address.
    pub async fn read(&mut self, span: Span, patience: Patience) -> Result<ReadOutcome, BusError> {
        let request = Request::Read(span);
        let mut result = self.bus.call_with(self.slave, &request, patience).await;
        let was_brief = patience.retries < self.patience.retries;
        if was_brief && matches!(&result, Err(error) if is_damaged(error)) {
            result = self
                .bus
                .call_with(self.slave, &request, self.patience)
                .await;
        }
        match result {
            Ok(reply) => {
                self.image.put(span, &reply.words);
                Ok(ReadOutcome::Answered)
            }
            Err(error) if error.code() == Some(Exception::ILLEGAL_ADDRESS) => {
                Ok(ReadOutcome::Refused)
            }
            Err(error) if is_damaged(&error) || has_unknown_code(&error) => Err(error),
            Err(error) if error.is_unanswered() || is_about_the_request(&error) => {
                Ok(ReadOutcome::Unclear(error))
            }
            Err(error) => Err(error),
        }
    }

    pub async fn ask_name(&mut self, patience: Patience) -> Result<NameOutcome, BusError> {
        let (slave, request) = (self.slave, Request::Identify);
        let mut result = self.bus.call_with(slave, &request, patience).await;
        // A single try does not wait for a module that is still starting up.
        let is_single_try = patience.retries == 0 && self.patience.retries > 0;
        if is_single_try && matches!(&result, Err(error) if is_about_the_device(error)) {
            result = self.bus.call_with(slave, &request, self.patience).await;
        }
        for _ in 0..self.patience.retries {
            if matches!(&result, Ok(reply) if Identity::is_cut_short(&reply.pdu)) {
                result = self.bus.call_with(slave, &request, patience).await;
            }
        }
        match result {
            Ok(reply) => match Identity::parse(&reply.pdu) {
                Some(identity) => Ok(NameOutcome::Identity(identity)),
                None => Ok(NameOutcome::Other(Some(readable_part(&reply.pdu)))),
            },
            Err(error) if error.is_unanswered() => Ok(NameOutcome::Unanswered(error)),
            Err(error) if is_about_the_request(&error) => Ok(NameOutcome::Other(None)),
            Err(error) => Err(error),
        }
    }

    /// After a request that went unanswered: fails with that error if nothing is there at all.
    pub async fn check_presence(&mut self, unanswered: &BusError) -> Result<(), BusError> {
        match self.bus.probe(self.slave, self.patience.once()).await {
            Ok(_) => Ok(()),
            Err(error) if error.is_unanswered() => Err(unanswered.clone()),
            Err(error) => Err(error),
        }
    }
}

/// Whether something came back that was no usable reply.
pub fn is_damaged(error: &BusError) -> bool {
    matches!(error.fault(), Some(fault) if !fault.is_silence())
}

/// Such an exception says nothing of the address either.
fn has_unknown_code(error: &BusError) -> bool {
    matches!(error.meaning(), Some(meaning) if !meaning.is_known)
}

/// Whether it is an exception that another request would not have brought.
fn is_about_the_request(error: &BusError) -> bool {
    error.code().is_some() && !is_about_the_device(error)
}

/// Whether it is an exception by which the device says that it can answer nothing for now.
fn is_about_the_device(error: &BusError) -> bool {
    error.is_not_ready() || error.is_module_alone()
}

/// The runs of text in a function 17 reply.
fn readable_part(pdu: &[u8]) -> String {
    let data = pdu.get(2..).unwrap_or_default();
    let runs = data
        .split(|byte| !(b' '..=b'~').contains(byte))
        .filter(|run| run.len() > 2);
    join(runs.map(String::from_utf8_lossy), " ")
}
