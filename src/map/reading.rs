//! A point's value, taken from the registers that were read.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::point::Point;
use crate::modbus::Image;
use crate::value::{State, Value};

impl Point {
    pub fn read(self: &Arc<Self>, image: &Image) -> Reading {
        let Some(raw) = image.get(self.span) else {
            return Reading::unread(self);
        };
        let state = if self.flags.is_empty() {
            self.format.decode(&raw)
        } else {
            self.mode_from_flags(image)
        };
        Reading {
            point: self.clone(),
            raw,
            state,
        }
    }

    fn mode_from_flags(&self, image: &Image) -> State {
        let mut shown = Vec::new();
        for (mode, flag) in &self.flags {
            if flag.read(image).is_on() {
                shown.push(*mode);
            }
        }
        match shown[..] {
            [] => State::Absent,
            [mode] => State::Ok(mode.value()),
            _ => State::Fault,
        }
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
