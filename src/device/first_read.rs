//! The first read of a device that has yet to show that it is there.
//!
//! Silence to one block may mean only that the device lacks it, so a second block must be tried
//! too. The two share the tries of one, and each try gets the whole timeout.

use super::controller::Device;
use crate::bus::{Bus, BusError, Reply};
use crate::modbus::{Request, Span};

pub enum FirstRead {
    Done(Result<Reply, BusError>),
    /// Neither block brought anything.
    NothingThere(BusError),
}

impl Device {
    /// Reads `span`. While all is silent, its last try goes to `other` first.
    pub(super) async fn read_first(&self, bus: &mut Bus, span: Span, other: Span) -> FirstRead {
        let patience = self.patience_on(bus);
        let request = Request::Read(span);
        let result = self
            .call_with(bus, &request, patience.sparing_last_try())
            .await;
        let mut error = match result {
            Err(error) if is_silence(&error) => error,
            other => return FirstRead::Done(other),
        };
        let once = patience.once();
        match bus
            .probe_with(self.slave, &Request::Read(other), once)
            .await
        {
            Err(last) if is_silence(&last) => {
                add_tries(&mut error, last);
                FirstRead::NothingThere(error)
            }
            Err(last) if last.code().is_none() && last.fault().is_none() => {
                FirstRead::Done(Err(last))
            }
            _ if patience.retries == 0 => FirstRead::Done(Err(error)),
            _ => match self.call_with(bus, &request, once).await {
                Err(last @ BusError::NoReply { .. }) => {
                    add_tries(&mut error, last);
                    FirstRead::Done(Err(error))
                }
                result => FirstRead::Done(result),
            },
        }
    }
}

fn is_silence(error: &BusError) -> bool {
    match error {
        BusError::NoReply { faults, .. } => faults.iter().all(|fault| fault.is_silence()),
        _ => false,
    }
}

fn add_tries(error: &mut BusError, later: BusError) {
    if let BusError::NoReply { faults, .. } = error
        && let BusError::NoReply { faults: more, .. } = later
    {
        faults.extend(more);
    }
}
