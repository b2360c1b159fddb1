//! What the doctor knows so far, and the probes and findings that several steps share.

use std::sync::Arc;
use std::time::Duration;

use super::finding::{Finding, Kind};
use crate::bus::{Bus, BusError, Fault, Patience};
use crate::input::Explain;
use crate::link::LinkError;
use crate::map::Model;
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
}

impl Doctor<'_> {
    pub(super) fn tell(&mut self, kind: Kind, message: impl Into<String>, fix: impl Into<String>) {
        (self.report)(Finding::new(kind, message, fix));
    }

    pub(super) fn tell_ok(&mut self, message: impl Into<String>) {
        (self.report)(Finding::ok(message));
    }

    pub(super) fn tell_error(&mut self, kind: Kind, error: &impl Explain) {
        (self.report)(Finding::of_problem(kind, error.problem()));
    }

    pub(super) fn tell_duplicate(&mut self) {
        let message = format!(
            "replies from slave {} are garbled or come twice: most likely a duplicate address, \
             shared by two devices",
            self.slave
        );
        let fix = "Disconnect all devices but one, and give each its own address at its panel. \
                   If a lone device is garbled too, it is noise: check termination and shielding.";
        self.tell(Kind::DuplicateAddress, message, fix);
    }

    /// Asks the slave once.
    pub(super) async fn probe(&mut self, timeout: Duration) -> Result<Answer, Halt> {
        let patience = self.patience.with_timeout(timeout);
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
            Err(error) => Ok(Answer::of(error.fault())),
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
