//! The controller's clock: reading it, and setting it safely.

use std::sync::Arc;
use std::time::Duration;

use jiff::civil::{Date, DateTime, Time};
use jiff::{SignedDuration, Unit};
use rust_decimal::prelude::ToPrimitive;
use tokio::time::{Instant, sleep};

use super::execute::{Plan, SETTLE_POLL, SETTLE_TIME, Step};
use super::{Device, DeviceError, write};
use crate::bus::Bus;
use crate::input::{Explain, Problem};
use crate::input::{Invalid, invalid};
use crate::map::{Model, Point, Reading, Scope};
use crate::modbus::{Image, Request, Span, function};
use crate::value::Value;

const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];
/// From this second on, a minute could end while the fields go out one by one.
const LATE_SECOND: i8 = 55;

/// A clock as read. Some keep no date, and some no seconds.
#[derive(Debug, Clone)]
pub struct Clock(pub Vec<Reading>);

impl Clock {
    fn get(&self, field: &str) -> Option<&Reading> {
        self.0
            .iter()
            .find(|reading| reading.point.name.strip_prefix("clock.") == Some(field))
    }

    fn number<T: TryFrom<i64>>(&self, field: &str) -> Option<T> {
        self.get(field)?.number()?.to_i64()?.try_into().ok()
    }

    fn weekday(&self) -> Option<String> {
        Some(self.get("weekday")?.value()?.to_string())
    }

    pub fn has_seconds(&self) -> bool {
        self.get("second").is_some()
    }

    /// The moment that it shows, if that is a real one. Without a date, the nearest to `now`.
    pub fn moment(&self, now: DateTime) -> Option<DateTime> {
        let second = if self.has_seconds() {
            self.number("second")?
        } else {
            0
        };
        let time = Time::new(self.number("hour")?, self.number("minute")?, second, 0).ok()?;
        if self.get("day").is_some() {
            return Some(
                Date::new(
                    self.number("year")?,
                    self.number("month")?,
                    self.number("day")?,
                )
                .ok()?
                .to_datetime(time),
            );
        }
        let days = (-4..=4)
            .filter_map(|offset| now.date().checked_add(jiff::Span::new().days(offset)).ok());
        let fitting = days.filter(|day| {
            self.weekday()
                .is_none_or(|weekday| weekday == weekday_of(*day))
        });
        fitting
            .map(|day| day.to_datetime(time))
            .min_by_key(|moment| moment.duration_since(now).abs())
    }

    /// How far it is ahead of `now`, as finely as it counts.
    pub fn drift(&self, now: DateTime) -> Option<SignedDuration> {
        let unit = if self.has_seconds() {
            Unit::Second
        } else {
            Unit::Minute
        };
        let now = now
            .round(
                jiff::civil::DateTimeRound::new()
                    .smallest(unit)
                    .mode(jiff::RoundMode::Trunc),
            )
            .ok()?;
        Some(self.moment(now)?.duration_since(now))
    }

    /// The fields as they are, even if they make no real date.
    pub fn show(&self) -> String {
        let field = |name| {
            self.get(name).map(|reading| {
                format!(
                    "{:0>2}",
                    reading.value().map_or("?".to_owned(), Value::to_string)
                )
            })
        };
        let group = |names: [&'static str; 3], separator| {
            names
                .into_iter()
                .filter_map(field)
                .collect::<Vec<_>>()
                .join(separator)
        };
        let parts = [
            group(["year", "month", "day"], "-"),
            group(["hour", "minute", "second"], ":"),
            self.weekday().unwrap_or_default(),
        ];
        parts.join(" ").trim().to_owned()
    }

    fn shows(&self, now: DateTime) -> bool {
        let tolerance = SignedDuration::from_secs(if self.has_seconds() { 3 } else { 60 });
        let has_right_weekday = self.weekday().is_none_or(|weekday| {
            self.moment(now)
                .is_some_and(|moment| weekday == weekday_of(moment.date()))
        });
        self.drift(now)
            .is_some_and(|drift| drift.abs() <= tolerance)
            && has_right_weekday
    }
}

fn weekday_of(date: Date) -> &'static str {
    WEEKDAYS[date.weekday().to_monday_zero_offset().unsigned_abs() as usize]
}

/// What a clock point holds at a moment.
pub fn field_value(point: &Point, moment: DateTime) -> Option<Value> {
    let number: i16 = match point.name.strip_prefix("clock.")? {
        "year" => moment.year(),
        "month" => moment.month().into(),
        "day" => moment.day().into(),
        "hour" => moment.hour().into(),
        "minute" => moment.minute().into(),
        "second" => moment.second().into(),
        "weekday" => return Some(Value::Name(weekday_of(moment.date()).to_owned())),
        _ => return None,
    };
    Some(Value::Number(number.into()))
}

