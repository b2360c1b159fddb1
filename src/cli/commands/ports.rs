use anyhow::Result;
use serde_json::json;

use crate::cli::app::App;
use crate::input::words::join;
use crate::link::ports;
use crate::output::{self, Exit, Table};

/// List the serial ports
#[derive(clap::Args)]
#[command(after_help = "Example:
  kmb ports")]
pub struct Ports {}

impl Ports {
    pub fn run(self, app: &mut App) -> Result<Exit> {
        let listed = ports::list();
        let mut table = Table::new(["PORT", "KIND", "DESCRIPTION", "SERIAL NUMBER"]).wrapping(&[2]);
        for port in &listed {
            table.row([
                port.path.clone(),
                if port.usb { "USB" } else { "other" }.to_owned(),
                join(&port.description, ""),
                join(&port.serial_number, ""),
            ]);
        }
        app.emit(&table, || json!({"ports": listed}))?;
        if !listed.iter().any(|port| port.usb) {
            output::note(
                "No USB serial adapter was found. Plug one in, and check that its driver is installed. --port takes any path, listed here or not.",
            );
        }
        Ok(Exit::Done)
    }
}
