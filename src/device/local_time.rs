//! When something was read.

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

/// A moment whose time zone is looked up only when it is shown. The first lookup walks a folder
/// tree, which is more work than all the rest of a read, and a table shows no time.
#[derive(Debug, Clone)]
pub struct LocalTime {
    moment: Timestamp,
    /// `None` for this computer's.
    zone: Option<TimeZone>,
}

impl LocalTime {
    pub fn now() -> Self {
        Self {
            moment: Timestamp::now(),
            zone: None,
        }
    }

    #[cfg(test)]
    pub fn fixed(text: &str) -> Self {
        let time: ZonedDateTime = text.parse().unwrap();
        Self {
            moment: time.timestamp(),
            zone: Some(time.time_zone().clone()),
        }
    }

    pub fn zoned(&self) -> ZonedDateTime {
        let zone = self.zone.clone().unwrap_or_else(TimeZone::system);
        ZonedDateTime::new(self.moment, zone)
    }
}
