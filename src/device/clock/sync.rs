//! Sets a controller's clock, and reads it back.

use std::sync::Arc;
use std::time::Duration;

use jiff::civil::DateTime;
use tokio::time::{Instant, sleep};

use super::reading::{Clock, field_value, points};
use crate::bus::Bus;
use crate::device::controller::Device;
use crate::device::error::DeviceError;
use crate::device::execute::{Plan, SETTLE_POLL, SETTLE_TIME, Step, requests};
use crate::input::{Explain, Invalid, Problem, invalid};
use crate::map::role::ClockField::{Day, Second};
use crate::map::{Model, Point, Reading, Scope};
use crate::modbus::{Image, Request, Span, function};
use crate::value::Value;

/// From this second on, the minute could end before the clock is written and read back.
const LATE_SECOND: i8 = 55;
/// Every month has this day.
const LAST_COMMON_DAY: i8 = 28;

pub fn check_settable(model: &Model) -> Result<(), Invalid> {
    if points(model)?.iter().all(|point| point.access.can_write()) {
        return Ok(());
    }
    let error = invalid!("the {}'s clock can't be set over Modbus", model.name);
    Err(error.advise("Set it at the panel."))
}

impl Device {
    /// The clock as it is, and the one step that sets it to `now`, to be carried out at once.
    pub async fn plan_clock(
        &mut self,
        bus: &mut Bus,
        now: impl Fn() -> DateTime,
    ) -> Result<(Clock, Plan), DeviceError> {
        check_settable(&self.model)?;
        self.check_conditions(bus, Scope::Settings).await?;
        let model = self.model.clone();
        let points = points(&model)?;
        let mut image = self.image(bus, &points).await?;
        let second = now().second();
        if second >= LATE_SECOND {
            let rest_of_minute = (60 - second).unsigned_abs();
            sleep(Duration::from_secs(rest_of_minute.into())).await;
            image = self.image(bus, &points).await?;
        }
        let old = Clock::in_image(&points, &image);
        let moment = now();
        let frames = match one_frame(&model, &points) {
            Some(span) => {
                for point in &points {
                    set_to(moment, point, &mut image)?;
                }
                requests(&model, span, &image)?
            }
            None => one_by_one(&model, &old, moment, image)?,
        };
        let step = Step::new(frames, Vec::new());
        Ok((old, Plan::new(Scope::Settings, vec![step], Vec::new())))
    }

    /// Carries out that plan, and gives the clock as read back. `None` if it was stopped before
    /// the first frame.
    pub async fn set_clock(
        &mut self,
        bus: &mut Bus,
        plan: &mut Plan,
        now: impl Fn() -> DateTime,
        should_stop: impl Fn() -> bool,
    ) -> Result<Option<Clock>, DeviceError> {
        let doubt = match self.execute_until(bus, plan, should_stop).await {
            Ok(()) if !plan.may_have_written() => return Ok(None),
            Ok(()) => return Ok(Some(self.confirm_clock(bus, now).await?)),
            Err(DeviceError::Unconfirmed(doubt)) => doubt,
            Err(error) => return Err(error),
        };
        // After a lost reply, the clock itself tells whether it was set.
        match self.confirm_clock(bus, now).await {
            Ok(clock) => Ok(Some(clock)),
            Err(error) => {
                let cause = format!("{}; {}", doubt.cause, error.problem().cause);
                let advice = "The clock may be half set. Run `kmb clock sync` again.";
                Err(DeviceError::Unconfirmed(Problem::new(cause, advice)))
            }
        }
    }

    /// Reads the clock back until it shows `now`.
    async fn confirm_clock(
        &mut self,
        bus: &mut Bus,
        now: impl Fn() -> DateTime,
    ) -> Result<Clock, DeviceError> {
        let deadline = Instant::now() + SETTLE_TIME;
        loop {
            let clock = match self.read_clock(bus).await {
                Ok(clock) => clock,
                Err(error) => {
                    let subject = "the clock was written, but could not be read back";
                    return Err(DeviceError::Unconfirmed(error.problem().about(subject)));
                }
            };
            if clock.shows(now()) {
                return Ok(clock);
            }
            if Instant::now() >= deadline {
                let shown = clock.show();
                return Err(DeviceError::Unconfirmed(Problem::new(
                    format!("not confirmed: the clock was written, but shows {shown}"),
                    "Run `kmb clock sync` again, or set it at the panel.",
                )));
            }
            sleep(SETTLE_POLL).await;
        }
    }
}

/// The clock's registers, if one frame can take them all and nothing else lies among them.
fn one_frame(model: &Model, points: &[Arc<Point>]) -> Option<Span> {
    let span = points.iter().map(|point| point.span).reduce(Span::with)?;
    if !model.supports(function::WRITE_REGISTERS) || span.count() > model.protocol.max_write {
        return None;
    }
    for address in span.addresses() {
        let register = Span::single(span.table(), address);
        if !points.iter().any(|point| point.span.contains(register)) {
            return None;
        }
    }
    Some(span)
}

fn set_to(moment: DateTime, point: &Point, image: &mut Image) -> Result<(), Invalid> {
    if let Some(value) = field_value(point, moment) {
        match point.accept_value(&value) {
            Ok(encoded) => point.store(&encoded, image),
            Err(error) => return Err(error.advise("Check this computer's clock.")),
        }
    }
    Ok(())
}

/// For a controller that takes one register at a time. The seconds go to 0 first, so that its
/// minute can't end halfway, and a day that some months lack goes to 1 before the month changes.
fn one_by_one(
    model: &Model,
    old: &Clock,
    moment: DateTime,
    mut image: Image,
) -> Result<Vec<Request>, Invalid> {
    let mut frames = Vec::new();
    let mut set_first = |point: &Point, number: u8| -> Result<(), Invalid> {
        let value = point.accept_value(&Value::Number(number.into()))?;
        point.store(&value, &mut image);
        frames.extend(requests(model, point.span, &image)?);
        Ok(())
    };
    if let Some(second) = old.get(Second) {
        set_first(&second.point, 0)?;
    }
    // Its own day may also have ended since it was read.
    let may_be_late_in_month =
        old.number(Day) > Some(LAST_COMMON_DAY) || old.number(Second) >= Some(LATE_SECOND);
    if may_be_late_in_month && let Some(day) = old.get(Day) {
        set_first(&day.point, 1)?;
    }
    for Reading { point, .. } in &old.0 {
        set_to(moment, point, &mut image)?;
        frames.extend(requests(model, point.span, &image)?);
    }
    Ok(frames)
}
