//! `dump`, and `diff` of two dumps.

use serde::Serialize;

use super::scalar::Scalar;
use crate::modbus::Slave;

#[derive(Serialize)]
pub struct DumpObject<'a> {
    /// Null for a controller that was not identified.
    pub model: Option<&'a str>,
    pub slave: Slave,
    pub dry_run: bool,
    pub file: String,
    /// Why it ended early, or null.
    pub partial: Option<&'a str>,
    pub anonymous: bool,
    pub requests: u64,
    /// These five count addresses.
    pub values: usize,
    pub refused: usize,
    pub silent: usize,
    pub damaged: usize,
    pub withheld: usize,
    pub readable: Vec<RunObject>,
}

#[derive(Serialize)]
pub struct RunObject {
    pub table: &'static str,
    pub first: u16,
    pub last: u16,
}

#[derive(Serialize)]
pub struct DumpDiffObject<'a> {
    pub model: Option<&'a str>,
    pub left: String,
    pub right: String,
    /// These two count addresses.
    pub compared: usize,
    pub uncompared: usize,
    pub differences: Vec<ChangeObject<'a>>,
}

#[derive(Serialize)]
pub struct ChangeObject<'a> {
    /// Null where no map names it, and `identity` for function 17, which has no address.
    pub name: Option<&'a str>,
    pub table: Option<&'static str>,
    pub address: Option<u16>,
    /// Those that differ, in a single register.
    pub bits: Vec<u8>,
    pub live: bool,
    pub left: HeardObject<'a>,
    pub right: HeardObject<'a>,
}

#[derive(Serialize)]
pub struct HeardObject<'a> {
    /// The whole registers, 0 or 1, or the bytes of function 17's reply.
    pub raw: Vec<u16>,
    /// Null where no map names it.
    pub value: Option<Scalar<'a>>,
    pub unit: Option<&'a str>,
    /// A reading's state, or `exception`, `silent`, `damaged` or `withheld`.
    pub state: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exception: Option<u8>,
}
