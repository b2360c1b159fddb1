//! What a command gives back, in a form for people and two for scripts.

use super::json::Json;
use super::lang::Lang;
use super::table::Table;
use super::terminal::wrapped;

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

/// Where the values came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Origin {
    #[default]
    Real,
    Simulated,
}

impl Origin {
    pub fn is_simulated(self) -> bool {
        self == Self::Simulated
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
        match self.origin {
            Origin::Real => self.paragraph(title),
            Origin::Simulated => self.paragraph(&format!("{title} (simulated)")),
        }
    }

    /// A table with no rows takes no line, not even for its header.
    pub fn table(&self, table: &Table) -> String {
        if table.is_empty() {
            return String::new();
        }
        table.text_within(self.width)
    }
}
