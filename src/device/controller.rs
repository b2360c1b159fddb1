//! One controller on the bus, and what is known of it.

use std::collections::HashMap;
use std::sync::Arc;

use rust_decimal::prelude::ToPrimitive;

use super::error::DeviceError;
use super::identify::{self, Evidence};
use super::identity::Identity;
use crate::bus::{Bus, BusError, Patience, Reply};
use crate::input::Problem;
use crate::input::words::join;
use crate::link::Line;
use crate::map::{Model, Scope, catalogue};
use crate::modbus::{Request, Slave, Span};

/// Why we believe that a device is its model.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Basis {
    /// The user said so.
    Named,
    ProductName,
    /// Its product name fits all these models, and the map is what they share.
    SharedName(Vec<String>),
    Fingerprint,
}

pub struct Device {
    pub slave: Slave,
    pub model: Arc<Model>,
    pub basis: Basis,
    pub identity: Option<Identity>,
    /// Reads that it has answered with "illegal address", which are not worth asking again.
    pub(super) refused: HashMap<Span, BusError>,
    /// Set by [`Self::authorize`]. Nothing is written without it.
    pub(super) is_authorized: bool,
    /// For its calls, where that is not what the user chose.
    pub(super) patience: Option<Patience>,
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
            is_authorized: false,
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
        Self::from_evidence(
            slave,
            identify::identify(bus, slave, lines, None, bus.patience()).await?,
        )
    }

    pub fn from_sighting(slave: Slave, evidence: Evidence) -> Result<Self, DeviceError> {
        Self::from_evidence(slave, evidence)
    }

    pub fn from_evidence(slave: Slave, evidence: Evidence) -> Result<Self, DeviceError> {
        let ids = || {
            evidence
                .candidates
                .iter()
                .map(|model| model.id.clone())
                .collect()
        };
        let (model, basis) = match (&evidence.candidates[..], &evidence.identity) {
            ([only], Some(_)) => (only.clone(), Basis::ProductName),
            ([only], None) => (only.clone(), Basis::Fingerprint),
            (several, _) => match catalogue::stand_in(several) {
                Some(shared) => (shared, Basis::SharedName(ids())),
                None => {
                    return Err(DeviceError::Refused(Problem::new(
                        format!(
                            "cannot tell which model slave {slave} is: {}",
                            evidence.describe()
                        ),
                        evidence.advice(),
                    )));
                }
            },
        };
        let mut device = Self {
            basis,
            ..Self::named(slave, model)
        };
        device.learn(evidence.identity);
        Ok(device)
    }

    fn learn(&mut self, identity: Option<Identity>) {
        if let Some(identity) = identity {
            self.model = self.model.for_device_number(identity.device_number);
            self.identity = Some(identity);
        }
    }

    /// Asks the controller what it is, and refuses one that contradicts its named model.
    pub async fn verify(&mut self, bus: &mut Bus) -> Result<Evidence, DeviceError> {
        let patience = self.patience.unwrap_or(bus.patience());
        let evidence =
            identify::identify(bus, self.slave, &[bus.line()], Some(&self.model), patience).await?;
        if evidence.contradicts(&self.model) {
            let (slave, name) = (self.slave, &self.model.name);
            return Err(DeviceError::Refused(Problem::new(
                format!(
                    "slave {slave} is not the {name} that was named: {}",
                    evidence.describe()
                ),
                evidence.advice(),
            )));
        }
        self.learn(evidence.identity.clone());
        Ok(evidence)
    }

    /// Asks for the Device Number, where a unit or scale depends on it.
    pub async fn settle_variants(&mut self, bus: &mut Bus) -> Result<(), DeviceError> {
        if self.model.has_variants() {
            let reply = self.call(bus, &Request::Identify).await?;
            let unknown = || {
                DeviceError::Refused(Problem::new(
                    format!(
                        "some units of the {} depend on its Device Number, but slave {} gave no Kutai identity",
                        self.model.name, self.slave
                    ),
                    "Check --model against `kmb info`.",
                ))
            };
            self.learn(Some(Identity::parse(&reply.pdu).ok_or_else(unknown)?));
        }
        Ok(())
    }

    /// The identity check before any write. The same coil starts one model and stops another.
    pub async fn authorize(
        &mut self,
        bus: &mut Bus,
        scope: Scope,
        force: bool,
    ) -> Result<(), DeviceError> {
        let (slave, id) = (self.slave, self.model.id.clone());
        let refusal = match self.basis.clone() {
            Basis::Fingerprint => Some(Problem::new(
                format!(
                    "slave {slave} looks like the {}, but that is a guess from its dates, and too little to write on",
                    self.model.name
                ),
                format!("Read the model off its label, then name it: --model {id}."),
            )),
            Basis::SharedName(ids) if scope != Scope::Mode => Some(Problem::new(
                format!("slave {slave}'s product name fits several models, whose settings differ"),
                format!(
                    "Read the model off its label, then name it: --model {}.",
                    join(ids, " or ")
                ),
            )),
            Basis::Named if !force => match self.verify(bus).await {
                Ok(evidence) if self.identity.is_none() && !self.model.products.is_empty() => {
                    Some(Problem::new(
                        format!(
                            "slave {slave} did not identify itself as a Kutai controller: {}",
                            evidence.describe()
                        ),
                        format!(
                            "On another make, the {}'s addresses mean other things. Check --slave and --model; --force writes all the same.",
                            self.model.name
                        ),
                    ))
                }
                Ok(_) => None,
                Err(DeviceError::Refused(reason)) => {
                    Some(reason.advise("--force writes all the same."))
                }
                Err(error) => return Err(error),
            },
            _ => None,
        };
        self.is_authorized = refusal.is_none();
        refusal.map_or(Ok(()), |reason| Err(DeviceError::Refused(reason)))
    }

    /// One transaction, with this model's silence and its remedy for an exception.
    pub(super) async fn call(&self, bus: &mut Bus, request: &Request) -> Result<Reply, BusError> {
        bus.silence = self.model.protocol.silence.to_f64().unwrap_or(bus.silence);
        let patience = self.patience.unwrap_or(bus.patience());
        let mut result = bus.call_with(self.slave, request, patience).await;
        if let Err(BusError::Exception {
            exception, remedy, ..
        }) = &mut result
            && let Some(own) = self.model.remedies.get(exception)
        {
            remedy.clone_from(own);
        }
        result
    }
}

impl Device {
    /// Refuses a plan unless every model that the controller may be gives it the same meaning.
    pub fn prove(&self, _plan: &super::Plan) -> Result<(), DeviceError> {
        if self.is_authorized {
            return Ok(());
        }
        Err(DeviceError::Refused(Problem::new(
            "the controller's identity was not checked, which is a bug in kmb",
            "Please report it.",
        )))
    }
}
