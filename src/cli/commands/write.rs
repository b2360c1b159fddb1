use std::sync::Arc;

use anyhow::Result;

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::steps::{guarded, remarks};
use crate::input::words::join;
use crate::input::{Invalid, invalid};
use crate::map::{Mode, Model, Point, Scope, select};
use crate::output::writes::Job;
use crate::value::Encoded;

/// Change settings, in engineering units
///
/// Every value is checked before any is sent. Each is sent once and read back.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb write protect.overvoltage.warning.limit 112%
  kmb write protect.battery_low.limit 22V protect.battery_low.enabled on
  kmb write display.temperature_trim -3 --dry-run

`kmb points settings` lists the settings and what each takes.")]
pub struct Write {
    /// A point's name and its new value, as often as needed
    #[arg(required = true, value_name = "POINT VALUE")]
    pairs: Vec<String>,
}

/// A point's name and its new value, as typed.
struct Assignment<'a> {
    name: String,
    value: &'a str,
}

impl Run for Write {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let options = context.options;
        let assignments = self.assignments()?;
        if let Some(mode) = mode_in(&assignments)? {
            return guarded::connect_and_set_mode(mode, context).await;
        }
        if let Some(model) = options.model() {
            accept(model, &assignments)?;
        }
        let mut connection = guarded::connect(context).await?;
        guarded::authorize(&mut connection, Scope::Settings, options).await?;
        let device = &mut connection.device;
        if needs_device_number(&device.model, &assignments) {
            device.settle_variants(&mut connection.bus).await?;
        }
        let values = accept(&device.model, &assignments)?;
        let plan = device.plan_write(&mut connection.bus, &values).await?;
        let remarks = remarks::read(&mut connection, &plan).await;
        let mut outcome = guarded::carry_out(connection, plan, Job::Values, options).await;
        if outcome.ending.is_ok() {
            outcome.notes.extend(remarks);
        }
        Ok(outcome)
    }
}

impl Write {
    fn assignments(&self) -> Result<Vec<Assignment<'_>>, Invalid> {
        let (pairs, []) = self.pairs.as_chunks::<2>() else {
            let error = invalid!("each point needs one value after it");
            return Err(error.advise("Put a value and its unit in one word: 250V or \"250 V\"."));
        };
        let mut assignments = Vec::new();
        for [name, value] in pairs {
            assignments.push(Assignment {
                name: name.trim().to_lowercase(),
                value,
            });
        }
        Ok(assignments)
    }
}

/// The mode, if that is what is being written. It goes by itself, as `set-mode` sends it.
fn mode_in(assignments: &[Assignment<'_>]) -> Result<Option<Mode>, Invalid> {
    let Some(mode) = assignments.iter().find(|typed| typed.name == "mode") else {
        return Ok(None);
    };
    if assignments.len() > 1 {
        let error = invalid!("the mode can't be written together with other points");
        return Err(error.advise(format!("Use `kmb set-mode {}` by itself.", mode.value)));
    }
    Ok(Some(mode.value.parse()?))
}

fn needs_device_number(model: &Model, assignments: &[Assignment<'_>]) -> bool {
    for assignment in assignments {
        if let Some(point) = model.point(&assignment.name)
            && point.variant.is_some()
        {
            return true;
        }
    }
    false
}

/// Checks each value, and reports all that are wrong. A point whose unit is still open is left out.
fn accept(
    model: &Model,
    assignments: &[Assignment<'_>],
) -> Result<Vec<(Arc<Point>, Encoded)>, Invalid> {
    let mut values = Vec::new();
    let mut errors = Vec::new();
    for (index, Assignment { name, value }) in assignments.iter().enumerate() {
        let point = match writable(model, name) {
            Ok(point) => point,
            Err(error) => {
                errors.push(error);
                continue;
            }
        };
        if assignments[..index]
            .iter()
            .any(|earlier| earlier.name == *name)
        {
            errors.push(invalid!("{name} is given twice").advise("Give it once."));
        } else if point.variant.is_none() {
            match point.accept(value) {
                Ok(encoded) => values.push((point, encoded)),
                Err(error) => errors.push(error),
            }
        }
    }
    match &errors[..] {
        [] => Ok(values),
        [only] => Err(only.clone()),
        several => Err(Invalid::new(join(several, "\n"))),
    }
}

fn writable(model: &Model, name: &str) -> Result<Arc<Point>, Invalid> {
    let point = select::named(model, name)?;
    if point.command.is_some() {
        let advice = format!("Use `kmb press {}`.", point.command_name());
        return Err(invalid!("{name} is a command, not a setting").advise(advice));
    }
    if let Some(mode) = model.mode_of_key(&point) {
        return Err(invalid!("{name} selects a mode").advise(format!("Use `kmb set-mode {mode}`.")));
    }
    if point.summary.is_some() {
        return Err(invalid!("{name} is worked out from other points")
            .advise("`kmb set-mode` and `kmb press` change what the set does."));
    }
    if point.zero_on_write {
        return Err(invalid!("{name} is set by a command").advise("`kmb press` lists them."));
    }
    if !point.access.can_write() {
        let advice = if point.is_setting() {
            "Change it at the panel."
        } else {
            "`kmb points settings` lists what can be written."
        };
        return Err(invalid!("{name} is read-only over Modbus").advise(advice));
    }
    if !point.access.can_read() {
        let error = invalid!("{name} can't be read back, so it must be a command");
        return Err(error.advise("Give it `press` in the map."));
    }
    Ok(point)
}
