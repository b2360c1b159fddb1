//! What a point's name says about it. A name is read once, as its map is loaded.

/// The name of the operating mode.
pub const MODE: &str = "mode";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// `mode`.
    Mode,
    /// `clock.year` and its kin.
    Clock(ClockField),
    /// Any other `clock.*`: no setting, and nothing that `clock sync` knows how to set.
    ClockExtra,
    /// `info.*`: what the controller is.
    Info,
    /// `modbus.*`: changing it may cut the link.
    LineSetting,
    /// `protect.*`.
    Protection,
    /// `system.phases`, which selects a wiring.
    PhaseSystem,
    /// `mains.dead` and its kin: a source has no voltage.
    DeadSource,
    Plain,
}

impl Role {
    pub(super) fn of(name: &str) -> Self {
        match name.split_once('.') {
            None if name == MODE => Self::Mode,
            Some(("clock", field)) => match ClockField::named(field) {
                Some(field) => Self::Clock(field),
                None => Self::ClockExtra,
            },
            Some(("info", _)) => Self::Info,
            Some(("modbus", _)) => Self::LineSetting,
            Some(("protect", _)) => Self::Protection,
            Some(("system", "phases")) => Self::PhaseSystem,
            Some((_, "dead")) => Self::DeadSource,
            _ => Self::Plain,
        }
    }

    pub fn is_clock(self) -> bool {
        matches!(self, Self::Clock(_) | Self::ClockExtra)
    }

    pub(super) fn may_be_setting(self) -> bool {
        !self.is_clock() && !matches!(self, Self::Mode | Self::Info)
    }
}

/// The largest unit first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ClockField {
    Year,
    Month,
    Day,
    Weekday,
    Hour,
    Minute,
    Second,
}

impl ClockField {
    fn named(name: &str) -> Option<Self> {
        match name {
            "year" => Some(Self::Year),
            "month" => Some(Self::Month),
            "day" => Some(Self::Day),
            "weekday" => Some(Self::Weekday),
            "hour" => Some(Self::Hour),
            "minute" => Some(Self::Minute),
            "second" => Some(Self::Second),
            _ => None,
        }
    }
}
