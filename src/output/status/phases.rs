//! The three phases side by side.

use crate::device::Snapshot;
use crate::map::layout::{Layout, Row};
use crate::map::role::Role;
use crate::map::{Phase, Point, Reading, Wiring};
use crate::output::Lang;
use crate::output::readings::{doubt_about, shown};

#[derive(Clone, Copy, PartialEq)]
pub enum Voltages {
    All,
    /// Line to neutral only for a source that has no line to line.
    OneRowEach,
}

pub struct Phases<'a> {
    snapshot: &'a Snapshot,
    /// `None` where every phase exists, or the system is not known.
    wiring: Option<&'a Wiring>,
    lang: Lang,
}

impl<'a> Phases<'a> {
    pub fn new(snapshot: &'a Snapshot, lang: Lang) -> Self {
        let mut wiring = None;
        for reading in &snapshot.readings {
            if reading.point.role == Role::PhaseSystem
                && let Some(system) = reading.value()
            {
                wiring = snapshot.model.wiring.get(&system.to_string());
            }
        }
        Self {
            snapshot,
            wiring,
            lang,
        }
    }

    /// The phase that a register really holds.
    fn phase_of(&self, point: &Point) -> Option<Phase> {
        let named = point.phase?;
        match self.wiring {
            Some(wiring) => wiring.real_phase(named),
            None => Some(named),
        }
    }

    pub fn is_lacking(&self, point: &Point) -> bool {
        point.phase.is_some() && self.phase_of(point).is_none()
    }

    /// The rows under their header. Empty if the model measures no phase.
    pub fn table(&self, voltages: Voltages, loads: &[&Row]) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        for row in &Layout::get().voltages {
            let title = self.lang.choose([&row.title, &row.zh]);
            let frequency = self.snapshot.get(&row.last);
            let between_lines =
                self.row(format!("{title} L-L"), row, Phase::LINE_TO_LINE, frequency);
            let has_line_to_line = !between_lines[1].is_empty();
            rows.push(between_lines);
            if voltages == Voltages::All || !has_line_to_line {
                rows.push(self.row(format!("{title} L-N"), row, Phase::LINE_TO_NEUTRAL, None));
            }
        }
        for row in loads {
            let title = self.lang.choose([&row.title, &row.zh]);
            rows.push(self.row(title, row, Phase::LINES, self.snapshot.get(&row.last)));
        }
        rows.retain(|row| row[1..].iter().any(|cell| !cell.is_empty()));
        if rows.is_empty() {
            return rows;
        }
        let mut header = self.header();
        for column in (1..header.len()).rev() {
            if rows.iter().all(|row| row[column].is_empty()) {
                header.remove(column);
                for row in &mut rows {
                    row.remove(column);
                }
            }
        }
        rows.insert(0, header);
        rows
    }

    /// Whether a cell of the full table carries the mark of doubt.
    pub fn has_mark(&self) -> bool {
        let layout = Layout::get();
        let mut cells = Vec::new();
        for row in &layout.voltages {
            for phase in Phase::LINE_TO_LINE
                .into_iter()
                .chain(Phase::LINE_TO_NEUTRAL)
            {
                cells.extend(self.reading_in(row, phase));
            }
            cells.extend(self.snapshot.get(&row.last));
        }
        for row in &layout.loads {
            for phase in Phase::LINES {
                cells.extend(self.reading_in(row, phase));
            }
            cells.extend(self.snapshot.get(&row.last));
        }
        cells
            .iter()
            .any(|reading| reading.ignored.is_none() && doubt_about(reading).is_some())
    }

    fn reading_in(&self, row: &Row, phase: Phase) -> Option<&'a Reading> {
        self.snapshot.readings.iter().find(|reading| {
            self.phase_of(&reading.point) == Some(phase) && reading.point.is_under(&row.prefix)
        })
    }

    fn header(&self) -> Vec<String> {
        let second = match self.wiring {
            Some(wiring) if !wiring.has.contains(&Phase::L2L3) => "L2",
            _ => "L2 (L2-L3)",
        };
        ["", "L1 (L1-L2)", second, "L3 (L3-L1)", ""]
            .map(str::to_owned)
            .to_vec()
    }

    fn row(
        &self,
        title: String,
        row: &Row,
        phases: [Phase; 3],
        last: Option<&Reading>,
    ) -> Vec<String> {
        let mut cells = vec![title];
        for phase in phases {
            cells.push(cell(self.reading_in(row, phase)));
        }
        cells.push(cell(last));
        cells
    }
}

fn cell(reading: Option<&Reading>) -> String {
    match reading {
        Some(reading) if reading.ignored.is_none() => shown(reading),
        _ => String::new(),
    }
}
