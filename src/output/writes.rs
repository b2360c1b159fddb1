//! `set-mode`, `write`, `press` and `restore`: what would change, and how far it got.

use std::path::PathBuf;
use std::sync::Arc;

use super::csv::or_blank;
use super::json::writes::{ChangeObject, WriteObject, WriteStatus};
use super::json::{self, Json};
use super::readings;
use super::report::{Page, Report};
use super::table::Table;
use crate::device::{Change, Plan, Progress, Step};
use crate::map::{Model, Reading};
use crate::modbus::{Request, Slave, frame};
use crate::value::State;

/// A request, and its bytes on a serial line.
pub struct Frame {
    pub request: Request,
    pub bytes: Vec<u8>,
}

/// The frames that a dry run would have sent.
pub struct DryRun(pub Vec<Frame>);

impl DryRun {
    pub fn text(&self, page: &Page) -> String {
        let mut text = String::new();
        for Frame { request, bytes } in &self.0 {
            text += &page.paragraph(&format!("would send {}  # {request}", frame::hex(bytes)));
        }
        text
    }

    pub fn hex(&self) -> Vec<String> {
        self.0.iter().map(|sent| frame::hex(&sent.bytes)).collect()
    }
}

/// What the user asked for.
pub enum Job {
    /// A mode or some settings.
    Values,
    Press {
        /// As in `emergency_stop off`.
        command: String,
        /// Where the settings were saved before a factory reset.
        saved: Option<PathBuf>,
    },
    Restore {
        /// Where the earlier settings were saved.
        saved: Option<PathBuf>,
    },
}

pub struct WriteReport {
    pub model: Arc<Model>,
    pub slave: Slave,
    pub job: Job,
    pub plan: Plan,
    /// `None` if the plan was carried out.
    pub dry_run: Option<DryRun>,
}

/// A key that sets no one value, and so has no change to report.
struct BareKey<'a> {
    command: &'a str,
    status: WriteStatus,
    /// What showed that it worked, as in `mode is off`.
    confirmed_by: Option<&'a str>,
}

impl BareKey<'_> {
    fn describe(&self) -> String {
        match self.confirmed_by {
            Some(sign) => format!("{}: confirmed ({sign})", self.command),
            None => format!("{}: {}", self.command, in_words(self.status)),
        }
    }
}

impl WriteReport {
    fn bare_key(&self) -> Option<BareKey<'_>> {
        let Job::Press { command, .. } = &self.job else {
            return None;
        };
        let step = self.plan.steps.first()?;
        if !step.changes.is_empty() {
            return None;
        }
        let mut key = BareKey {
            command,
            status: step_status(step),
            confirmed_by: None,
        };
        if step.progress == Progress::Confirmed
            && let Some(sign) = &step.sign
        {
            key.confirmed_by = sign.found.as_deref();
            // Scripts know a key that went well by this status.
            if step.failure.is_none() {
                key.status = WriteStatus::Acknowledged;
            }
        }
        Some(key)
    }

    fn describe(&self) -> String {
        if matches!(self.job, Job::Restore { .. }) && self.plan.steps.is_empty() {
            return "The controller already has these settings. Nothing was written.".to_owned();
        }
        match (self.bare_key(), &self.dry_run) {
            (Some(key), Some(_)) => format!("{}: would be pressed", key.command),
            (Some(key), None) => key.describe(),
            (None, Some(_)) => planned_lines(&self.plan).join("\n"),
            (None, None) => outcome_lines(&self.plan).join("\n"),
        }
    }
}

impl Report for WriteReport {
    fn text(&self, page: &Page) -> String {
        let mut text = page.paragraph(&self.describe());
        if let Some(dry_run) = &self.dry_run {
            text += &dry_run.text(page);
        }
        text
    }

    fn json(&self, _: &Page) -> Json {
        let mut object = WriteObject {
            model: &self.model.id,
            slave: self.slave,
            dry_run: self.dry_run.is_some(),
            changes: change_objects(&self.plan),
            command: None,
            status: self.bare_key().map(|key| key.status),
            confirmed_by: self.bare_key().and_then(|key| key.confirmed_by),
            saved: None,
            frames: self.dry_run.as_ref().map(DryRun::hex),
        };
        match &self.job {
            Job::Values => {}
            Job::Press { command, saved } => {
                object.command = Some(command);
                if let Some(path) = saved {
                    object.saved = Some(Some(path.display().to_string()));
                }
            }
            Job::Restore { saved } => {
                object.saved = Some(saved.as_ref().map(|path| path.display().to_string()));
            }
        }
        json::encode(&object)
    }

