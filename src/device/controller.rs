//! One controller on the bus, and what is known of it.

use std::collections::HashMap;
use std::sync::Arc;

use rust_decimal::prelude::ToPrimitive;
use tokio::time::Instant;

use super::error::DeviceError;
use super::evidence::Evidence;
use super::identify::identify;
use super::identity::Identity;
use super::read_limit::ReadLimits;
use crate::bus::{Bus, BusError, Patience, Reply};
use crate::input::Problem;
use crate::link::Line;
use crate::map::{Model, catalogue};
use crate::modbus::{Request, Slave, Span};

/// How a device came by its model.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Basis {
    /// The user said so.
    Named,
    ProductName,
    /// Its product name fits all these models, and the map is what they share.
    SharedName(Vec<String>),
    Fingerprint,
}

/// What the identity check for a write has established.
pub(super) struct Proof {
    /// The other models that the controller may be.
    pub rivals: Vec<Arc<Model>>,
}

pub struct Device {
    pub slave: Slave,
    pub model: Arc<Model>,
    pub basis: Basis,
    pub identity: Option<Identity>,
    /// Reads that it has refused for their address or length, which are not worth asking again.
    pub(super) refused: HashMap<Span, BusError>,
    pub(super) read_limits: ReadLimits,
    /// When it last showed who it is.
    pub(super) last_recognised: Instant,
    /// What backs a named model, once that has been checked.
    pub(super) evidence: Option<Evidence>,
    /// Nothing is written without it.
    pub(super) proof: Option<Proof>,
    pub(super) is_forced: bool,
    /// For its calls, where that is not what the user chose.
    patience: Option<Patience>,
}

impl Device {
    /// Takes the user's word, and sends nothing.
    pub fn named(slave: Slave, model: Arc<Model>) -> Self {
        Self {
            slave,
            model,
            basis: Basis::Named,
            identity: None,
            refused: HashMap::new(),
            read_limits: ReadLimits::default(),
            last_recognised: Instant::now(),
            evidence: None,
            proof: None,
            is_forced: false,
            patience: None,
        }
    }

    /// The same device, asked with another patience than the user chose.
    pub fn with_patience(self, patience: Patience) -> Self {
        Self {
            patience: Some(patience),
            ..self
        }
    }

    /// Finds out what is at an address, at the first of the line settings that works.
    pub async fn identify(
        bus: &mut Bus,
        slave: Slave,
        lines: &[Line],
    ) -> Result<Self, DeviceError> {
        let evidence = identify(bus, slave, lines, None, bus.patience()).await?;
        Self::from_evidence(slave, evidence)
    }

    /// The device that the evidence names, if it names one.
    pub fn from_evidence(slave: Slave, evidence: Evidence) -> Result<Self, DeviceError> {
        let (model, basis) = match &evidence.candidates[..] {
            [only] if evidence.identity.is_some() => (only.clone(), Basis::ProductName),
            [only] => (only.clone(), Basis::Fingerprint),
            several => {
                let Some(shared) = catalogue::stand_in(several) else {
                    let shown = evidence.describe();
                    let cause = format!("cannot tell which model slave {slave} is: {shown}");
                    let problem = Problem::new(cause, evidence.advice())
                        .advise("`kmb dump FILE` saves what it holds, for a report to us.");
                    return Err(DeviceError::Refused(problem));
                };
                let ids = several.iter().map(|model| model.id.clone()).collect();
                (shared, Basis::SharedName(ids))
            }
        };
        let mut device = Self::named(slave, model);
        device.basis = basis;
        device.learn(evidence.identity);
        Ok(device)
    }

    pub(super) fn learn(&mut self, identity: Option<Identity>) {
        if let Some(identity) = identity {
            self.model = self.model.for_device_number(identity.device_number);
            self.identity = Some(identity);
        }
    }

    /// Asks for the Device Number, where a unit or scale depends on it.
    pub async fn settle_variants(&mut self, bus: &mut Bus) -> Result<(), DeviceError> {
        if !self.model.has_variants() {
            return Ok(());
        }
        let reply = self.call(bus, &Request::Identify).await?;
        let Some(identity) = Identity::parse(&reply.pdu) else {
            let cause = format!(
                "some units of the {} depend on its Device Number, but slave {} gave none",
                self.model.name, self.slave
            );
            let advice = "Check --model against `kmb info`.";
            return Err(DeviceError::Refused(Problem::new(cause, advice)));
        };
        self.learn(Some(identity));
        Ok(())
    }

    pub(super) fn patience_on(&self, bus: &Bus) -> Patience {
        self.patience.unwrap_or(bus.patience())
    }

    /// One transaction, with this model's silence and its exceptions.
    pub(super) async fn call(&self, bus: &mut Bus, request: &Request) -> Result<Reply, BusError> {
        self.call_with(bus, request, self.patience_on(bus)).await
    }

    pub(super) async fn call_with(
        &self,
        bus: &mut Bus,
        request: &Request,
        patience: Patience,
    ) -> Result<Reply, BusError> {
        bus.silence = self.model.protocol.silence.to_f64().unwrap_or(bus.silence);
        bus.expect_model(self.slave, Some(&self.model));
        bus.call_with(self.slave, request, patience).await
    }
}
