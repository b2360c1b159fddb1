//! `info`: what a controller says that it is.

use std::sync::Arc;

use super::json::readings::{DeviceFields, InfoObject, ReadingObject};
use super::json::{self, Json};
use super::lang::Lang;
use super::report::{Page, Report};
use super::table::Table;
use crate::device::Identity;
use crate::device::identify::Evidence;
use crate::input::words::join;
use crate::link::Line;
use crate::map::{Model, Reading};
use crate::modbus::Slave;

pub struct InfoReport {
    pub slave: Slave,
    /// `None` behind a gateway.
    pub line: Option<Line>,
    pub evidence: Evidence,
    /// The map that `readings` were read by, if any fits.
    pub model: Option<Arc<Model>>,
    pub readings: Vec<Reading>,
}

impl InfoReport {
    fn describe_model(&self) -> String {
        let Some(model) = &self.model else {
            return "unknown".to_owned();
        };
        if self.evidence.candidates.is_empty() {
            let found = self.evidence.describe();
            return format!("{} (as named, not confirmed: {found})", model.id);
        }
        let ids = self.evidence.candidates.iter().map(|model| &model.id);
        let mut text = join(ids, " or ");
        if self.evidence.identity.is_none() {
            text += " (by its dates)";
        }
        text
    }

    fn table(&self, lang: Lang) -> Table {
        let mut rows = vec![
            ("Model", self.describe_model()),
            ("Slave", self.slave.to_string()),
        ];
        if let Some(line) = self.line {
            rows.push(("Line", line.to_string()));
        }
        if let Some(identity) = &self.evidence.identity {
            rows.extend(identity_rows(identity));
        }
        for reading in &self.readings {
            rows.push((lang.label(&reading.point), reading.show()));
        }
        let mut table = Table::new(["ITEM", "VALUE"]).wrapping(&[1]);
        for (item, value) in rows {
            table.row([item.to_owned(), value]);
        }
        table
    }
}

impl Report for InfoReport {
    fn text(&self, page: &Page) -> String {
        let title = match &self.model {
            Some(model) => format!("{} {}", model.vendor, model.name),
            None => "Unknown controller".to_owned(),
        };
        page.title(title.trim()) + &page.table(&self.table(page.lang))
    }

    fn json(&self, page: &Page) -> Json {
        json::encode(&InfoObject {
            slave: self.slave,
            baud: self.line.map(|line| line.baud),
            device: DeviceFields::of(Some(&self.evidence), None),
            points: ReadingObject::list(&self.readings, page.lang),
        })
    }

    fn csv(&self, page: &Page) -> String {
        self.table(page.lang).csv()
    }
}

fn identity_rows(identity: &Identity) -> [(&'static str, String); 9] {
    let run_indicator = match identity.running {
        Some(true) => "on",
        Some(false) => "off",
        None => "unknown",
    };
    [
        ("Manufacturer", given(&identity.manufacturer)),
        ("Product name", given(&identity.product)),
        ("Serial number", given(&identity.serial_number)),
        ("Firmware", given(&identity.firmware)),
        (
            "Module serial number",
            given(&identity.module_serial_number),
        ),
        ("Module firmware", given(&identity.module_firmware)),
        ("Device Type", format!("0x{:04X}", identity.device_type)),
        ("Device Number", format!("0x{:04X}", identity.device_number)),
        ("Run indicator", run_indicator.to_owned()),
    ]
}

fn given(text: &Option<String>) -> String {
    text.as_deref().unwrap_or("not given").to_owned()
}
