//! Sends a plan's steps in their order, and says what a failure left behind.

use super::outcome::{changed_nothing, in_doubt};
use super::plan::{Plan, Progress, Step};
use super::recheck::Verdict;
use crate::bus::{Bus, BusError};
use crate::device::controller::Device;
use crate::device::error::DeviceError;
use crate::input::{Explain, Problem};
use crate::map::Scope;
use crate::modbus::{Request, Table};

impl Device {
    #[cfg(test)]
    pub async fn execute(&mut self, bus: &mut Bus, plan: &mut Plan) -> Result<(), DeviceError> {
        self.execute_until(bus, plan, || false).await
    }

    /// Begins no further step once `should_stop` says so, but reads back those that were sent.
    /// A stop before the first is no error: the plan then shows that nothing was written.
    pub async fn execute_until(
        &mut self,
        bus: &mut Bus,
        plan: &mut Plan,
        should_stop: impl Fn() -> bool,
    ) -> Result<(), DeviceError> {
        self.prove(plan)?;
        let Err(error) = self.run_steps(bus, plan, should_stop).await else {
            return Ok(());
        };
        if is_answering(&error) && plan.steps.iter().any(has_failed) {
            plan.obstacles = self.obstacles(bus, plan.scope).await;
        }
        Err(with_consequences(error, plan))
    }

    async fn run_steps(
        &mut self,
        bus: &mut Bus,
        plan: &mut Plan,
        should_stop: impl Fn() -> bool,
    ) -> Result<(), DeviceError> {
        if !plan.steps.is_empty() {
            // The bus would listen by itself, but then between the last look and the frame.
            bus.check_line_for_write(self.slave).await?;
        }
        for index in 0..plan.steps.len() {
            if plan.steps[index].waits {
                self.confirm(bus, &mut plan.steps).await?;
            }
            if should_stop() {
                break;
            }
            let step = &mut plan.steps[index];
            let sent = match self.recheck(bus, step).await {
                Ok(Verdict::Send) if should_stop() => break,
                Ok(Verdict::Send) => self.send(bus, step, plan.scope).await,
                // Only a plan of one key can get this verdict.
                Ok(Verdict::AlreadySo(readings)) => {
                    plan.steps.clear();
                    plan.unchanged = readings;
                    return Ok(());
                }
                Err(error) => Err(error),
            };
            if let Err(error) = sent {
                if is_answering(&error) {
                    // The failure stands whatever this finds. It only settles the earlier steps.
                    let _ = self.confirm(bus, &mut plan.steps).await;
                }
                return Err(error);
            }
            if step.progress == Progress::InDoubt {
                self.confirm(bus, &mut plan.steps).await?;
            }
        }
        if plan.steps.len() > 1 {
            reopen_confirmed(&mut plan.steps);
        }
        self.confirm(bus, &mut plan.steps).await?;
        check_complete(plan)
    }

    async fn send(
        &mut self,
        bus: &mut Bus,
        step: &mut Step,
        scope: Scope,
    ) -> Result<(), DeviceError> {
        let requests = step.requests.clone();
        for (index, request) in requests.iter().enumerate() {
            step.progress = Progress::InDoubt;
            let Err(error) = self.call(bus, request).await else {
                continue;
            };
            step.failure = Some(error.clone());
            if changed_nothing(&error, Some(&self.model)) {
                if index == 0 {
                    step.progress = match error.code() {
                        Some(_) => Progress::Rejected,
                        None => Progress::NotSent,
                    };
                }
                return Err(error.into());
            }
            if matches!(error, BusError::Link(_)) {
                return Err(error.into());
            }
            // The frame is never sent again. The controller's state tells what happened.
            let is_last = index + 1 == requests.len();
            if is_last && step.can_be_confirmed() {
                return Ok(());
            }
            if scope == Scope::Settings && self.holds(bus, request).await? {
                step.failure = None;
                continue;
            }
            let advice = "Look at the panel or `kmb status` before you repeat it.";
            return Err(DeviceError::Unconfirmed(
                in_doubt(request, &error).advise(advice),
            ));
        }
        step.progress = Progress::Acknowledged;
        Ok(())
    }

    /// Whether the registers hold what a request wrote.
    async fn holds(&mut self, bus: &mut Bus, request: &Request) -> Result<bool, BusError> {
        match request.written() {
            Some((span, words)) if span.table() == Table::Hr => {
                let reply = self.call(bus, &Request::Read(span)).await?;
                Ok(reply.words == words)
            }
            _ => Ok(false),
        }
    }
}

/// A setting that was confirmed along the way may have changed since, so all are read once more.
fn reopen_confirmed(steps: &mut [Step]) {
    for step in steps {
        if step.progress == Progress::Confirmed {
            step.progress = Progress::Acknowledged;
            step.failure = None;
            for change in &mut step.changes {
                change.found = None;
            }
        }
    }
}

fn check_complete(plan: &Plan) -> Result<(), DeviceError> {
    let total = plan.steps.len();
    let done = plan.steps.iter().filter(|step| step.may_have_written());
    let done = done.count();
    if done == 0 || done == total {
        return Ok(());
    }
    Err(DeviceError::Unconfirmed(Problem::new(
        format!("interrupted after {done} of {total} writes, so the job is incomplete"),
        "The others were not sent.",
    )))
}

fn has_failed(step: &Step) -> bool {
    step.failure.is_some() || step.is_unsettled()
}

/// Whether it is worth asking the controller anything more.
fn is_answering(error: &DeviceError) -> bool {
    match error {
        DeviceError::Bus(error) => error.code().is_some() && !error.is_unanswered(),
        _ => true,
    }
}

/// Adds what may explain the failure. Once anything may have been written, it is "unconfirmed".
fn with_consequences(mut error: DeviceError, plan: &Plan) -> DeviceError {
    let mut notes = String::new();
    for obstacle in &plan.obstacles {
        notes.push_str(&format!("\nNote that {}", obstacle.one_line()));
    }
    if !plan.may_have_written() {
        if let DeviceError::Bus(BusError::Exception { remedy, .. }) = &mut error {
            remedy.push_str(&notes);
        }
        return error;
    }
    let problem = match error {
        DeviceError::Unconfirmed(problem) => problem,
        other => other
            .problem()
            .about("the write is incomplete or unconfirmed"),
    };
    DeviceError::Unconfirmed(problem.advise(notes))
}
