//! One named value or command of a controller.

use std::str::FromStr;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::{Mode, Needs};
use crate::input::{Invalid, words};
use crate::modbus::{Image, Span};
use crate::value::{Encoded, Field, Format, Limits, State, Value};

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

/// An alarm's level, gravest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Shutdown,
    /// The breaker opens, and the engine cools down and stops.
    TripStop,
    /// The breaker opens and the engine runs on.
    Trip,
    Warning,
}

impl Level {
    pub const ALL: [Self; 4] = [Self::Shutdown, Self::TripStop, Self::Trip, Self::Warning];

    pub fn name(self) -> &'static str {
        match self {
            Self::Shutdown => "shutdown",
            Self::TripStop => "trip_stop",
            Self::Trip => "trip",
            Self::Warning => "warning",
        }
    }
}

impl FromStr for Level {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        words::one_of(
            "an alarm level",
            text,
            &Self::ALL.map(|level| (level.name(), level)),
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
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Press {
    /// One pulse.
    Key,
    /// Stays on or off.
    Held,
    /// Each pulse flips a state.
    Toggle,
}

impl Press {
    pub fn name(self) -> &'static str {
        match self {
            Self::Key => "key",
            Self::Held => "held",
            Self::Toggle => "toggle",
        }
    }
}

impl FromStr for Press {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        words::one_of(
            "a kind of command",
            text,
            &[Self::Key, Self::Held, Self::Toggle].map(|press| (press.name(), press)),
        )
    }
}

#[derive(Debug, Clone)]
pub struct Command {
    pub press: Press,
    /// The boolean point that shows a toggle or a held command.
    pub state: Option<String>,
    /// For a toggle: a state that is `open` or `closed` only when it has come to rest.
    pub position: Option<String>,
    pub confirm: Needs,
    pub needs: Needs,
    pub erases: Option<String>,
}

impl Command {
    pub const AT_REST: [&str; 2] = ["open", "closed"];
}

#[derive(Debug, Clone)]
pub struct Point {
    pub name: String,
    pub label: String,
    pub zh: Option<String>,
    pub span: Span,
    pub class: Class,
    pub access: Access,
    pub format: Format,
    pub limits: Limits,
    pub default: Option<Value>,
    pub level: Option<Level>,
    pub group: Option<String>,
    pub command: Option<Command>,
    /// The Device Numbers on which this point is another, and that other.
    pub variant: Option<(Vec<u16>, Arc<Point>)>,
    /// For a derived `mode`: the flags that it comes from.
    pub flags: Vec<(Mode, Arc<Point>)>,
    /// An alarm bit that the manual gives no name.
    pub is_unnamed: bool,
    pub zero_on_write: bool,
    pub spn: Option<u32>,
    pub note: Option<String>,
    pub unverified: Option<String>,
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
        }
    }

    pub fn bit(&self) -> Option<u8> {
        self.format.field.map(Field::lowest)
    }

    /// Where it is, as in `hr 4.15`.
    pub fn location(&self) -> String {
        let bit = self.bit().map(|bit| format!(".{bit}")).unwrap_or_default();
        format!("{} {}{bit}", self.span.table(), self.span.first())
    }

    /// Whether the name is `prefix` followed by more parts.
    pub fn is_under(&self, prefix: &str) -> bool {
        self.name
            .strip_prefix(prefix)
            .is_some_and(|rest| rest.starts_with('.'))
    }

    pub fn is_setting(&self) -> bool {
        let is_other = self.name == "mode"
            || self.is_under("clock")
            || self.is_under("info")
            || self.command.is_some()
            || self.zero_on_write;
        self.class == Class::Parameter
            && self.access.can_read()
            && self.level.is_none()
            && !is_other
    }

    /// Whether `restore` writes it. A new line setting would cut the link.
    pub fn is_restorable(&self) -> bool {
        self.is_setting() && self.access.can_write() && !self.is_under("modbus")
    }

    /// The name that `kmb press` lists.
    pub fn command_name(&self) -> &str {
        self.name.strip_prefix("key.").unwrap_or(&self.name)
    }

    /// Reads a typed value, and checks that the manual allows it.
    pub fn accept(&self, text: &str) -> Result<Encoded, Invalid> {
        let value = self
            .format
            .parse(text, &self.limits)
            .map_err(|error| self.blame(&error))?;
        self.accept_value(&value)
    }

    pub fn accept_value(&self, value: &Value) -> Result<Encoded, Invalid> {
        self.limits
            .check(value, &self.format)
            .and_then(|()| self.format.encode(value))
            .map_err(|error| self.blame(&error))
    }

    pub fn blame(&self, error: &Invalid) -> Invalid {
        error.clone().about(&self.name)
    }

    pub fn read(self: &Arc<Self>, image: &Image) -> Reading {
        let Some(raw) = image.get(self.span) else {
            return Reading::unread(self);
        };
        let state = if self.flags.is_empty() {
            self.format.decode(&raw)
        } else {
            self.derive(image)
        };
        Reading {
            point: self.clone(),
            raw,
            state,
        }
    }

    fn derive(&self, image: &Image) -> State {
        let mut set = self
            .flags
            .iter()
            .filter(|(_, flag)| flag.read(image).is_on());
        match (set.next(), set.next()) {
            (Some((mode, _)), None) => State::Ok(mode.value()),
            (None, _) => State::Absent,
            _ => State::Fault,
        }
    }

    /// Puts a value among the other fields of its registers. Unknown registers count as 0.
    pub fn store(&self, value: &Encoded, image: &mut Image) {
        let present = image
            .get(self.span)
            .unwrap_or_else(|| vec![0; value.words().len()]);
        image.put(self.span, &value.over(&present));
    }
}

/// A point as it was read.
#[derive(Debug, Clone)]
pub struct Reading {
    pub point: Arc<Point>,
    /// The whole registers, or 0 or 1. Empty when unread.
    pub raw: Vec<u16>,
    pub state: State,
}

impl Reading {
    pub fn unread(point: &Arc<Point>) -> Self {
        Self {
            point: point.clone(),
            raw: Vec::new(),
            state: State::Unread,
        }
    }

    pub fn value(&self) -> Option<&Value> {
        self.state.value()
    }

    pub fn number(&self) -> Option<Decimal> {
        match self.value()? {
            Value::Number(number) => Some(*number),
            _ => None,
        }
    }

    pub fn is_on(&self) -> bool {
        self.value() == Some(&Value::Bool(true))
    }

    /// An alarm that is set, or that holds a code other than "clear".
    pub fn is_active_alarm(&self) -> bool {
        self.point.level.is_some()
            && matches!(self.value(), Some(Value::Bool(true) | Value::Code(_)))
    }

    /// Unnamed alarm bits are worth a line only while they are set.
    pub fn is_shown(&self) -> bool {
        !self.point.is_unnamed || self.is_on()
    }

    pub fn unit(&self) -> Option<&str> {
        self.point.format.unit_of(&self.state)
    }

    /// The value with its unit, or why there is none.
    pub fn show(&self) -> String {
        match self.value() {
            Some(Value::Number(number)) if Some(*number) == self.point.limits.off => {
                format!("{number} (off)")
            }
            Some(value) => self.point.format.show(value),
            None => self.state.name().to_owned(),
        }
    }
}
