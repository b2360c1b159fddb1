//! The backup file: TOML that a person can read and edit. `docs/settings.md` describes it.

use std::fmt::Write;
use std::path::Path;
use std::sync::Arc;

use super::{Settings, holding};
use crate::device::{Identity, Snapshot};
use crate::input::FileError;
use crate::input::document::{self, Node};
use crate::input::words::{self, did_you_mean, squash};
use crate::map::{Model, Point, Reading, catalogue};
use crate::value::{Kind, Value};

/// The newest version of the backup format.
const FORMAT: u32 = 1;

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

/// The file's text. Every setting in the snapshot must have been read.
pub fn render(snapshot: &Snapshot, identity: Option<&Identity>) -> String {
    let mut text = format!(
        "# {} settings, saved by kmb. `kmb restore` writes those that differ.\n",
        snapshot.model.name
    );
    let mut entry =
        |key: &str, value: String| writeln!(text, "{key} = {value}").unwrap_or_default();
    entry("format", FORMAT.to_string());
    entry("model", quoted(&snapshot.model.id));
    if let Some(identity) = identity {
        for (key, value) in [
            ("serial_number", &identity.serial_number),
            ("firmware", &identity.firmware),
        ] {
            entry(key, quoted(value.as_deref().unwrap_or("unknown")));
        }
        entry("device_number", identity.device_number.to_string());
    }
    entry(
        "time",
        snapshot.time.strftime("%Y-%m-%dT%H:%M:%S%:z").to_string(),
    );
    let sections = [
        (true, "\n[settings]\n"),
        (
            false,
            "\n# For the record: these are never restored.\n[read_only]\n",
        ),
    ];
    for (is_restorable, heading) in sections {
        text.push_str(heading);
        text.extend(
            snapshot
                .readings
                .iter()
                .filter(|reading| reading.point.is_restorable() == is_restorable)
                .map(line),
        );
    }
    text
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
    let allowed = point
        .limits
        .describe(&point.format)
        .filter(|_| point.is_restorable());
    let remark = allowed
        .or_else(|| point.format.unit.clone())
        .map(|remark| format!("  # {remark}"))
        .unwrap_or_default();
    format!("{} = {value}{remark}\n", quoted(&point.name))
}

pub struct Backup {
    pub model_id: String,
    pub serial_number: Option<String>,
    root: Node,
}

impl Backup {
    pub fn open(path: &Path) -> Result<Self, FileError> {
        Self::from_document(document::open(path)?)
    }

    pub fn from_document(root: Node) -> Result<Self, FileError> {
        let not_a_backup = |key| {
            root.place.error(format!(
                "there is no `{key}`, so this is not a whole backup. `kmb backup FILE` makes one."
            ))
        };
        root.check_format(FORMAT)?;
        root.only(&[
            "format",
            "model",
            "serial_number",
            "firmware",
            "device_number",
            "time",
            "settings",
            "read_only",
        ])?;
        if let Some(key) = ["format", "model", "settings"]
            .into_iter()
            .find(|key| root.get(key).is_none())
        {
            return Err(not_a_backup(key));
        }
        Ok(Self {
            model_id: root.require("model")?.name()?,
            serial_number: root.optional("serial_number", Node::typed)?,
            root,
        })
    }

    pub fn is_for(&self, model: &Arc<Model>) -> bool {
        let shared = || catalogue::stand_in(std::slice::from_ref(model));
        squash(&self.model_id) == squash(&model.id)
            || shared().is_some_and(|shared| shared.id == self.model_id)
    }

    /// The file's settings in its own units, and the names in it that `restore` never writes.
    /// `model` must still have its variants.
    pub fn settings(&self, model: &Arc<Model>) -> Result<(Settings, Vec<String>), FileError> {
        let model = match self
            .root
            .optional("device_number", |number| number.integer(0, u16::MAX))?
        {
            Some(number) => model.for_device_number(number),
            None if model.has_variants() => {
                return Err(self.root.error(format!(
                    "needs `device_number`, since some units of the {} depend on it. `kmb info` shows it.",
                    model.name
                )));
            }
            None => model.clone(),
        };
        let (mut values, mut skipped) = (Vec::new(), Vec::new());
        for entry in self
            .root
            .require("settings")?
            .clone()
            .flattened(&|_| false)?
        {
            match model.point(&entry.key) {
                Some(point) if point.is_restorable() => {
                    values.push(holding(point, value(&entry, point)?))
                }
                Some(_) => skipped.push(entry.key),
                None => {
                    let hint = did_you_mean(
                        &entry.key,
                        model.settings().map(|point| point.name.as_str()),
                    );
                    return Err(entry.error(format!("is no setting of the {}.{hint}", model.name)));
                }
            }
        }
        Ok((Settings(values), skipped))
    }
}

/// Ranges are not checked here, so that a value outside its range survives.
fn value(entry: &Node, point: &Point) -> Result<Value, FileError> {
    if let (Kind::Text(_), document::Data::Text(text)) = (point.format.kind, &entry.data) {
        return Ok(Value::Text(text.clone()));
    }
    entry.parse_with(|text| match text.to_lowercase().strip_prefix("code ") {
        Some(code) => words::integer(code, 0, u32::MAX).map(Value::Code),
        None => point.format.parse(text, &point.limits),
    })
}
