//! One kind of controller: its points, and what its manual says about them.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use rust_decimal::Decimal;

use super::condition::{Condition, Need, Needs};
use super::exceptions::Exceptions;
use super::exercise::Exercise;
use super::identification::Identification;
use super::mode::Mode;
use super::point::{Point, Sign};
use super::reading::{Answer, Reading};
use super::rule::Rule;
use super::wiring::Wiring;
use crate::input::words::join;
use crate::modbus::{Image, Table};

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
    /// A read of bits may run past the last one, and gets zeros.
    pub pads_bits: bool,
}

/// Where a person finds two settings at the panel, in whole sentences.
#[derive(Debug, Clone, Default)]
pub struct Menus {
    pub address: Option<String>,
    /// The one that allows remote mode switching.
    pub remote: Option<String>,
}

/// A state that a status must never leave out.
#[derive(Debug, Clone)]
pub struct Caution {
    /// All must hold.
    pub when: Vec<Sign>,
    pub say: String,
    pub zh: Option<String>,
}

impl Caution {
    pub fn holds(&self, readings: &[Reading]) -> bool {
        self.when.iter().all(|sign| {
            let reading = readings
                .iter()
                .find(|reading| reading.point.name == sign.point.name);
            reading.map(|reading| sign.answer_from(reading)) == Some(Answer::Yes)
        })
    }
}

#[derive(Debug, Clone)]
pub struct Model {
    pub id: String,
    pub name: String,
    pub vendor: String,
    pub kind: String,
    pub manual: String,
    pub aliases: Vec<String>,
    pub identification: Identification,
    pub protocol: Protocol,
    /// In table and address order.
    pub points: Vec<Arc<Point>>,
    /// `running`, `ready`, `source` and `severity`, where it can answer them. They have no
    /// address and are not among `points`, but [`Self::point`] finds them.
    pub summary: Vec<Arc<Point>>,
    pub cautions: Vec<Caution>,
    pub exercise: Exercise,
    pub(super) by_name: HashMap<String, Arc<Point>>,
    /// The bits of alarm registers that no point names.
    pub unnamed_alarms: Vec<Arc<Point>>,
    /// Every address that the manual lists, used or reserved.
    pub listed: BTreeSet<(Table, u16)>,
    pub modes: BTreeMap<Mode, ModePoints>,
    pub wiring: BTreeMap<String, Wiring>,
    pub exceptions: Arc<Exceptions>,
    pub menus: Menus,
    pub conditions: Vec<Condition>,
    pub rules: Vec<Rule>,
}

impl Model {
    pub fn point(&self, name: &str) -> Option<&Arc<Point>> {
        self.by_name.get(name)
    }

    /// The operating mode, whether a register holds it or flags show it.
    pub fn mode_point(&self) -> Option<&Arc<Point>> {
        self.point(super::role::MODE)
    }

    pub fn supports(&self, function: u8) -> bool {
        self.protocol.functions.contains(&function)
    }

    /// Whether this map is meant for that model's controllers: it is that model, or includes it.
    pub fn stands_for(&self, other: &Model) -> bool {
        self.id == other.id || self.identification.includes.contains(&other.id)
    }

    /// A sentence that names the unsupported models which are easily taken for this one.
    pub fn look_alike_warning(&self) -> Option<String> {
        let (last, others) = self.identification.look_alikes.split_last()?;
        let subject = match others {
            [] => format!("{last} is"),
            _ => format!("{} and {last} are", join(others, ", ")),
        };
        Some(format!(
            "The {subject} not supported: the {}'s addresses mean other things there.",
            self.name
        ))
    }

    pub fn settings(&self) -> impl Iterator<Item = &Arc<Point>> {
        self.points.iter().filter(|point| point.is_setting())
    }

    pub fn restorable(&self) -> impl Iterator<Item = &Arc<Point>> {
        self.points.iter().filter(|point| point.is_restorable())
    }

    /// The modes that can be selected over Modbus.
    pub fn settable_modes(&self) -> Vec<Mode> {
        let mut modes = Mode::ALL.to_vec();
        modes.retain(|&mode| self.mode_key(mode).is_some() || self.mode_register_takes(mode));
        modes
    }

    /// The coil that selects a mode.
    pub fn mode_key(&self, mode: Mode) -> Option<&Arc<Point>> {
        self.modes.get(&mode)?.key.as_ref()
    }

    fn mode_register_takes(&self, mode: Mode) -> bool {
        let Some(point) = self.mode_point() else {
            return false;
        };
        point.access.can_write() && point.format.encode(&mode.value()).is_ok()
    }

    /// The mode that this coil selects.
    pub fn mode_of_key(&self, key: &Point) -> Option<Mode> {
        for (&mode, points) in &self.modes {
            if let Some(own) = &points.key
                && own.name == key.name
            {
                return Some(mode);
            }
        }
        None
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
        let mut model = Self::clone(self);
        for point in &mut model.points {
            let Some(variant) = &point.variant else {
                continue;
            };
            if variant.device_numbers.contains(&number) {
                *point = variant.point.clone();
            } else {
                Arc::make_mut(point).variant = None;
            }
            model.by_name.insert(point.name.clone(), point.clone());
        }
        Arc::new(model)
    }
}

/// Needs hold names, and it takes a model to look those up.
impl Needs {
    pub fn points<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = Arc<Point>> {
        self.all
            .iter()
            .filter_map(|need| model.point(&need.name).cloned())
    }

    /// How the first unmet point stands, as in `mode is auto`.
    pub fn unmet(&self, model: &Model, image: &Image) -> Option<String> {
        for Need { name, value } in &self.all {
            let Some(point) = model.point(name) else {
                continue;
            };
            let reading = point.read(image);
            if reading.value() != Some(value) {
                return Some(format!("{name} is {}", reading.show()));
            }
        }
        None
    }
}
