use std::sync::Arc;

use anyhow::Result;
use tokio::time::Instant;

use crate::cli::command::{Context, Outcome, Run};
use crate::device::identify::{self, Evidence};
use crate::device::{Device, DeviceError};
use crate::map::{Model, select};
use crate::modbus::Slave;
use crate::output::{self, info::InfoReport};

/// Show what a controller says it is: model, serial number, firmware
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb info
  kmb info --slave 3 --json")]
pub struct Info {}

impl Run for Info {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let slave = context.options.target()?.slave;
        let named = context.options.model();
        let lines = context.options.lines_to_try();
        let mut bus = context.connector.open_bus().await?;
        let patience = bus.patience();
        let start = Instant::now();
        let evidence = identify::identify(&mut bus, slave, &lines, named, patience).await?;
        bus.vouch_for(slave, start).await?;
        let mut report = InfoReport {
            slave,
            line: bus.known_line(),
            evidence,
            model: None,
            readings: Vec::new(),
        };
        let mut device = match device_of(slave, &report.evidence, named) {
            Ok(device) => device,
            // What it says of itself is worth showing even if its name is new to us.
            Err(error) if report.evidence.identity.is_some() => {
                output::note(&error.to_string());
                return Ok(Outcome::of(report));
            }
            Err(error) => return Err(error.into()),
        };
        let points = select::any_of(&device.model, &["info"]);
        let snapshot = device.read(&mut bus, &points).await;
        report.model = Some(device.model);
        report.readings = snapshot.readings;
        Ok(Outcome::of(report).with_failure(snapshot.failure))
    }
}

/// The named model counts only where the controller does not show what it is.
fn device_of(
    slave: Slave,
    evidence: &Evidence,
    named: Option<&Arc<Model>>,
) -> Result<Device, DeviceError> {
    if let Some(named) = named {
        if evidence.contradicts(named) {
            output::note(&format!(
                "Note that this is not the {} that was named.",
                named.name
            ));
        } else if evidence.candidates.is_empty() {
            return Ok(Device::named(slave, named.clone()));
        }
    }
    Device::from_evidence(slave, evidence.clone())
}
