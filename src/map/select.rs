//! From what a user types (`ai`, `settings`, `gen.voltage`, `*.limit`) to points.

use std::collections::HashSet;
use std::sync::Arc;

use wildmatch::WildMatch;

use super::{Class, Model, Point};
use crate::input::words::did_you_mean;
use crate::input::{Invalid, invalid};
use crate::modbus::Table;

/// The words that select something on every model that has such points.
pub const GROUPS: [&str; 10] = [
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
];

fn is_in_group(point: &Point, word: &str) -> bool {
    match word {
        "all" => true,
        "ai" => point.class == Class::Measurement,
        "di" => point.class == Class::Flag,
        "do" => point.span.table() == Table::Do,
        "hr" => point.span.table() == Table::Hr,
        "measurements" => point.class == Class::Measurement && point.level.is_none(),
        "alarms" => point.level.is_some(),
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
    let glob = WildMatch::new(&word);
    let tests: [&dyn Fn(&Point) -> bool; 3] = [
        &|point| is_in_group(point, &word),
        &|point| point.name == word,
        &|point| point.is_under(&word) || glob.matches(&point.name),
    ];
    let selected = tests.iter().map(|test| {
        points
            .clone()
            .filter(|point| test(point))
            .cloned()
            .collect::<Vec<_>>()
    });
    selected
        .into_iter()
        .find(|points| !points.is_empty())
        .unwrap_or_default()
}

fn readable_matching(model: &Model, word: &str) -> Vec<Arc<Point>> {
    matching(
        model
            .points
            .iter()
            .chain(&model.unnamed_alarms)
            .filter(|point| point.access.can_read()),
        word,
    )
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
        return if live.is_empty() {
            readable_matching(model, "all")
        } else {
            live
        };
    }
    without_repeats(
        words
            .iter()
            .flat_map(|word| readable_matching(model, word.as_ref()))
            .collect(),
    )
}

/// Refuses a word that selects nothing on any of the models.
pub fn check(models: &[Arc<Model>], words: &[String]) -> Result<(), Invalid> {
    let Some(word) = words.iter().find(|word| {
        models
            .iter()
            .all(|model| readable_matching(model, word).is_empty())
    }) else {
        return Ok(());
    };
    let points = || models.iter().flat_map(|model| &model.points);
    let on = match models {
        [only] => format!("the {}", only.name),
        _ => "these models".to_owned(),
    };
    if !matching(points(), word).is_empty() {
        return Err(invalid!(
            "'{word}' can't be read on {on}: it selects only commands. `kmb press` lists them."
        ));
    }
    let hint = if GROUPS.contains(&word.as_str()) {
        String::new()
    } else {
        did_you_mean(
            word,
            points().map(|point| point.name.as_str()).chain(GROUPS),
        )
    };
    Err(invalid!(
        "'{word}' matches no point on {on}.{hint} `kmb points` lists them."
    ))
}

/// One point by its name, with suggestions for a slip.
pub fn named(model: &Model, name: &str) -> Result<Arc<Point>, Invalid> {
    model
        .point(&name.trim().to_lowercase())
        .cloned()
        .ok_or_else(|| {
            let hint = did_you_mean(name, model.points.iter().map(|point| point.name.as_str()));
            invalid!(
                "the {} has no point '{name}'.{hint} `kmb points` lists them.",
                model.name
            )
        })
}
