//! What new values will mean, where that is not plain: a limit whose protection is off, or a 0
//! that switches sensing off.

use crate::cli::connect::Connection;
use crate::device::{Plan, Snapshot};
use crate::map::{Model, Reading};
use crate::modbus::Image;

/// Reads the settings that switch those of the plan off.
pub async fn read(connection: &mut Connection, plan: &Plan) -> Vec<String> {
    let Connection { bus, device } = connection;
    let given = given(plan);
    let mut switches = Vec::new();
    for reading in &given {
        switches.extend(device.model.switches_of(&reading.point));
    }
    switches.retain(|switch| {
        given
            .iter()
            .all(|reading| reading.point.span != switch.span)
    });
    // A remark is a courtesy, so a switch that can't be read stops no write.
    let image = device.image(bus, &switches).await.unwrap_or_default();
    remarks(&device.model, plan, image)
}

/// For a caller that has read all the settings.
pub fn from_settings(present: &Snapshot, plan: &Plan) -> Vec<String> {
    let mut image = Image::default();
    for reading in &present.readings {
        image.put(reading.point.span, &reading.raw);
    }
    remarks(&present.model, plan, image)
}

/// The plan's points as they are now.
fn given(plan: &Plan) -> Vec<&Reading> {
    let changes = plan.steps.iter().flat_map(|step| &step.changes);
    let mut given: Vec<_> = changes.map(|change| &change.old).collect();
    given.extend(&plan.unchanged);
    given
}

fn remarks(model: &Model, plan: &Plan, mut image: Image) -> Vec<String> {
    let given = given(plan);
    for reading in &given {
        image.put(reading.point.span, &reading.raw);
    }
    for change in plan.steps.iter().flat_map(|step| &step.changes) {
        if let Ok(value) = change.point().format.encode(&change.new) {
            change.point().store(&value, &mut image);
        }
    }
    let mut remarks = Vec::new();
    for reading in given {
        if let Some(remark) = model.remark_on_write(&reading.point.read(&image), &image) {
            remarks.push(format!("Note: {remark}"));
        }
    }
    remarks
}
