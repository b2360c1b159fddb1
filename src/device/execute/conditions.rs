//! What a manual asks of the controller's state before a write.

use crate::bus::{Bus, BusError};
use crate::device::controller::Device;
use crate::device::error::DeviceError;
use crate::input::Problem;
use crate::map::{Condition, Scope};

impl Device {
    /// Refuses a write for which the manual sets a condition that isn't met.
    pub(in crate::device) async fn check_conditions(
        &mut self,
        bus: &mut Bus,
        scope: Scope,
    ) -> Result<(), DeviceError> {
        let is_binding = |condition: &Condition| condition.refuse;
        let unmet = self.unmet_conditions(bus, scope, is_binding).await?;
        let Some(problem) = unmet.into_iter().next() else {
            return Ok(());
        };
        let subject = format!("the {} would not take this write", self.model.name);
        Err(DeviceError::Refused(problem.about(subject)))
    }

    /// The states that may explain a failed write. Binding conditions count too, since someone
    /// may have turned the panel's switch after they were checked.
    pub async fn obstacles(&mut self, bus: &mut Bus, scope: Scope) -> Vec<Problem> {
        let unmet = self.unmet_conditions(bus, scope, |_| true).await;
        unmet.unwrap_or_default()
    }

    async fn unmet_conditions(
        &mut self,
        bus: &mut Bus,
        scope: Scope,
        is_wanted: fn(&Condition) -> bool,
    ) -> Result<Vec<Problem>, BusError> {
        let model = self.model.clone();
        let mut conditions = Vec::new();
        let mut points = Vec::new();
        for condition in &model.conditions {
            if condition.scopes.contains(&scope) && is_wanted(condition) {
                points.extend(condition.needs.points(&model));
                conditions.push(condition);
            }
        }
        let image = self.image(bus, &points).await?;
        let mut unmet = Vec::new();
        for condition in conditions {
            if let Some(state) = condition.needs.unmet(&model, &image) {
                unmet.push(Problem::new(state, &condition.advice));
            }
        }
        Ok(unmet)
    }
}
