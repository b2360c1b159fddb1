//! Reads a backup, which a person may have edited.

use std::path::Path;
use std::sync::Arc;

use super::compare::Settings;
use super::render::FORMAT;
use crate::input::FileError;
use crate::input::document::{self, Node};
use crate::input::words::{self, did_you_mean, squash};
use crate::map::{Model, Point, catalogue};
use crate::value::{Kind, Value};

/// How many misplaced settings get a warning each.
const MOST_WARNINGS: usize = 20;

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
        for key in ["format", "model", "settings"] {
            if root.get(key).is_none() {
                let cause = format!("there is no `{key}`, so this is not a whole backup");
                let error = root.place.error(cause);
                return Err(error.advise("`kmb backup FILE` makes one."));
            }
        }
        Ok(Self {
            model_id: root.require("model")?.name()?,
            serial_number: root.optional("serial_number", Node::typed)?,
            root,
        })
    }

    pub fn is_for(&self, model: &Arc<Model>) -> bool {
        if squash(&self.model_id) == squash(&model.id) {
            return true;
        }
        match catalogue::stand_in(std::slice::from_ref(model)) {
            Some(shared) => shared.id == self.model_id,
            None => false,
        }
    }

    /// The file's settings in its own units, and the names in it that `restore` never writes.
    /// `model` must still have its variants.
    pub fn settings(&self, model: &Arc<Model>) -> Result<(Settings, Vec<String>), FileError> {
        let model = self.variant_of(model)?;
        let mut settings = Settings::default();
        let mut skipped = Vec::new();
        for entry in entries(self.root.require("settings")?)? {
            match model.point(&entry.key) {
                Some(point) if point.is_restorable() => {
                    settings.push_line(point, value(&entry, point)?, entry.place);
                }
                Some(_) => skipped.push(entry.key.into_owned()),
                None => {
                    let names = model.settings().map(|point| point.name.as_str());
                    let error = entry.error(format!("is no setting of the {}", model.name));
                    return Err(error.advise(did_you_mean(&entry.key, names)));
                }
            }
        }
        Ok((settings, skipped))
    }

    /// A warning for each setting under `[read_only]`, where a line added at the file's end lands.
    pub fn misplaced(&self, model: &Model) -> Vec<FileError> {
        let Some(section) = self.root.get("read_only") else {
            return Vec::new();
        };
        let mut warnings = Vec::new();
        // The section is only for the record, so nothing in it is an error.
        for entry in entries(section).unwrap_or_default() {
            if let Some(point) = model.point(&entry.key)
                && point.is_restorable()
                && warnings.len() < MOST_WARNINGS
            {
                let warning = entry.error("is under [read_only], so it is left out");
                warnings.push(warning.advise("Move it under [settings] to have it count."));
            }
        }
        warnings
    }

    /// The model as it is under the file's Device Number.
    fn variant_of(&self, model: &Arc<Model>) -> Result<Arc<Model>, FileError> {
        match self.root.get("device_number") {
            Some(number) => Ok(model.for_device_number(number.integer(0, u16::MAX)?)),
            None if model.has_variants() => {
                let name = &model.name;
                let cause =
                    format!("needs `device_number`, since some units of the {name} depend on it");
                Err(self.root.error(cause).advise("`kmb info` shows it."))
            }
            None => Ok(model.clone()),
        }
    }
}

fn entries(section: &Node) -> Result<Vec<Node>, FileError> {
    section.clone().flattened(&|_| false)
}

/// Ranges are not checked here, so that a value outside its range survives.
fn value(entry: &Node, point: &Point) -> Result<Value, FileError> {
    if let (Kind::Text(_), document::Data::Text(text)) = (point.format.kind, &entry.data) {
        return Ok(Value::Text(text.to_string()));
    }
    entry.parse_with(|text| match text.to_lowercase().strip_prefix("code ") {
        Some(code) => words::integer(code, 0, u32::MAX).map(Value::Code),
        None => point.format.parse(text, &point.limits),
    })
}
