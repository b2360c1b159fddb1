//! Keeps a late reply from being taken for another request's answer.
//!
//! An RTU reply doesn't say which addresses it is for, so two reads of the same length have replies
//! of the same shape. But a slave answers in order: once it has answered a request, nothing is still
//! to come for those before it. So a read whose shape is owed goes out only behind a *fence*, a read
//! of another length whose answer settles the debt.

use std::time::Duration;

use tokio::time::Instant;

use super::handover::Debt;
use crate::modbus::{Request, Slave, Span};

/// No device answers later than this, unless the user's timeout says that it may.
const LIFETIME: Duration = Duration::from_secs(15);

struct Entry {
    slave: Slave,
    request: Request,
    call: u64,
    expires: Instant,
}

#[derive(Default)]
pub struct Unanswered {
    /// Oldest first.
    entries: Vec<Entry>,
    /// Counts calls, so that a request's own retries are told from earlier requests.
    call: u64,
    is_probe: bool,
}

impl Unanswered {
    pub fn begin_call(&mut self) {
        self.call += 1;
        self.is_probe = false;
    }

    /// Begins a call for which any answer will do.
    pub fn begin_probe(&mut self) {
        self.call += 1;
        self.is_probe = true;
    }

    pub fn note(&mut self, slave: Slave, request: &Request, timeout: Duration) {
        let now = Instant::now();
        self.entries.retain(|entry| entry.expires > now);
        self.entries.push(Entry {
            slave,
            request: request.clone(),
            call: self.call,
            expires: now + LIFETIME.max(timeout * 10),
        });
    }

    /// Settles the oldest request that this reply fits, and all before it. False if it fits none.
    pub fn settle(&mut self, slave: Slave, pdu: &[u8]) -> bool {
        let fits = |entry: &Entry| entry.slave == slave && entry.request.owns(pdu);
        let Some(oldest) = self.entries.iter().position(fits) else {
            return false;
        };
        let mut index = 0..;
        self.entries
            .retain(|entry| index.next() > Some(oldest) || entry.slave != slave);
        true
    }

    pub fn contains(&self, slave: Slave, request: &Request) -> bool {
        self.entries
            .iter()
            .any(|entry| entry.slave == slave && entry.request == *request)
    }

    pub fn debts(&self) -> Vec<Debt> {
        let debt = |entry: &Entry| match entry.request {
            Request::Read(span) => Some((
                entry.slave,
                span,
                entry.expires.checked_duration_since(Instant::now())?,
            )),
            _ => None,
        };
        self.entries.iter().filter_map(debt).collect()
    }

    /// The port's last user had taken over our own, so its list replaces ours.
    pub fn inherit(&mut self, debts: Vec<Debt>) {
        let entry = |(slave, span, left): Debt| Entry {
            slave,
            request: Request::Read(span),
            call: 0,
            expires: Instant::now() + left,
        };
        self.entries = debts.into_iter().map(entry).collect();
    }

    pub fn forget(&mut self, slave: Slave) {
        self.entries.retain(|entry| entry.slave != slave);
    }

    /// Whether this exception could be an earlier call's. Exceptions all have one shape.
    pub fn may_be_stale(&self, slave: Slave, pdu: &[u8]) -> bool {
        !self.is_probe
            && self.entries.iter().any(|entry| {
                entry.slave == slave
                    && entry.call != self.call
                    && entry.request.exception_in(pdu).is_some()
            })
    }

    /// The read that must be answered before this request can be trusted, if any.
    pub fn fence(&self, slave: Slave, request: &Request) -> Option<Request> {
        let Request::Read(span) = *request else {
            return None;
        };
        let now = Instant::now();
        let owed: Vec<Span> = (self.entries.iter())
            .filter_map(|entry| match entry.request {
                Request::Read(owed)
                    if entry.slave == slave
                        && entry.expires > now
                        && owed.table() == span.table() =>
                {
                    Some(owed)
                }
                _ => None,
            })
            .collect();
        let last_rival = owed
            .iter()
            .rposition(|owed| owed.data_len() == span.data_len())?;
        // The shortest first, which stays inside the request where it can.
        let counts =
            (1..=span.table().max_read()).step_by(if span.table().holds_bits() { 8 } else { 1 });
        let mut fences = counts.filter_map(|count| {
            Span::new(
                span.table(),
                span.first().min(u16::MAX - (count - 1)),
                count,
            )
        });
        fences
            .find(|fence| {
                owed[..=last_rival]
                    .iter()
                    .all(|owed| owed.data_len() != fence.data_len())
            })
            .map(Request::Read)
    }
}
