//! Puts values in a simulated controller's registers.

use std::sync::Arc;

use rust_decimal::Decimal;
use rust_decimal::prelude::{FromPrimitive, ToPrimitive};

use crate::map::{Model, Point};
use crate::modbus::Image;
use crate::value::Value;

/// A value that the point cannot hold leaves it as it was.
pub fn store(point: &Point, value: &Value, image: &mut Image) {
    if let Ok(encoded) = point.format.encode(value) {
        point.store(&encoded, image);
    }
}

/// The nearest value that the point can hold.
pub fn rounded(point: &Point, number: f64) -> Value {
    let format = &point.format;
    let number = Decimal::from_f64(number).unwrap_or_default().round_dp(6);
    let steps = ((number - format.offset) / format.scale).round();
    Value::Number(steps * format.scale + format.offset)
}

/// Stores the point's default, or else its code for "no sensor", or else its least value.
pub fn reset(point: &Point, image: &mut Image) {
    let value = if let Some(default) = &point.default {
        default.clone()
    } else if let Some(codes) = point.format.specials.absent.last() {
        Value::Code(*codes.end())
    } else if let Some((least, _)) = point.limits.range
        && point.is_setting()
    {
        Value::Number(least)
    } else if let Some((_, first)) = point.format.codes.first() {
        first.clone()
    } else {
        return;
    };
    store(point, &value, image);
}

/// One amount, held by one point or split over hours, minutes and seconds. A time is in seconds.
pub struct Amount(Vec<Arc<Point>>);

impl Amount {
    /// The largest part comes first. `None` if the model has none of them.
    pub fn of(model: &Model, names: &[String]) -> Option<Self> {
        let mut parts = Vec::new();
        for name in names {
            parts.extend(model.point(name).cloned());
        }
        if parts.is_empty() {
            return None;
        }
        Some(Self(parts))
    }

    pub fn is_part(&self, name: &str) -> bool {
        self.0.iter().any(|part| part.name == name)
    }

    /// The least change that shows.
    pub fn step(&self) -> f64 {
        let steps = self.0.iter().map(|part| step_of(part));
        steps.fold(f64::INFINITY, f64::min)
    }

    pub fn get(&self, image: &Image) -> Option<f64> {
        let mut total = 0.0;
        for part in &self.0 {
            total += part.read(image).number()?.to_f64()? * unit_of(part);
        }
        Some(total)
    }

    pub fn set(&self, amount: f64, image: &mut Image) {
        // A sum of tenths can fall a hair short of the step that it stands for.
        let mut rest = amount + self.step() / 1000.0;
        for part in &self.0 {
            let whole = (rest / step_of(part)).floor() * step_of(part);
            store(part, &rounded(part, whole / unit_of(part)), image);
            rest -= whole;
        }
    }
}

fn step_of(point: &Point) -> f64 {
    point.format.scale.abs().to_f64().unwrap_or(1.0) * unit_of(point)
}

fn unit_of(point: &Point) -> f64 {
    match point.format.unit.as_deref() {
        Some("h") => 3600.0,
        Some("min") => 60.0,
        _ => 1.0,
    }
}
