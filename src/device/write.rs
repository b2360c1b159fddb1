//! Plans a change of settings: which frames, in which order, and whether the rules allow it.

use std::sync::Arc;

use super::execute::{Change, Plan, Step};
use super::{Device, DeviceError};
use crate::bus::Bus;
use crate::input::{Invalid, invalid};
use crate::map::{Model, Point, Reading, Rule, Scope};
use crate::modbus::{Image, Request, Span, Table, function};
use crate::value::{Encoded, Value};

/// When a step goes out, so that a set is never left with fewer protections than at either end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    SwitchesProtectionOn,
    Neutral,
    SwitchesProtectionOff,
}

/// Registers that are written as one step.
struct Unit {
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
        let is_touched =
            |point: &Arc<Point>| values.iter().any(|(own, _)| own.span.overlaps(point.span));
        let rules: Vec<_> = model
            .rules
            .iter()
            .filter(|rule| rule.involved().any(is_touched))
            .collect();
        let points: Vec<_> = values
            .iter()
            .map(|(point, _)| point)
            .chain(rules.iter().flat_map(|rule| rule.involved()))
            .cloned()
            .collect();
        let before = self.image(bus, &points).await?;
        let plan = plan(&model, &rules, &before, values)?;
        if !plan.steps.is_empty() {
            self.check_conditions(bus, Scope::Settings).await?;
        }
        Ok(plan)
    }
}

fn plan(
    model: &Model,
    rules: &[&Rule],
    before: &Image,
    values: &[(Arc<Point>, Encoded)],
) -> Result<Plan, Invalid> {
    let mut after = before.clone();
    let (mut changes, mut unchanged) = (Vec::new(), Vec::new());
    for (point, value) in values {
        let old = point.read(before);
        match point.format.decode(value.words()).value() {
            Some(new) if old.value() != Some(new) => {
                point.store(value, &mut after);
                changes.push(Change::new(old, new.clone()));
            }
            _ => unchanged.push(old),
        }
    }
    for trigger in model.points.iter().filter(|point| point.zero_on_write) {
        if let Some(words) = after
            .get(trigger.span)
            .filter(|words| Some(words) != before.get(trigger.span).as_ref())
        {
            after.put(
                trigger.span,
                &words
                    .iter()
                    .map(|word| word & !trigger.format.mask())
                    .collect::<Vec<_>>(),
            );
        }
    }
    rules
        .iter()
        .try_for_each(|rule| rule.check(before, &after))?;
    let steps = in_safe_order(model, rules, units(changes, rules, before), before, &after)?;
    Ok(Plan {
        scope: Scope::Settings,
        steps,
        unchanged,
    })
}

/// Groups the changes that share a register, or that a rule wants in one frame.
fn units(changes: Vec<Change>, rules: &[&Rule], known: &Image) -> Vec<Unit> {
    let frames = rules
        .iter()
        .filter(|rule| rule.needs_one_frame())
        .filter_map(|rule| rule.involved().map(|point| point.span).reduce(Span::with));
    let frames: Vec<Span> = frames.filter(|&span| known.get(span).is_some()).collect();
    let mut units: Vec<Unit> = Vec::new();
    for change in changes {
        let own = change.point().span;
        let span = frames
            .iter()
            .copied()
            .find(|frame| frame.contains(own))
            .unwrap_or(own);
        match units.iter_mut().find(|unit| unit.span == span) {
            Some(unit) => unit.changes.push(change),
            None => units.push(Unit {
                span,
                changes: vec![change],
            }),
        }
    }
    units
}

fn in_safe_order(
    model: &Model,
    rules: &[&Rule],
    mut units: Vec<Unit>,
    before: &Image,
    after: &Image,
) -> Result<Vec<Step>, Invalid> {
    units.sort_by_key(turn_of);
    let (mut now, mut steps, mut last_turn) = (before.clone(), Vec::new(), None);
    while !units.is_empty() {
        let with = |unit: &Unit| {
            let mut next = now.clone();
            next.put(unit.span, &after.get(unit.span).unwrap_or_default());
            next
        };
        // The first that keeps every rule on the way. Where none does, the end state has been judged.
        let index = units
            .iter()
            .position(|unit| {
                rules
                    .iter()
                    .all(|rule| rule.check(&now, &with(unit)).is_ok())
            })
            .unwrap_or(0);
        let unit = units.remove(index);
        now = with(&unit);
        let turn = turn_of(&unit);
        let is_tied = rules
            .iter()
            .flat_map(|rule| rule.involved())
            .any(|point| point.span.overlaps(unit.span));
        let waits = is_tied || (turn == Turn::SwitchesProtectionOff && last_turn != Some(turn));
        steps.push(Step {
            waits,
            ..Step::new(
                requests(model, unit.span, now.get(unit.span).unwrap_or_default())?,
                unit.changes,
            )
        });
        last_turn = Some(turn);
    }
    Ok(steps)
}

fn turn_of(unit: &Unit) -> Turn {
    let turns = unit
        .changes
        .iter()
        .filter(|change| change.point().is_under("protect"))
        .map(|change| {
            match (
                change
                    .old
                    .value()
                    .is_some_and(|old| protects(&change.old, old)),
                protects(&change.old, &change.new),
            ) {
                (false, true) => Turn::SwitchesProtectionOn,
                (true, false) => Turn::SwitchesProtectionOff,
                _ => Turn::Neutral,
            }
        });
    turns
        .filter(|&turn| turn != Turn::Neutral)
        .max()
        .unwrap_or(Turn::Neutral)
}

fn protects(reading: &Reading, value: &Value) -> bool {
    match value {
        Value::Bool(on) => *on,
        Value::Number(number) => Some(*number) != reading.point.limits.off,
        Value::Name(name) => name != "none",
        _ => true,
    }
}

/// The frames that set a span, with the functions that the model has.
pub(super) fn requests(
    model: &Model,
    span: Span,
    words: Vec<u16>,
) -> Result<Vec<Request>, Invalid> {
    let singly = || span.addresses().zip(words.iter().copied());
    let has_single = model.supports(function::WRITE_REGISTER);
    if span.table() == Table::Do {
        Ok(singly()
            .map(|(address, bit)| Request::WriteCoil(address, bit != 0))
            .collect())
    } else if model.supports(function::WRITE_REGISTERS)
        && span.count() <= model.protocol.max_write
        && (span.count() > 1 || !has_single)
    {
        Ok(vec![Request::WriteMany(span, words)])
    } else if has_single {
        Ok(singly()
            .map(|(address, word)| Request::WriteRegister(address, word))
            .collect())
    } else {
        Err(invalid!(
            "{span} is longer than the {} takes in one write. Check max_write in its map.",
            model.name
        ))
    }
}
