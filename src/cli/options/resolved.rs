//! The options once every source has had its say.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::audit_file::AuditFile;
use super::format::Format;
use super::named_model::NamedModel;
use super::targets::Target;
use crate::bus::{self, BusError};
use crate::device::DeviceError;
use crate::dump::Dump;
use crate::input::words::join;
use crate::input::{FileError, Invalid, Problem, invalid};
use crate::link::{Address, BAUD_RATES, Line, Parity};
use crate::map::Model;
use crate::modbus::Slave;
use crate::output::Lang;

pub struct Options {
    /// As typed. It is read when a command needs it.
    pub port: Option<String>,
    /// What the paths of maps in a `sim:` port are relative to.
    pub port_folder: PathBuf,
    /// The dump that the port names, or why it can't be read.
    pub replay: Option<Result<Arc<Dump>, FileError>>,
    /// The slaves to talk to, each with its model. Never empty.
    pub targets: Vec<Target>,
    /// Whether the slaves were given, or are the default.
    pub has_slaves: bool,
    /// The model or map that was given, whichever slave it belongs to.
    pub named_model: Option<NamedModel>,
    /// The file that `named_model` came from, if it is the user's own map.
    pub map: Option<PathBuf>,
    pub baud: Option<u32>,
    pub parity: Option<Parity>,
    pub stop_bits: Option<u8>,
    pub bus: bus::Options,
    /// Only if it was given, since `scan` has shorter ones of its own.
    pub timeout: Option<Duration>,
    pub interval: Duration,
    /// `None` leaves it to the command.
    pub format: Option<Format>,
    pub lang: Lang,
    pub is_traced: bool,
    pub is_dry_run: bool,
    pub skips_questions: bool,
    pub is_forced: bool,
    pub audit: Option<AuditFile>,
    /// A variable that looks as if it were meant to prevent writes.
    pub misspelt_guard: Option<Problem>,
    /// What the user should know about how the options were read.
    pub notes: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            port: None,
            replay: None,
            port_folder: PathBuf::new(),
            targets: vec![Target::unknown(Slave(1))],
            has_slaves: false,
            named_model: None,
            map: None,
            baud: None,
            parity: None,
            stop_bits: None,
            bus: bus::Options::default(),
            timeout: None,
            interval: Duration::from_secs(1),
            format: None,
            lang: Lang::default(),
            is_traced: false,
            is_dry_run: false,
            skips_questions: false,
            is_forced: false,
            audit: None,
            misspelt_guard: None,
            notes: Vec::new(),
        }
    }
}

impl Options {
    /// The one slave of a command that takes no list.
    pub fn target(&self) -> Result<&Target, Invalid> {
        let target = self.target_or_broadcast()?;
        if target.slave == Slave::BROADCAST {
            let error =
                invalid!("slave 0 is the broadcast address, which only `kmb raw write` can use");
            return Err(error.advise("Give 1 to 255."));
        }
        Ok(target)
    }

    pub fn target_or_broadcast(&self) -> Result<&Target, Invalid> {
        match &self.targets[..] {
            [only] => Ok(only),
            _ => Err(
                invalid!("this command talks to one slave, so give one address with --slave")
                    .advise("To follow several at once, use log, export, watch or events."),
            ),
        }
    }

    pub fn given_model(&self) -> Option<&Arc<Model>> {
        self.named_model.as_ref().map(NamedModel::load)
    }

    /// The named model of a command's one slave. Checks that need no controller run on it before
    /// anything is sent.
    pub fn model(&self) -> Option<&Arc<Model>> {
        match &self.targets[..] {
            [only] => only.model(),
            _ => self.given_model(),
        }
    }

    /// The file that a model came from, if the user gave it as a map.
    pub fn map_of(&self, model: &Arc<Model>) -> Option<&Path> {
        let is_it = |own: Option<&Arc<Model>>| matches!(own, Some(own) if Arc::ptr_eq(own, model));
        if is_it(self.given_model()) {
            return self.map.as_deref();
        }
        let target = self.targets.iter().find(|target| is_it(target.model()))?;
        target.map.as_deref()
    }

    /// Those of [`Self::lines`] for the model that was named, if one was.
    pub fn lines_to_try(&self) -> Vec<Line> {
        self.lines(self.model().map(Arc::as_ref))
    }

    /// The line settings to try, in order.
    pub fn lines(&self, model: Option<&Model>) -> Vec<Line> {
        let first = self.first_line(model);
        if self.baud.is_some() || model.is_some() || self.is_gateway() {
            return vec![first];
        }
        let second = Line {
            baud: BAUD_RATES[1],
            ..first
        };
        vec![first, second]
    }

    pub fn first_line(&self, model: Option<&Model>) -> Line {
        let baud = match (self.baud, model) {
            (Some(baud), _) => baud,
            (None, Some(model)) => model.protocol.baud,
            (None, None) => BAUD_RATES[0],
        };
        Line {
            baud,
            parity: self.parity.unwrap_or_default(),
            stop_bits: self.stop_bits.unwrap_or(1),
        }
    }

    fn is_gateway(&self) -> bool {
        let typed = self.port.as_deref().unwrap_or_default();
        matches!(typed.parse::<Address>(), Ok(address) if address.is_gateway())
    }

    pub fn check_format(&self, allowed: &[Format]) -> Result<(), Invalid> {
        match self.format {
            Some(format) if !allowed.contains(&format) => {
                let error = invalid!("this command has no {format} format");
                Err(error.advise(format!("It has: {}.", join(allowed, ", "))))
            }
            _ => Ok(()),
        }
    }

    /// A dry run writes nothing, so it is always allowed.
    pub fn check_may_write(&self) -> Result<(), DeviceError> {
        if self.is_dry_run {
            return Ok(());
        }
        if self.replay.is_some() {
            return Err(DeviceError::Refused(Problem::new(
                "refused to write: this is the replay of a dump, which only reads",
                "Give the controller's own --port, or --dry-run to see the frames.",
            )));
        }
        if self.bus.read_only {
            return Err(BusError::ReadOnly.into());
        }
        match &self.misspelt_guard {
            Some(problem) => Err(DeviceError::Refused(problem.clone())),
            None => Ok(()),
        }
    }
}
