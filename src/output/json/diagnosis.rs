//! `ports`, `scan`, `ping`, `doctor`, `raw`, `decode`, `sniff` and `simulate`.

use std::time::Duration;

use serde::Serialize;
use serde_json::Value as Json;

use super::readings::{DeviceFields, ReadingObject};
use super::scalar::Number;
use crate::diagnose::decode::{Explained, Role};
use crate::diagnose::doctor::{Finding, Kind, Severity};
use crate::diagnose::ping::Ping;
use crate::diagnose::scan::Found;
use crate::input::Explain;
use crate::link::ports::ListedPort;
use crate::modbus::Slave;
use crate::modbus::frame::hex;
use crate::output::lang::Lang;
use crate::output::time::milliseconds;

fn in_milliseconds(time: Duration) -> Number {
    Number(milliseconds(time))
}

#[derive(Serialize)]
pub struct PortsObject<'a> {
    pub ports: Vec<PortObject<'a>>,
}

#[derive(Serialize)]
pub struct PortObject<'a> {
    path: &'a str,
    usb: bool,
    description: Option<&'a str>,
    serial_number: Option<&'a str>,
}

impl<'a> PortObject<'a> {
    pub fn of(port: &'a ListedPort) -> Self {
        Self {
            path: &port.path,
            usb: port.usb,
            description: port.description.as_deref(),
            serial_number: port.serial_number.as_deref(),
        }
    }
}

#[derive(Serialize)]
pub struct ScanObject<'a> {
    pub devices: Vec<FoundObject<'a>>,
    /// Addresses whose replies were always damaged, or came twice.
    pub garbled: Vec<GarbledObject>,
    pub noise: bool,
}

#[derive(Serialize)]
pub struct FoundObject<'a> {
    slave: Slave,
    /// The line settings are null behind a gateway.
    baud: Option<u32>,
    parity: Option<&'static str>,
    stop_bits: Option<u8>,
    #[serde(flatten)]
    device: DeviceFields<'a>,
    response_ms: Number,
    /// Why it could not be identified.
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
}

impl<'a> FoundObject<'a> {
    pub fn of(found: &'a Found) -> Self {
        let note = match &found.evidence {
            Ok(_) => None,
            Err(error) => Some(error.problem().cause),
        };
        Self {
            slave: found.slave,
            baud: found.line.map(|line| line.baud),
            parity: found.line.map(|line| line.parity.name()),
            stop_bits: found.line.map(|line| line.stop_bits),
            device: DeviceFields::of(found.evidence.as_ref().ok(), found.firmware.as_deref()),
            response_ms: in_milliseconds(found.response_time),
            note,
        }
    }
}

#[derive(Serialize)]
pub struct GarbledObject {
    pub slave: Slave,
    pub baud: u32,
}

#[derive(Serialize)]
pub struct PingObject {
    slave: Slave,
    sent: usize,
    received: usize,
    loss_percent: usize,
    crc_errors: usize,
    /// The times are null if nothing was received.
    min_ms: Option<Number>,
    median_ms: Option<Number>,
    max_ms: Option<Number>,
}

impl PingObject {
    pub fn of(slave: Slave, ping: &Ping) -> Self {
        let mut object = Self {
            slave,
            sent: ping.sent,
            received: ping.received(),
            loss_percent: ping.loss_percent(),
            crc_errors: ping.crc_errors,
            min_ms: None,
            median_ms: None,
            max_ms: None,
        };
        if let Some([shortest, median, longest]) = ping.times() {
            object.min_ms = Some(in_milliseconds(shortest));
            object.median_ms = Some(in_milliseconds(median));
            object.max_ms = Some(in_milliseconds(longest));
        }
        object
    }
}

#[derive(Serialize)]
pub struct DoctorObject<'a> {
    /// `ok` or `fault`.
    pub verdict: &'static str,
    /// A command that works, if one was found.
    pub command: Option<&'a str>,
    pub findings: Vec<FindingObject<'a>>,
}

#[derive(Serialize)]
pub struct FindingObject<'a> {
    kind: Kind,
    severity: Severity,
    message: &'a str,
    fix: Option<&'a str>,
}

impl<'a> FindingObject<'a> {
    pub fn of(finding: &'a Finding) -> Self {
        Self {
            kind: finding.kind,
            severity: finding.severity,
            message: &finding.message,
            fix: finding.fix.as_deref(),
        }
    }
}

#[derive(Serialize)]
pub struct RawReadObject<'a> {
    pub slave: Slave,
    pub table: &'static str,
    pub r#type: &'static str,
    /// Null unless a value takes two registers.
    pub word_order: Option<&'static str>,
    pub values: Vec<RawValueObject<'a>>,
}

#[derive(Serialize)]
pub struct RawValueObject<'a> {
    pub address: u16,
    pub raw: &'a [u16],
    /// A number, or text for hex and bits. Null for a float that is no number.
    pub value: Json,
}

#[derive(Serialize)]
pub struct RawPduObject {
    pub slave: Slave,
    pub request: String,
    pub reply: String,
}

#[derive(Serialize)]
pub struct RawWriteObject {
    pub slave: Slave,
    pub dry_run: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frames: Option<Vec<String>>,
    /// `acknowledged` or `broadcast`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reply: Option<String>,
}

/// One of the `frames` of `decode`, or one line of `sniff`.
#[derive(Serialize)]
pub struct FrameObject<'a> {
    /// `request`, `reply` or `invalid`.
    kind: &'static str,
    hex: String,
    valid: bool,
    meaning: &'a str,
    /// Only in Modbus TCP.
    #[serde(skip_serializing_if = "Option::is_none")]
    transaction: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    slave: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    function: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    right_crc: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    table: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    address: Option<u16>,
    #[serde(skip_serializing_if = "<[u16]>::is_empty")]
    values: &'a [u16],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    points: Vec<ReadingObject<'a>>,
    /// When `sniff` heard it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<String>,
}

impl<'a> FrameObject<'a> {
    pub fn of(frame: &'a Explained, lang: Lang) -> Self {
        Self {
            kind: role_name(frame.role),
            hex: hex(&frame.bytes),
            valid: frame.role != Role::Invalid,
            meaning: &frame.meaning,
            transaction: frame.transaction,
            slave: frame.slave(),
            function: frame.function(),
            right_crc: frame.right_crc.map(|crc| hex(&crc)),
            table: frame.span.map(|span| span.table().name()),
            address: frame.span.map(|span| span.first()),
            values: &frame.words,
            points: ReadingObject::list(&frame.readings, lang),
            time: None,
        }
    }
}

pub fn role_name(role: Role) -> &'static str {
    match role {
        Role::Request => "request",
        Role::Reply => "reply",
        Role::Invalid => "invalid",
    }
}

/// The first line of `simulate`.
#[cfg(unix)]
#[derive(Serialize)]
pub struct SimulatorObject<'a> {
    pub port: &'a str,
}
