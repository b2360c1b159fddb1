//! `read`, `alarms` and `status`: one snapshot, shown three ways.

use super::csv::or_blank;
use super::json::readings::{IdentityObject, ReadObject, ReadingObject, StatusObject};
use super::json::{self, Json};
use super::lang::Lang;
use super::readings;
use super::report::{Page, Report};
use super::status::{Brevity, Summary};
use super::table::Table;
use super::time::timestamp;
use crate::device::{Identity, Snapshot};
use crate::input::words::counted;
use crate::map::{Level, Reading};
use crate::modbus::Span;
use crate::value::State;

pub struct ReadReport {
    pub snapshot: Snapshot,
}

impl Report for ReadReport {
    fn text(&self, page: &Page) -> String {
        let snapshot = &self.snapshot;
        // The error says all there is to say, and a page of "unread" would bury it.
        if snapshot.failure.is_some() && !snapshot.has_any_value() {
            return String::new();
        }
        let mut table = Table::new(["POINT", "VALUE", "LABEL"]).wrapping(&[2]);
        for reading in snapshot.shown() {
            table.row([
                reading.point.name.clone(),
                readings::shown(reading),
                page.lang.label(&reading.point).to_owned(),
            ]);
        }
        let mut text = title(snapshot, page);
        text += &page.table(&table);
        text += &page.paragraph(&readings::reasons_to_ignore(snapshot.shown()));
        text += &page.paragraph(&readings::doubts(snapshot.shown()));
        text
    }

    fn json(&self, page: &Page) -> Json {
        let snapshot = &self.snapshot;
        json::encode(&ReadObject::of(snapshot, snapshot.shown(), page.lang))
    }

    fn csv(&self, page: &Page) -> String {
        csv(&self.snapshot, self.snapshot.shown(), page.lang)
    }
}

pub struct AlarmsReport {
    pub snapshot: Snapshot,
    /// The least grave level that is listed.
    pub level: Level,
}

impl AlarmsReport {
    fn is_grave_enough(&self, reading: &Reading) -> bool {
        matches!(reading.point.level, Some(level) if level <= self.level)
    }

    pub fn active(&self) -> Vec<&Reading> {
        let mut active = self.snapshot.active_alarms();
        active.retain(|alarm| self.is_grave_enough(alarm));
        active
    }

    /// An alarm that was not read may be active, so scripts get those too.
    fn active_or_unread(&self) -> Vec<&Reading> {
        let mut listed = self.active();
        for reading in self.snapshot.shown() {
            if reading.state == State::Unread && self.is_grave_enough(reading) {
                listed.push(reading);
            }
        }
        listed
    }

    /// Empty unless the level leaves an active alarm out.
    fn lesser_remark(&self) -> String {
        match self.snapshot.active_alarms().len() - self.active().len() {
            0 => String::new(),
            count => format!(
                "Not shown: {} below {}.",
                counted(count, "active alarm"),
                self.level.name()
            ),
        }
    }
}

impl Report for AlarmsReport {
    fn text(&self, page: &Page) -> String {
        let active = self.active();
        let mut table = Table::new(["LEVEL", "ALARM", "POINT"]).wrapping(&[1]);
        for alarm in &active {
            table.row([
                readings::level(alarm),
                readings::marked_label(alarm, page.lang),
                alarm.point.name.clone(),
            ]);
        }
        let remark = Summary::new(&self.snapshot, page.lang).alarm_remark();
        let mut text = title(&self.snapshot, page);
        text += &page.table(&table);
        text += &page.paragraph(remark.unwrap_or_default());
        text += &page.paragraph(&self.lesser_remark());
        text += &page.paragraph(&readings::doubts(active));
        text
    }

    fn json(&self, page: &Page) -> Json {
        let listed = self.active_or_unread();
        json::encode(&ReadObject::of(&self.snapshot, listed, page.lang))
    }

    fn csv(&self, page: &Page) -> String {
        csv(&self.snapshot, self.active_or_unread(), page.lang)
    }
}

pub struct StatusReport {
    pub snapshot: Snapshot,
    pub identity: Option<Identity>,
}

impl Report for StatusReport {
    fn text(&self, page: &Page) -> String {
        if !self.snapshot.has_any_value() {
            return String::new();
        }
        let summary = Summary::new(&self.snapshot, page.lang);
        let mut alarms = Table::default().wrapping(&[1]);
        for alarm in self.snapshot.active_alarms() {
            alarms.row([
                readings::level(alarm),
                readings::marked_label(alarm, page.lang),
            ]);
        }
        let mut screen = summary.body(page.width, Brevity::Full).join("\n");
        screen.push('\n');
        screen += &page.table(&alarms);

        let mut text = page.title(&summary.title(self.identity.as_ref()));
        text += &screen;
        text += &page.paragraph(summary.alarm_remark().unwrap_or_default());
        if summary.has_mark() {
            text +=
                &page.paragraph("? The manual leaves this in doubt; `kmb read POINT` says why.");
        }
        text
    }

    fn json(&self, page: &Page) -> Json {
        let summary = Summary::new(&self.snapshot, page.lang);
        json::encode(&StatusObject {
            read: ReadObject::of(&self.snapshot, summary.readings(), page.lang),
            identity: self.identity.as_ref().map(IdentityObject::of),
            alarms: ReadingObject::list(self.snapshot.active_alarms(), page.lang),
        })
    }

    fn csv(&self, page: &Page) -> String {
        let summary = Summary::new(&self.snapshot, page.lang);
        csv(&self.snapshot, summary.readings(), page.lang)
    }
}

fn title(snapshot: &Snapshot, page: &Page) -> String {
    page.title(&format!(
        "{}, slave {}",
        snapshot.model.name, snapshot.slave
    ))
}

fn csv<'a>(
    snapshot: &Snapshot,
    listed: impl IntoIterator<Item = &'a Reading>,
    lang: Lang,
) -> String {
    let mut table = Table::new([
        "name",
        "label",
        "value",
        "unit",
        "state",
        "table",
        "address",
        "bit",
        "level",
        "unverified",
        "model",
        "slave",
        "time",
    ]);
    let time = timestamp(&snapshot.time.zoned());
    for reading in listed {
        let point = &reading.point;
        table.row([
            point.name.clone(),
            lang.label(point).to_owned(),
            readings::cell(reading),
            or_blank(reading.unit()),
            reading.state.name().to_owned(),
            or_blank(point.address().map(Span::table)),
            or_blank(point.address().map(Span::first)),
            or_blank(point.bit()),
            or_blank(point.level.map(Level::name)),
            or_blank(reading.doubt()),
            snapshot.model.id.clone(),
            snapshot.slave.to_string(),
            time.clone(),
        ]);
    }
    table.csv()
}
