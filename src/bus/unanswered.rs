//! Keeps a late reply from being taken for another request's answer.
//!
//! An RTU reply doesn't say which addresses it is for, so two reads of the same length have replies
//! of the same shape. But a slave answers in order: once it has answered a request, nothing is
//! still to come for those before it. Only function 17 is not held to that: kmb may have given it
//! little time, and its reply can't be taken for a read's.

use std::collections::BTreeMap;
use std::time::Duration;

use tokio::time::Instant;

use crate::modbus::{Request, Slave, Span};

/// No device answers later than this, unless the user's timeout says that it may.
const LIFETIME: Duration = Duration::from_secs(15);

/// Handing a request on rounds the time at which it expires, by less than this.
const HANDOVER_ERROR: Duration = Duration::from_millis(10);

/// A request that may yet be answered.
#[derive(Clone)]
pub struct Pending {
    pub slave: Slave,
    pub request: Request,
    pub expires: Instant,
}

#[derive(PartialEq, Eq)]
pub enum Misfit {
    OfLatestRequest,
    OfEarlierRequest,
    Unexplained,
}

struct Entry {
    pending: Pending,
    /// The number of the call that sent it, or 0 for an earlier process.
    call: u64,
    /// A frame that fits no request has been put down to this one.
    has_misfit: bool,
    /// It is function 17, and a later request has been answered. It only explains a late reply.
    is_overtaken: bool,
}

impl Entry {
    fn is_identify(&self) -> bool {
        self.pending.request.function() == Request::Identify.function()
    }
}

#[derive(Default)]
pub struct Unanswered {
    /// Oldest first.
    entries: Vec<Entry>,
    /// Counts calls, so that a request's own retries are told from earlier requests.
    call: u64,
    is_probe: bool,
    identity_replies: BTreeMap<Slave, u64>,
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
        self.entries.retain(|entry| entry.pending.expires > now);
        let pending = Pending {
            slave,
            request: request.clone(),
            expires: now + LIFETIME.max(timeout * 10),
        };
        self.entries.push(Entry {
            pending,
            call: self.call,
            has_misfit: false,
            is_overtaken: false,
        });
    }

    /// Settles the oldest request that this reply fits, and all before it. False if it fits none.
    pub fn settle(&mut self, slave: Slave, pdu: &[u8]) -> bool {
        let fits = |entry: &Entry| entry.pending.slave == slave && entry.pending.request.owns(pdu);
        let Some(oldest) = self.entries.iter().position(fits) else {
            return false;
        };
        let later = self.entries.split_off(oldest + 1);
        if self.entries.remove(oldest).is_identify() {
            *self.identity_replies.entry(slave).or_default() += 1;
        }
        self.forget(slave);
        self.entries.extend(later);
        true
    }

    pub fn identity_replies(&self, slave: Slave) -> u64 {
        self.identity_replies.get(&slave).copied().unwrap_or(0)
    }

    /// Puts a frame of the wrong length or content down to the oldest request with its function.
    /// That one stays unanswered, since its true reply may yet come, but it explains no other.
    pub fn explain_misfit(&mut self, slave: Slave, pdu: &[u8]) -> Misfit {
        let count = self.entries.len();
        for (index, entry) in self.entries.iter_mut().enumerate() {
            let has_function = pdu.first() == Some(&entry.pending.request.function());
            if entry.pending.slave != slave || !has_function || entry.has_misfit {
                continue;
            }
            entry.has_misfit = true;
            if index + 1 == count {
                return Misfit::OfLatestRequest;
            }
            return Misfit::OfEarlierRequest;
        }
        Misfit::Unexplained
    }

    pub fn forget(&mut self, slave: Slave) {
        self.entries
            .retain(|entry| entry.pending.slave != slave || entry.is_identify());
        for entry in &mut self.entries {
            entry.is_overtaken |= entry.pending.slave == slave;
        }
    }

    fn of_slave(&self, slave: Slave) -> impl Iterator<Item = &Entry> {
        let is_to_slave = move |entry: &&Entry| entry.pending.slave == slave;
        self.entries.iter().filter(is_to_slave)
    }

    pub fn awaits(&self, slave: Slave) -> bool {
        self.of_slave(slave).any(|entry| !entry.is_overtaken)
    }

    pub fn contains(&self, slave: Slave, request: &Request) -> bool {
        self.of_slave(slave)
            .any(|entry| entry.pending.request == *request)
    }

    /// Oldest first.
    pub fn pending(&self) -> Vec<Pending> {
        let now = Instant::now();
        let mut pending = Vec::new();
        for entry in &self.entries {
            if entry.pending.expires > now && !entry.is_overtaken {
                pending.push(entry.pending.clone());
            }
        }
        pending
    }

    /// The port's last user had taken over our own, so its list replaces ours.
    pub fn inherit(&mut self, inherited: Vec<Pending>) {
        let mut entries = Vec::new();
        for pending in inherited {
            entries.push(Entry {
                call: self.call_that_sent(&pending),
                pending,
                has_misfit: false,
                is_overtaken: false,
            });
        }
        self.entries = entries;
    }

    /// A call that let go of the port between its tries may still take a late reply to them.
    fn call_that_sent(&self, inherited: &Pending) -> u64 {
        for entry in self.of_slave(inherited.slave) {
            let own = &entry.pending;
            let apart = own.expires.max(inherited.expires) - own.expires.min(inherited.expires);
            if own.request == inherited.request && apart < HANDOVER_ERROR {
                return entry.call;
            }
        }
        0
    }

    /// Whether this reply could be an earlier call's.
    pub fn may_be_stale(&self, slave: Slave, pdu: &[u8]) -> bool {
        if self.is_probe {
            return false;
        }
        self.of_slave(slave)
            .any(|entry| entry.call != self.call && entry.pending.request.owns(pdu))
    }

    /// Whether an earlier call's read of the same shape may yet be answered.
    pub fn has_rival(&self, slave: Slave, request: &Request) -> bool {
        let Request::Read(span) = *request else {
            return false;
        };
        let now = Instant::now();
        for entry in self.of_slave(slave) {
            if let Request::Read(earlier) = entry.pending.request
                && entry.call != self.call
                && entry.pending.expires > now
                && earlier.has_shape_of(span)
            {
                return true;
            }
        }
        false
    }

    /// The unanswered reads, up to the last that has the span's shape. Empty if none has: then no
    /// reply can be mistaken for the span's.
    pub fn reads_to_fence_off(&self, slave: Slave, span: Span) -> Vec<Span> {
        let now = Instant::now();
        let mut reads = Vec::new();
        for entry in self.of_slave(slave) {
            if let Request::Read(earlier) = entry.pending.request
                && entry.pending.expires > now
            {
                reads.push(earlier);
            }
        }
        while let Some(last) = reads.last()
            && !last.has_shape_of(span)
        {
            reads.pop();
        }
        reads
    }
}
