//! What each controller's addresses mean, read from the TOML in `maps/` or from a user's file.
//!
//! `sources` merges a file with its includes, `build` and `build_point` turn the result into a
//! [`Model`], and `validate` checks what spans several points. `docs/map-format.md` is the format.

mod build;
mod build_point;
pub mod catalogue;
pub mod plan;
mod point;
mod rule;
pub mod select;
mod sources;
mod validate;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use rust_decimal::Decimal;

pub use point::{Access, Class, Command, Level, Point, Press, Reading};
pub use rule::{Condition, Needs, Rule, Scope};

use crate::input::{Invalid, words};
use crate::modbus::{Exception, Table};
use crate::value::Value;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Auto,
    Off,
    Manual,
    Test,
    Start,
}

impl Mode {
    pub const ALL: [Self; 5] = [Self::Auto, Self::Off, Self::Manual, Self::Test, Self::Start];

    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Off => "off",
            Self::Manual => "manual",
            Self::Test => "test",
            Self::Start => "start",
        }
    }

    /// The value of the `mode` point in this mode.
    pub fn value(self) -> Value {
        Value::Name(self.name().to_owned())
    }
}

impl FromStr for Mode {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match words::squash(text).as_str() {
            "stop" => Ok(Self::Off),
            "manu" => Ok(Self::Manual),
            _ => words::one_of("a mode", text, &Self::ALL.map(|mode| (mode.name(), mode))),
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// How one mode is selected and shown.
#[derive(Debug, Clone)]
pub struct ModePoints {
    pub key: Option<Arc<Point>>,
    pub flag: Option<Arc<Point>>,
}

#[derive(Debug, Clone)]
pub struct Protocol {
    pub functions: Vec<u8>,
    pub max_read: u16,
    pub max_write: u16,
    pub baud: u32,
    /// Characters of silence between frames.
    pub silence: Decimal,
}

/// The phases that one phase system has.
#[derive(Debug, Clone)]
pub struct Wiring {
    pub has: Vec<String>,
    /// Registers that hold another phase than their name says.
    pub means: BTreeMap<String, String>,
}

#[derive(Debug, Clone)]
pub struct Model {
    pub id: String,
    pub name: String,
    pub vendor: String,
    pub kind: String,
    pub manual: String,
    pub aliases: Vec<String>,
    /// Its names in a function 17 reply. Empty for a controller that gives none.
    pub products: Vec<String>,
    pub stand_in: Option<String>,
    pub fingerprint: Vec<Arc<Point>>,
    pub protocol: Protocol,
    /// In table and address order.
    pub points: Vec<Arc<Point>>,
    /// The bits of alarm registers that no point names.
    pub unnamed_alarms: Vec<Arc<Point>>,
    /// Every address that the manual lists, used or reserved.
    pub listed: BTreeSet<(Table, u16)>,
    pub modes: BTreeMap<Mode, ModePoints>,
    pub wiring: BTreeMap<String, Wiring>,
    pub remedies: BTreeMap<Exception, String>,
    pub conditions: Vec<Condition>,
    pub rules: Vec<Rule>,
}

impl Model {
    pub fn point(&self, name: &str) -> Option<&Arc<Point>> {
        self.points.iter().find(|point| point.name == name)
    }

    pub fn supports(&self, function: u8) -> bool {
        self.protocol.functions.contains(&function)
    }

    pub fn has_product(&self, product: &str) -> bool {
        self.products
            .iter()
            .any(|own| words::squash(own) == words::squash(product))
    }

    pub fn settings(&self) -> impl Iterator<Item = &Arc<Point>> {
        self.points.iter().filter(|point| point.is_setting())
    }

    pub fn restorable(&self) -> impl Iterator<Item = &Arc<Point>> {
        self.points.iter().filter(|point| point.is_restorable())
    }

    /// The modes that can be selected over Modbus.
    pub fn settable_modes(&self) -> Vec<Mode> {
        let by_register = |mode: Mode| {
            self.point("mode").is_some_and(|point| {
                point.access.can_write() && point.format.encode(&mode.value()).is_ok()
            })
        };
        let by_key = |mode: Mode| {
            self.modes
                .get(&mode)
                .is_some_and(|points| points.key.is_some())
        };
        Mode::ALL
            .into_iter()
            .filter(|&mode| by_key(mode) || by_register(mode))
            .collect()
    }

    /// The mode that this coil selects.
    pub fn mode_of_key(&self, key: &Point) -> Option<Mode> {
        let selects =
            |points: &ModePoints| points.key.as_ref().is_some_and(|own| own.name == key.name);
        self.modes
            .iter()
            .find(|(_, points)| selects(points))
            .map(|(&mode, _)| mode)
    }

    /// Whether some unit or scale is open until function 17 has given the Device Number.
    pub fn has_variants(&self) -> bool {
        self.points.iter().any(|point| point.variant.is_some())
    }

    /// The model with each variant settled for one Device Number.
    pub fn for_device_number(self: &Arc<Self>, number: u16) -> Arc<Self> {
        if !self.has_variants() {
            return self.clone();
        }
        let settle = |point: &Arc<Point>| match &point.variant {
            None => point.clone(),
            Some((numbers, variant)) if numbers.contains(&number) => variant.clone(),
            Some(_) => Arc::new(Point {
                variant: None,
                ..Point::clone(point)
            }),
        };
        Arc::new(Self {
            points: self.points.iter().map(settle).collect(),
            ..Self::clone(self)
        })
    }
}

#[cfg(test)]
mod tests;
