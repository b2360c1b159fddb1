//! What a scan learns about a device that answered.

use std::time::Duration;

use crate::bus::{Bus, BusError, Fault, Patience};
use crate::device::Device;
use crate::device::identify::{self, Evidence};
use crate::link::{Line, LinkError};
use crate::modbus::Slave;

#[derive(Debug, Clone)]
pub struct Found {
    pub slave: Slave,
    /// `None` behind a gateway.
    pub line: Option<Line>,
    pub response_time: Duration,
    pub firmware: Option<String>,
    /// What it is, or why that could not be learned.
    pub evidence: Result<Evidence, BusError>,
}

impl Found {
    /// Asks a slave that has just answered a probe what it is.
    pub(super) async fn identify(
        bus: &mut Bus,
        slave: Slave,
        patience: Patience,
    ) -> Result<Self, LinkError> {
        let response_time = bus.response_time();
        let evidence = identify::identify(bus, slave, &[bus.line()], None, patience).await;
        let firmware = match &evidence {
            Ok(evidence) => read_firmware(bus, slave, evidence, patience).await,
            Err(BusError::Link(error)) => return Err(error.clone()),
            Err(_) => None,
        };
        Ok(Self {
            slave,
            line: bus.known_line(),
            response_time,
            firmware,
            evidence,
        })
    }

    /// Two devices at one address can answer a probe alike, but not give the same serial number.
    pub(super) fn is_garbled(&self) -> bool {
        match &self.evidence {
            Ok(_) => false,
            Err(error) => matches!(error.fault(), Some(Fault::BadCrc | Fault::Garbled)),
        }
    }
}

/// From function 17, or else from the model's version register.
async fn read_firmware(
    bus: &mut Bus,
    slave: Slave,
    evidence: &Evidence,
    patience: Patience,
) -> Option<String> {
    if let Some(identity) = &evidence.identity {
        return identity.firmware.clone();
    }
    let [model] = evidence.candidates.as_slice() else {
        return None;
    };
    let point = model.point("info.software_version")?;
    let mut device = Device::named(slave, model.clone()).with_patience(patience);
    let image = device.image(bus, std::slice::from_ref(point)).await.ok()?;
    point.read(&image).value().map(ToString::to_string)
}
