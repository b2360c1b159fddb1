//! One named value or command of a controller, and its ties to other points.

use std::str::FromStr;
use std::sync::Arc;

use super::command::Command;
use super::level::Level;
use super::mode::Mode;
use super::role::Role;
use super::wiring::Phase;
use crate::input::{Invalid, words};
use crate::modbus::{Image, Span};
use crate::value::{Encoded, Field, Format, Limits, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    ReadWrite,
    Write,
}

impl Access {
    pub fn name(self) -> &'static str {
        match self {
            Self::Read => "r",
            Self::ReadWrite => "rw",
            Self::Write => "w",
        }
    }

    pub fn can_read(self) -> bool {
        self != Self::Write
    }

    pub fn can_write(self) -> bool {
        self != Self::Read
    }
}

impl FromStr for Access {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        words::one_of(
            "an access",
            text,
            &[Self::Read, Self::ReadWrite, Self::Write].map(|access| (access.name(), access)),
        )
    }
}

/// What a point is for, whichever table the controller keeps it in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Flag,
    Coil,
    Measurement,
    /// Settings, the mode, the clock and identity.
    Parameter,
    /// Worked out from other points.
    Summary,
}

#[derive(Debug, Clone)]
pub struct Point {
    pub name: String,
    pub label: String,
    pub zh: Option<String>,
    pub role: Role,
    pub phase: Option<Phase>,
    /// Its registers. A summary point has none, and holds those of its first input: see
    /// [`Self::address`].
    pub span: Span,
    pub class: Class,
    pub access: Access,
    pub format: Format,
    pub limits: Limits,
    pub default: Option<Value>,
    pub level: Option<Level>,
    pub group: Option<String>,
    /// Boxed, as few points have one, and a map loads sooner when its points are small.
    pub command: Option<Box<Command>>,
    pub variant: Option<Variant>,
    /// For a derived `mode`: the flags that it comes from.
    pub flags: Vec<(Mode, Arc<Point>)>,
    /// An alarm bit that the manual gives no name.
    pub is_unnamed: bool,
    pub zero_on_write: bool,
    pub spn: Option<u32>,
    pub note: Option<String>,
    pub unverified: Option<String>,
    /// The only values that are unverified. Empty if all are.
    pub unverified_values: Vec<Value>,
    pub summary: Option<Summary>,
    /// When its reading means nothing.
    pub ignored: Vec<Arc<Ignore>>,
    /// For a common alarm: the levels whose alarms it sums up.
    pub sums_up: Vec<Level>,
    /// No alarm, but `alarms` selects it, so that a log of them keeps its columns.
    pub among_alarms: bool,
    /// Names of the settings that have no effect while this one is off.
    pub switches: Vec<String>,
    /// What its value for "off" does, as a clause.
    pub off_means: Option<String>,
    /// A power factor that is negative when the current lags.
    pub lags_when_negative: bool,
    /// The factory value differs between types, so `default` is only an example.
    pub default_varies: bool,
    /// Its line stands in a user's file.
    pub is_users: bool,
}

/// What a point is on some Device Numbers, in place of itself.
#[derive(Debug, Clone)]
pub struct Variant {
    pub device_numbers: Vec<u16>,
    pub point: Arc<Point>,
}

impl Point {
    /// A read-only point with nothing special about it.
    pub(super) fn plain(
        name: String,
        label: String,
        span: Span,
        class: Class,
        format: Format,
    ) -> Self {
        Self {
            role: Role::of(&name),
            phase: Phase::of(&name),
            name,
            label,
            zh: None,
            span,
            class,
            access: Access::Read,
            format,
            limits: Limits::default(),
            default: None,
            level: None,
            group: None,
            command: None,
            variant: None,
            flags: Vec::new(),
            is_unnamed: false,
            zero_on_write: false,
            spn: None,
            note: None,
            unverified: None,
            unverified_values: Vec::new(),
            summary: None,
            ignored: Vec::new(),
            sums_up: Vec::new(),
            among_alarms: false,
            switches: Vec::new(),
            off_means: None,
            lags_when_negative: false,
            default_varies: false,
            is_users: false,
        }
    }

