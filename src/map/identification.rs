//! How a controller shows that it is a map's model.

use std::sync::Arc;

use rust_decimal::Decimal;
use wildmatch::WildMatch;

use super::point::{Class, Point};
use super::reading::Reading;
use crate::input::words::squash;

#[derive(Debug, Clone, Default)]
pub struct Identification {
    pub method: Method,
    /// The built-in models that this map includes. One of those is no other controller.
    pub includes: Vec<String>,
    /// Unsupported models that are easily taken for this one.
    pub look_alikes: Vec<String>,
    /// A measurement above one of these casts doubt on the model.
    pub ceilings: Vec<Ceiling>,
}

#[derive(Debug, Clone, Default)]
pub enum Method {
    /// The map gives no way to recognise its controller.
    #[default]
    None,
    ProductName(ProductName),
    Fingerprint(Fingerprint),
}

/// By function 17. Under a name that no map knows, by how well the registers fit the map.
#[derive(Debug, Clone)]
pub struct ProductName {
    pub products: Vec<String>,
    /// The block to read by when a name fits several models.
    pub stand_in: Option<String>,
    /// Where the controller keeps its own slave address.
    pub address: Option<Arc<Point>>,
    /// Where it keeps its baud rate.
    pub baud: Option<Arc<Point>>,
}

/// By registers whose values another device is unlikely to hold at the same place.
#[derive(Debug, Clone)]
pub struct Fingerprint {
    /// At least one of these must be plausible.
    pub marks: Vec<Mark>,
    /// Measurements that rule the model out when they are above their ceiling.
    pub cross_check: Vec<Arc<Point>>,
}

/// Points that are plausible when all lie in their ranges, such as the parts of a date.
#[derive(Debug, Clone)]
pub struct Mark {
    /// For messages, as in "release date".
    pub name: String,
    pub points: Vec<Arc<Point>>,
}

/// The most that the measurements which a glob names can plausibly be.
#[derive(Debug, Clone)]
pub struct Ceiling {
    pub names: WildMatch,
    pub most: Decimal,
    /// A point in another unit is not covered.
    pub unit: String,
}

impl Ceiling {
    fn covers(&self, point: &Point) -> bool {
        point.format.unit.as_ref() == Some(&self.unit) && self.names.matches(&point.name)
    }
}

impl Identification {
    pub fn product_name(&self) -> Option<&ProductName> {
        match &self.method {
            Method::ProductName(product_name) => Some(product_name),
            _ => None,
        }
    }

    pub fn fingerprint(&self) -> Option<&Fingerprint> {
        match &self.method {
            Method::Fingerprint(fingerprint) => Some(fingerprint),
            _ => None,
        }
    }

    /// Its names in a function 17 reply. Empty for a controller that gives none.
    pub fn products(&self) -> &[String] {
        match self.product_name() {
            Some(product_name) => &product_name.products,
            None => &[],
        }
    }

    pub fn stand_in(&self) -> Option<&str> {
        self.product_name()?.stand_in.as_deref()
    }

    pub fn has_product(&self, product: &str) -> bool {
        let wanted = squash(product);
        self.products().iter().any(|own| squash(own) == wanted)
    }

    /// Whether a measurement is above its ceiling.
    pub fn is_impossible(&self, reading: &Reading) -> bool {
        let Some(number) = reading.number() else {
            return false;
        };
        if reading.point.class != Class::Measurement {
            return false;
        }
        self.ceilings
            .iter()
            .any(|ceiling| number.abs() > ceiling.most && ceiling.covers(&reading.point))
    }
}
