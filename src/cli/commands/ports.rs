use anyhow::Result;

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::options::Sources;
use crate::link::{self, ports};
use crate::output::diagnosis::PortsReport;

/// List the serial ports
#[derive(clap::Args)]
#[command(after_help = "Example:
  kmb ports")]
pub struct Ports {}

impl Run for Ports {
    const SOURCES: Sources = Sources::FlagsOnly;
    const KIND: Kind = Kind::Offline;

    async fn run(self, _: &Context<'_>) -> Result<Outcome> {
        let ports = ports::list();
        let has_adapter = ports.iter().any(|port| port.usb);
        let outcome = Outcome::of(PortsReport { ports });
        if has_adapter {
            return Ok(outcome);
        }
        let note = "No USB serial adapter was found. Plug one in, and check that its driver is \
             installed. --port takes any path, listed here or not.";
        let note = format!("{note} {}", link::hidden_adapter());
        Ok(outcome.with_note(note.trim_end()))
    }
}