    pub fn bit(&self) -> Option<u8> {
        self.format.field.map(Field::lowest)
    }

    /// Where it is on the wire, for showing. A summary point is nowhere.
    pub fn address(&self) -> Option<Span> {
        match self.summary {
            Some(_) => None,
            None => Some(self.span),
        }
    }

    /// Where it is, as in `hr 4.15`. Empty for a point with no address.
    pub fn location(&self) -> String {
        let Some(span) = self.address() else {
            return String::new();
        };
        match self.bit() {
            Some(bit) => format!("{} {}.{bit}", span.table(), span.first()),
            None => format!("{} {}", span.table(), span.first()),
        }
    }

    /// Whether the name is `prefix` followed by more parts.
    pub fn is_under(&self, prefix: &str) -> bool {
        match self.name.strip_prefix(prefix) {
            Some(rest) => rest.starts_with('.'),
            None => false,
        }
    }

    pub fn is_setting(&self) -> bool {
        let is_action = self.command.is_some() || self.zero_on_write;
        self.class == Class::Parameter
            && self.role.may_be_setting()
            && self.access.can_read()
            && self.level.is_none()
            && !is_action
    }

    /// Whether `restore` writes it. A new line setting would cut the link.
    pub fn is_restorable(&self) -> bool {
        self.is_setting() && self.access.can_write() && self.role != Role::LineSetting
    }

    /// The name that `kmb press` lists.
    pub fn command_name(&self) -> &str {
        self.name.strip_prefix("key.").unwrap_or(&self.name)
    }

    /// Reads a typed value, and checks that the manual allows it.
    pub fn accept(&self, text: &str) -> Result<Encoded, Invalid> {
        match self.format.parse(text, &self.limits) {
            Ok(value) => self.accept_value(&value),
            Err(error) => Err(self.blame(&error)),
        }
    }

    pub fn accept_value(&self, value: &Value) -> Result<Encoded, Invalid> {
        if let Err(error) = self.limits.check(value, &self.format) {
            return Err(self.blame(&error));
        }
        self.format
            .encode(value)
            .map_err(|error| self.blame(&error))
    }

    /// The error, with this point's name in front.
    pub fn blame(&self, error: &Invalid) -> Invalid {
        error.clone().about(&self.name)
    }

    /// Puts a value among the other fields of its registers. Unknown registers count as 0.
    pub fn store(&self, value: &Encoded, image: &mut Image) {
        let present = match image.get(self.span) {
            Some(words) => words,
            None => vec![0; value.words().len()],
        };
        image.put(self.span, &value.over(&present));
    }
}

/// A point, and what it shows when something is the case.
#[derive(Debug, Clone)]
pub struct Sign {
    pub point: Arc<Point>,
    pub expect: Expect,
}

#[derive(Debug, Clone)]
pub enum Expect {
    /// A flag that is set, or a number above zero.
    On,
    Off,
    OneOf(Vec<Value>),
    ActiveAlarm,
}

/// A state in which the manual says to ignore a reading.
#[derive(Debug)]
pub struct Ignore {
    /// All must hold.
    pub when: Vec<Sign>,
    pub why: String,
    /// The controller may then refuse the registers, which is no failure.
    pub may_be_missing: bool,
}

/// What a summary point is worked out from.
#[derive(Debug, Clone)]
pub enum Summary {
    /// Any one of these shows it.
    Running(Vec<Sign>),
    Ready {
        auto: Sign,
        obstacles: Vec<Sign>,
    },
    Source(Vec<Supply>),
    /// Every alarm.
    Severity(Vec<Arc<Point>>),
}

/// The mains or a generator, and the signs that it carries the load.
#[derive(Debug, Clone)]
pub struct Supply {
    pub name: &'static str,
    pub signs: Vec<Sign>,
}
