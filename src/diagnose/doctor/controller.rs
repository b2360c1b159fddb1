//! Once the line works: what the controller says of itself.

use std::sync::Arc;
use std::time::Duration;

use super::finding::Kind;
use super::state::{Doctor, Halt};
use crate::bus::{BusError, Fault};
use crate::device::identify::{self, Evidence};
use crate::device::{Basis, Device, DeviceError};
use crate::map::{Model, Scope};

/// This many whole replies in a row show that the line is not noisy.
const CLEAN_PROBES: usize = 8;

impl Doctor<'_> {
    pub(super) async fn check_controller(&mut self, timeout: Duration) -> Result<(), Halt> {
        let result = self.question_controller(timeout).await;
        self.check_no_other_master()?;
        match result {
            Ok(Some(model)) => self.try_status(&model).await?,
            Ok(None) => self.try_ping().await?,
            Err(DeviceError::Bus(BusError::Link(error))) => return Err(Halt::Link(error)),
            Err(DeviceError::Bus(error)) => self.explain_failure(&error, timeout).await?,
            Err(unknown) => {
                self.tell_error(Kind::UnknownModel, &unknown);
                self.try_ping().await?;
            }
        }
        Ok(())
    }

    async fn explain_failure(&mut self, error: &BusError, timeout: Duration) -> Result<(), Halt> {
        let is_garbled = matches!(error.fault(), Some(Fault::BadCrc | Fault::Garbled));
        match error.code() {
            Some(_) if error.is_module_alone() => {
                self.tell_error(Kind::ControllerLinkDown, error);
            }
            Some(_) => self.tell_error(Kind::WrongModel, error),
            // Two devices at one address can answer a probe alike, but not give one serial number.
            None if is_garbled && self.always_answers(timeout).await? => {
                self.tell_duplicate(
                    "are whole for a probe, but garbled when it is asked who it is",
                );
            }
            None if matches!(error, BusError::Untrusted(_)) => {
                self.tell_error(Kind::OtherMaster, error);
            }
            None => self.tell_problem(Kind::UnknownModel, error.problem_for_doctor()),
        }
        Ok(())
    }

    async fn always_answers(&mut self, timeout: Duration) -> Result<bool, Halt> {
        for _ in 0..CLEAN_PROBES {
            if !self.answers(timeout).await? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Gives the model to read it by, if there is one.
    async fn question_controller(
        &mut self,
        timeout: Duration,
    ) -> Result<Option<Arc<Model>>, DeviceError> {
        let timeout = self.patience.timeout.min(timeout * 3);
        let patience = self.patience.with_timeout(timeout);
        let lines = [self.bus.line()];
        let named = self.model.clone();
        let evidence =
            identify::identify(self.bus, self.slave, &lines, named.as_ref(), patience).await?;
        let device = match named {
            Some(model) if evidence.contradicts(&model) => {
                self.tell_wrong_model(&model, &evidence);
                if evidence.candidates.is_empty() {
                    // The finding has said all that is known.
                    return Ok(None);
                }
                Device::from_evidence(self.slave, evidence.clone())?
            }
            Some(model) => Device::named(self.slave, model),
            None => Device::from_evidence(self.slave, evidence.clone())?,
        };
        let mut device = device.with_patience(patience);
        self.tell_model(&device, &evidence);
        self.check_remote_control(&mut device).await?;
        Ok(Some(device.model))
    }

    fn tell_wrong_model(&mut self, named: &Arc<Model>, evidence: &Evidence) {
        let message = format!(
            "wrong model: slave {} is not the {} that --model names: {}",
            self.slave,
            named.name,
            evidence.describe()
        );
        self.tell(Kind::WrongModel, message, evidence.advice());
    }

    fn tell_model(&mut self, device: &Device, evidence: &Evidence) {
        let model = &device.model;
        let is_one_of_several = matches!(device.basis, Basis::SharedName(_));
        if !is_one_of_several {
            self.working_model = Some(model.clone());
        }
        if let Some(candidate) = evidence.candidates.first() {
            let vendor = &candidate.vendor;
            self.tell_ok(format!("slave {} is a {vendor} {}", self.slave, model.name));
            return;
        }
        let message = format!(
            "kmb can't confirm that this is the {}: {}",
            model.name,
            evidence.describe()
        );
        self.tell(
            Kind::UnknownModel,
            message,
            "Compare some readings with the panel.",
        );
    }

    /// Reads the panel's settings that make it ignore a mode change.
    async fn check_remote_control(&mut self, device: &mut Device) -> Result<(), DeviceError> {
        let model = device.model.clone();
        let mut conditions = Vec::new();
        let mut points = Vec::new();
        for condition in &model.conditions {
            if !condition.refuse && condition.scopes.contains(&Scope::Mode) {
                conditions.push(condition);
                points.extend(condition.needs.points(&model));
            }
        }
        // One ordinary point too, to prove that the model's addresses can be read.
        if let Some(first) = model.points.iter().find(|point| point.access.can_read()) {
            points.push(first.clone());
        }
        let image = device.image(self.bus, &points).await?;
        for condition in conditions {
            if let Some(state) = condition.needs.unmet(&model, &image) {
                let message = format!(
                    "remote control is off at the panel ({state}): reading works, but mode \
                     changes will be refused"
                );
                let mut fix = condition.advice.clone();
                if let Some(menu) = &model.menus.remote {
                    fix += &format!(" {menu}");
                }
                self.tell(Kind::RemoteControlOff, message, fix);
            }
        }
        Ok(())
    }
}
