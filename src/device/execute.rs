//! Carries out a [`Plan`]: each frame is sent once, and the result is read back.
//!
//! Progress is kept in the plan itself, so that it can be reported after a failure or Ctrl-C.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::{Device, DeviceError};
use crate::bus::{Bus, BusError, Fault};
use crate::input::words::{first_line, join};
use crate::input::{Explain, Problem};
use crate::map::{Point, Reading, Scope};
use crate::modbus::{Image, Request, Table};
use crate::value::Value;

/// How long a controller gets to show a write. A KCU module acknowledges first and passes it on later.
pub(super) const SETTLE_TIME: Duration = Duration::from_secs(4);
pub(super) const SETTLE_POLL: Duration = Duration::from_millis(100);

#[derive(Debug, Clone)]
pub struct Change {
    pub old: Reading,
    pub new: Value,
    /// What the last read-back gave.
    pub found: Option<Reading>,
}

impl Change {
    pub fn new(old: Reading, new: Value) -> Self {
        Self {
            old,
            new,
            found: None,
        }
    }

    pub fn point(&self) -> &Arc<Point> {
        &self.old.point
    }

    pub fn is_confirmed(&self) -> bool {
        self.found.as_ref().and_then(Reading::value) == Some(&self.new)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    NotSent,
    /// The controller answered with an exception.
    Rejected,
    /// Sent, with no acknowledgement.
    InDoubt,
    Acknowledged,
    Confirmed,
}

#[derive(Debug, Clone)]
pub struct Step {
    /// One frame, or one for each word where the controller takes them singly.
    pub requests: Vec<Request>,
    /// What a read-back should show. Empty for a key that shows no state.
    pub changes: Vec<Change>,
    /// It is safe only once the steps before it have taken effect.
    pub waits: bool,
    pub progress: Progress,
}

impl Step {
    pub(super) fn new(requests: Vec<Request>, changes: Vec<Change>) -> Self {
        Self {
            requests,
            changes,
            waits: false,
            progress: Progress::NotSent,
        }
    }

    fn is_unsettled(&self) -> bool {
        matches!(self.progress, Progress::InDoubt | Progress::Acknowledged)
            && !self.changes.is_empty()
    }
}

/// Checked writes, in a safe order. Nothing has been sent yet.
#[derive(Debug, Clone)]
pub struct Plan {
    pub scope: Scope,
    pub steps: Vec<Step>,
    /// Points that already have the wanted value.
    pub unchanged: Vec<Reading>,
}

impl Plan {
    pub fn may_have_written(&self) -> bool {
        self.steps
            .iter()
            .any(|step| !matches!(step.progress, Progress::NotSent | Progress::Rejected))
    }
}

impl Device {
    /// Refuses a write for which the manual sets a condition that isn't met.
    pub(super) async fn check_conditions(
        &mut self,
        bus: &mut Bus,
        scope: Scope,
    ) -> Result<(), DeviceError> {
        match self.unmet_conditions(bus, scope, true).await?.first() {
            Some((state, advice)) => Err(DeviceError::Refused(Problem::new(
                format!("the {} would not take this write: {state}", self.model.name),
                advice,
            ))),
            None => Ok(()),
        }
    }

    async fn unmet_conditions(
        &mut self,
        bus: &mut Bus,
        scope: Scope,
        refusing: bool,
    ) -> Result<Vec<(String, String)>, BusError> {
        let model = self.model.clone();
        let conditions = || {
            model.conditions.iter().filter(|condition| {
                condition.scopes.contains(&scope) && condition.refuse == refusing
            })
        };
        let points: Vec<_> = conditions()
            .flat_map(|condition| condition.needs.points(&model))
            .collect();
        let image = self.image(bus, &points).await?;
        Ok(conditions()
            .filter_map(|condition| {
                Some((
                    condition.needs.unmet(&model, &image)?,
                    condition.advice.clone(),
                ))
            })
            .collect())
    }

    pub async fn execute(&mut self, bus: &mut Bus, plan: &mut Plan) -> Result<(), DeviceError> {
        self.prove(plan)?;
        let Err(mut error) = self.run_steps(bus, plan).await else {
            return Ok(());
        };
        let is_answering = !matches!(&error, DeviceError::Bus(error) if error.code().is_none());
        let mut advice = String::new();
        if is_answering {
            if matches!(error, DeviceError::Bus(_)) {
                // The failure stands whatever this finds. It only settles the earlier steps.
                let _ = self.confirm(bus, plan).await;
            }
            let unmet = self
                .unmet_conditions(bus, plan.scope, false)
                .await
                .unwrap_or_default();
            advice = unmet
                .iter()
                .map(|(state, advice)| format!("\nNote that {state}. {advice}"))
                .collect();
        }
        if plan.may_have_written() {
            let problem = match error {
                DeviceError::Unconfirmed(problem) => problem,
                other => other
                    .problem()
                    .about("the write is incomplete or unconfirmed"),
            };
            return Err(DeviceError::Unconfirmed(problem.advise(advice)));
        }
        if let DeviceError::Bus(BusError::Exception { remedy, .. }) = &mut error {
            remedy.push_str(&advice);
        }
        Err(error)
    }

