//! A number under its metric's name, for Prometheus and for InfluxDB alike.

use rust_decimal::Decimal;

use super::names::{Parts, Suffix};
use super::units::BaseUnit;
use crate::map::Point;

pub struct Gauge<'a> {
    /// Without `kmb_`.
    pub name: String,
    pub help: String,
    pub suffix: Option<Suffix<'a>>,
    pub value: Decimal,
}

impl<'a> Gauge<'a> {
    /// In its base unit, if it has one. `None` if it is then too large to hold.
    pub fn in_base_unit(point: &'a Point, number: Decimal) -> Option<Self> {
        match BaseUnit::of(unit_of(point)) {
            Some(base) => Some(Self::new(point, base.name, base.convert(number)?)),
            None => Some(Self::new(point, unit_of(point), number)),
        }
    }

    /// Named after a unit that only a user's map has, with no conversion. Dashboards may rest on
    /// these names. `None` for the units of the built-in maps.
    pub fn in_users_unit(point: &'a Point, number: Decimal) -> Option<Self> {
        match BaseUnit::of_built_in(unit_of(point)) {
            Some(_) => None,
            None => Some(Self::new(point, unit_of(point), number)),
        }
    }

    fn new(point: &'a Point, unit: &str, value: Decimal) -> Self {
        let parts = Parts::of(&point.name);
        Self {
            name: parts.metric_name(unit),
            help: parts.help(),
            suffix: parts.suffix,
            value: value.normalize(),
        }
    }
}

fn unit_of(point: &Point) -> &str {
    point.format.unit.as_deref().unwrap_or_default()
}
