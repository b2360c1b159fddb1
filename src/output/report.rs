//! What a command gives back, in a form for people and two for scripts.

use super::json::Json;
use super::lang::Lang;
use super::table::Table;
use super::terminal::wrapped;
use crate::link::Origin;

/// A command's result. It holds data, and is turned into one of its forms when it is printed.
pub trait Report {
    fn text(&self, page: &Page) -> String;

    /// One of the objects that [`super::json`] declares.
    fn json(&self, page: &Page) -> Json;

    /// A report with a flat JSON object needs no CSV of its own: that object is its one row.
    fn csv(&self, page: &Page) -> String {
        Table::of_object(&self.json(page)).csv()
    }
}

/// What a report needs to know about where it is going.
#[derive(Debug, Clone, Copy, Default)]
pub struct Page {
    /// `None` for a file or a pipe.
    pub width: Option<u16>,
    pub lang: Lang,
    pub origin: Origin,
}

impl Page {
    /// Wrapped and ended. Empty text takes no line.
    pub fn paragraph(&self, text: &str) -> String {
        if text.is_empty() {
            return String::new();
        }
        wrapped(text, self.width)
    }

    /// A heading, which says so if what follows is not from a real controller.
    pub fn title(&self, title: &str) -> String {
        self.paragraph(&format!("{title}{}", self.origin.suffix()))
    }

    /// A table with no rows takes no line, not even for its header.
    pub fn table(&self, table: &Table) -> String {
        if table.is_empty() {
            return String::new();
        }
        table.text_within(self.width)
    }
}
