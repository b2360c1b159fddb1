//! Tries a command's own requests, with its options, before the doctor says that it works.

use std::sync::Arc;

use super::finding::Kind;
use super::state::{Doctor, Halt};
use crate::bus::BusError;
use crate::device::{Device, DeviceError};
use crate::diagnose::ping::{Outcome, Ping};
use crate::input::Explain;
use crate::map::Model;

impl Doctor<'_> {
    pub(super) async fn try_status(&mut self, model: &Arc<Model>) -> Result<(), Halt> {
        let mut result = self.read_status(model).await;
        // On a line that is known to be noisy, one failure is bad luck.
        if result.is_err() && self.told.contains(&Kind::NoisyLine) {
            result = self.read_status(model).await;
        }
        self.check_no_other_master()?;
        match result {
            Ok(device) => {
                self.tell_read_limit(&device);
                self.working_command = Some("status");
            }
            Err(DeviceError::Bus(BusError::Link(error))) => return Err(Halt::Link(error)),
            Err(error) => {
                let problem = match &error {
                    DeviceError::Bus(error) => error.problem_for_doctor(),
                    other => other.problem(),
                };
                self.tell_problem(Kind::ReadFails, problem.about("`kmb status` fails"));
            }
        }
        Ok(())
    }

    async fn read_status(&mut self, model: &Arc<Model>) -> Result<Device, DeviceError> {
        let mut device = Device::named(self.slave, model.clone()).with_patience(self.patience);
        if self.working_model.is_none() {
            // The command will name no model, and the controller has just been identified.
            device.force();
        }
        let points = (self.status_points)(model);
        let snapshot = device.read_verified(self.bus, &points).await?;
        match snapshot.failure {
            Some(error) => Err(error),
            None => Ok(device),
        }
    }

    fn tell_read_limit(&mut self, device: &Device) {
        let Some(count) = device.shortest_refused_read() else {
            return;
        };
        let message = format!(
            "slave {} refuses a read of {count} values, but answers it in parts",
            self.slave
        );
        let fix = "kmb splits such reads by itself. Give other Modbus programs a smaller block \
                   size.";
        self.tell(Kind::ReadLimit, message, fix);
    }

    pub(super) async fn try_ping(&mut self) -> Result<(), Halt> {
        let mut ping = Ping::prepare(self.bus, self.slave, None).await?;
        if let Outcome::Reply(..) = ping.once(self.bus).await? {
            self.working_command = Some("ping");
        }
        Ok(())
    }
}
