//! What to do when a restore has not left the controller as its file says.

use super::compare::{Finding, Settings};
use crate::bus::BusError;
use crate::device::{Change, DeviceError, Plan, Progress, Snapshot, Step};
use crate::input::{Explain, Problem};
use crate::modbus::Exception;

const RUN_AGAIN: &str = "The restore is not complete. Running it again finishes it.";

/// Adds the next thing to try to the failure of a restore's plan.
pub fn with_next_step(mut error: DeviceError, plan: &Plan, wanted: &Settings) -> DeviceError {
    let next_step = next_step(plan, wanted);
    match &mut error {
        DeviceError::Unconfirmed(problem) | DeviceError::Refused(problem) => {
            let earlier = problem.advice.take().unwrap_or_default();
            problem.advice = Some(format!("{earlier}\n{next_step}").trim().to_owned());
        }
        DeviceError::Bus(BusError::Exception { remedy, .. }) => {
            remedy.push_str(&format!("\n{next_step}"));
        }
        // Nothing was written, and the error says what to try.
        _ => {}
    }
    error
}

fn next_step(plan: &Plan, wanted: &Settings) -> String {
    if !plan.obstacles.is_empty() {
        return "The restore is not complete. Run it again once the panel allows it.".to_owned();
    }
    let mut findings = Vec::new();
    for step in &plan.steps {
        for change in &step.changes {
            if let Some(text) = not_taken(step, change) {
                let point = change.point().clone();
                findings.push(Finding { point, text });
            }
        }
    }
    if findings.is_empty() {
        return RUN_AGAIN.to_owned();
    }
    format!(
        "The restore is not complete. As things stand, the same file would fail again:{}\n\
         Mend or delete each line named, then run it again.",
        wanted.list(&findings)
    )
}

/// What the controller did with a value that reached it and that it did not take.
fn not_taken(step: &Step, change: &Change) -> Option<String> {
    let point = change.point();
    let (name, value) = (&point.name, point.format.show(&change.new));
    if step.progress == Progress::Rejected {
        let failure = step.failure.as_ref()?;
        let is_passing = failure.is_unanswered()
            || failure.code() == Some(Exception::BUSY)
            || failure.meaning()?.is_module_alone;
        if is_passing {
            return None;
        }
        return Some(format!("{name}: the controller rejected {value}"));
    }
    let found = change.found.as_ref()?;
    // After a lost reply, the old value may only mean that the frame never arrived.
    let has_arrived = step.progress == Progress::Acknowledged || found.state != change.old.state;
    if change.is_confirmed() || !has_arrived {
        return None;
    }
    Some(format!(
        "{name}: given {value}, the controller holds {}",
        found.show()
    ))
}

/// Compares every setting of the file with what was read after the last write. One setting can
/// move another, and a person at the panel can move any.
pub fn check_restored(after: &Snapshot, wanted: &Settings) -> Result<(), DeviceError> {
    if let Some(failure) = &after.failure {
        let subject = "the writes are confirmed, but the last comparison failed";
        let problem = failure.problem().about(subject);
        let advice = "`kmb diff FILE` makes that comparison.";
        return Err(DeviceError::Unconfirmed(problem.advise(advice)));
    }
    let mut findings = Vec::new();
    for difference in Settings::of_readings(&after.readings).differences(wanted) {
        if let [Some(ours), Some(theirs)] = &difference.sides {
            let name = &difference.point.name;
            findings.push(Finding {
                text: format!("{name} is {}, not {}", ours.show(), theirs.show()),
                point: difference.point.clone(),
            });
        }
    }
    if findings.is_empty() {
        return Ok(());
    }
    Err(DeviceError::Unconfirmed(Problem::new(
        format!(
            "the writes are confirmed, but the controller now differs from the file:{}",
            wanted.list(&findings)
        ),
        "If someone is at the panel, run it again afterwards. Otherwise one setting moves \
         another: mend or delete each line named.",
    )))
}
