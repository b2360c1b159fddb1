//! What a controller's clock shows, and how far off that is.

use std::sync::Arc;

use jiff::civil::{Date, DateTime, DateTimeRound, Time};
use jiff::{RoundMode, SignedDuration, Unit};
use rust_decimal::prelude::ToPrimitive;

use crate::bus::Bus;
use crate::device::controller::Device;
use crate::device::error::DeviceError;
use crate::input::{Invalid, invalid};
use crate::map::role::ClockField::{self, Day, Hour, Minute, Month, Second, Weekday, Year};
use crate::map::role::Role;
use crate::map::{Model, Point, Reading};
use crate::modbus::Image;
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
/// How far off a clock with seconds may be, once it has been set.
const TOLERANCE: SignedDuration = SignedDuration::from_secs(3);

/// A clock as read. Some keep no date, and some no seconds.
#[derive(Debug, Clone)]
pub struct Clock(pub Vec<Reading>);

impl Clock {
    pub(super) fn in_image(points: &[Arc<Point>], image: &Image) -> Self {
        Self(points.iter().map(|point| point.read(image)).collect())
    }

    pub(super) fn get(&self, field: ClockField) -> Option<&Reading> {
        let role = Role::Clock(field);
        self.0.iter().find(|reading| reading.point.role == role)
    }

    pub(super) fn number<T: TryFrom<i64>>(&self, field: ClockField) -> Option<T> {
        self.get(field)?.number()?.to_i64()?.try_into().ok()
    }

    fn weekday(&self) -> Option<String> {
        Some(self.get(Weekday)?.value()?.to_string())
    }

    fn fits_weekday_of(&self, date: Date) -> bool {
        match self.weekday() {
            Some(weekday) => weekday == weekday_of(date),
            None => true,
        }
    }

    pub fn has_seconds(&self) -> bool {
        self.get(Second).is_some()
    }

    /// The moment that it shows, if that is a real one. Without a date, the nearest to `now`.
    pub fn moment(&self, now: DateTime) -> Option<DateTime> {
        let second = if self.has_seconds() {
            self.number(Second)?
        } else {
            0
        };
        let time = Time::new(self.number(Hour)?, self.number(Minute)?, second, 0).ok()?;
        if self.get(Day).is_some() {
            let date = Date::new(self.number(Year)?, self.number(Month)?, self.number(Day)?);
            return Some(date.ok()?.to_datetime(time));
        }
        let mut moments = Vec::new();
        for offset in -4..=4 {
            if let Ok(date) = now.date().checked_add(jiff::Span::new().days(offset))
                && self.fits_weekday_of(date)
            {
                moments.push(date.to_datetime(time));
            }
        }
        let distance = |moment: &DateTime| moment.duration_since(now).abs();
        moments.into_iter().min_by_key(distance)
    }

    /// How far it is ahead of `now`, as finely as it counts.
    pub fn drift(&self, now: DateTime) -> Option<SignedDuration> {
        let unit = if self.has_seconds() {
            Unit::Second
        } else {
            Unit::Minute
        };
        let truncation = DateTimeRound::new().smallest(unit).mode(RoundMode::Trunc);
        let now = now.round(truncation).ok()?;
        Some(self.moment(now)?.duration_since(now))
    }

    /// The fields as they are, even if they make no real date.
    pub fn show(&self) -> String {
        let date = self.show_fields([Year, Month, Day]).join("-");
        let time = self.show_fields([Hour, Minute, Second]).join(":");
        let weekday = self.weekday().unwrap_or_default();
        format!("{date} {time} {weekday}").trim().to_owned()
    }

    fn show_fields(&self, fields: [ClockField; 3]) -> Vec<String> {
        let mut shown = Vec::new();
        for reading in fields.into_iter().filter_map(|field| self.get(field)) {
            shown.push(match reading.value() {
                Some(value) => format!("{:0>2}", value.to_string()),
                None => "??".to_owned(),
            });
        }
        shown
    }

    /// Whether it is right. `now` must be taken after the clock was read: then one that counts
    /// minutes and is a minute slow never passes, even as it ticks over.
    pub(super) fn shows(&self, now: DateTime) -> bool {
        let (Some(moment), Some(drift)) = (self.moment(now), self.drift(now)) else {
            return false;
        };
        self.fits_weekday_of(moment.date()) && drift.abs() <= TOLERANCE
    }
}

fn weekday_of(date: Date) -> &'static str {
    let days_since_monday = date.weekday().to_monday_zero_offset().unsigned_abs();
    WEEKDAYS[usize::from(days_since_monday)]
}

fn field_of(point: &Point) -> Option<ClockField> {
    match point.role {
        Role::Clock(field) => Some(field),
        _ => None,
    }
}

/// What a clock point holds at a moment.
pub fn field_value(point: &Point, moment: DateTime) -> Option<Value> {
    let number: i16 = match field_of(point)? {
        Year => moment.year(),
        Month => moment.month().into(),
        Day => moment.day().into(),
        Hour => moment.hour().into(),
        Minute => moment.minute().into(),
        Second => moment.second().into(),
        Weekday => return Some(Value::Name(weekday_of(moment.date()).to_owned())),
    };
    Some(Value::Number(number.into()))
}

/// The model's clock points, the largest unit first.
pub fn points(model: &Model) -> Result<Vec<Arc<Point>>, Invalid> {
    let fields = model
        .points
        .iter()
        .filter(|point| field_of(point).is_some());
    let mut points: Vec<_> = fields.cloned().collect();
    if points.is_empty() {
        return Err(invalid!("the {} has no clock on Modbus", model.name));
    }
    points.sort_by_key(|point| field_of(point));
    Ok(points)
}

impl Device {
    pub async fn read_clock(&mut self, bus: &mut Bus) -> Result<Clock, DeviceError> {
        let points = points(&self.model)?;
        let image = self.image(bus, &points).await?;
        Ok(Clock::in_image(&points, &image))
    }
}
