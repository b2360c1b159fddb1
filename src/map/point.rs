//! One named value or command of a controller.

use std::str::FromStr;
use std::sync::Arc;

use super::command::Command;
use super::level::Level;
use super::mode::Mode;
use super::role::Role;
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
}

#[derive(Debug, Clone)]
pub struct Point {
    pub name: String,
    pub label: String,
    pub zh: Option<String>,
    pub role: Role,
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
            role: Role::of(&name),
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

    /// Where it is on the wire, for showing. A summary point is nowhere.
    pub fn address(&self) -> Option<Span> {
        Some(self.span)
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
