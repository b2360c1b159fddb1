//! Reads `maps/simulation.toml` for one model.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use rust_decimal::prelude::ToPrimitive;
use wildmatch::WildMatch;

use super::display::{By, Choice, Counter, Indicator, Refill, Shows};
use super::memory::{self, Amount};
use super::plant::{Delays, Layout};
use super::rule::Rule;
use crate::input::document::{Data, Node};
use crate::input::{FileError, words};
use crate::map::{Model, Point};
use crate::modbus::Image;
use crate::value::{Limits, Value};

const USUAL_CRANK_ATTEMPTS: u32 = 3;

pub struct Behaviour {
    pub layout: Layout,
    pub begins: Vec<String>,
    pub usual_shutdown: String,
    pub usual_load: f64,
    crank_attempts: String,
    pub facts: BTreeMap<String, Rule>,
    delays: BTreeMap<String, Vec<String>>,
    pub keys: BTreeMap<String, Vec<String>>,
    pub inputs: BTreeMap<String, Vec<String>>,
    pub indicators: Vec<Indicator>,
    pub counters: Vec<Counter>,
    pub times: BTreeMap<String, Amount>,
}

impl Behaviour {
    /// Also puts the starting values in `image`.
    pub fn load(file: &Node, model: &Model, image: &mut Image) -> Result<Self, FileError> {
        let file = with_kinds(file, model)?;
        put_values(file.require("values")?, model, image)?;
        let mut facts = BTreeMap::new();
        for entry in file.require("facts")?.entries()? {
            facts.insert(entry.key.to_string(), Rule::load(entry)?);
        }
        let mut times = BTreeMap::new();
        for (time, names) in lists(file.require("times")?)? {
            if let Some(amount) = Amount::of(model, &names) {
                times.insert(time, amount);
            }
        }
        let mut indicators = flags_and_states(&file, model)?;
        for group in file.require("readings")?.items() {
            indicators.extend(readings(group, model)?);
        }
        let mut counters = Vec::new();
        for node in file.require("counters")?.items() {
            counters.extend(counter(node, model)?);
        }
        Ok(Self {
            layout: file.require("plant")?.parse()?,
            begins: file.each("begins", Node::text)?,
            usual_shutdown: file.require("shutdown")?.text()?,
            usual_load: number(file.require("load")?)?,
            crank_attempts: file.require("crank_attempts")?.text()?,
            facts,
            delays: lists(file.require("delays")?)?,
            keys: lists(file.require("keys")?)?,
            inputs: lists(file.require("inputs")?)?,
            indicators,
            counters,
            times,
        })
    }

    /// Leaves a point as it is from now on.
    pub fn fix(&mut self, name: &str) {
        self.indicators.retain(|known| known.point.name != name);
        self.counters.retain(|known| !known.amount.is_part(name));
        self.times.retain(|_, amount| !amount.is_part(name));
    }

    /// Has the plant show a point afresh, over any raw preset. False if it does not show it.
    pub fn refresh(&mut self, name: &str) -> bool {
        let mut indicators = self.indicators.iter_mut();
        let Some(indicator) = indicators.find(|known| known.point.name == name) else {
            return false;
        };
        indicator.last = None;
        true
    }

    /// The delays as the controller is set now.
    pub fn delays(&self, model: &Model, image: &Image) -> Delays {
        let delay = |name| self.delay(name, model, image);
        let attempts = setting(&self.crank_attempts, model, image);
        Delays {
            start: delay("start"),
            preheat: delay("preheat"),
            fire: delay("fire"),
            crank: delay("crank"),
            crank_rest: delay("crank_rest"),
            crank_attempts: match attempts {
                Some(attempts) => attempts as u32,
                None => USUAL_CRANK_ATTEMPTS,
            },
            idle: delay("idle"),
            warm_up: delay("warm_up"),
            cool_down: delay("cool_down"),
            stop: delay("stop"),
            to_gen: [delay("to_gen"), delay("to_gen2")],
            to_mains: delay("to_mains"),
            off_position: delay("off_position"),
            period: [delay("gen1_period"), delay("gen2_period")],
        }
    }

    fn delay(&self, name: &str, model: &Model, image: &Image) -> Duration {
        for source in self.delays.get(name).into_iter().flatten() {
            if let Some(seconds) = setting(source, model, image) {
                return Duration::from_secs(seconds as u32 as u64);
            }
            if let Ok(time) = words::duration(source) {
                return time;
            }
        }
        Duration::ZERO
    }
}

fn setting(name: &str, model: &Model, image: &Image) -> Option<f64> {
    Amount::of(model, &[name.to_owned()])?.get(image)
}

