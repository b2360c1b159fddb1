//! `dump`.

use std::path::PathBuf;
use std::sync::Arc;

use super::json::dump::{DumpObject, RunObject};
use super::json::{self, Json};
use super::report::{Page, Report};
use crate::dump::Dump;
use crate::input::words::{counted, join};
use crate::map::Model;

/// The file lists them all.
const MOST_RUNS: usize = 40;

pub struct DumpReport {
    pub dump: Dump,
    pub model: Option<Arc<Model>>,
    pub file: PathBuf,
    pub requests: u64,
    pub is_dry_run: bool,
}

impl DumpReport {
    fn title(&self) -> String {
        let verb = if self.is_dry_run {
            "Would save"
        } else {
            "Saved"
        };
        let what = match self.dump.partial {
            Some(_) => "a PARTIAL dump",
            None => "a dump",
        };
        let device = match &self.model {
            Some(model) => &model.name,
            None => "unidentified device",
        };
        let (slave, file) = (self.dump.slave, self.file.display());
        format!("{verb} {what} of the {device} at slave {slave} to {file}")
    }

    fn counts(&self) -> String {
        let tally = self.dump.tally();
        let mut counts = vec![format!("{} read", tally.values)];
        for (count, fate) in [
            (tally.refused, "refused"),
            (tally.silent, "silent"),
            (tally.damaged, "with damaged replies"),
            (tally.withheld, "withheld"),
        ] {
            if count > 0 {
                counts.push(format!("{count} {fate}"));
            }
        }
        let requests = counted(self.requests as usize, "request");
        format!("Addresses: {}, in {requests}.", join(counts, ", "))
    }

    fn readable(&self) -> String {
        let runs = self.dump.readable();
        let list = join(runs.iter().take(MOST_RUNS), ", ");
        match runs.len() {
            0 => "Readable: none.".to_owned(),
            1..=MOST_RUNS => format!("Readable: {list}."),
            count => format!("Readable: {list}, and {} more.", count - MOST_RUNS),
        }
    }
}

impl Report for DumpReport {
    fn text(&self, page: &Page) -> String {
        let mut text = page.title(&self.title());
        text += &page.paragraph(&self.counts());
        text += &page.paragraph(&self.readable());
        text + &page.paragraph("It was only read: nothing was written to it.")
    }

    fn json(&self, _: &Page) -> Json {
        let tally = self.dump.tally();
        let mut readable = Vec::new();
        for run in self.dump.readable() {
            readable.push(RunObject {
                table: run.table().name(),
                first: run.first(),
                last: run.last(),
            });
        }
        json::encode(&DumpObject {
            model: self.dump.model_id.as_deref(),
            slave: self.dump.slave,
            dry_run: self.is_dry_run,
            file: self.file.display().to_string(),
            partial: self.dump.partial.as_deref(),
            anonymous: self.dump.is_anonymous,
            requests: self.requests,
            values: tally.values,
            refused: tally.refused,
            silent: tally.silent,
            damaged: tally.damaged,
            withheld: tally.withheld,
            readable,
        })
    }
}
