//! The checks that involve more than one point.

use std::collections::HashMap;

use super::sources::Merged;
use super::{Command, Model, Needs, Point, Press};
use crate::input::FileError;
use crate::modbus::{Table, function};
use crate::value::Value;

pub fn model(model: &Model, merged: &Merged) -> Result<(), FileError> {
    let mut owners = HashMap::new();
    for point in &model.points {
        // A derived mode has no line of its own, and overlaps its flags.
        let Some(entry) = merged.points.get(&point.name) else {
            continue;
        };
        if let Err(cause) = no_overlap(point, &mut owners)
            .and_then(|()| fits_protocol(point, model))
            .and_then(|()| command_is_complete(point, model))
        {
            return Err(entry.node.error(cause));
        }
    }
    for (condition, node) in model.conditions.iter().zip(merged.all("conditions")) {
        can_be_met(&condition.needs, model).map_err(|cause| node.error(cause))?;
    }
    Ok(())
}

fn no_overlap<'a>(
    point: &'a Point,
    owners: &mut HashMap<(Table, u16), Vec<&'a Point>>,
) -> Result<(), String> {
    for address in point.span.addresses() {
        let sharers = owners.entry((point.span.table(), address)).or_default();
        if let Some(other) = sharers
            .iter()
            .find(|other| other.format.mask() & point.format.mask() != 0)
        {
            return Err(format!(
                "overlaps {} at {} {address}. Move one, or drop the other with `remove`.",
                other.name,
                point.span.table()
            ));
        }
        sharers.push(point);
    }
    Ok(())
}

fn fits_protocol(point: &Point, model: &Model) -> Result<(), String> {
    let table = point.span.table();
    let writes = if table == Table::Do {
        [function::WRITE_COIL; 2]
    } else {
        [function::WRITE_REGISTER, function::WRITE_REGISTERS]
    };
    if point.access.can_read() && !model.supports(table.read_function()) {
        Err(format!(
            "is read with function {}, which [protocol] functions lacks",
            table.read_function()
        ))
    } else if point.access.can_write() && !writes.iter().any(|&code| model.supports(code)) {
        Err(format!(
            "is written with function {}, which [protocol] functions lacks. Add it, or set access = \"r\".",
            writes[0]
        ))
    } else if point.span.count() > model.protocol.max_read {
        Err("is longer than [protocol] max_read".to_owned())
    } else {
        Ok(())
    }
}

fn command_is_complete(point: &Point, model: &Model) -> Result<(), String> {
    let Some(command) = &point.command else {
        return Ok(());
    };
    match &command.state {
        Some(state) => can_be_met(&Needs(vec![(state.clone(), Value::Bool(true))]), model)?,
        None if command.press == Press::Toggle => {
            return Err("is a toggle, so it needs `state`".to_owned());
        }
        None => {}
    }
    if let Some(position) = &command.position {
        can_be_met(
            &Needs(
                Command::AT_REST
                    .map(|name| (position.clone(), Value::Name(name.to_owned())))
                    .to_vec(),
            ),
            model,
        )?;
    }
    can_be_met(&command.needs, model).and_then(|()| can_be_met(&command.confirm, model))
}

fn can_be_met(needs: &Needs, model: &Model) -> Result<(), String> {
    needs.0.iter().try_for_each(|(name, value)| {
        match model.point(name).filter(|point| point.access.can_read()) {
            Some(point) => point
                .format
                .encode(value)
                .map(drop)
                .map_err(|error| format!("asks the impossible of {name}: {error}")),
            None => Err(format!(
                "names '{name}', which is no readable point of this map"
            )),
        }
    })
}
