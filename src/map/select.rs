//! From what a user types (`ai`, `settings`, `gen.voltage`, `*.limit`) to points.

use std::collections::HashSet;
use std::sync::Arc;

use wildmatch::WildMatch;

use super::model::Model;
use super::point::{Class, Point};
use super::{guess, report, summary};

use crate::input::{Invalid, invalid};
use crate::modbus::Table;

/// The words that select something on every model that has such points.
pub const GROUPS: [&str; 12] = [
    "ai",
    "di",
    "do",
    "hr",
    "all",
    "measurements",
    "alarms",
    "settings",
    "commands",
    "j1939",
    SUMMARY,
    report::GROUP,
];
const SUMMARY: &str = "summary";

fn is_in_group(point: &Point, word: &str) -> bool {
    match word {
        "all" => true,
        "ai" => point.class == Class::Measurement,
        "di" => point.class == Class::Flag,
        "do" => point.span.table() == Table::Do,
        "hr" => point.span.table() == Table::Hr,
        "measurements" => point.class == Class::Measurement && point.level.is_none(),
        "alarms" => point.level.is_some() || point.among_alarms,
        "settings" => point.is_setting(),
        "commands" => point.command.is_some(),
        _ => point.group.as_deref() == Some(word),
    }
}

/// What one word selects among some points: a group, else a name, else a prefix or glob.
pub fn matching<'a>(
    points: impl Iterator<Item = &'a Arc<Point>> + Clone,
    word: &str,
) -> Vec<Arc<Point>> {
    let word = word.trim().trim_end_matches('.').to_lowercase();
    let select = |test: &dyn Fn(&Point) -> bool| -> Vec<Arc<Point>> {
        points
            .clone()
            .filter(|point| test(point))
            .cloned()
            .collect()
    };
    let group = select(&|point| is_in_group(point, &word));
    if !group.is_empty() {
        return group;
    }
    let named = select(&|point| point.name == word);
    if !named.is_empty() {
        return named;
    }
    let glob = WildMatch::new(&word);
    select(&|point| point.is_under(&word) || glob.matches(&point.name))
}

/// Whether a word is the group `report`. A user's map may have given it a meaning of its own.
pub fn is_report_group(model: Option<&Model>, word: &str) -> bool {
    if !word.trim().eq_ignore_ascii_case(report::GROUP) {
        return false;
    }
    match model {
        Some(model) => matching(model.points.iter(), word).is_empty(),
        None => true,
    }
}

fn readable_matching(model: &Model, word: &str) -> Vec<Arc<Point>> {
    if is_report_group(Some(model), word) {
        let mut points = any_of(model, &report::WORDS);
        report::add_context(model, &mut points);
        return without_repeats(points);
    }
    let points = model.points.iter().chain(&model.unnamed_alarms);
    let mut selected = matching(points.filter(|point| point.access.can_read()), word);
    if selected.is_empty() {
        selected = summary_matching(model, word);
    }
    selected
}

/// The summary points that a word selects. No prefix, glob or older group does, so that a log
/// which was begun before they existed keeps its columns.
pub fn summary_matching(model: &Model, word: &str) -> Vec<Arc<Point>> {
    let word = word.trim().to_lowercase();
    let mut selected = model.summary.clone();
    selected.retain(|point| word == SUMMARY || word == point.name);
    selected
}

pub fn without_repeats(mut points: Vec<Arc<Point>>) -> Vec<Arc<Point>> {
    let mut seen = HashSet::new();
    points.retain(|point| seen.insert(Arc::as_ptr(point)));
    points
}

/// The readable points that the words select, in their order. A word may select nothing.
pub fn any_of(model: &Model, words: &[impl AsRef<str>]) -> Vec<Arc<Point>> {
    if words.is_empty() {
        let live = readable_matching(model, "measurements");
        if live.is_empty() {
            return readable_matching(model, "all");
        }
        return live;
    }
    let mut points = Vec::new();
    for word in words {
        points.extend(readable_matching(model, word.as_ref()));
    }
    without_repeats(points)
}

/// Refuses a word that selects nothing on any of the models.
pub fn check(models: &[Arc<Model>], words: &[String]) -> Result<(), Invalid> {
    for word in words {
        let selects = |model: &Arc<Model>| !readable_matching(model, word).is_empty();
        if !models.iter().any(selects) {
            return Err(nothing_selected(models, word));
        }
    }
    Ok(())
}

fn nothing_selected(models: &[Arc<Model>], word: &str) -> Invalid {
    let points = models.iter().flat_map(|model| &model.points);
    let on = match models {
        [only] => format!("the {}", only.name),
        _ => "these models".to_owned(),
    };
    if !matching(points, word).is_empty() {
        return invalid!("'{word}' can't be read on {on}: it selects only commands")
            .advise("`kmb press` lists them.");
    }
    let mut error = invalid!("'{word}' matches no point on {on}");
    if let Some(lack) = summary::lack(word) {
        return error
            .advise(lack)
            .advise("`kmb points summary` lists what it can answer.");
    }
    if !GROUPS.contains(&word) {
        let models: Vec<&Model> = models.iter().map(Arc::as_ref).collect();
        error = error.advise(guess::advice(&models, word, &GROUPS));
    }
    error.advise("`kmb points` lists them.")
}

/// One point by its name, with suggestions for a slip.
pub fn named(model: &Model, name: &str) -> Result<Arc<Point>, Invalid> {
    if let Some(point) = model.point(&name.trim().to_lowercase()) {
        return Ok(point.clone());
    }
    let hint = match summary::lack(name) {
        Some(lack) => lack.to_owned(),
        None => guess::advice(&[model], name, &[]),
    };
    Err(invalid!("the {} has no point '{name}'", model.name)
        .advise(hint)
        .advise("`kmb points` lists them."))
}

/// One point by its name, for reading.
pub fn readable(model: &Model, name: &str) -> Result<Arc<Point>, Invalid> {
    let point = named(model, name)?;
    if !point.access.can_read() {
        return Err(
            invalid!("{} is a command, and has no value to read", point.name)
                .advise("`kmb press` lists the commands."),
        );
    }
    Ok(point)
}
