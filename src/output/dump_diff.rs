//! `diff` of two dumps.

use std::path::PathBuf;
use std::sync::Arc;

use super::csv::or_blank;
use super::json::dump::{ChangeObject, DumpDiffObject, HeardObject};
use super::json::{self, Json, Scalar};
use super::report::{Page, Report};
use super::table::Table;
use crate::device::Identity;
use crate::dump::{Change, Comparison, Failure, Heard, Subject};
use crate::input::words::{counted, join, printable};
use crate::map::{Model, Reading};
use crate::modbus::frame;

const IDENTITY: &str = "identity";
/// In a number, more changed bits than this say nothing.
const MOST_BITS_SHOWN: usize = 4;

pub struct DumpDiffReport {
    pub model: Option<Arc<Model>>,
    pub paths: [PathBuf; 2],
    pub comparison: Comparison,
}

impl DumpDiffReport {
    fn names(&self) -> [String; 2] {
        let [left, right] = &self.paths;
        [left, right].map(|path| printable(&path.display().to_string()))
    }

    fn table_of(&self, changes: Vec<&Change>) -> Table {
        let [left, right] = self.names();
        let header = ["AT".to_owned(), "POINT".to_owned(), left, right];
        let mut table = Table::new(header).wrapping(&[2, 3]);
        for change in changes {
            let [left, right] = cells(change);
            let name = name_of(change).unwrap_or("-").to_owned();
            table.row([place(change), name, left, right]);
        }
        table
    }
}

impl Report for DumpDiffReport {
    /// What a person changed comes last, where a long list of measurements can't push it off the
    /// screen.
    fn text(&self, page: &Page) -> String {
        let Comparison {
            changes,
            identities,
            compared,
            ..
        } = &self.comparison;
        let (live, steady): (Vec<_>, Vec<_>) = changes.iter().partition(|change| change.is_live);
        let count = live.len();
        let live = self.table_of(live);
        let mut steady = self.table_of(steady);
        if let Some(sides) = identities {
            let [left, right] = identity_cells(sides);
            steady.row(["function 17".to_owned(), IDENTITY.to_owned(), left, right]);
        }
        if live.is_empty() && steady.is_empty() {
            return page.paragraph(&format!("No differences in {compared} addresses."));
        }
        if live.is_empty() {
            return page.table(&steady);
        }

        let mut text = page.paragraph(&format!(
            "{}, of the kind that changes by itself (--ignore-live leaves these out):",
            counted(count, "live value")
        ));
        text += &page.table(&live);
        text.push('\n');
        if steady.is_empty() {
            return text + &page.paragraph("Nothing else changed.");
        }
        text + &page.paragraph("Other changes:") + &page.table(&steady)
    }

    fn json(&self, _: &Page) -> Json {
        let mut differences = Vec::new();
        if let Some(sides) = &self.comparison.identities {
            let [left, right] = sides.clone().map(identity_object);
            differences.push(ChangeObject {
                name: Some(IDENTITY),
                table: None,
                address: None,
                bits: Vec::new(),
                live: false,
                left,
                right,
            });
        }
        for change in &self.comparison.changes {
            let [left, right] = side_objects(change);
            differences.push(ChangeObject {
                name: name_of(change),
                table: Some(change.span.table().name()),
                address: Some(change.span.first()),
                bits: bits_of(change),
                live: change.is_live,
                left,
                right,
            });
        }
        let [left, right] = self.names();
        json::encode(&DumpDiffObject {
            model: self.model.as_ref().map(|model| model.id.as_str()),
            left,
            right,
            compared: self.comparison.compared,
            uncompared: self.comparison.uncompared,
            differences,
        })
    }

    fn csv(&self, _: &Page) -> String {
        let header = "name table address bits live left right left_raw right_raw";
        let mut table = Table::new(header.split(' '));
        if let Some(sides) = &self.comparison.identities {
            let [left, right] = identity_cells(sides);
            table.row([IDENTITY, "", "", "", "false", &left, &right, "", ""].map(str::to_owned));
        }
        for change in &self.comparison.changes {
            let [left, right] = cells(change);
            let [left_raw, right_raw] = side_objects(change).map(|side| join(side.raw, " "));
            table.row([
                or_blank(name_of(change)),
                change.span.table().to_string(),
                change.span.first().to_string(),
                join(bits_of(change), " "),
                change.is_live.to_string(),
                left,
                right,
                left_raw,
                right_raw,
            ]);
        }
        table.csv()
    }
}

