//! Moments and durations as kmb prints them.

use std::time::Duration;

use jiff::ZonedDateTime;
use rust_decimal::Decimal;

pub fn timestamp(time: &ZonedDateTime) -> String {
    time.strftime("%Y-%m-%dT%H:%M:%S%.3f%:z").to_string()
}

pub fn time_of_day(time: &ZonedDateTime) -> String {
    time.strftime("%H:%M:%S%.3f").to_string()
}

/// In whole seconds, as in `1:05:09`.
pub fn clock_time(time: Duration) -> String {
    let seconds = time.as_secs();
    let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
    format!("{hours}:{minutes:02}:{:02}", seconds % 60)
}

/// To one decimal.
pub fn milliseconds(time: Duration) -> Decimal {
    let tenths = i64::try_from(time.as_micros() / 100).unwrap_or(i64::MAX);
    Decimal::new(tenths, 1)
}
