//! A line of the `--audit` file.

use serde::Serialize;

use super::Json;
use super::readings::IdentityObject;
use super::scalar::is_false;
use super::writes::WriteStatus;
use crate::modbus::Slave;

pub const FORMAT: u8 = 1;

#[derive(Serialize)]
pub struct AuditLine<'a> {
    #[serde(flatten)]
    pub job: &'a JobFields<'a>,
    #[serde(flatten)]
    pub write: WriteFields,
    /// Why the command failed, if it did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<&'a str>,
}

/// Who wrote to what.
#[derive(Serialize)]
pub struct JobFields<'a> {
    pub format: u8,
    pub time: String,
    pub user: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sudo_user: Option<String>,
    pub arguments: Vec<String>,
    pub port: String,
    pub slave: Slave,
    /// Null for `raw`, which uses no map.
    pub model: Option<&'a str>,
    /// Null where the controller gave no function 17 reply, or was asked for none.
    pub identity: Option<IdentityObject<'a>>,
    #[serde(skip_serializing_if = "is_false")]
    pub simulated: bool,
}

/// One value or key that was sent.
#[derive(Serialize)]
pub struct WriteFields {
    pub name: String,
    pub old: Json,
    pub new: Json,
    pub unit: Option<String>,
    pub outcome: WriteStatus,
    /// What the read-back gave, where that is not `new`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub found: Option<Json>,
    pub requests: Vec<String>,
}
