//! What the manuals ask of a write: conditions on the controller's state, and ties between registers.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::{Model, Point};
use crate::input::words::{self, join};
use crate::input::{Invalid, invalid};
use crate::modbus::Image;
use crate::value::Value;

/// Points, by name, and the values that they must all have.
#[derive(Debug, Clone, Default)]
pub struct Needs(pub Vec<(String, Value)>);

impl Needs {
    pub fn points<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = Arc<Point>> {
        self.0
            .iter()
            .filter_map(|(name, _)| model.point(name).cloned())
    }

    /// How the first unmet point stands, as in `mode is auto`.
    pub fn unmet(&self, model: &Model, image: &Image) -> Option<String> {
        self.0.iter().find_map(|(name, wanted)| {
            let reading = model.point(name)?.read(image);
            (reading.value() != Some(wanted)).then(|| format!("{name} is {}", reading.show()))
        })
    }
}

impl fmt::Display for Needs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&join(
            self.0.iter().map(|(name, value)| format!("{name} {value}")),
            " and ",
        ))
    }
}

/// The kinds of write that a condition can apply to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Settings,
    Mode,
    Commands,
}

impl FromStr for Scope {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        words::one_of(
            "a kind of write",
            text,
            &[
                ("settings", Self::Settings),
                ("mode", Self::Mode),
                ("commands", Self::Commands),
            ],
        )
    }
}

#[derive(Debug, Clone)]
pub struct Condition {
    pub scopes: Vec<Scope>,
    pub needs: Needs,
    /// Whether kmb refuses. Otherwise it tries, and the advice explains a failure.
    pub refuse: bool,
    pub advice: String,
}

#[derive(Debug, Clone)]
pub enum Test {
    AtLeastOne,
    AtMostOne,
    Equal { unless: Option<Arc<Point>> },
}

#[derive(Debug, Clone)]
pub struct Rule {
    pub test: Test,
    pub points: Vec<Arc<Point>>,
    pub why: String,
}

impl Rule {
    /// Every point that the rule looks at.
    pub fn involved(&self) -> impl Iterator<Item = &Arc<Point>> {
        let unless = match &self.test {
            Test::Equal { unless } => unless.as_ref(),
            _ => None,
        };
        self.points.iter().chain(unless)
    }

    /// Whether its registers must travel in one frame, since no order of single writes keeps it.
    pub fn needs_one_frame(&self) -> bool {
        matches!(self.test, Test::Equal { .. })
    }

    /// Judges a change. A state that was wrong before, and that the change leaves alone, passes.
    pub fn check(&self, before: &Image, after: &Image) -> Result<(), Invalid> {
        let raw = |point: &Arc<Point>, image: &Image| {
            image.get(point.span).map(|words| point.format.raw(&words))
        };
        if self
            .involved()
            .all(|point| raw(point, before) == raw(point, after))
        {
            return Ok(());
        }
        let count_on = |image| {
            self.points
                .iter()
                .filter(|point| raw(point, image).is_some_and(|raw| raw != 0))
                .count()
        };
        let holds = match &self.test {
            Test::AtLeastOne => count_on(after) > 0 || count_on(before) == 0,
            Test::AtMostOne => count_on(after) <= 1,
            Test::Equal { unless } => {
                unless
                    .as_ref()
                    .is_some_and(|point| point.read(after).is_on())
                    || self
                        .points
                        .windows(2)
                        .all(|pair| pair[0].read(after).state == pair[1].read(after).state)
            }
        };
        if holds {
            return Ok(());
        }
        let states = self.involved().map(|point| {
            format!(
                "  {} ({}) = {}",
                point.name,
                point.location(),
                point.read(after).show()
            )
        });
        let advice = match self.test {
            Test::AtLeastOne => "Leave one on, or switch the other on in the same command.",
            Test::AtMostOne => "Switch the others off in the same command.",
            Test::Equal { .. } => "Give them the same value in one command.",
        };
        Err(invalid!(
            "{}. This would leave:\n{}\n{advice}",
            self.why,
            join(states, "\n")
        ))
    }
}
