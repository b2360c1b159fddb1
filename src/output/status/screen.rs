//! What to read for a status, and how its blocks go together.

use std::sync::Arc;

use super::line::in_two_columns;
use super::phases::{Phases, Voltages};
use super::{gauges, state};
use crate::device::{Identity, Snapshot};
use crate::map::layout::Layout;
use crate::map::{Model, Point, Reading, active_alarms, select};
use crate::output::readings::marked_label;
use crate::output::{Lang, Table, wrapped};

/// What the summary is made from.
pub fn points(model: &Model) -> Vec<Arc<Point>> {
    let layout = Layout::get();
    let mut words: Vec<&str> = layout.reads.iter().map(String::as_str).collect();
    words.extend(["ai", "di", "alarms", &layout.firmware]);
    let mut points = select::any_of(model, &words);
    if gauges::has_only_parameters(model) {
        points.extend(select::any_of(model, &["hr"]));
    }
    for caution in &model.cautions {
        points.extend(caution.when.iter().map(|sign| sign.point.clone()));
    }
    points.extend(model.summary.iter().cloned());
    select::without_repeats(points)
}

/// How much is left out to save height. Each leaves out more than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Brevity {
    Full,
    NoLesserPowers,
    NoNeutralVoltages,
    /// No list of flags, and of the load only its first row.
    Bare,
}

pub struct Summary<'a> {
    snapshot: &'a Snapshot,
    phases: Phases<'a>,
    lang: Lang,
}

impl<'a> Summary<'a> {
    pub fn new(snapshot: &'a Snapshot, lang: Lang) -> Self {
        let phases = Phases::new(snapshot, lang);
        Self {
            snapshot,
            phases,
            lang,
        }
    }

    pub fn title(&self, identity: Option<&Identity>) -> String {
        let mut title = format!(
            "{}, slave {}",
            self.snapshot.model.name, self.snapshot.slave
        );
        if let Some(identity) = identity
            && let Some(serial) = &identity.serial_number
        {
            title += &format!(", serial {serial}");
        }
        if let Some(firmware) = self.firmware(identity) {
            title += &format!(", firmware {firmware}");
        }
        title
    }

    fn firmware(&self, identity: Option<&Identity>) -> Option<String> {
        if let Some(identity) = identity
            && identity.firmware.is_some()
        {
            return identity.firmware.clone();
        }
        let version = self.snapshot.get(&Layout::get().firmware)?;
        Some(version.value()?.to_string())
    }

    /// The readings, less those of phases that the system lacks.
    pub fn readings(&self) -> Vec<&'a Reading> {
        let shown = self.snapshot.shown();
        shown
            .filter(|reading| !self.phases.is_lacking(&reading.point))
            .collect()
    }

    /// What to say where no alarm is listed, or beside an incomplete list.
    pub fn alarm_remark(&self) -> Option<&'static str> {
        let readings = &self.snapshot.readings;
        if self.snapshot.has_unread_alarms() {
            Some("Alarms are unread: some may be active.")
        } else if readings.iter().all(|reading| reading.point.level.is_none()) {
            Some("This map has no alarm points.")
        } else if active_alarms(readings).is_empty() {
            Some("No active alarms.")
        } else {
            None
        }
    }

    /// Whether the full body or an active alarm carries the mark of doubt.
    pub fn has_mark(&self) -> bool {
        let mut lines = state::facts(self.snapshot, self.lang);
        lines.extend(gauges::gauges(self.snapshot, self.lang));
        let mut flags = state::flags(self.snapshot);
        flags.extend(self.snapshot.active_alarms());
        lines.iter().any(|line| line.is_marked)
            || flags.iter().any(|flag| flag.doubt().is_some())
            || self.phases.has_mark()
    }

    /// The blocks between the title and the alarms.
    pub fn body(&self, width: Option<u16>, brevity: Brevity) -> Vec<String> {
        let mut loads: Vec<_> = Layout::get().loads.iter().collect();
        if brevity >= Brevity::NoLesserPowers {
            loads.retain(|row| !row.is_lesser);
        }
        if brevity == Brevity::Bare {
            loads.truncate(1);
        }
        let voltages = if brevity >= Brevity::NoNeutralVoltages {
            Voltages::OneRowEach
        } else {
            Voltages::All
        };
        let mut phases = Table::default().right_aligned(&[1, 2, 3, 4]);
        for row in self.phases.table(voltages, &loads) {
            phases.row(row);
        }
        let gauges = in_two_columns(&gauges::gauges(self.snapshot, self.lang));
        let mut blocks = vec![
            self.state(width, brevity),
            phases.text_within(width),
            gauges.right_aligned(&[1, 4]).text_within(width),
        ];
        blocks.retain(|block| !block.is_empty());
        blocks
    }

    /// The cautions go first, where a short screen can't cut them off.
    fn state(&self, width: Option<u16>, brevity: Brevity) -> String {
        let mut text = String::new();
        for caution in state::cautions(self.snapshot, self.lang) {
            text += &wrapped(&caution, width);
        }
        text += &in_two_columns(&state::facts(self.snapshot, self.lang)).text_within(width);
        let mut flags = Vec::new();
        for flag in state::flags(self.snapshot) {
            flags.push(marked_label(flag, self.lang));
        }
        if !flags.is_empty() && brevity != Brevity::Bare {
            text += &wrapped(&flags.join("; "), width);
        }
        text
    }
}
