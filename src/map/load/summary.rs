//! `[summary]` and `[[cautions]]`: how the set really is.

use std::sync::Arc;

use super::merge::Merged;
use super::signs;
use crate::input::FileError;
use crate::input::document::Node;
use crate::map::level::Level;
use crate::map::mode::Mode;
use crate::map::model::{Caution, Model};
use crate::map::point::{Class, Expect, Point, Sign, Summary, Supply};
use crate::map::summary::{BOTH, NONE, READY, RUNNING, SEVERITY, SOURCE};
use crate::value::{Format, Kind, Value};

const SUPPLIES: [&str; 4] = ["mains", "gen", "gen1", "gen2"];

/// Those of the summary points that the model can answer. A map's own point keeps its name.
pub fn points(model: &Model, merged: &Merged) -> Result<Vec<Arc<Point>>, FileError> {
    let Some(table) = merged.table("summary") else {
        return Ok(Vec::new());
    };
    table.only(&[&["running", "inhibited"], &SUPPLIES[..]].concat())?;
    let find = |name: &str| model.point(name).cloned();
    let signs_of = |key: &str| signs::any_of(table.require(key)?, &find);
    let mut supplies = Vec::new();
    for name in SUPPLIES {
        let signs = signs_of(name)?;
        if !signs.is_empty() {
            supplies.push(Supply { name, signs });
        }
    }
    let mut alarms = Vec::new();
    for point in model.points.iter().chain(&model.unnamed_alarms) {
        if point.level.is_some() && point.access.can_read() {
            alarms.push(point.clone());
        }
    }
    let answers = [
        point(Summary::Running(signs_of("running")?)),
        ready(model, signs_of("inhibited")?, &alarms),
        point(Summary::Source(supplies)),
        point(Summary::Severity(alarms)),
    ];
    let mut points = Vec::new();
    for point in answers.into_iter().flatten() {
        if model.point(&point.name).is_none() {
            points.push(Arc::new(point));
        }
    }
    Ok(points)
}

fn ready(model: &Model, mut obstacles: Vec<Sign>, alarms: &[Arc<Point>]) -> Option<Point> {
    let mode = model.mode_point()?;
    if !mode.access.can_read() || mode.format.encode(&Mode::Auto.value()).is_err() {
        return None;
    }
    for alarm in alarms {
        if alarm.level != Some(Level::Warning) {
            obstacles.push(Sign {
                point: alarm.clone(),
                expect: Expect::ActiveAlarm,
            });
        }
    }
    let auto = Sign {
        point: mode.clone(),
        expect: Expect::OneOf(vec![Mode::Auto.value()]),
    };
    point(Summary::Ready { auto, obstacles })
}

/// `None` if it has nothing to rest on.
fn point(summary: Summary) -> Option<Point> {
    let span = summary.inputs().first()?.span;
    let (name, label, zh) = match summary {
        Summary::Running(_) => (RUNNING, "Running", "运转中"),
        Summary::Ready { .. } => (READY, "Ready to act by itself", "自动就绪"),
        Summary::Source(_) => (SOURCE, "Load is on", "供电电源"),
        Summary::Severity(_) => (SEVERITY, "Gravest alarm", "最高报警级别"),
    };
    let format = format(&summary);
    let mut point = Point::plain(
        name.to_owned(),
        label.to_owned(),
        span,
        Class::Summary,
        format,
    );
    point.zh = Some(zh.to_owned());
    point.unverified = doubt(&summary);
    point.summary = Some(summary);
    Some(point)
}

fn format(summary: &Summary) -> Format {
    let mut format = Format::default();
    let mut choices = vec![NONE];
    match summary {
        Summary::Running(_) | Summary::Ready { .. } => {
            format.kind = Kind::Bool;
            return format;
        }
        Summary::Source(supplies) => {
            choices.extend(supplies.iter().map(|supply| supply.name));
            if supplies.len() > 1 {
                choices.push(BOTH);
            }
        }
        Summary::Severity(_) => choices.extend(Level::ALL.map(Level::name).into_iter().rev()),
    }
    for (code, choice) in (0..).zip(choices) {
        format.codes.push((code, Value::Name(choice.to_owned())));
    }
    format
}

/// The doubt about a point that every answer depends on.
fn doubt(summary: &Summary) -> Option<String> {
    match summary {
        Summary::Ready { auto, .. } => auto.point.unverified.clone(),
        Summary::Source(_) => {
            let inputs = summary.inputs();
            inputs.iter().find_map(|point| point.unverified.clone())
        }
        Summary::Running(_) | Summary::Severity(_) => None,
    }
}

pub fn cautions(model: &Model, merged: &Merged) -> Result<Vec<Caution>, FileError> {
    let find = |name: &str| model.point(name).cloned();
    let mut cautions = Vec::new();
    for entry in merged.all("cautions") {
        entry.only(&["when", "say", "zh"])?;
        let say = entry.require("say")?.text()?;
        let zh = entry.optional("zh", Node::text)?;
        if let Some(when) = signs::all_of(entry.require("when")?, &find)? {
            cautions.push(Caution { when, say, zh });
        }
    }
    Ok(cautions)
}
