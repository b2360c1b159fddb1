//! What a dump holds. What was never asked is absent from it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::time::Duration;

use crate::device::Identity;
use crate::link::Line;
use crate::modbus::{Exception, Image, Slave, Span};

/// How a request fared that brought no values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    Exception(Exception),
    Silence,
    /// Bytes came, but never a usable reply.
    Damaged,
}

impl Failure {
    /// Whether the device itself said nothing that could be understood.
    pub fn is_unanswered(self) -> bool {
        match self {
            Self::Exception(code) => code.is_from_gateway(),
            Self::Silence | Self::Damaged => true,
        }
    }
}

/// As the file has it.
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exception(code) => write!(f, "exception 0x{:02X}", code.0),
            Self::Silence => f.write_str("silent"),
            Self::Damaged => f.write_str("damaged"),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Heard<T> {
    Reply(T),
    Failed(Failure),
    /// It was answered, and left out since it may hold a serial number.
    Withheld,
}

impl<T> Heard<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Heard<U> {
        match self {
            Self::Reply(reply) => Heard::Reply(convert(reply)),
            Self::Failed(failure) => Heard::Failed(failure),
            Self::Withheld => Heard::Withheld,
        }
    }
}

/// From the start of a request to the end of its reply.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ResponseTimes {
    pub shortest: Duration,
    pub median: Duration,
    pub longest: Duration,
}

impl ResponseTimes {
    pub fn of(times: &[Duration]) -> Option<Self> {
        let mut sorted = times.to_vec();
        sorted.sort();
        Some(Self {
            shortest: *sorted.first()?,
            median: sorted[sorted.len() / 2],
            longest: *sorted.last()?,
        })
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Dump {
    /// Of the kmb that made it.
    pub version: Option<String>,
    pub time: Option<String>,
    /// The kind of port. Its path or host is nobody else's business.
    pub link: Option<String>,
    pub slave: Slave,
    /// `None` behind a gateway.
    pub line: Option<Line>,
    pub model_id: Option<String>,
    pub response_times: Option<ResponseTimes>,
    /// Why it ended early.
    pub partial: Option<String>,
    /// Serial numbers have been left out.
    pub is_anonymous: bool,
    /// The PDU of the reply to function 17.
    pub identity: Option<Heard<Vec<u8>>>,
    pub loopback: Option<Heard<()>>,
    /// By single addresses. A failure here is that of a read of this address alone.
    pub addresses: BTreeMap<Span, Heard<u16>>,
    /// The addresses whose value changed while the dump was made.
    pub live: BTreeSet<Span>,
    /// Longer reads that failed, where no single address explains it.
    pub failed_reads: BTreeMap<Span, Failure>,
}

/// How many addresses fared in each way.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tally {
    pub values: usize,
    pub refused: usize,
    pub silent: usize,
    pub damaged: usize,
    pub withheld: usize,
}

/// Each address of a span, as a span of its own.
pub fn singles(span: Span) -> impl Iterator<Item = Span> {
    span.addresses()
        .map(move |address| Span::single(span.table(), address))
}

impl Dump {
    pub fn new(slave: Slave) -> Self {
        Self {
            version: None,
            time: None,
            link: None,
            slave,
            line: None,
            model_id: None,
            response_times: None,
            partial: None,
            is_anonymous: false,
            identity: None,
            loopback: None,
            addresses: BTreeMap::new(),
            live: BTreeSet::new(),
            failed_reads: BTreeMap::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.identity.is_none() && self.addresses.is_empty() && self.failed_reads.is_empty()
    }

    /// For a dump of a replay, whose silence on what it lacks was never the controller's.
    pub fn keep_within(&mut self, source: &Self) {
        let mut kept = BTreeMap::new();
        for address in self.addresses.keys() {
            if let Some(&heard) = source.addresses.get(address) {
                kept.insert(*address, heard);
            }
        }
        let mut failed_reads = source.failed_reads.clone();
        failed_reads.retain(|span, _| self.failed_reads.contains_key(span));
        *self = Self {
            addresses: kept,
            failed_reads,
            model_id: self.model_id.take(),
            ..source.clone()
        };
    }

    pub fn parsed_identity(&self) -> Option<Identity> {
        match &self.identity {
            Some(Heard::Reply(pdu)) => Identity::parse(pdu),
            _ => None,
        }
    }

    pub fn image(&self) -> Image {
        let mut image = Image::default();
        for (&address, heard) in &self.addresses {
            if let Heard::Reply(word) = heard {
                image.put(address, &[*word]);
            }
        }
        image
    }

    pub fn tally(&self) -> Tally {
        let mut fates = self.addresses.clone();
        for (&span, &failure) in &self.failed_reads {
            for address in singles(span) {
                fates.entry(address).or_insert(Heard::Failed(failure));
            }
        }
        let mut tally = Tally::default();
        for heard in fates.into_values() {
            match heard {
                Heard::Reply(_) => tally.values += 1,
                Heard::Withheld => tally.withheld += 1,
                Heard::Failed(Failure::Damaged) => tally.damaged += 1,
                Heard::Failed(failure) if failure.is_unanswered() => tally.silent += 1,
                Heard::Failed(_) => tally.refused += 1,
            }
        }
        tally
    }

    /// The runs of addresses that gave a value.
    pub fn readable(&self) -> Vec<Span> {
        let mut runs: Vec<Span> = Vec::new();
        for (&address, heard) in &self.addresses {
            if matches!(heard, Heard::Failed(_)) {
                continue;
            }
            match runs.last_mut() {
                Some(run) if follows(*run, address) => *run = run.with(address),
                _ => runs.push(address),
            }
        }
        runs
    }
}

/// Whether `next` begins right after `run`.
pub fn follows(run: Span, next: Span) -> bool {
    run.table() == next.table() && run.last().checked_add(1) == Some(next.first())
}