/// The model's clock points, the largest unit first.
pub fn points(model: &Model) -> Result<Vec<Arc<Point>>, Invalid> {
    let fields = [
        "year", "month", "day", "weekday", "hour", "minute", "second",
    ];
    let points: Vec<_> = fields
        .iter()
        .filter_map(|field| model.point(&format!("clock.{field}")).cloned())
        .collect();
    if points.is_empty() {
        Err(invalid!("the {} has no clock on Modbus", model.name))
    } else {
        Ok(points)
    }
}

pub fn check_settable(model: &Model) -> Result<(), Invalid> {
    let is_settable = points(model)?.iter().all(|point| point.access.can_write());
    if is_settable {
        Ok(())
    } else {
        Err(invalid!(
            "the {}'s clock can't be set over Modbus. Set it at the panel.",
            model.name
        ))
    }
}

impl Device {
    pub async fn read_clock(&mut self, bus: &mut Bus) -> Result<Clock, DeviceError> {
        let points = points(&self.model)?;
        let image = self.image(bus, &points).await?;
        Ok(Clock(
            points.iter().map(|point| point.read(&image)).collect(),
        ))
    }

    /// The clock as it is, and the writes that set it to `now`, to be carried out at once.
    pub async fn plan_clock(
        &mut self,
        bus: &mut Bus,
        now: impl Fn() -> DateTime,
    ) -> Result<(Clock, Plan), DeviceError> {
        check_settable(&self.model)?;
        self.check_conditions(bus, Scope::Settings).await?;
        let model = self.model.clone();
        let points = points(&model)?;
        let span = points
            .iter()
            .map(|point| point.span)
            .reduce(Span::with)
            .filter(|span| {
                let is_all_clock = span.addresses().all(|address| {
                    points
                        .iter()
                        .any(|point| point.span.addresses().contains(&address))
                });
                is_all_clock
                    && model.supports(function::WRITE_REGISTERS)
                    && span.count() <= model.protocol.max_write
            });
        if span.is_none() && now().second() >= LATE_SECOND {
            sleep(Duration::from_secs(
                (60 - now().second()).unsigned_abs().into(),
            ))
            .await;
        }
        let mut image = self.image(bus, &points).await?;
        let old = Clock(points.iter().map(|point| point.read(&image)).collect());
        let moment = now();
        let requests = match span {
            Some(span) => {
                points
                    .iter()
                    .try_for_each(|point| set(point, field_value(point, moment), &mut image))?;
                write::requests(&model, span, image.get(span).unwrap_or_default())?
            }
            None => one_by_one(&model, &points, &old, moment, image)?,
        };
        let steps = requests
            .into_iter()
            .map(|request| Step::new(vec![request], Vec::new()))
            .collect();
        Ok((
            old,
            Plan {
                scope: Scope::Settings,
                steps,
                unchanged: Vec::new(),
            },
        ))
    }

    /// Reads the clock back until it shows `now`.
    pub async fn confirm_clock(
        &mut self,
        bus: &mut Bus,
        now: impl Fn() -> DateTime,
    ) -> Result<Clock, DeviceError> {
        let deadline = Instant::now() + SETTLE_TIME;
        loop {
            let clock = self.read_clock(bus).await;
            let clock = clock.map_err(|error| {
                DeviceError::Unconfirmed(
                    error
                        .problem()
                        .about("the clock was written, but could not be read back"),
                )
            })?;
            if clock.shows(now()) {
                return Ok(clock);
            } else if Instant::now() >= deadline {
                return Err(DeviceError::Unconfirmed(Problem::new(
                    format!(
                        "not confirmed: the clock was written, but shows {}",
                        clock.show()
                    ),
                    "Run `kmb clock sync` again, or set it at the panel.",
                )));
            }
            sleep(SETTLE_POLL).await;
        }
    }
}

fn set(point: &Point, value: Option<Value>, image: &mut Image) -> Result<(), Invalid> {
    if let Some(value) = value {
        point.store(
            &point
                .accept_value(&value)
                .map_err(|error| invalid!("{error} Check this computer's clock."))?,
            image,
        );
    }
    Ok(())
}

/// For a controller that takes one register at a time. The seconds go to 0 first, so that its
/// minute can't end halfway, and a day that some months lack goes to 1 before the month changes.
fn one_by_one(
    model: &Model,
    points: &[Arc<Point>],
    old: &Clock,
    moment: DateTime,
    mut image: Image,
) -> Result<Vec<Request>, Invalid> {
    let day = old.number::<i64>("day");
    let may_be_invalid = day > Some(28) || old.number::<i64>("second") >= Some(LATE_SECOND.into());
    let first = [
        old.get("second").map(|second| (&second.point, 0)),
        old.get("day")
            .filter(|_| may_be_invalid)
            .map(|day| (&day.point, 1)),
    ];
    let first = first
        .into_iter()
        .flatten()
        .map(|(point, number)| (point, Some(Value::Number(number.into()))));
    let mut requests = Vec::new();
    for (point, value) in first.chain(
        points
            .iter()
            .map(|point| (point, field_value(point, moment))),
    ) {
        set(point, value, &mut image)?;
        requests.extend(write::requests(
            model,
            point.span,
            image.get(point.span).unwrap_or_default(),
        )?);
    }
    Ok(requests)
}
