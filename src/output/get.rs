//! `get`: bare values for a shell.

use super::json::Json;
use super::read::ReadReport;
use super::readings;
use super::report::{Page, Report};
use crate::input::words::printable;

/// Its JSON and CSV are those of `read`.
pub struct GetReport(pub ReadReport);

impl Report for GetReport {
    /// Nothing unless all have a value, so that no script takes one point's value for another's.
    fn text(&self, _: &Page) -> String {
        let mut text = String::new();
        for reading in &self.0.snapshot.readings {
            let Some(value) = reading.value() else {
                return String::new();
            };
            text += &printable(&readings::bare(value));
            text.push('\n');
        }
        text
    }

    fn json(&self, page: &Page) -> Json {
        self.0.json(page)
    }

    fn csv(&self, page: &Page) -> String {
        self.0.csv(page)
    }
}
