//! Reads back what was written.

use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::plan::{Change, Progress, Step};
use crate::bus::{Bus, BusError, LONG_WAIT};
use crate::device::controller::Device;
use crate::device::error::DeviceError;
use crate::input::words::join;
use crate::input::{Explain, Problem};
use crate::map::Model;
use crate::modbus::Image;

/// How long a controller gets to show a write. A module may acknowledge first and pass it on later.
pub const SETTLE_TIME: Duration = Duration::from_secs(4);
pub const SETTLE_POLL: Duration = Duration::from_millis(100);
/// How many unconfirmed values an error names.
const MOST_NAMED: usize = 3;

impl Device {
    /// Reads back until every step that was sent shows, or the time is up.
    pub(super) async fn confirm(
        &mut self,
        bus: &mut Bus,
        steps: &mut [Step],
    ) -> Result<(), DeviceError> {
        let model = self.model.clone();
        let start = Instant::now();
        let deadline = start + SETTLE_TIME;
        loop {
            let mut points = Vec::new();
            for step in steps.iter().filter(|step| step.is_unsettled()) {
                points.extend(step.changes.iter().map(Change::point).cloned());
                if let Some(sign) = &step.sign {
                    points.extend(sign.effect.points(&model));
                }
            }
            match self.image(bus, &points).await {
                Ok(image) => {
                    for step in steps.iter_mut().filter(|step| step.is_unsettled()) {
                        compare(step, &model, &image);
                    }
                }
                // A gateway may be back in a moment.
                Err(error @ BusError::Link(_)) if !bus.port().is_gateway() => {
                    return Err(error.into());
                }
                Err(error) if Instant::now() >= deadline => return Err(error.into()),
                Err(_) => {}
            }
            if !steps.iter().any(Step::is_unsettled) {
                return Ok(());
            }
            if Instant::now() >= deadline {
                return Err(DeviceError::Unconfirmed(not_confirmed(steps)));
            }
            if start.elapsed() >= LONG_WAIT {
                bus.tell_wait("the controller to show what was written");
            } else {
                bus.put_off_wait_notice();
            }
            sleep(SETTLE_POLL).await;
        }
    }
}

fn compare(step: &mut Step, model: &Model, image: &Image) {
    for change in &mut step.changes {
        change.found = Some(change.point().read(image));
    }
    let mut has_shown = step.changes.iter().all(Change::is_confirmed);
    if let Some(sign) = &mut step.sign {
        has_shown &= sign.effect.has_shown(model, &sign.before, image);
        sign.found = Some(sign.effect.describe(model, &sign.before, image));
    }
    if has_shown {
        step.progress = Progress::Confirmed;
    }
}

fn not_confirmed(steps: &[Step]) -> Problem {
    let mut how = "was acknowledged".to_owned();
    let mut findings = Vec::new();
    for step in steps.iter().filter(|step| step.is_unsettled()) {
        if let Some(failure) = &step.failure {
            let cause = failure.problem().cause;
            how = format!("got no valid reply ({cause}) and was not repeated");
        }
        for change in step.changes.iter().filter(|change| !change.is_confirmed()) {
            let point = change.point();
            let found = match &change.found {
                Some(found) => found.show(),
                None => "unread".to_owned(),
            };
            let wanted = point.format.show(&change.new);
            findings.push(format!("{} is {found}, not {wanted}", point.name));
        }
        if let Some(sign) = &step.sign {
            findings.extend(sign.found.clone());
        }
    }
    findings.truncate(MOST_NAMED);
    Problem::new(
        format!(
            "not confirmed: the write {how}, but after {} s {}",
            SETTLE_TIME.as_secs(),
            join(findings, "; ")
        ),
        "It may yet take effect. Look at the panel or `kmb status` before you repeat it.",
    )
}
