//! What the doctor knows so far, and the probes and findings that several steps share.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use super::damage::Damage;
use super::finding::{Finding, Kind};
use crate::bus::{Bus, BusError, Fault, Patience};
use crate::input::{Explain, Problem};
use crate::link::{Line, LinkError};
use crate::map::{Model, Point};
use crate::modbus::Slave;

/// Why the examination ends early.
#[derive(Debug)]
pub(super) enum Halt {
    Link(LinkError),
    OtherMaster,
}

impl From<LinkError> for Halt {
    fn from(error: LinkError) -> Self {
        Self::Link(error)
    }
}

/// What came of one probe.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Answer {
    Whole,
    /// Bytes came, but not the reply.
    Damaged,
    Silence,
}

impl Answer {
    pub(super) fn of(fault: Option<Fault>) -> Self {
        match fault {
            None => Self::Whole,
            Some(fault) if fault.is_silence() => Self::Silence,
            Some(_) => Self::Damaged,
        }
    }
}

/// What is to be examined.
pub struct Subject<'a> {
    pub slave: Slave,
    pub model: Option<Arc<Model>>,
    /// The line settings to try first.
    pub lines: &'a [Line],
    pub status_points: StatusPoints,
}

/// Gives the points that `kmb status` reads.
type StatusPoints = fn(&Model) -> Vec<Arc<Point>>;

/// A finding about junk behind a gateway, held back in case the bytes prove to be its own.
pub(super) struct HeldFinding {
    pub bytes: Vec<u8>,
    pub message: String,
}

pub struct Doctor<'a> {
    pub(super) bus: &'a mut Bus,
    /// Told of each finding as it is made.
    pub(super) report: &'a mut dyn FnMut(Finding),
    pub(super) slave: Slave,
    pub(super) model: Option<Arc<Model>>,
    /// What the user chose, until the slave proves to need more.
    pub(super) patience: Patience,
    /// Timing options that the working command needs.
    pub(super) timing_options: Vec<String>,
    /// The model that it should name.
    pub(super) working_model: Option<Arc<Model>>,
    /// The most that is known to work with those options.
    pub(super) working_command: Option<&'static str>,
    /// A gateway's own word that the slave is not there.
    pub(super) gateway_verdict: Option<BusError>,
    /// What the last probe that was spoilt brought.
    pub(super) damage: Option<Damage>,
    pub(super) held_junk: Option<HeldFinding>,
    pub(super) told: Vec<Kind>,
    pub(super) status_points: StatusPoints,
    pub(super) deadline: Instant,
}

impl Doctor<'_> {
    pub(super) fn tell(&mut self, kind: Kind, message: impl Into<String>, fix: impl Into<String>) {
        self.tell_problem(kind, Problem::new(message, fix));
    }

    pub(super) fn tell_problem(&mut self, kind: Kind, problem: Problem) {
        self.told.push(kind);
        (self.report)(Finding::of_problem(kind, problem));
    }

    pub(super) fn tell_ok(&mut self, message: impl Into<String>) {
        (self.report)(Finding::ok(message));
    }

    pub(super) fn tell_error(&mut self, kind: Kind, error: &impl Explain) {
        self.tell_problem(kind, error.problem());
    }

    pub(super) fn tell_duplicate(&mut self, symptom: &str) {
        let message = format!(
            "replies from slave {} {symptom}: most likely a duplicate address, shared by \
             two devices",
            self.slave
        );
        let fix = "Disconnect all devices but one, and give each its own address at its panel. \
                   If a lone device is garbled too, it is noise: check termination and shielding.";
        self.tell(Kind::DuplicateAddress, message, fix);
    }

    /// Asks the slave once.
    pub(super) async fn probe(&mut self, timeout: Duration) -> Result<Answer, Halt> {
        let patience = self.patience.with_timeout(timeout);
        self.bus.take_last_unusable();
        let result = self.bus.probe(self.slave, patience).await;
        self.check_no_other_master()?;
        match result {
            Ok(_) => Ok(Answer::Whole),
            Err(BusError::Link(error)) => Err(Halt::Link(error)),
            // Only a gateway's exception is an error here.
            Err(error @ BusError::Exception { .. }) => {
                self.gateway_verdict = Some(error);
                Ok(Answer::Silence)
            }
            Err(error) => {
                if let Some(fault) = error.fault()
                    && !fault.is_silence()
                {
                    self.damage = Some(Damage {
                        fault,
                        problem: error.problem_for_doctor(),
                        bytes: self.bus.take_last_unusable(),
                    });
                }
                Ok(Answer::of(error.fault()))
            }
        }
    }

    pub(super) async fn answers(&mut self, timeout: Duration) -> Result<bool, Halt> {
        Ok(self.probe(timeout).await? == Answer::Whole)
    }

    /// A master that polls rarely gets past the first listening, and would spoil every finding.
    pub(super) fn check_no_other_master(&self) -> Result<(), Halt> {
        if self.bus.has_other_master() {
            return Err(Halt::OtherMaster);
        }
        Ok(())
    }
}
