//! `check`, `wait` and `events`.

use serde::Serialize;

use super::readings::ReadingObject;
use super::scalar::{Number, Scalar};
use crate::link::Origin;
use crate::map::criterion::Verdict;
use crate::modbus::Slave;
use crate::output::lang::Lang;

/// `check` and `wait`.
#[derive(Serialize)]
pub struct CheckObject<'a> {
    pub model: &'a str,
    pub slave: Slave,
    pub time: String,
    pub holds: bool,
    /// How long `wait` took.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<Number>,
    pub conditions: Vec<ConditionObject<'a>>,
}

#[derive(Serialize)]
pub struct ConditionObject<'a> {
    condition: String,
    holds: bool,
    #[serde(flatten)]
    reading: ReadingObject<'a>,
}

impl<'a> ConditionObject<'a> {
    pub fn of(verdict: &'a Verdict, lang: Lang) -> Self {
        Self {
            condition: verdict.criterion.to_string(),
            holds: verdict.holds,
            reading: ReadingObject::of(&verdict.reading, lang),
        }
    }
}

/// A line of `events`.
#[derive(Serialize)]
pub struct EventObject<'a> {
    pub time: String,
    pub slave: Slave,
    /// Null for the link of a slave that was never identified.
    pub model: Option<&'a str>,
    pub name: &'a str,
    pub label: &'a str,
    pub old: Option<Scalar<'a>>,
    pub new: Scalar<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub level: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unverified: Option<&'a str>,
    #[serde(flatten)]
    pub origin: Origin,
}
