//! `models`, and the list of one model's commands.

use std::sync::Arc;

use super::describe;
use super::json::catalogue::{
    CommandObject, CommandsObject, ModelObject, ModelsObject, PointObject,
};
use super::json::{self, Json};
use super::lang::Lang;
use super::report::{Page, Report};
use super::table::Table;
use crate::input::words::join;
use crate::map::{Model, Press};

pub struct ModelsReport {
    pub models: Vec<Arc<Model>>,
}

impl ModelsReport {
    fn table(&self) -> Table {
        let mut table = Table::new(["MODEL", "VENDOR", "KIND", "BAUD", "POINTS", "UNVERIFIED"])
            .wrapping(&[2])
            .right_aligned(&[3, 4, 5]);
        for model in &self.models {
            table.row([
                model.id.clone(),
                model.vendor.clone(),
                model.kind.clone(),
                model.protocol.baud.to_string(),
                model.points.len().to_string(),
                describe::count_unverified(model).to_string(),
            ]);
        }
        table
    }
}

impl Report for ModelsReport {
    fn text(&self, page: &Page) -> String {
        let caution = "\nUnverified points are those that the manual leaves in doubt. \
                       No map has been checked on real hardware.";
        page.table(&self.table()) + &page.paragraph(caution)
    }

    fn json(&self, _: &Page) -> Json {
        let mut models = Vec::new();
        for model in &self.models {
            models.push(ModelObject::of(model));
        }
        json::encode(&ModelsObject { models })
    }

    fn csv(&self, _: &Page) -> String {
        self.table().csv()
    }
}

/// What `press` can press on a model.
pub struct CommandsReport {
    pub model: Arc<Model>,
}

impl CommandsReport {
    fn table(&self, lang: Lang) -> Table {
        let mut table = Table::new(["COMMAND", "DESCRIPTION"]).wrapping(&[1]);
        for point in &self.model.points {
            let Some(command) = &point.command else {
                continue;
            };
            let states = match command.press {
                Press::Key => "",
                Press::Held => " [on|off]",
                Press::Toggle => " [close|open]",
            };
            let mut description = lang.label(point).to_owned();
            if !command.needs.all.is_empty() {
                description += &format!("; needs {}", command.needs);
            }
            if let Some(lost) = &command.erases {
                description += &format!("; erases {lost}");
            }
            table.row([format!("{}{states}", point.command_name()), description]);
        }
        table
    }
}

impl Report for CommandsReport {
    fn text(&self, page: &Page) -> String {
        let table = self.table(page.lang);
        let mut text = page.table(&table);
        if table.is_empty() {
            text += &page.paragraph(&format!("The {} has no commands.", self.model.name));
        }
        let modes = self.model.settable_modes();
        if !modes.is_empty() {
            let modes = join(modes, ", ");
            text += &page.paragraph(&format!("\nIts modes are for `kmb set-mode`: {modes}."));
        }
        text
    }

    fn json(&self, page: &Page) -> Json {
        let mut commands = Vec::new();
        for point in &self.model.points {
            if let Some(command) = &point.command {
                commands.push(CommandObject {
                    point: PointObject::of(point, page.lang),
                    erases: command.erases.as_deref(),
                });
            }
        }
        json::encode(&CommandsObject {
            model: &self.model.id,
            commands,
        })
    }

    fn csv(&self, page: &Page) -> String {
        self.table(page.lang).csv()
    }
}
