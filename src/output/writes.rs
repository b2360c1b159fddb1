//! A plan of writes: what would change, and how far it got.

use serde_json::{Value as Json, json};

use super::{Table, json};
use crate::device::{Change, Plan, Progress, Step};
use crate::input::words::join;
use crate::map::Reading;
use crate::value::State;

fn status(progress: Progress) -> &'static str {
    match progress {
        Progress::NotSent => "not written",
        Progress::Rejected => "rejected",
        Progress::InDoubt => "unconfirmed",
        Progress::Acknowledged => "acknowledged",
        Progress::Confirmed => "confirmed",
    }
}

fn changes(plan: &Plan) -> impl Iterator<Item = (&Step, &Change)> {
    plan.steps
        .iter()
        .flat_map(|step| step.changes.iter().map(move |change| (step, change)))
}

fn wanted(change: &Change) -> Reading {
    Reading {
        state: State::Ok(change.new.clone()),
        ..change.old.clone()
    }
}

/// An acknowledgement is the last word only for a key that shows no state.
fn status_of(step: &Step, change: &Change) -> &'static str {
    match step.progress {
        _ if change.is_confirmed() => status(Progress::Confirmed),
        Progress::Acknowledged => status(Progress::InDoubt),
        progress => status(progress),
    }
}

/// `name: old -> new`, a line each, with how it went once the plan has run.
pub fn text(plan: &Plan, has_run: bool) -> String {
    let changed = changes(plan).map(|(step, change)| {
        let new = wanted(change);
        let is_third_value =
            |found: &&Reading| !change.is_confirmed() && found.state != change.old.state;
        let found = change
            .found
            .as_ref()
            .filter(is_third_value)
            .map(|found| format!(": it now holds {}", found.show()));
        let outcome = if has_run {
            format!(
                " ({}{})",
                status_of(step, change),
                found.unwrap_or_default()
            )
        } else {
            String::new()
        };
        format!(
            "{}: {} -> {}{outcome}",
            change.point().name,
            change.old.show(),
            new.show()
        )
    });
    let unchanged = plan.unchanged.iter().map(|reading| {
        format!(
            "{}: already {} (nothing sent)",
            reading.point.name,
            reading.show()
        )
    });
    join(changed.chain(unchanged), "\n")
}

pub fn table(plan: &Plan) -> Table {
    let mut table = Table::new(["name", "old", "new", "unit", "status"]);
    for (step, change) in changes(plan) {
        let new = wanted(change);
        table.row([
            change.point().name.clone(),
            super::readings::cell(&change.old),
            super::readings::cell(&new),
            join(new.unit(), ""),
            status_of(step, change).to_owned(),
        ]);
    }
    for reading in &plan.unchanged {
        let value = super::readings::cell(reading);
        table.row([
            reading.point.name.clone(),
            value.clone(),
            value,
            join(reading.unit(), ""),
            "unchanged".to_owned(),
        ]);
    }
    table
}

pub fn changes_json(plan: &Plan) -> Json {
    let entry = |old: &Reading, new, status: &str| json!({"name": old.point.name, "old": json::value(old.value()), "new": json::value(new), "unit": old.point.format.unit, "status": status.replace(' ', "_")});
    let changed = changes(plan).map(|(step, change)| {
        let mut object = entry(&change.old, Some(&change.new), status_of(step, change));
        let found = change.found.as_ref().filter(|_| !change.is_confirmed());
        json::add(
            &mut object,
            "found",
            found.map(|found| json::value(found.value())),
        );
        object
    });
    changed
        .chain(
            plan.unchanged
                .iter()
                .map(|reading| entry(reading, reading.value(), "unchanged")),
        )
        .collect()
}

/// How a key that shows no state went.
pub fn key_status(plan: &Plan) -> Option<&'static str> {
    plan.steps
        .first()
        .filter(|step| step.changes.is_empty())
        .map(|step| status(step.progress))
}
