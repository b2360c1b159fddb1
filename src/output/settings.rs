//! `backup` and `diff`.

use std::path::PathBuf;
use std::sync::Arc;

use super::json::writes::{BackupObject, DiffObject, DifferenceObject, SideObject};
use super::json::{self, Json};
use super::report::{Page, Report};
use super::table::Table;
use crate::input::words::printable;
use crate::map::{Model, Reading};
use crate::modbus::Slave;
use crate::settings::Difference;

pub struct BackupReport {
    pub model: Arc<Model>,
    pub slave: Slave,
    pub file: PathBuf,
    pub count: usize,
    pub is_dry_run: bool,
}

impl Report for BackupReport {
    fn text(&self, page: &Page) -> String {
        let verb = if self.is_dry_run {
            "Would save"
        } else {
            "Saved"
        };
        page.title(&format!(
            "{verb} {} settings of the {} at slave {} to {}",
            self.count,
            self.model.name,
            self.slave,
            self.file.display()
        ))
    }

    fn json(&self, _: &Page) -> Json {
        json::encode(&BackupObject {
            model: &self.model.id,
            slave: self.slave,
            dry_run: self.is_dry_run,
            file: self.file.display().to_string(),
            settings: self.count,
        })
    }
}

/// One of the two things that `diff` compares.
pub enum Side {
    Controller,
    Factory,
    /// The backup that a controller is compared with.
    File,
    /// One of two backups.
    Path(PathBuf),
}

impl Side {
    fn name(&self) -> String {
        match self {
            Self::Controller => "controller".to_owned(),
            Self::Factory => "factory".to_owned(),
            Self::File => "file".to_owned(),
            Self::Path(path) => printable(&path.display().to_string()),
        }
    }

    fn title(&self) -> String {
        match self {
            Self::Path(_) => self.name(),
            _ => self.name().to_uppercase(),
        }
    }
}

pub struct DiffReport {
    pub model: Arc<Model>,
    pub left: Side,
    pub right: Side,
    pub differences: Vec<Difference>,
}

impl DiffReport {
    fn table(&self) -> Table {
        let header = ["POINT".to_owned(), self.left.title(), self.right.title()];
        let mut table = Table::new(header).wrapping(&[1, 2]);
        for difference in &self.differences {
            let [left, right] = &difference.sides;
            table.row([difference.point.name.clone(), cell(left), cell(right)]);
        }
        table
    }
}

impl Report for DiffReport {
    fn text(&self, page: &Page) -> String {
        if self.differences.is_empty() {
            return page.paragraph("No differences.");
        }
        page.table(&self.table())
    }

    fn json(&self, _: &Page) -> Json {
        let mut differences = Vec::new();
        for difference in &self.differences {
            let [left, right] = &difference.sides;
            differences.push(DifferenceObject {
                name: &difference.point.name,
                left: left.as_ref().map(SideObject::of),
                right: right.as_ref().map(SideObject::of),
            });
        }
        json::encode(&DiffObject {
            model: &self.model.id,
            left: self.left.name(),
            right: self.right.name(),
            differences,
        })
    }

    fn csv(&self, _: &Page) -> String {
        self.table().csv()
    }
}

fn cell(side: &Option<Reading>) -> String {
    match side {
        Some(reading) => reading.show(),
        None => "not in the file".to_owned(),
    }
}
