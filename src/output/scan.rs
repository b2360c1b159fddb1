//! `scan`. For people its rows are printed as they are found, and the report only concludes.

use super::json::diagnosis::{FoundObject, GarbledObject, ScanObject};
use super::json::{self, Json};
use super::report::{Page, Report};
use super::table::Table;
use super::time::milliseconds;
use crate::device::Identity;
use crate::diagnose::scan::Found;
use crate::input::words::counted;
use crate::link::Line;
use crate::modbus::Slave;

const HEADER: [&str; 6] = [
    "SLAVE",
    "LINE",
    "MODEL",
    "SERIAL NUMBER",
    "FIRMWARE",
    "RESPONSE",
];

/// An address whose replies were always damaged, or came twice.
pub struct Garbled {
    pub slave: Slave,
    pub line: Line,
}

#[derive(Default)]
pub struct ScanReport {
    pub devices: Vec<Found>,
    pub garbled: Vec<Garbled>,
    pub is_noisy: bool,
    /// What to run next, for the best known of the devices.
    pub next_command: Option<String>,
}

impl Report for ScanReport {
    fn text(&self, page: &Page) -> String {
        let Some(command) = &self.next_command else {
            return String::new();
        };
        let found = counted(self.devices.len(), "device");
        // The command is not wrapped, so that it can be pasted.
        page.title(&format!("\nFound {found}")) + &format!("Next: {command}\n")
    }

    fn json(&self, _: &Page) -> Json {
        let mut garbled = Vec::new();
        for address in &self.garbled {
            garbled.push(GarbledObject {
                slave: address.slave,
                baud: address.line.baud,
            });
        }
        json::encode(&ScanObject {
            devices: self.devices.iter().map(FoundObject::of).collect(),
            garbled,
            noise: self.is_noisy,
        })
    }

    fn csv(&self, _: &Page) -> String {
        let mut table = Table::new(HEADER);
        for found in &self.devices {
            table.row(cells(found));
        }
        table.csv()
    }
}

pub fn header_line() -> String {
    in_columns(HEADER.map(str::to_owned))
}

pub fn device_line(found: &Found) -> String {
    in_columns(cells(found))
}

/// The widths are fixed, since later rows are not known yet.
fn in_columns([slave, line, model, serial, firmware, time]: [String; 6]) -> String {
    format!("{slave:<5}  {line:<10}  {model:<16}  {serial:<14}  {firmware:<8}  {time}\n")
}

fn cells(found: &Found) -> [String; 6] {
    let line = match found.line {
        Some(line) => line.to_string(),
        None => "gateway".to_owned(),
    };
    let serial_number = match identity_of(found) {
        Some(identity) => identity.serial_number.as_deref(),
        None => None,
    };
    [
        found.slave.to_string(),
        line,
        model_cell(found),
        serial_number.unwrap_or("-").to_owned(),
        found.firmware.as_deref().unwrap_or("-").to_owned(),
        format!("{} ms", milliseconds(found.response_time)),
    ]
}

fn identity_of(found: &Found) -> Option<&Identity> {
    found.evidence.as_ref().ok()?.identity.as_ref()
}

fn model_cell(found: &Found) -> String {
    if let Ok(evidence) = &found.evidence
        && let [only] = &evidence.candidates[..]
    {
        return only.id.clone();
    }
    if let Some(identity) = identity_of(found)
        && let Some(product) = &identity.product
    {
        return format!("\"{product}\"");
    }
    "unknown".to_owned()
}
