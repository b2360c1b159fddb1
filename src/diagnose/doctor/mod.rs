//! Walks up the layers (port, line, address, link quality, controller) and names what is wrong.

mod finding;
mod health;
mod search;

use std::sync::Arc;
use std::time::Duration;

pub use finding::{Finding, Kind, Severity};

use crate::bus::{Bus, BusError, Fault};
use crate::input::words::{counted, join};
use crate::link::{Line, LinkError, Turn};
use crate::map::Model;
use crate::modbus::Slave;
use crate::modbus::split::{Piece, Splitter};

/// Long enough to hear a master that polls once a second.
const LISTEN: Duration = Duration::from_millis(1100);

pub struct Doctor<'a> {
    bus: &'a mut Bus,
    /// Told of each finding as it is made.
    report: &'a mut dyn FnMut(Finding),
    slave: Slave,
    model: Option<Arc<Model>>,
    /// Options that the working command needs, beyond the line and the address.
    extra_options: Vec<String>,
}

impl<'a> Doctor<'a> {
    /// Returns the options that reach the controller, if any were found.
    pub async fn examine(
        bus: &'a mut Bus,
        slave: Slave,
        model: Option<Arc<Model>>,
        lines: &[Line],
        report: &'a mut dyn FnMut(Finding),
    ) -> Option<String> {
        let mut doctor = Self { bus, report, slave, model, extra_options: Vec::new() };
        match doctor.walk(lines).await {
            Ok(is_reached) => is_reached.then(|| doctor.working_options()),
            Err(error) => {
                (doctor.report)(Finding::of_link(&error));
                None
            }
        }
    }

    fn tell(&mut self, kind: Kind, message: impl Into<String>, fix: impl Into<String>) {
        (self.report)(Finding::new(kind, message, fix));
    }

    async fn walk(&mut self, lines: &[Line]) -> Result<bool, LinkError> {
        self.bus.open(Turn::Eager).await?;
        self.tell(Kind::Ok, format!("port {} is open", self.bus.port()), "");
        let Some(idle_junk) = self.listen().await? else { return Ok(false) };
        let is_reached = self.reach(lines).await?;
        if self.bus.echo() == Some(true) {
            self.tell(Kind::Echo, "the adapter echoes each request", "kmb strips the echo by itself. Other Modbus programs may fail on this adapter; some have a switch that turns echo off.");
        }
        if is_reached {
            self.check_health(idle_junk).await?;
        }
        Ok(is_reached)
    }

    /// Listens before it sends. `None` if another master has the line, else the count of junk bytes.
    async fn listen(&mut self) -> Result<Option<usize>, LinkError> {
        // What was queued before the port was opened is not the line's fault.
        self.bus.listen_for(Duration::from_millis(20)).await?;
        let heard = self.bus.listen_for(LISTEN).await?;
        let mut splitter = Splitter::default();
        let pieces = [splitter.push(&heard), splitter.flush()].concat();
        let mut addresses: Vec<u8> =
            pieces.iter().filter(|piece| !matches!(piece, Piece::Damaged(_))).map(|piece| piece.bytes()[0]).collect();
        if pieces.iter().any(|piece| matches!(piece, Piece::Request(..))) || addresses.len() > 1 {
            addresses.sort_unstable();
            addresses.dedup();
            self.tell(
                Kind::OtherMaster,
                format!("another master is talking on this line (to slave {}), so kmb sent nothing", join(addresses, ", ")),
                "A line can have one master. Stop or unplug the other (a PLC, HMI or gateway), or watch it with `kmb sniff`.",
            );
            return Ok(None);
        } else if heard.is_empty() {
            self.tell(Kind::Ok, "the line is quiet when idle", "");
        } else {
            let fix = format!(
                "{} If they come in bursts, another master may be talking at another baud rate.",
                finding::BIAS_ADVICE
            );
            self.tell(Kind::Junk, format!("{} arrived while nobody was asked", counted(heard.len(), "junk byte")), fix);
        }
        Ok(Some(heard.len()))
    }

    /// `None` if the slave answers, else what came instead.
    async fn knock(&mut self, timeout: Duration) -> Result<Option<Fault>, LinkError> {
        match self.bus.probe(self.slave, timeout).await {
            Ok(_) => Ok(None),
            Err(BusError::Link(error)) => Err(error),
            Err(error) => Ok(Some(error.fault().unwrap_or(Fault::Silence))),
        }
    }

    fn working_options(&self) -> String {
        let line = self.bus.port().has_line_settings().then(|| self.bus.line().options());
        join(line.into_iter().chain([format!("--slave {}", self.slave)]).chain(self.extra_options.iter().cloned()), " ")
    }
}
