//! `exercise`.

use serde::Serialize;

use super::scripts::EventObject;
use crate::modbus::Slave;

#[derive(Serialize)]
pub struct ExerciseObject<'a> {
    pub model: &'a str,
    pub slave: Slave,
    pub dry_run: bool,
    /// Why the run ended, such as `time_up`.
    pub reason: &'static str,
    /// Whether it is in AUTO again, with no shutdown.
    pub returned: bool,
    /// As last read.
    pub mode: &'a str,
    pub seconds_to_start: Option<u64>,
    pub running_seconds: u64,
    pub unseen_seconds: u64,
    /// Null on a model that can't tell.
    pub on_load: Option<bool>,
    pub log: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub events: Option<Vec<EventObject<'a>>>,
}

#[derive(Serialize)]
pub struct ExerciseDryRunObject<'a> {
    pub model: &'a str,
    pub slave: Slave,
    pub dry_run: bool,
    pub frames: Vec<String>,
}
