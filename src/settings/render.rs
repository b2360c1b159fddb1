//! Writes a backup: TOML that a person can read and edit. `docs/settings.md` describes it.

use toml_writer::ToTomlValue;

use crate::device::{Identity, Snapshot};
use crate::map::Reading;
use crate::value::Value;

/// The newest version of the backup format.
pub(super) const FORMAT: u32 = 1;

/// The file's text. Every setting in the snapshot must have been read.
pub fn render(snapshot: &Snapshot, identity: Option<&Identity>) -> String {
    let model = &snapshot.model;
    let mut lines = vec![
        format!(
            "# {} settings, saved by kmb. `kmb restore` writes those that differ.",
            model.name
        ),
        format!("format = {FORMAT}"),
        format!("model = {}", quoted(&model.id)),
    ];
    if let Some(identity) = identity {
        let serial_number = identity.serial_number.as_deref().unwrap_or("unknown");
        let firmware = identity.firmware.as_deref().unwrap_or("unknown");
        lines.push(format!("serial_number = {}", quoted(serial_number)));
        lines.push(format!("firmware = {}", quoted(firmware)));
        lines.push(format!("device_number = {}", identity.device_number));
    }
    let time = snapshot.time.zoned().strftime("%Y-%m-%dT%H:%M:%S%:z");
    lines.push(format!("time = {time}"));

    let mut read_only = Vec::new();
    lines.push("\n[settings]".to_owned());
    for reading in &snapshot.readings {
        if reading.point.is_restorable() {
            lines.push(line(reading));
        } else {
            read_only.push(line(reading));
        }
    }
    lines.push("\n# For the record: these are never restored.\n[read_only]".to_owned());
    lines.extend(read_only);
    lines.join("\n") + "\n"
}

fn line(reading: &Reading) -> String {
    let point = &reading.point;
    let value = match reading.value() {
        Some(Value::Number(number)) => number.to_string(),
        Some(Value::Bool(on)) => on.to_string(),
        Some(other) => quoted(&other.to_string()),
        None if point.is_restorable() => {
            quoted(&Value::Code(point.format.raw(&reading.raw)).to_string())
        }
        None => quoted(reading.state.name()),
    };
    let entry = format!("{} = {value}", quoted(&point.name));
    if point.is_restorable()
        && let Some(allowed) = point.limits.describe(&point.format)
    {
        return format!("{entry}  # {allowed}");
    }
    match &point.format.unit {
        Some(unit) => format!("{entry}  # {unit}"),
        None => entry,
    }
}

fn quoted(text: &str) -> String {
    text.to_toml_value()
}
