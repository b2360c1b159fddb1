//! `set-mode`, `write`, `press`, `backup`, `diff` and `restore`.

use serde::Serialize;

use super::scalar::Scalar;
use crate::map::Reading;
use crate::modbus::Slave;
use crate::value::Value;

#[derive(Serialize)]
pub struct WriteObject<'a> {
    pub model: &'a str,
    pub slave: Slave,
    pub dry_run: bool,
    pub changes: Vec<ChangeObject<'a>>,
    /// What `press` pressed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub command: Option<&'a str>,
    /// How a key that sets no one value went.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<WriteStatus>,
    /// What showed that such a key worked, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub confirmed_by: Option<&'a str>,
    /// The file with the earlier settings. Null for a `restore` that needed none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saved: Option<Option<String>>,
    /// What a dry run would send, in hex.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frames: Option<Vec<String>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum WriteStatus {
    NotWritten,
    Rejected,
    Unconfirmed,
    Acknowledged,
    Confirmed,
    Unchanged,
}

#[derive(Serialize)]
pub struct ChangeObject<'a> {
    name: &'a str,
    old: Option<Scalar<'a>>,
    new: Option<Scalar<'a>>,
    unit: Option<&'a str>,
    status: WriteStatus,
    /// What the read-back gave, where that is not `new`.
    #[serde(skip_serializing_if = "Option::is_none")]
    found: Option<Option<Scalar<'a>>>,
}

impl<'a> ChangeObject<'a> {
    pub fn of(old: &'a Reading, new: Option<&'a Value>, status: WriteStatus) -> Self {
        Self {
            name: &old.point.name,
            old: old.value().map(Scalar),
            new: new.map(Scalar),
            unit: old.point.format.unit.as_deref(),
            status,
            found: None,
        }
    }

    pub fn note_found(&mut self, found: &'a Reading) {
        self.found = Some(found.value().map(Scalar));
    }
}

#[derive(Serialize)]
pub struct BackupObject<'a> {
    pub model: &'a str,
    pub slave: Slave,
    pub dry_run: bool,
    pub file: String,
    /// How many were saved.
    pub settings: usize,
}

#[derive(Serialize)]
pub struct DiffObject<'a> {
    pub model: &'a str,
    /// `controller`, `factory`, `file`, or a file's path.
    pub left: String,
    pub right: String,
    pub differences: Vec<DifferenceObject<'a>>,
}

#[derive(Serialize)]
pub struct DifferenceObject<'a> {
    pub name: &'a str,
    /// Null where that side does not give the setting.
    pub left: Option<SideObject<'a>>,
    pub right: Option<SideObject<'a>>,
}

#[derive(Serialize)]
pub struct SideObject<'a> {
    value: Option<Scalar<'a>>,
    unit: Option<&'a str>,
    state: &'static str,
}

impl<'a> SideObject<'a> {
    pub fn of(reading: &'a Reading) -> Self {
        Self {
            value: reading.value().map(Scalar),
            unit: reading.unit(),
            state: reading.state.name(),
        }
    }
}
