//! The last look before a step is sent, since a person at the panel may have changed things.

use super::frames;
use super::plan::{Change, Premise, Step};
use crate::bus::Bus;
use crate::device::controller::Device;
use crate::device::error::DeviceError;
use crate::input::{Explain, Problem};
use crate::map::{Reading, Rule};
use crate::modbus::{Image, Span};

pub(super) enum Verdict {
    Send,
    /// The points have come to hold the wanted values, and a key would now mean something else.
    AlreadySo(Vec<Reading>),
}

impl Device {
    pub(super) async fn recheck(
        &mut self,
        bus: &mut Bus,
        step: &mut Step,
    ) -> Result<Verdict, DeviceError> {
        bus.prove_connection(self.slave).await?;
        self.check_still_same(bus).await?;
        let verdict = self.recheck_premise(bus, step).await?;
        // The look itself may have needed a new connection.
        self.check_still_same(bus).await?;
        Ok(verdict)
    }

    async fn recheck_premise(
        &mut self,
        bus: &mut Bus,
        step: &mut Step,
    ) -> Result<Verdict, DeviceError> {
        self.note_state_before(bus, step).await?;
        match step.premise.clone() {
            Premise::None => Ok(Verdict::Send),
            Premise::Settings { span, rules } => {
                self.refresh_frames(bus, step, span, &rules).await?;
                Ok(Verdict::Send)
            }
            Premise::State(readings) => self.recheck_state(bus, step, &readings).await,
        }
    }

    /// Only a change shows that a key worked. With none to be seen, the key goes out without a
    /// sign: a register that the firmware lacks must not hold up a stop.
    async fn note_state_before(
        &mut self,
        bus: &mut Bus,
        step: &mut Step,
    ) -> Result<(), DeviceError> {
        let Some(sign) = &mut step.sign else {
            return Ok(());
        };
        let model = self.model.clone();
        match self.image(bus, &sign.effect.points(&model)).await {
            Ok(image) if sign.effect.can_show(&model, &image) => sign.before = image,
            Ok(_) => step.sign = None,
            Err(error) if error.code().is_some() && !error.is_unanswered() => step.sign = None,
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }

    /// Builds the frames anew around what the registers hold now.
    async fn refresh_frames(
        &mut self,
        bus: &mut Bus,
        step: &mut Step,
        span: Span,
        rules: &[Rule],
    ) -> Result<(), DeviceError> {
        let mut points: Vec<_> = step.changes.iter().map(Change::point).cloned().collect();
        for rule in &self.model.rules {
            if rule.involved().any(|point| point.span.overlaps(span)) {
                points.extend(rule.involved().cloned());
            }
        }
        let before = self.image(bus, &points).await?;
        let mut after = before.clone();
        let triggers = frames::triggers(&self.model);
        frames::apply(&step.changes, span, &triggers, &mut after)?;
        for rule in rules {
            if let Err(broken) = rule.check(&before, &after) {
                let subject = "the settings changed while kmb was at work";
                return Err(DeviceError::Refused(broken.problem().about(subject)));
            }
        }
        for change in &mut step.changes {
            change.old = change.point().read(&before);
        }
        step.requests = frames::requests(&self.model, span, &after)?;
        Ok(())
    }

    async fn recheck_state(
        &mut self,
        bus: &mut Bus,
        step: &Step,
        readings: &[Reading],
    ) -> Result<Verdict, DeviceError> {
        let points: Vec<_> = readings.iter().map(|old| old.point.clone()).collect();
        let image = self.image(bus, &points).await?;
        for old in readings {
            let new = old.point.read(&image);
            if new.state == old.state {
                continue;
            }
            if let Some(wanted) = all_as_wanted(&step.changes, &image) {
                return Ok(Verdict::AlreadySo(wanted));
            }
            return Err(DeviceError::Refused(Problem::new(
                format!(
                    "{} went from {} to {} just now, so nothing was sent",
                    old.point.name,
                    old.show(),
                    new.show()
                ),
                "Someone may be at the panel. Look there, or at `kmb status`, and try again.",
            )));
        }
        Ok(Verdict::Send)
    }
}

/// The readings, if there are changes and each has come about by itself.
fn all_as_wanted(changes: &[Change], image: &Image) -> Option<Vec<Reading>> {
    if changes.is_empty() {
        return None;
    }
    let mut readings = Vec::new();
    for change in changes {
        let reading = change.point().read(image);
        if reading.value() != Some(&change.new) || reading.state == change.old.state {
            return None;
        }
        readings.push(reading);
    }
    Some(readings)
}
