//! Whether a condition makes sense for a point, and whether a reading satisfies it.

use std::cmp::Ordering;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::syntax::{Criterion, Operator, QUOTING};
use crate::input::words::join;
use crate::input::{Invalid, invalid};
use crate::map::mode::Mode;
use crate::map::model::Model;
use crate::map::point::{Point, Summary};
use crate::map::reading::Reading;
use crate::map::role::Role;
use crate::map::select;
use crate::value::{Kind, Value};

/// A condition, and how one reading stood against it.
#[derive(Debug, Clone)]
pub struct Verdict {
    pub criterion: Criterion,
    pub reading: Reading,
    pub holds: bool,
    /// For a comparison of a number that was read.
    pub threshold: Option<Threshold>,
}

#[derive(Debug, Clone, Copy)]
pub struct Threshold {
    pub operator: Operator,
    pub number: Decimal,
}

/// The point of each condition. Refuses a condition that could never be judged on this model.
pub fn points_of(criteria: &[Criterion], model: &Model) -> Result<Vec<Arc<Point>>, Invalid> {
    let mut points = Vec::new();
    for criterion in criteria {
        let point = select::readable(model, &criterion.name)?;
        // Until the Device Number is known, either variant's unit may be the right one.
        let fits_variant = match &point.variant {
            Some(variant) => criterion.value_for(&variant.point).is_ok(),
            None => false,
        };
        if !fits_variant {
            criterion.value_for(&point)?;
        }
        points.push(point);
    }
    Ok(points)
}

/// The place of a name among ordered ones, from 0. Only the names of `severity` have an order.
pub fn rank(point: &Point, value: &Value) -> Option<usize> {
    let Some(Summary::Severity(_)) = point.summary else {
        return None;
    };
    point.format.codes.iter().position(|(_, own)| own == value)
}

impl Criterion {
    /// A reading with no value satisfies no condition, negated or not.
    pub fn judge(&self, reading: Reading) -> Result<Verdict, Invalid> {
        let mut holds = false;
        let mut threshold = None;
        if reading.value().is_some() {
            let given = self.value_for(&reading.point)?;
            holds = self.compare(&reading, &given);
            if let Value::Number(number) = given {
                let operator = self.operator;
                threshold = Some(Threshold { operator, number });
            }
        }
        Ok(Verdict {
            criterion: self.clone(),
            reading,
            holds,
            threshold,
        })
    }

    fn compare(&self, reading: &Reading, given: &Value) -> bool {
        let found = match reading.value() {
            Some(_) if reading.is_active_alarm() && matches!(given, Value::Bool(_)) => {
                &Value::Bool(true)
            }
            // A code that the manual does not give is neither on nor off.
            Some(Value::Code(_)) if matches!(given, Value::Bool(_)) => return false,
            Some(found) => found,
            None => return false,
        };
        match order(&reading.point, found, given) {
            Some(order) => self.operator.accepts(order),
            None if self.operator == Operator::Equal => found == given,
            None if self.operator == Operator::NotEqual => found != given,
            None => false,
        }
    }

    /// The value to compare with. A threshold may lie between a point's steps or beyond its range.
    fn value_for(&self, point: &Point) -> Result<Value, Invalid> {
        let Some(text) = &self.value else {
            return bare_value(point);
        };
        let value = parse_value(point, text).map_err(|error| point.blame(&error))?;
        let choices = choices(point);
        if self.operator.needs_order() {
            if order(point, &value, &value).is_none() {
                let error = invalid!("'{self}' compares values that have no order");
                return Err(error.advise("Use = or !=."));
            }
        } else if !choices.is_empty() && !choices.contains(&&value) {
            let error = invalid!(
                "'{text}' is not one of its choices: {}",
                join(choices, ", ")
            );
            return Err(point.blame(&error));
        }
        Ok(value)
    }
}

fn choices(point: &Point) -> Vec<&Value> {
    point.format.codes.iter().map(|(_, value)| value).collect()
}

/// What a point's name means on its own.
fn bare_value(point: &Point) -> Result<Value, Invalid> {
    if point.format.kind == Kind::Bool {
        return Ok(Value::Bool(true));
    }
    let name = &point.name;
    let example = match choices(point).first() {
        Some(choice) => format!("{name}={choice}"),
        None => format!("{name} > 25"),
    };
    Err(
        invalid!("{name} is not true or false, so it needs an operator and a value")
            .advise(format!("{QUOTING}: \"{example}\".")),
    )
}

fn parse_value(point: &Point, text: &str) -> Result<Value, Invalid> {
    // `stop` is `off`, as it is for `set-mode`.
    if point.role == Role::Mode
        && let Ok(mode) = text.parse::<Mode>()
    {
        return Ok(mode.value());
    }
    point.format.parse(text, &point.limits)
}

fn order(point: &Point, one: &Value, other: &Value) -> Option<Ordering> {
    if let (Value::Number(one), Value::Number(other)) = (one, other) {
        return Some(one.cmp(other));
    }
    Some(rank(point, one)?.cmp(&rank(point, other)?))
}