fn name_of(change: &Change) -> Option<&str> {
    match &change.subject {
        Subject::Point(readings) => Some(&readings[0].point.name),
        Subject::Address { name, .. } => name.as_deref(),
    }
}

fn bits_of(change: &Change) -> Vec<u8> {
    if change.span.table().holds_bits() {
        return Vec::new();
    }
    (0..16).filter(|bit| change.bits >> bit & 1 == 1).collect()
}

/// As in `hr 4.15` for a point, or `hr 7 bits 0, 3` for what has no name.
fn place(change: &Change) -> String {
    if let Subject::Point(readings) = &change.subject {
        return readings[0].point.location();
    }
    let bits = bits_of(change);
    match bits.len() {
        1 if !change.is_live => format!("{} bit {}", change.span, bits[0]),
        2..=MOST_BITS_SHOWN if !change.is_live => {
            format!("{} bits {}", change.span, join(bits, ","))
        }
        _ => change.span.to_string(),
    }
}

fn cells(change: &Change) -> [String; 2] {
    match &change.subject {
        Subject::Point(readings) => {
            let shown = readings.each_ref().map(Reading::show);
            if shown[0] != shown[1] {
                return shown;
            }
            // Two codes may mean the same, such as "no sensor".
            readings
                .each_ref()
                .map(|reading| format!("{} (raw {})", reading.show(), join(&reading.raw, " ")))
        }
        Subject::Address { sides, .. } => sides.map(|side| match side {
            Heard::Reply(bit) if change.span.table().holds_bits() => bit.to_string(),
            Heard::Reply(word) => format!("{word} (0x{word:04X})"),
            Heard::Failed(failure) => failure.to_string(),
            Heard::Withheld => "withheld".to_owned(),
        }),
    }
}

/// The texts of two replies, or their bytes where the texts are the same.
fn identity_cells(sides: &[Heard<Vec<u8>>; 2]) -> [String; 2] {
    let texts = sides
        .each_ref()
        .map(|side| identity_cell(side, identity_texts));
    if texts[0] == texts[1] {
        return sides.each_ref().map(|side| identity_cell(side, frame::hex));
    }
    texts
}

fn identity_cell(heard: &Heard<Vec<u8>>, show: fn(&[u8]) -> String) -> String {
    match heard {
        Heard::Reply(pdu) => show(pdu),
        Heard::Failed(failure) => failure.to_string(),
        Heard::Withheld => "withheld".to_owned(),
    }
}

fn identity_texts(pdu: &[u8]) -> String {
    let Some(identity) = Identity::parse(pdu) else {
        return frame::hex(pdu);
    };
    let texts = [identity.product, identity.serial_number, identity.firmware];
    join(texts.into_iter().flatten(), " ")
}

fn side_objects(change: &Change) -> [HeardObject<'_>; 2] {
    match &change.subject {
        Subject::Point(readings) => readings.each_ref().map(reading_object),
        Subject::Address { sides, .. } => sides.map(address_object),
    }
}

fn reading_object(reading: &Reading) -> HeardObject<'_> {
    HeardObject {
        raw: reading.raw.clone(),
        value: reading.value().map(Scalar),
        unit: reading.unit(),
        state: reading.state.name(),
        exception: None,
    }
}

fn identity_object<'a>(heard: Heard<Vec<u8>>) -> HeardObject<'a> {
    heard_object(heard.map(|pdu| pdu.into_iter().map(u16::from).collect()))
}

fn address_object<'a>(heard: Heard<u16>) -> HeardObject<'a> {
    heard_object(heard.map(|word| vec![word]))
}

fn heard_object<'a>(heard: Heard<Vec<u16>>) -> HeardObject<'a> {
    let mut object = HeardObject {
        raw: Vec::new(),
        value: None,
        unit: None,
        state: "ok",
        exception: None,
    };
    match heard {
        Heard::Reply(raw) => object.raw = raw,
        Heard::Withheld => object.state = "withheld",
        Heard::Failed(Failure::Silence) => object.state = "silent",
        Heard::Failed(Failure::Damaged) => object.state = "damaged",
        Heard::Failed(Failure::Exception(code)) => {
            object.state = "exception";
            object.exception = Some(code.0);
        }
    }
    object
}