fn with_kinds(file: &Node, model: &Model) -> Result<Node, FileError> {
    let mut sections = file.entries()?.to_vec();
    for kind in file.require("kinds")?.items() {
        let needed = kind.each("has", Node::text)?;
        if needed.iter().any(|name| model.point(name).is_none()) {
            continue;
        }
        for entry in kind.entries()? {
            match sections.iter_mut().find(|known| known.key == entry.key) {
                Some(section) if section.is_table() => section.overlay(entry),
                Some(section) => *section = entry.clone(),
                None => {}
            }
        }
    }
    Ok(Node {
        key: file.key.clone(),
        place: file.place.clone(),
        data: Data::Table(sections),
    })
}

fn lists(table: &Node) -> Result<BTreeMap<String, Vec<String>>, FileError> {
    let mut lists = BTreeMap::new();
    for entry in table.entries()? {
        lists.insert(entry.key.to_string(), table.each(&entry.key, Node::text)?);
    }
    Ok(lists)
}

fn number(node: &Node) -> Result<f64, FileError> {
    Ok(node.decimal()?.to_f64().unwrap_or_default())
}

/// The points that a name or a glob stands for. A glob never takes in an alarm.
fn matching<'a>(pattern: &str, model: &'a Model) -> Vec<&'a Arc<Point>> {
    if !pattern.contains(['*', '?']) {
        return Vec::from_iter(model.point(pattern));
    }
    let glob = WildMatch::new(pattern);
    let fits = |point: &&Arc<Point>| point.level.is_none() && glob.matches(&point.name);
    model.points.iter().filter(fits).collect()
}

fn put_values(values: &Node, model: &Model, image: &mut Image) -> Result<(), FileError> {
    for entry in values.entries()? {
        for point in matching(&entry.key, model) {
            let value = match point.format.parse(&entry.typed()?, &Limits::default()) {
                Ok(Value::Number(_)) => memory::rounded(point, number(entry)?),
                Ok(value) => value,
                // A user's map may give the name another type.
                Err(_) => continue,
            };
            memory::store(point, &value, image);
        }
    }
    Ok(())
}

fn indicator(point: &Arc<Point>, shows: Shows) -> Indicator {
    Indicator {
        point: point.clone(),
        shows,
        last: None,
    }
}

fn flags_and_states(file: &Node, model: &Model) -> Result<Vec<Indicator>, FileError> {
    let mut indicators = Vec::new();
    for entry in file.require("flags")?.entries()? {
        if let Some(point) = model.point(&entry.key) {
            indicators.push(indicator(point, Shows::Flag(Rule::load(entry)?)));
        }
    }
    for entry in file.require("states")?.entries()? {
        let Some(point) = model.point(&entry.key) else {
            continue;
        };
        let mut choices = Vec::new();
        for choice in entry.entries()? {
            choices.push(Choice {
                name: choice.key.to_string(),
                when: Rule::load(choice)?,
            });
        }
        indicators.push(indicator(point, Shows::State(choices)));
    }
    Ok(indicators)
}

fn when(node: &Node) -> Result<Rule, FileError> {
    Ok(node
        .optional("when", Rule::load)?
        .unwrap_or_else(Rule::always))
}

fn by(node: &Node) -> Result<By, FileError> {
    let names = [
        ("load", By::Load),
        ("speed", By::Speed),
        ("heat", By::Heat),
        ("fuel", By::Fuel),
    ];
    match node.get("by") {
        Some(by) => by.parse_with(|text| words::one_of("a level", text, &names)),
        None => Ok(By::Nothing),
    }
}

fn readings(group: &Node, model: &Model) -> Result<Vec<Indicator>, FileError> {
    let rule = Arc::new(when(group)?);
    let mut indicators = Vec::new();
    for entry in group.entries()? {
        for point in matching(&entry.key, model) {
            let pair = match &point.format.unit {
                Some(unit) if entry.is_table() => entry.get(&unit.to_lowercase()),
                _ => Some(entry),
            };
            let Some([low, high]) = pair.map(Node::items) else {
                continue;
            };
            let sign = if point.lags_when_negative { -1.0 } else { 1.0 };
            let shows = Shows::Reading {
                when: rule.clone(),
                by: by(group)?,
                low: number(low)?,
                high: sign * number(high)?,
            };
            indicators.push(indicator(point, shows));
        }
    }
    Ok(indicators)
}

fn counter(node: &Node, model: &Model) -> Result<Option<Counter>, FileError> {
    let Some(amount) = Amount::of(model, &node.each("points", Node::text)?) else {
        return Ok(None);
    };
    Ok(Some(Counter {
        amount,
        when: when(node)?,
        by: by(node)?,
        per_hour: node.optional("per_hour", number)?.unwrap_or_default(),
        each: node.optional("each", number)?.unwrap_or_default(),
        refill: node.optional("refill", refill)?,
        is_counting: false,
        carry: 0.0,
    }))
}

fn refill(node: &Node) -> Result<Refill, FileError> {
    let (low, full) = node.pair(number)?;
    Ok(Refill { low, full })
}
