//! Evidence that kmb is not alone with its slaves, and which replies each kind puts in doubt.

use std::time::Duration;

use tokio::time::Instant;

use crate::input::words::join;
use crate::input::{Explain, Problem};
use crate::link::Process;
use crate::modbus::Slave;

/// The line is kmb's own again once it has shown no intrusion for this long.
pub const RECOVERY: Duration = Duration::from_secs(5);
/// For this long, the same intrusion is no news, and values wait for a second reply.
pub const MEMORY: Duration = Duration::from_secs(60);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Intrusion {
    /// A request that kmb did not send, to this slave.
    Request(Slave),
    /// More replies than requests from a slave that kmb has asked. Any of them may be another's.
    SecondReply(Slave),
    /// A reply that can't have been taken for an answer, since kmb had not asked its sender.
    StrayReply(Slave),
    /// Bytes that may be a second reply came with each of several trial reads.
    Unclear(Slave),
    OtherProgram {
        port: String,
        holders: Vec<Process>,
    },
}

impl Intrusion {
    /// The least vague is reported, since it explains the others.
    fn vagueness(&self) -> u8 {
        match self {
            Self::OtherProgram { .. } => 0,
            Self::Request(_) => 1,
            Self::SecondReply(_) => 2,
            Self::StrayReply(_) | Self::Unclear(_) => 3,
        }
    }

    /// Whether a reply from this slave may be the answer to someone else's request.
    pub fn spoils(&self, slave: Slave) -> bool {
        match self {
            // Whoever polls one slave may poll any, and its request can go unheard.
            Self::Request(_) | Self::OtherProgram { .. } => true,
            Self::SecondReply(sender) | Self::Unclear(sender) => *sender == slave,
            Self::StrayReply(_) => false,
        }
    }
}

impl Explain for Intrusion {
    fn problem(&self) -> Problem {
        match self {
            Self::Request(slave) => Problem::new(
                format!("another master is talking on this line (to slave {slave})"),
                "A line can have one master. Stop or unplug the other (a PLC, HMI or gateway), \
                 or watch it with `kmb sniff`.",
            ),
            Self::SecondReply(slave) => Problem::new(
                format!("slave {slave} sent a reply that kmb did not ask for"),
                "Another master or another client of the serial server is polling it, or two \
                 controllers share the address. `kmb doctor` shows which.",
            ),
            Self::StrayReply(slave) => Problem::new(
                format!("slave {slave} sent a reply that kmb did not ask for"),
                "Another master or another client of the gateway may be using the line. \
                 `kmb doctor` listens for one.",
            ),
            Self::Unclear(slave) => Problem::new(
                format!("stray or garbled bytes come with each reply from slave {slave}"),
                "Two controllers may share the address, or the line is noisy or at another baud \
                 rate. `kmb doctor` shows which.",
            ),
            Self::OtherProgram { port, holders } => Problem::new(
                format!("another program has {port} open: {}", join(holders, ", ")),
                "Two programs on one port get each other's replies. Close the other one.",
            ),
        }
    }
}

struct Heard {
    intrusion: Intrusion,
    last: Instant,
}

/// Each intrusion so far, and when it was last seen.
#[derive(Default)]
pub struct Intrusions {
    heard: Vec<Heard>,
}

impl Intrusions {
    pub fn record(&mut self, intrusion: Intrusion) {
        let is_program = |known: &Intrusion| matches!(known, Intrusion::OtherProgram { .. });
        // Process ids keep changing, and must not pile up.
        if is_program(&intrusion) {
            self.heard.retain(|heard| !is_program(&heard.intrusion));
        }
        self.heard.retain(|heard| heard.intrusion != intrusion);
        self.heard.push(Heard {
            intrusion,
            last: Instant::now(),
        });
        self.heard.sort_by_key(|heard| heard.intrusion.vagueness());
    }

    pub fn all(&self) -> impl Iterator<Item = &Intrusion> {
        self.heard.iter().map(|heard| &heard.intrusion)
    }

    /// Those seen since `start`, or at most `margin` before it.
    pub fn since(&self, start: Instant, margin: Duration) -> Vec<&Intrusion> {
        let mut recent = Vec::new();
        for heard in &self.heard {
            if heard.last + margin >= start {
                recent.push(&heard.intrusion);
            }
        }
        recent
    }

    /// What puts in doubt a slave's replies since `start`.
    pub fn spoiling(&self, slave: Slave, start: Instant, margin: Duration) -> Option<Intrusion> {
        for intrusion in self.since(start, margin) {
            if intrusion.spoils(slave) {
                return Some(intrusion.clone());
            }
        }
        None
    }
}
