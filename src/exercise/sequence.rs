//! The test from end to end: start, run, return, cool down.
//!
//! Once the first write may have gone out, nothing returns early and no wait is cancelled: every
//! way out leads through `bring_back`.

use tokio::time::Instant;

use super::check::{Briefing, changed_just_now};
use super::controller::Controller;
use super::ending::{Ending, Reason};
use super::host::Host;
use super::running::{Limits, Test, mode_before};
use crate::device::DeviceError;
use crate::input::Explain;
use crate::map::Mode;

/// Runs the test. An error means that nothing was written, and so does `None`, for a stop
/// that came first.
pub async fn run(
    controller: &mut Controller,
    briefing: &Briefing,
    limits: Limits,
    host: &mut impl Host,
) -> Result<Option<Ending>, DeviceError> {
    if host.stop_reason().is_some() {
        return Ok(None);
    }
    let (bus, device) = (&mut controller.bus, &mut controller.device);
    let mut plan = device.plan_mode(bus, briefing.mode).await?;
    if mode_before(&plan) != Some(Mode::Auto.value()) {
        return Err(changed_just_now());
    }
    let began = Instant::now();
    let started = controller
        .write(&mut plan, None, host, |signals| signals > 0)
        .await;
    if !plan.may_have_written() {
        started?;
        if plan.steps.is_empty() {
            return Err(changed_just_now());
        }
        return Ok(None);
    }

    let mut test = Test::new(controller, host, briefing, limits, began);
    test.has_taken_mode = started.is_ok();
    let mut reason = match started {
        Ok(()) => test.watch_run().await,
        Err(error) => Reason::StartFailed(error.problem()),
    };
    let afterwards = match test.bring_back(&mut reason).await {
        Ok(()) => test.watch_cool_down().await,
        Err(afterwards) => afterwards,
    };
    test.controller.bus.close();
    Ok(Some(test.ending(reason, afterwards)))
}
