//! What the set is doing: its mode, its engine, its switches, and what must not be overlooked.

use super::line::Line;
use crate::device::Snapshot;
use crate::map::layout::Layout;
use crate::map::summary::{READY, RUNNING, SOURCE};
use crate::map::{Class, Point, Reading};
use crate::output::Lang;
use crate::output::readings::UNVERIFIED_MARK;
use crate::value::Value;

pub fn facts(snapshot: &Snapshot, lang: Lang) -> Vec<Line> {
    let mut facts = Vec::new();
    if let Some(point) = snapshot.model.mode_point()
        && let Some(mode) = snapshot.get(&point.name)
    {
        facts.push(Line::of(mode, lang));
    }
    facts.extend(engine(snapshot, lang));
    if let Some(ready) = summary(snapshot, READY) {
        facts.push(yes_or_no(ready, lang));
    }
    if let Some(source) = summary(snapshot, SOURCE) {
        facts.push(Line::of(source, lang));
    }
    for name in &Layout::get().states {
        if let Some(state) = snapshot.get(name) {
            facts.push(Line::of(state, lang));
        }
    }
    facts
}

/// A summary point, unless the map has a point of its own by that name.
pub fn summary<'a>(snapshot: &'a Snapshot, name: &str) -> Option<&'a Reading> {
    snapshot
        .get(name)
        .filter(|reading| reading.point.class == Class::Summary)
}

fn yes_or_no(reading: &Reading, lang: Lang) -> Line {
    let mut line = Line::of(reading, lang);
    if let Some(Value::Bool(on)) = reading.value() {
        line.value = lang.choose(if *on { ["yes", "是"] } else { ["no", "否"] });
        if line.is_marked {
            line.value += UNVERIFIED_MARK;
        }
    }
    line
}

fn engine(snapshot: &Snapshot, lang: Lang) -> Option<Line> {
    let layout = Layout::get();
    if snapshot.get(&layout.engine_state).is_some() {
        return None;
    }
    let running = summary(snapshot, RUNNING)?;
    let among = |names: &'static [String]| names.iter().filter_map(|name| snapshot.get(name));
    let has_output = among(&layout.output).next().is_some();
    let value = if running.is_on() {
        lang.choose(["running", "运转中"])
    } else if running.value().is_none() {
        running.show()
    } else if among(&layout.stopped).any(Reading::is_on) {
        lang.choose(["stopped", "已停机"])
    } else if has_output {
        // An engine may turn and make no voltage.
        lang.choose(["no generator output", "无发电输出"])
    } else {
        lang.choose(["no sign of running", "无运转迹象"])
    };
    let label = if among(&layout.engine).next().is_some() {
        lang.choose(["Engine", "发动机"])
    } else if has_output {
        lang.choose(["Generator", "发电机"])
    } else {
        lang.choose(["State", "状态"])
    };
    Some(Line::unmarked(label, value))
}

/// A line for each caution that holds.
pub fn cautions(snapshot: &Snapshot, lang: Lang) -> Vec<String> {
    let mut lines = Vec::new();
    for caution in &snapshot.model.cautions {
        if !caution.holds(&snapshot.readings) {
            continue;
        }
        let line = match (lang, &caution.zh) {
            (Lang::Zh, Some(zh)) => format!("注意: {zh}"),
            _ => format!("CAUTION: {}", caution.say),
        };
        if !lines.contains(&line) {
            lines.push(line);
        }
    }
    lines
}

/// The state flags that are set.
pub fn flags(snapshot: &Snapshot) -> Vec<&Reading> {
    let is_set = |reading: &&Reading| reading.is_on() && is_state(&reading.point);
    snapshot.readings.iter().filter(is_set).collect()
}

fn is_state(point: &Point) -> bool {
    if point.class != Class::Flag || point.level.is_some() {
        return false;
    }
    let is_listed = |name: &String| point.name == *name || point.is_under(name);
    point.is_users || Layout::get().flags.iter().any(is_listed)
}
