//! Walks up the layers (port, line, address, link quality, controller) and names what is wrong.

mod finding;
mod health;
mod search;

use std::sync::Arc;
use std::time::Duration;

pub use finding::{Finding, Kind, Severity};

use crate::bus::Patience;
use crate::bus::{Bus, BusError, Fault};
use crate::input::words::{counted, join};
use crate::link::{Line, LinkError, Turn};
use crate::map::Model;
use crate::modbus::Slave;
use crate::modbus::split::{Piece, Splitter};

/// Long enough to hear a master that polls once a second.
const LISTEN: Duration = Duration::from_millis(1100);

/// Why the walk ends early.
#[derive(Debug, thiserror::Error)]
enum Halt {
    #[error(transparent)]
    Link(#[from] LinkError),
    #[error("another master is talking on this line, so kmb has stopped sending.\n{ONE_MASTER}")]
    OtherMaster,
}

const ONE_MASTER: &str = "A line can have one master. Stop or unplug the other (a PLC, HMI or gateway), or watch it with `kmb sniff`.";

pub struct Doctor<'a> {
    bus: &'a mut Bus,
    /// Told of each finding as it is made.
    report: &'a mut dyn FnMut(Finding),
    slave: Slave,
    model: Option<Arc<Model>>,
    /// What the user chose, until the slave proves to need more.
    patience: Patience,
    /// Options that the working command needs, beyond the line and the address.
    extra_options: Vec<String>,
    /// The most that is known to work with those options.
    working_command: Option<&'static str>,
    /// A gateway's own word that the slave is not there.
    gateway_verdict: Option<BusError>,
}

impl<'a> Doctor<'a> {
    /// Returns a command with the options that make it work, if one was found.
    pub async fn examine(
        bus: &'a mut Bus,
        slave: Slave,
        model: Option<Arc<Model>>,
        lines: &[Line],
        report: &'a mut dyn FnMut(Finding),
    ) -> Option<String> {
        let mut doctor = Self {
            patience: bus.patience(),
            bus,
            report,
            slave,
            model,
            extra_options: Vec::new(),
            working_command: None,
            gateway_verdict: None,
        };
        match doctor.walk(lines).await {
            Ok(()) => {
                return doctor
                    .working_command
                    .map(|command| format!("{command} {}", doctor.working_options()));
            }
            Err(Halt::Link(error)) => (doctor.report)(Finding::of_link(&error)),
            Err(halt) => (doctor.report)(Finding::of_error(Kind::OtherMaster, &halt)),
        }
        None
    }

    fn tell(&mut self, kind: Kind, message: impl Into<String>, fix: impl Into<String>) {
        (self.report)(Finding::new(kind, message, fix));
    }

    async fn walk(&mut self, lines: &[Line]) -> Result<(), Halt> {
        self.bus.open(Turn::Eager).await?;
        self.tell(Kind::Ok, format!("port {} is open", self.bus.port()), "");
        let Some(idle_junk) = self.listen().await? else {
            return Ok(());
        };
        let is_reached = self.reach(lines).await?;
        if self.bus.echo() == Some(true) {
            self.tell(Kind::Echo, "the adapter echoes each request", "kmb strips the echo by itself. Other Modbus programs may fail on this adapter; some have a switch that turns echo off.");
        }
        if is_reached {
            self.check_health(idle_junk).await?;
        }
        Ok(())
    }

    /// Listens before it sends. `None` if another master has the line, else the count of junk bytes.
    async fn listen(&mut self) -> Result<Option<usize>, LinkError> {
        // What was queued before the port was opened is not the line's fault.
        self.bus.listen_for(Duration::from_millis(20)).await?;
        let heard = self.bus.listen_for(LISTEN).await?;
        let mut splitter = Splitter::default();
        let pieces = [splitter.push(&heard), splitter.flush()].concat();
        let mut addresses: Vec<u8> = pieces
            .iter()
            .filter(|piece| !matches!(piece, Piece::Damaged(_)))
            .map(|piece| piece.bytes()[0])
            .collect();
        if pieces
            .iter()
            .any(|piece| matches!(piece, Piece::Request(..)))
            || addresses.len() > 1
        {
            addresses.sort_unstable();
            addresses.dedup();
            self.tell(
                Kind::OtherMaster,
                format!(
                    "another master is talking on this line (to slave {}), so kmb sent nothing",
                    join(addresses, ", ")
                ),
                ONE_MASTER,
            );
            return Ok(None);
        } else if heard.is_empty() {
            self.tell(Kind::Ok, "the line is quiet when idle", "");
        } else {
            let fix = format!(
                "{} If they come in bursts, another master may be talking at another baud rate.",
                finding::BIAS_ADVICE
            );
            self.tell(
                Kind::Junk,
                format!(
                    "{} arrived while nobody was asked",
                    counted(heard.len(), "junk byte")
                ),
                fix,
            );
        }
        Ok(Some(heard.len()))
    }

    /// `None` if the slave answers, else what came instead.
    async fn knock(&mut self, timeout: Duration) -> Result<Option<Fault>, Halt> {
        let result = self
            .bus
            .probe(self.slave, self.patience.with_timeout(timeout))
            .await;
        self.check_alone()?;
        match result {
            Ok(_) => Ok(None),
            Err(BusError::Link(error)) => Err(error.into()),
            Err(error @ BusError::Exception { .. }) => {
                self.gateway_verdict = Some(error);
                Ok(Some(Fault::Silence))
            }
            Err(error) => Ok(error.fault()),
        }
    }

    /// A master that polls rarely gets past the first listening, and would spoil every later finding.
    fn check_alone(&self) -> Result<(), Halt> {
        if self.bus.has_other_master() {
            Err(Halt::OtherMaster)
        } else {
            Ok(())
        }
    }

    fn working_options(&self) -> String {
        let line = self.bus.known_line().map(Line::options);
        join(
            line.into_iter()
                .chain([format!("--slave {}", self.slave)])
                .chain(self.extra_options.iter().cloned()),
            " ",
        )
    }
}
