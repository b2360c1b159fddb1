//! Sends a *fence* before a read whose reply could be confused with a late one.
//!
//! A fence is a read of another length. A slave answers in order, so once the fence is answered,
//! nothing is still to come for the requests before it. A fence only saves time: without one, the
//! read is repeated until more replies have come than the earlier requests can account for.

use super::error::BusError;
use super::fault::Fault;
use super::history::History;
use super::options::Patience;
use super::state::Bus;
use crate::modbus::{Request, Slave, Span};

/// A lost reply never comes, so without a fence every later read of its shape is repeated. After
/// this many such reads, a request that the slave may ignore is worth the risk of a timeout.
const UNFENCED_READS: u32 = 3;
/// After this many, the fences that went unanswered get another try, in case that was noise.
const UNFENCED_READS_BEFORE_RETRIAL: u32 = 20;

/// A fence that got no answer.
pub(super) struct FailedFence {
    pub request: Request,
    pub fault: Fault,
}

impl Bus {
    /// Tries a fence once, if the request needs one and there is one to be had.
    pub(super) async fn send_fence(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Option<FailedFence>, BusError> {
        let Request::Read(wanted) = *request else {
            return Ok(None);
        };
        let earlier = self.unanswered.reads_to_fence_off(slave, wanted);
        if earlier.is_empty() {
            return Ok(None);
        }
        let history = self.history(slave);
        let Some(fence) = choose(history, wanted, &earlier) else {
            history.unfenced_reads += 1;
            if history.unfenced_reads > UNFENCED_READS_BEFORE_RETRIAL {
                history.unfenced_reads = 0;
                history.ignored_fences.clear();
            }
            return Ok(None);
        };
        self.unanswered.begin_call();
        // An exception is an answer too, and does as well.
        if let Err(fault) = self.exchange(slave, &fence, patience).await? {
            return Ok(Some(FailedFence {
                request: fence,
                fault,
            }));
        }
        self.history(slave).unfenced_reads = 0;
        Ok(None)
    }
}

/// The start of the read itself, or of one that the slave has answered. Any other address may be
/// one that it meets with silence.
fn choose(history: &History, wanted: Span, earlier: &[Span]) -> Option<Request> {
    let mut sources = vec![wanted];
    sources.extend(history.readable.iter().rev());
    for source in sources {
        for count in 1..=source.count() {
            let span = Span::new(source.table(), source.first(), count)?;
            let is_distinct = !earlier.iter().any(|read| read.has_shape_of(span));
            if is_distinct && !may_be_ignored(history, span) {
                return Some(Request::Read(span));
            }
        }
    }
    if history.unfenced_reads < UNFENCED_READS {
        return None;
    }
    // The loopback names no address, and every built-in model answers the probe.
    let last_resorts = [Request::Loopback(0), Request::probe()];
    last_resorts
        .into_iter()
        .find(|request| !history.ignored_fences.contains(request))
}

/// A device that ignored one part of a block may ignore its other parts too.
fn may_be_ignored(history: &History, span: Span) -> bool {
    if history.readable.contains(&span) {
        return false;
    }
    for fence in &history.ignored_fences {
        if let Request::Read(ignored) = fence
            && ignored.overlaps(span)
        {
            return true;
        }
    }
    false
}