    async fn run_steps(&mut self, bus: &mut Bus, plan: &mut Plan) -> Result<(), DeviceError> {
        for index in 0..plan.steps.len() {
            if plan.steps[index].waits {
                self.confirm(bus, plan).await?;
            }
            self.send(bus, &mut plan.steps[index], plan.scope).await?;
            if plan.steps[index].progress == Progress::InDoubt {
                self.confirm(bus, plan).await?;
            }
        }
        self.confirm(bus, plan).await
    }

    async fn send(
        &mut self,
        bus: &mut Bus,
        step: &mut Step,
        scope: Scope,
    ) -> Result<(), DeviceError> {
        for (index, request) in step.requests.iter().enumerate() {
            step.progress = Progress::InDoubt;
            let is_last = index + 1 == step.requests.len();
            match self.call(bus, request).await {
                Ok(_) => {}
                Err(error) if was_not_carried_out(&error) => {
                    if index == 0 {
                        step.progress = if error.code().is_some() {
                            Progress::Rejected
                        } else {
                            Progress::NotSent
                        };
                    }
                    return Err(error.into());
                }
                Err(error @ BusError::Link(_)) => return Err(error.into()),
                // The reply is lost. The frame is not sent again: the state tells what happened.
                Err(_) if is_last && !step.changes.is_empty() => return Ok(()),
                Err(_) if scope == Scope::Settings && self.holds(bus, request).await? => {}
                Err(error) => {
                    return Err(DeviceError::Unconfirmed(Problem::new(
                        format!(
                            "\"{request}\" was sent but not acknowledged ({}). It may have taken effect, so kmb did not send it again",
                            first_line(&error)
                        ),
                        "Look at the panel or `kmb status` before you repeat it.",
                    )));
                }
            }
        }
        step.progress = Progress::Acknowledged;
        Ok(())
    }

    /// Whether the registers hold what a request wrote.
    async fn holds(&mut self, bus: &mut Bus, request: &Request) -> Result<bool, BusError> {
        match request
            .written()
            .filter(|(span, _)| span.table() == Table::Hr)
        {
            Some((span, words)) => Ok(self.call(bus, &Request::Read(span)).await?.words == words),
            None => Ok(false),
        }
    }

    /// Reads back until every step that was sent shows, or the time is up.
    async fn confirm(&mut self, bus: &mut Bus, plan: &mut Plan) -> Result<(), DeviceError> {
        let deadline = Instant::now() + SETTLE_TIME;
        loop {
            let mut open: Vec<_> = plan
                .steps
                .iter_mut()
                .filter(|step| step.is_unsettled())
                .collect();
            let points: Vec<_> = open
                .iter()
                .flat_map(|step| &step.changes)
                .map(|change| change.point().clone())
                .collect();
            match self.image(bus, &points).await {
                Ok(image) => open.iter_mut().for_each(|step| compare(step, &image)),
                Err(error) if matches!(error, BusError::Link(_)) || Instant::now() >= deadline => {
                    return Err(error.into());
                }
                Err(_) => {}
            }
            open.retain(|step| step.is_unsettled());
            if open.is_empty() {
                return Ok(());
            } else if Instant::now() >= deadline {
                return Err(not_confirmed(&open));
            }
            sleep(SETTLE_POLL).await;
        }
    }
}

fn was_not_carried_out(error: &BusError) -> bool {
    matches!(error, BusError::ReadOnly)
        || error.fault() == Some(Fault::LineBusy)
        || error
            .code()
            .is_some_and(|code| !code.leaves_write_in_doubt())
}

fn compare(step: &mut Step, image: &Image) {
    for change in &mut step.changes {
        change.found = Some(change.point().read(image));
    }
    if step.changes.iter().all(Change::is_confirmed) {
        step.progress = Progress::Confirmed;
    }
}

fn not_confirmed(open: &[&mut Step]) -> DeviceError {
    let wrong = open
        .iter()
        .flat_map(|step| &step.changes)
        .filter(|change| !change.is_confirmed())
        .take(3)
        .map(|change| {
            let found = change
                .found
                .as_ref()
                .map_or("unread".to_owned(), Reading::show);
            format!(
                "{} is {found}, not {}",
                change.point().name,
                change.point().format.show(&change.new)
            )
        });
    let how = if open
        .iter()
        .all(|step| step.progress == Progress::Acknowledged)
    {
        "was acknowledged"
    } else {
        "got no valid reply and was not repeated"
    };
    DeviceError::Unconfirmed(Problem::new(
        format!(
            "not confirmed: the write {how}, but after {} s {}",
            SETTLE_TIME.as_secs(),
            join(wrong, "; ")
        ),
        "It may yet take effect. Look at the panel or `kmb status` before you repeat it.",
    ))
}
