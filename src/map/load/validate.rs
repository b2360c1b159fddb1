//! The checks that involve more than one point.

use std::collections::HashMap;

use super::merge::Merged;
use crate::input::{FileError, Invalid, invalid};
use crate::map::command::{Command, Press};
use crate::map::condition::{Need, Needs};
use crate::map::model::Model;
use crate::map::point::Point;
use crate::modbus::{Span, Table, function};
use crate::value::Value;

/// The points that use each register or bit.
type Owners<'a> = HashMap<Span, Vec<&'a Point>>;

pub fn model(model: &Model, merged: &Merged) -> Result<(), FileError> {
    let mut owners = Owners::with_capacity(model.points.len());
    for point in &model.points {
        // A derived mode has no line of its own, and overlaps its flags.
        let Some(entry) = merged.points.get(point.name.as_str()) else {
            continue;
        };
        let blame = |error| entry.node.invalid(error);
        no_overlap(point, &mut owners).map_err(blame)?;
        fits_protocol(point, model).map_err(blame)?;
        if let Some(command) = &point.command {
            command_is_complete(command, model).map_err(blame)?;
            if let Some(effect) = &command.effect {
                super::effect::validate(effect, entry.node.require("effect")?, model)?;
            }
        }
    }
    for (condition, node) in model.conditions.iter().zip(merged.all("conditions")) {
        can_be_met(&condition.needs, model).map_err(|error| node.invalid(error))?;
    }
    Ok(())
}

fn no_overlap<'a>(point: &'a Point, owners: &mut Owners<'a>) -> Result<(), Invalid> {
    for address in point.span.addresses() {
        let place = Span::single(point.span.table(), address);
        let sharers = owners.entry(place).or_default();
        for other in sharers.iter() {
            if other.format.mask() & point.format.mask() != 0 {
                return Err(invalid!("overlaps {} at {place}", other.name)
                    .advise("Move one, or drop the other with `remove`."));
            }
        }
        sharers.push(point);
    }
    Ok(())
}

fn fits_protocol(point: &Point, model: &Model) -> Result<(), Invalid> {
    let table = point.span.table();
    let read = table.read_function();
    if point.access.can_read() && !model.supports(read) {
        let error = invalid!("is read with function {read}, which [protocol] functions lacks");
        return Err(error.advise("Add it there."));
    }
    let writes: &[u8] = match table {
        Table::Do => &[function::WRITE_COIL],
        _ => &[function::WRITE_REGISTER, function::WRITE_REGISTERS],
    };
    if point.access.can_write() && !writes.iter().any(|&code| model.supports(code)) {
        let write = writes[0];
        let error = invalid!("is written with function {write}, which [protocol] functions lacks");
        return Err(error.advise("Add it, or set access = \"r\"."));
    }
    if point.span.count() > model.protocol.max_read {
        return Err(invalid!("is longer than [protocol] max_read"));
    }
    Ok(())
}

fn command_is_complete(command: &Command, model: &Model) -> Result<(), Invalid> {
    if let Some(state) = &command.state {
        can_hold(state, &Value::Bool(true), model)?;
    } else if command.press == Press::Toggle {
        return Err(invalid!("is a toggle, so it needs `state`"));
    }
    if let Some(position) = &command.position {
        for name in Command::AT_REST {
            can_hold(position, &Value::Name(name.to_owned()), model)?;
        }
    }
    can_be_met(&command.needs, model)?;
    can_be_met(&command.confirm, model)
}

fn can_be_met(needs: &Needs, model: &Model) -> Result<(), Invalid> {
    for Need { name, value } in &needs.all {
        can_hold(name, value, model)?;
    }
    Ok(())
}

fn can_hold(name: &str, value: &Value, model: &Model) -> Result<(), Invalid> {
    let point = match model.point(name) {
        Some(point) if point.access.can_read() => point,
        _ => {
            return Err(invalid!(
                "names '{name}', which is no readable point of this map"
            ));
        }
    };
    match point.format.encode(value) {
        Ok(_) => Ok(()),
        Err(error) => Err(error.about(format!("asks the impossible of {name}"))),
    }
}
