//! What happens to a simulated set, and when: `mains-failure=30s+panel=off@2min`.

use std::time::Duration;

use crate::input::words::{self, did_you_mean, join};
use crate::input::{Invalid, invalid};
use crate::map::{Level, Mode, Model};

pub const OPTIONS: [&str; 7] = [
    "speed",
    "load",
    "mains-failure",
    "mains-return",
    "start-failure",
    "shutdown",
    "panel",
];
const MOST_SPEED: f64 = 10_000.0;
const MOST_LOAD: f64 = 150.0;

#[derive(Debug, Clone, PartialEq)]
pub enum Incident {
    /// In percent of the rating.
    Load(f64),
    MainsFailure,
    MainsReturn,
    /// From now on the engine cranks, and does not fire.
    StartFailure,
    /// With this alarm, or else the usual one.
    Shutdown(Option<String>),
    /// A person selects a mode.
    Panel(Mode),
}

#[derive(Debug, Clone)]
pub struct Scheduled {
    /// Simulated time since the simulator began.
    pub time: Duration,
    pub incident: Incident,
}

#[derive(Debug, Clone)]
pub struct Scenario {
    /// Simulated seconds in a real one.
    pub speed: f64,
    /// In order of time.
    pub schedule: Vec<Scheduled>,
}

impl Default for Scenario {
    fn default() -> Self {
        Self {
            speed: 1.0,
            schedule: Vec::new(),
        }
    }
}

impl Scenario {
    /// Takes one of [`OPTIONS`].
    pub fn apply(&mut self, name: &str, value: &str, model: &Model) -> Result<(), Invalid> {
        match name {
            "speed" => self.speed = speed(value)?,
            "mains-failure" => self.add(Incident::MainsFailure, value)?,
            "mains-return" => self.add(Incident::MainsReturn, value)?,
            "start-failure" => self.add(Incident::StartFailure, value)?,
            "shutdown" => match value.split_once('@') {
                Some((alarm, time)) => {
                    self.add(Incident::Shutdown(Some(shutdown(alarm, model)?)), time)?;
                }
                None => self.add(Incident::Shutdown(None), value)?,
            },
            "panel" => {
                let (name, time) = value.split_once('@').unwrap_or((value, ""));
                self.add(Incident::Panel(mode(name, model)?), time)?;
            }
            _ => {
                for step in value.split('/') {
                    let (percent, time) = step.split_once('@').unwrap_or((step, ""));
                    self.add(Incident::Load(load(percent)?), time)?;
                }
            }
        }
        Ok(())
    }

    /// With no time, it happens at the start.
    fn add(&mut self, incident: Incident, time: &str) -> Result<(), Invalid> {
        let time = match time {
            "" => Duration::ZERO,
            _ => words::duration(time)?,
        };
        self.schedule.push(Scheduled { time, incident });
        self.schedule.sort_by_key(|scheduled| scheduled.time);
        Ok(())
    }
}

fn speed(text: &str) -> Result<f64, Invalid> {
    match text.trim().trim_end_matches('x').parse() {
        Ok(speed) if speed > 0.0 && speed <= MOST_SPEED => Ok(speed),
        _ => Err(invalid!("'{text}' is not a speed of the simulator").advise(format!(
            "Give a factor above 0 and up to {MOST_SPEED}: speed=60 makes a minute of each second."
        ))),
    }
}

fn load(text: &str) -> Result<f64, Invalid> {
    match text.trim().trim_end_matches('%').parse() {
        Ok(percent) if (0.0..=MOST_LOAD).contains(&percent) => Ok(percent),
        _ => Err(invalid!("'{text}' is not a load of 0 to {MOST_LOAD} %")
            .advise("Give each step with its time, as in load=30%/50%@10min/100%@40min.")),
    }
}

fn mode(text: &str, model: &Model) -> Result<Mode, Invalid> {
    let mode = text.parse()?;
    if model.modes.contains_key(&mode) {
        return Ok(mode);
    }
    let modes = join(model.modes.keys(), ", ");
    Err(invalid!("the {} has no {mode} mode", model.name)
        .advise(format!("Its modes are: {modes}.")))
}

/// The full name of a shutdown alarm, given with or without `shutdown.`.
fn shutdown(text: &str, model: &Model) -> Result<String, Invalid> {
    let wanted = text.trim().to_lowercase();
    let mut known = Vec::new();
    for point in &model.points {
        if point.level != Some(Level::Shutdown) {
            continue;
        }
        let short = point.name.trim_start_matches("shutdown.");
        if wanted == point.name || wanted == short {
            return Ok(point.name.clone());
        }
        known.push(short);
    }
    Err(invalid!("the {} has no shutdown '{text}'", model.name)
        .advise(did_you_mean(&wanted, known))
        .advise("With a time alone, as in shutdown=5min, the engine stops on any model."))
}
