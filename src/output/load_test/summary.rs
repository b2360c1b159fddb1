//! What `report` prints.

use super::tables::{self, Grid};
use super::words::say;
use super::{facts, remarks, story};
use crate::output::json::load_test::ReportObject;
use crate::output::json::{self, Json};
use crate::output::report::{Page, Report};
use crate::output::table::Table;
use crate::report::{Findings, Test};

/// The page and the JSON have more.
const MOST_EVENT_LINES: usize = 30;
/// A reading's label and unit, and its three figures while running.
const MAIN_COLUMNS: usize = 5;

pub struct LoadTestReport(pub Findings);

impl Report for LoadTestReport {
    fn text(&self, page: &Page) -> String {
        let mut blocks = Vec::new();
        if let Some(stamp) = remarks::stamp(self.0.origin(), page.lang) {
            blocks.push(page.paragraph(&stamp.warning));
        }
        for test in &self.0.tests {
            blocks.extend(blocks_of(test, &self.0, page));
        }
        blocks.retain(|block| !block.is_empty());
        blocks.join("\n")
    }

    fn json(&self, page: &Page) -> Json {
        json::encode(&ReportObject::of(&self.0, page.lang))
    }
}

fn blocks_of(test: &Test, findings: &Findings, page: &Page) -> Vec<String> {
    let lang = page.lang;
    let mut head = Table::default().wrapping(&[1]);
    let run = facts::of_the_run(test, lang);
    for fact in facts::of_the_set(test, findings, lang)
        .into_iter()
        .chain(run)
    {
        head.row([fact.name, fact.value]);
    }

    // Eighty columns have no room for the figures on load too.
    let mut figures = tables::figures(test, lang);
    figures.header[0].clone_from(&figures.groups[1].title);
    for row in figures.rows.iter_mut().chain([&mut figures.header]) {
        row.truncate(MAIN_COLUMNS);
    }

    let story = story::story(test, MOST_EVENT_LINES, lang);
    let titles = [say!(lang, "Time", "时间"), say!(lang, "Event", "事件")];
    let mut events = Table::new(titles).wrapping(&[1]);
    for line in story.lines {
        events.row([line.time, line.text]);
    }

    let mut notes = remarks::on_log(test, findings, lang);
    notes.extend(remarks::doubts(test, lang));
    let stretches = table(tables::stretches(test, findings, lang)).right_aligned(&[0, 1, 2]);
    vec![
        page.table(&head),
        page.table(&stretches),
        page.paragraph(&remarks::on_load(test, findings, lang).join("\n")),
        page.table(&table(figures).wrapping(&[0]).right_aligned(&[2, 3, 4])),
        page.table(&table(tables::alarms(test, lang)).wrapping(&[0])),
        page.table(&events) + &page.paragraph(&story.ending),
        page.paragraph(&notes.join("\n")),
    ]
}

fn table(grid: Grid) -> Table {
    let mut table = Table::new(grid.header);
    for row in grid.rows {
        table.row(row);
    }
    table
}