    fn csv(&self, _: &Page) -> String {
        let mut table = Table::new(["name", "old", "new", "unit", "status"]);
        if let Some(key) = self.bare_key() {
            let status = match key.confirmed_by {
                Some(_) => in_words(WriteStatus::Confirmed),
                None => in_words(key.status),
            };
            table.row([key.command, "", "", "", status].map(str::to_owned));
        }
        for step in &self.plan.steps {
            for change in &step.changes {
                let status = change_status(step, change);
                table.row(csv_row(&change.old, &wanted(change), status));
            }
        }
        for reading in &self.plan.unchanged {
            table.row(csv_row(reading, reading, WriteStatus::Unchanged));
        }
        table.csv()
    }
}

fn csv_row(old: &Reading, new: &Reading, status: WriteStatus) -> [String; 5] {
    [
        old.point.name.clone(),
        readings::cell(old),
        readings::cell(new),
        or_blank(new.unit()),
        in_words(status).to_owned(),
    ]
}

fn change_objects(plan: &Plan) -> Vec<ChangeObject<'_>> {
    let mut objects = Vec::new();
    for step in &plan.steps {
        for change in &step.changes {
            let status = change_status(step, change);
            let mut object = ChangeObject::of(&change.old, Some(&change.new), status);
            if let Some(found) = &change.found
                && !change.is_confirmed()
            {
                object.note_found(found);
            }
            objects.push(object);
        }
    }
    for reading in &plan.unchanged {
        objects.push(ChangeObject::of(
            reading,
            reading.value(),
            WriteStatus::Unchanged,
        ));
    }
    objects
}

/// `name: old -> new`, a line for each change, before anything is sent.
pub fn planned_lines(plan: &Plan) -> Vec<String> {
    let mut lines = Vec::new();
    for step in &plan.steps {
        lines.extend(step.changes.iter().map(change_line));
    }
    lines.extend(plan.unchanged.iter().map(unchanged_line));
    lines
}

/// The same lines, with how each change went.
fn outcome_lines(plan: &Plan) -> Vec<String> {
    let mut lines = Vec::new();
    for step in &plan.steps {
        for change in &step.changes {
            let mut outcome = in_words(change_status(step, change)).to_owned();
            if let Some(found) = &change.found
                && !change.is_confirmed()
                && found.state != change.old.state
            {
                outcome += &format!(": it now holds {}", found.show());
            }
            lines.push(format!("{} ({outcome})", change_line(change)));
        }
    }
    lines.extend(plan.unchanged.iter().map(unchanged_line));
    lines
}

fn change_line(change: &Change) -> String {
    let name = &change.point().name;
    format!("{name}: {} -> {}", change.old.show(), wanted(change).show())
}

fn unchanged_line(reading: &Reading) -> String {
    let name = &reading.point.name;
    format!("{name}: already {} (nothing sent)", reading.show())
}

fn wanted(change: &Change) -> Reading {
    Reading {
        state: State::Ok(change.new.clone()),
        ..change.old.clone()
    }
}

pub(super) fn step_status(step: &Step) -> WriteStatus {
    match step.progress {
        Progress::NotSent => WriteStatus::NotWritten,
        Progress::Rejected => WriteStatus::Rejected,
        Progress::InDoubt => WriteStatus::Unconfirmed,
        // An acknowledgement is the last word only for a key that shows no state.
        Progress::Acknowledged if step.can_be_confirmed() => WriteStatus::Unconfirmed,
        Progress::Acknowledged => WriteStatus::Acknowledged,
        Progress::Confirmed => WriteStatus::Confirmed,
    }
}

pub(super) fn change_status(step: &Step, change: &Change) -> WriteStatus {
    if change.is_confirmed() {
        return WriteStatus::Confirmed;
    }
    step_status(step)
}

fn in_words(status: WriteStatus) -> &'static str {
    match status {
        WriteStatus::NotWritten => "not written",
        WriteStatus::Rejected => "rejected",
        WriteStatus::Unconfirmed => "unconfirmed",
        WriteStatus::Acknowledged => "acknowledged",
        WriteStatus::Confirmed => "confirmed",
        WriteStatus::Unchanged => "unchanged",
    }
}
