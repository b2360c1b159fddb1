//! Reads and checks a command's `effect`.

use rust_decimal::Decimal;

use super::built_in;
use crate::input::document::{Data, Node};
use crate::input::words::join;
use crate::input::{FileError, Invalid, invalid};
use crate::map::effect::{Effect, Sought};
use crate::map::model::Model;
use crate::map::point::Point;
use crate::value::{Kind, Value, convert};

const KINDS: [&str; 4] = ["any", "clears", "restarts", "resets"];

pub fn effect(node: &Node) -> Result<Effect, FileError> {
    node.only(&["any", "clears", "restarts", "from", "due", "resets"])?;
    let given = KINDS.iter().filter(|kind| node.get(kind).is_some());
    if given.count() != 1 {
        return Err(node.error(format!("needs exactly one of {}", join(KINDS, ", "))));
    }
    if let Some(countdown) = node.get("restarts") {
        refuse_empty(countdown, countdown.items())?;
        return Ok(Effect::Restarts {
            countdown: node.each("restarts", Node::name)?,
            from: node.optional("from", Node::name)?,
            due: node.each("due", Node::name)?,
        });
    }
    for key in ["from", "due"] {
        if node.get(key).is_some() {
            return Err(node.error(format!("has `{key}`, which needs `restarts`")));
        }
    }
    if let Some(total) = node.get("clears") {
        return Ok(Effect::Clears(total.name()?));
    }
    if let Some(what) = node.get("resets") {
        if what.name()? != "settings" {
            return Err(what.error("must be \"settings\""));
        }
        return Ok(Effect::FactorySettings);
    }
    let any = node.require("any")?;
    let entries = any.clone().flattened(&|_| false)?;
    refuse_empty(any, &entries)?;
    let mut sought = Vec::new();
    for entry in entries {
        refuse_empty(&entry, entry.items())?;
        let values = entry.items().iter().map(value);
        sought.push(Sought {
            values: values.collect::<Result<_, _>>()?,
            name: entry.key.into_owned(),
        });
    }
    Ok(Effect::AnyOf(sought))
}

fn refuse_empty(node: &Node, items: &[Node]) -> Result<(), FileError> {
    if items.is_empty() {
        return Err(node.error("is empty, so it could never show"));
    }
    Ok(())
}

fn value(node: &Node) -> Result<Value, FileError> {
    Ok(match node.data {
        Data::Bool(on) => Value::Bool(on),
        Data::Number(number) => Value::Number(number),
        _ => Value::Name(node.name()?),
    })
}

/// Refuses an effect that could never show. One that comes with a built-in map passes, and is then
/// not used: a user's map that includes it may well remove or change the points that it names.
pub fn validate(effect: &Effect, node: &Node, model: &Model) -> Result<(), FileError> {
    let Err(error) = check(effect, model) else {
        return Ok(());
    };
    let error = node.invalid(error);
    if built_in::is_file(&error.file) {
        return Ok(());
    }
    Err(error)
}

impl Effect {
    /// Whether the model has all that this effect names.
    pub fn fits(&self, model: &Model) -> bool {
        check(self, model).is_ok()
    }
}

fn check(effect: &Effect, model: &Model) -> Result<(), Invalid> {
    match effect {
        Effect::AnyOf(sought) => {
            for Sought { name, values } in sought {
                let point = readable(name, model)?;
                for value in values {
                    if let Err(error) = point.format.encode(value) {
                        return Err(error.about(format!("asks the impossible of {name}")));
                    }
                }
            }
        }
        Effect::Clears(name) => {
            let format = &readable(name, model)?.format;
            if format.encode(&Value::Number(Decimal::ZERO)).is_err() {
                return Err(invalid!("clears {name}, which is no number that can be 0"));
            }
        }
        Effect::Restarts {
            countdown,
            from,
            due,
        } => {
            for name in due {
                if readable(name, model)?.format.kind != Kind::Bool {
                    return Err(invalid!("needs {name} to be a flag"));
                }
            }
            for name in countdown.iter().chain(from) {
                let unit = readable(name, model)?.format.unit.as_deref();
                if convert(Decimal::ONE, unit, Some("s")).is_none() {
                    return Err(invalid!("needs {name} to be a time in s, min or h"));
                }
            }
        }
        Effect::FactorySettings => {}
    }
    Ok(())
}

fn readable<'a>(name: &str, model: &'a Model) -> Result<&'a Point, Invalid> {
    match model.point(name) {
        Some(point) if point.access.can_read() => Ok(point),
        _ => Err(invalid!(
            "names '{name}', which is no readable point of this map"
        )),
    }
}
