//! Why a whole transaction failed, and what to try.

use std::fmt;
use std::time::Duration;

use super::fault::Fault;
use super::intrusion::Intrusion;
use crate::input::words::join;
use crate::input::{Explain, Problem};
use crate::link::{Line, LinkError};
use crate::map::exceptions::Meaning;
use crate::modbus::{Exception, Request, Slave};

#[derive(Debug, Clone, thiserror::Error)]
pub enum BusError {
    Link(#[from] LinkError),
    NoReply {
        slave: Slave,
        /// One for each try.
        faults: Vec<Fault>,
        timeout: Duration,
        lines: Vec<Line>,
        other_framing: Option<String>,
        /// What a replay says of its own silence.
        reason: Option<Box<Problem>>,
    },
    Exception {
        slave: Slave,
        request: String,
        exception: Exception,
        meaning: Box<Meaning>,
        /// The meaning's own, with whatever a caller has added.
        remedy: String,
    },
    ReadOnly,
    /// The connection to a gateway was lost before the write could be sent.
    LostBeforeWrite(LinkError),
    /// The replies may be someone else's. If the request was a write, it was sent.
    Untrusted(Intrusion),
    /// kmb is not alone on the line, so the write was not sent.
    WriteRefused(Intrusion),
}

impl BusError {
    pub(super) fn exception(slave: Slave, request: &Request, meaning: Meaning) -> Self {
        Self::Exception {
            slave,
            request: request.to_string(),
            exception: meaning.code,
            remedy: meaning.remedy.clone(),
            meaning: Box::new(meaning),
        }
    }

    pub fn code(&self) -> Option<Exception> {
        match self {
            Self::Exception { exception, .. } => Some(*exception),
            _ => None,
        }
    }

    pub fn meaning(&self) -> Option<&Meaning> {
        match self {
            Self::Exception { meaning, .. } => Some(meaning),
            _ => None,
        }
    }

    /// Whether a module said that it is still starting up.
    pub fn is_not_ready(&self) -> bool {
        matches!(self.meaning(), Some(meaning) if meaning.is_not_ready)
    }

    /// Whether a communication module said that it has no controller to speak for.
    pub fn is_module_alone(&self) -> bool {
        matches!(self.meaning(), Some(meaning) if meaning.is_module_alone)
    }

    /// The most telling of the faults.
    pub fn fault(&self) -> Option<Fault> {
        match self {
            Self::NoReply { faults, .. } => faults.iter().copied().max(),
            _ => None,
        }
    }

    /// Its problem, without the advice to run the doctor.
    pub fn problem_for_doctor(&self) -> Problem {
        let Self::NoReply {
            slave,
            faults,
            timeout,
            lines,
            other_framing,
            reason: None,
        } = self
        else {
            return self.problem();
        };
        let mut subject = format!("slave {slave}");
        if !lines.is_empty() {
            subject += &format!(" at {}", join(lines, " and "));
        }
        describe_faults(faults, *timeout, lines)
            .about(subject)
            .advise(other_framing.as_deref().unwrap_or_default())
    }

    /// Whether kmb has found that it is not alone on the line.
    pub fn is_intrusion(&self) -> bool {
        matches!(self, Self::Untrusted(_) | Self::WriteRefused(_))
    }

    /// Whether the device gave no answer, by our timeout or by a gateway's.
    pub fn is_unanswered(&self) -> bool {
        match self {
            Self::NoReply { faults, .. } => !faults.is_empty(),
            Self::Exception { exception, .. } => exception.is_from_gateway(),
            _ => false,
        }
    }
}

impl Explain for BusError {
    fn problem(&self) -> Problem {
        match self {
            Self::Link(error) => error.problem(),
            Self::LostBeforeWrite(error) => error.problem().about("the write was not sent"),
            Self::Untrusted(intrusion) => intrusion.problem().about("replies can't be trusted"),
            Self::WriteRefused(intrusion) => intrusion.problem().about("refused to write"),
            Self::ReadOnly => Problem::new(
                "refused to write: kmb is read-only here",
                "Drop --read-only, KMB_READ_ONLY or the profile's read_only to allow writes.",
            ),
            Self::Exception {
                slave,
                request,
                meaning,
                remedy,
                ..
            } => Problem::new(
                format!("slave {slave} answered \"{request}\" with {meaning}"),
                remedy,
            ),
            Self::NoReply {
                slave,
                reason: Some(reason),
                ..
            } => Problem::clone(reason).about(format!("slave {slave}")),
            Self::NoReply { .. } => self
                .problem_for_doctor()
                .advise("`kmb doctor` looks for the cause."),
        }
    }
}

/// Counts each kind of fault, the most telling first, and gives that one's advice.
/// There are no line settings behind a gateway.
fn describe_faults(faults: &[Fault], timeout: Duration, lines: &[Line]) -> Problem {
    let mut sorted = faults.to_vec();
    sorted.sort();
    let mut tallies = Vec::new();
    for same in sorted.chunk_by(Fault::is_like).rev() {
        tallies.push(same[0].tally(same.len(), faults.len(), timeout));
    }
    let cause = join(tallies, ", ");
    match sorted.last() {
        Some(fault) if lines.is_empty() => Problem::new(cause, fault.advice_behind_gateway()),
        Some(fault) => Problem::new(cause, fault.advice()),
        None => Problem::without_advice(cause),
    }
}

impl fmt::Display for BusError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.problem().fmt(f)
    }
}
