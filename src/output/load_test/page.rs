//! The page to print and sign. Its template escapes every value that is put into it.

use askama::Template;

use super::axis::{BOTTOM, LEFT, RIGHT, TOP};
use super::facts::{self, Fact};
use super::plot::{self, Plots};
use super::remarks;
use super::story::{self, Story};
use super::tables::{self, Grid};
use crate::input::Problem;
use crate::output::lang::Lang;
use crate::report::{Findings, Test};

/// All the slaves of a log share this many lines of events, which keeps the page small.
const EVENT_LINES: usize = 1500;
const FEWEST_EVENT_LINES: usize = 50;

/// What the log itself can't say. Empty text leaves room to write by hand.
pub struct Heading {
    pub site: String,
    pub technician: String,
    pub notes: Vec<String>,
    pub log_name: String,
}

struct Section {
    of_the_set: Vec<Fact>,
    of_the_run: Vec<Fact>,
    stretches: Grid,
    load_remarks: Vec<String>,
    log_remarks: Vec<String>,
    doubts: Vec<String>,
    figures: Grid,
    alarms: Grid,
    plots: Plots,
    story: Story,
    readings: Grid,
}

impl Section {
    fn of(test: &Test, findings: &Findings, lang: Lang) -> Self {
        let most_lines = (EVENT_LINES / findings.tests.len()).max(FEWEST_EVENT_LINES);
        let story = story::story(test, most_lines, lang);
        Self {
            of_the_set: facts::of_the_set(test, findings, lang),
            of_the_run: facts::of_the_run(test, lang),
            stretches: tables::stretches(test, findings, lang),
            load_remarks: remarks::on_load(test, findings, lang),
            log_remarks: remarks::on_log(test, findings, lang),
            doubts: remarks::doubts(test, lang),
            figures: tables::figures(test, lang),
            alarms: tables::alarms(test, lang),
            plots: plot::plots(test, &story, findings, lang),
            story,
            readings: tables::readings(test, findings, lang),
        }
    }
}

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    lang: Lang,
    heading: &'a Heading,
    /// For the foot of each printed page.
    date: String,
    stamp: Option<remarks::Stamp>,
    sections: Vec<Section>,
}

impl Page<'_> {
    fn say(&self, english: &str, chinese: &str) -> String {
        self.lang.choose([english, chinese])
    }
}

pub fn html(findings: &Findings, heading: &Heading, lang: Lang) -> Result<String, Problem> {
    let mut sections = Vec::new();
    for test in &findings.tests {
        sections.push(Section::of(test, findings, lang));
    }
    let date = match findings.tests.first() {
        Some(test) => test.whole.start.time.format("%Y-%m-%d"),
        None => String::new(),
    };
    let page = Page {
        lang,
        heading,
        date,
        stamp: remarks::stamp(findings.origin(), lang),
        sections,
    };
    page.render()
        .map_err(|error| Problem::without_advice(format!("cannot lay out the page: {error}")))
}
