//! After a new connection to a gateway: is it still the same controller?
//!
//! The gateway may have been moved or replaced meanwhile, or its address given to another.

use tokio::time::Instant;

use super::controller::{Basis, Device};
use super::error::DeviceError;
use super::identify::identify;
use super::identity::Identity;
use crate::bus::Bus;
use crate::input::Problem;
use crate::modbus::Request;

impl Device {
    /// Asks only if the bus has reconnected, and only a device that was ever asked who it is.
    pub(super) async fn check_still_same(&mut self, bus: &mut Bus) -> Result<(), DeviceError> {
        let is_on_users_word = self.basis == Basis::Named && self.evidence.is_none();
        if is_on_users_word || self.is_forced || !bus.has_reconnected_since(self.last_recognised) {
            return Ok(());
        }
        if let Some(difference) = self.find_difference(bus).await? {
            let cause = format!(
                "after reconnecting to {}, slave {} is another controller: {difference}",
                bus.port(),
                self.slave
            );
            let advice = "See what is there with `kmb info`.";
            return Err(DeviceError::Refused(Problem::new(cause, advice)));
        }
        self.last_recognised = Instant::now();
        Ok(())
    }

    async fn find_difference(&self, bus: &mut Bus) -> Result<Option<String>, DeviceError> {
        let Some(known) = &self.identity else {
            let lines = [bus.line()];
            let patience = self.patience_on(bus);
            let evidence = identify(bus, self.slave, &lines, Some(&self.model), patience).await?;
            if evidence.contradicts(&self.model) {
                return Ok(Some(evidence.describe()));
            }
            return Ok(None);
        };
        let reply = self.call(bus, &Request::Identify).await?;
        let Some(found) = Identity::parse(&reply.pdu) else {
            return Ok(Some("it no longer gives its name".to_owned()));
        };
        if found.product == known.product
            && found.serial_number == known.serial_number
            && found.device_number == known.device_number
        {
            return Ok(None);
        }
        Ok(Some(format!(
            "it calls itself \"{}\", with serial number \"{}\"",
            found.product.unwrap_or_default(),
            found.serial_number.unwrap_or_default()
        )))
    }
}
