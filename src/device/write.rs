//! Plans a change of settings: which frames, in which order, and whether the rules allow it.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use super::controller::Device;
use super::error::DeviceError;
use super::execute::{Change, Plan, Premise, Step, apply, requests, triggers};
use crate::bus::Bus;
use crate::input::Invalid;
use crate::map::role::Role;
use crate::map::{Model, Point, Rule, Scope};
use crate::modbus::{Image, Span};
use crate::value::{Encoded, Value};

/// When a step goes out, so that a set is never left with fewer protections than at either end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    SwitchesProtectionOn,
    Neutral,
    SwitchesProtectionOff,
}

/// Registers that are written as one step.
struct Group {
    span: Span,
    changes: Vec<Change>,
}

impl Device {
    /// Reads the present state and plans the writes. The values are already checked one by one.
    pub async fn plan_write(
        &mut self,
        bus: &mut Bus,
        values: &[(Arc<Point>, Encoded)],
    ) -> Result<Plan, DeviceError> {
        let model = self.model.clone();
        let mut points: Vec<_> = values.iter().map(|(point, _)| point.clone()).collect();
        let mut rules = Vec::new();
        for rule in &model.rules {
            if values.iter().any(|(point, _)| ties(rule, point.span)) {
                points.extend(rule.involved().cloned());
                rules.push(rule);
            }
        }
        let before = self.image(bus, &points).await?;
        let plan = plan(&model, &rules, &before, values)?;
        if !plan.steps.is_empty() {
            self.check_conditions(bus, Scope::Settings).await?;
        }
        Ok(plan)
    }
}

fn ties(rule: &Rule, span: Span) -> bool {
    rule.involved().any(|point| point.span.overlaps(span))
}

fn plan(
    model: &Model,
    rules: &[&Rule],
    before: &Image,
    values: &[(Arc<Point>, Encoded)],
) -> Result<Plan, Invalid> {
    let mut changes = Vec::new();
    let mut unchanged = Vec::new();
    for (point, value) in values {
        let old = point.read(before);
        match point.format.decode(value.words()).value() {
            Some(new) if old.value() != Some(new) => changes.push(Change::new(old, new.clone())),
            _ => unchanged.push(old),
        }
    }
    let groups = grouped(changes, rules, before);
    let triggers = triggers(model);
    let mut after = before.clone();
    for group in &groups {
        apply(&group.changes, group.span, &triggers, &mut after)?;
    }
    for rule in rules {
        rule.check(before, &after)?;
    }
    let steps = in_safe_order(model, rules, groups, before, &after)?;
    Ok(Plan::new(Scope::Settings, steps, unchanged))
}

/// Groups the changes that share a register, or that a rule wants in one frame.
fn grouped(changes: Vec<Change>, rules: &[&Rule], known: &Image) -> Vec<Group> {
    let mut frames = Vec::new();
    for rule in rules.iter().filter(|rule| rule.needs_one_frame()) {
        if let Some(span) = rule.involved().map(|point| point.span).reduce(Span::with)
            && known.get(span).is_some()
        {
            frames.push(span);
        }
    }
    let mut groups = Vec::new();
    let mut positions = BTreeMap::new();
    for change in changes {
        let own = change.point().span;
        let frame = frames.iter().copied().find(|frame| frame.contains(own));
        let span = frame.unwrap_or(own);
        let position = *positions.entry(span).or_insert(groups.len());
        if position == groups.len() {
            let changes = Vec::new();
            groups.push(Group { span, changes });
        }
        groups[position].changes.push(change);
    }
    groups
}

fn in_safe_order(
    model: &Model,
    rules: &[&Rule],
    mut groups: Vec<Group>,
    before: &Image,
    after: &Image,
) -> Result<Vec<Step>, Invalid> {
    groups.sort_by_key(stage_of);
    let mut groups = VecDeque::from(groups);
    // Only what the rules look at, since it is copied for each group that is tried.
    let mut now = Image::default();
    for point in rules.iter().flat_map(|rule| rule.involved()) {
        copy(point.span, before, &mut now);
    }
    let mut steps = Vec::new();
    let mut last_stage = None;
    while let Some(group) = take_next(&mut groups, rules, &now, after) {
        let stage = stage_of(&group);
        let Group { span, changes } = group;
        let is_tied = rules.iter().any(|rule| ties(rule, span));
        let is_packed = changes.iter().any(|change| change.point().bit().is_some());
        let mut step = Step::new(requests(model, span, after)?, changes);
        step.waits =
            is_tied || (stage == Stage::SwitchesProtectionOff && last_stage != Some(stage));
        if is_tied || is_packed {
            let kept = kept_rules(span, rules, &now, after);
            let rules = kept.into_iter().cloned().collect();
            step.premise = Premise::Settings { span, rules };
        }
        if is_tied {
            copy(span, after, &mut now);
        }
        steps.push(step);
        last_stage = Some(stage);
    }
    Ok(steps)
}

/// The first group that keeps every rule on the way. Where none does, simply the first, since the
/// end state has been judged.
fn take_next(
    groups: &mut VecDeque<Group>,
    rules: &[&Rule],
    now: &Image,
    after: &Image,
) -> Option<Group> {
    let keeps_rules = |group: &Group| {
        let tying = rules.iter().filter(|rule| ties(rule, group.span));
        kept_rules(group.span, rules, now, after).len() == tying.count()
    };
    let index = groups.iter().position(keeps_rules).unwrap_or(0);
    groups.remove(index)
}

/// The rules on a span that hold if it is written next.
fn kept_rules<'a>(span: Span, rules: &[&'a Rule], now: &Image, after: &Image) -> Vec<&'a Rule> {
    let mut kept = Vec::new();
    for &rule in rules.iter().filter(|rule| ties(rule, span)) {
        let mut next = now.clone();
        copy(span, after, &mut next);
        if rule.check(now, &next).is_ok() {
            kept.push(rule);
        }
    }
    kept
}

fn copy(span: Span, from: &Image, to: &mut Image) {
    if let Some(words) = from.get(span) {
        to.put(span, &words);
    }
}

fn stage_of(group: &Group) -> Stage {
    let mut stage = Stage::Neutral;
    for change in &group.changes {
        let point = change.point();
        if point.role != Role::Protection {
            continue;
        }
        let was_on = match change.old.value() {
            Some(old) => protects(point, old),
            None => false,
        };
        let will_be_on = protects(point, &change.new);
        if was_on && !will_be_on {
            return Stage::SwitchesProtectionOff;
        }
        if will_be_on && !was_on {
            stage = Stage::SwitchesProtectionOn;
        }
    }
    stage
}

/// Whether a protection is in force at this value.
fn protects(point: &Point, value: &Value) -> bool {
    match value {
        Value::Bool(on) => *on,
        Value::Number(number) => Some(*number) != point.limits.off,
        Value::Name(name) => name != "none",
        _ => true,
    }
}
