//! A dump as text: ASCII, one entry a line, in lines too short for a mail client to wrap.

use std::collections::BTreeMap;
use std::time::Duration;

use super::record::{Dump, Heard, follows, singles};
use crate::input::words::join;
use crate::map::Model;
use crate::modbus::{Span, frame};

pub const HEADING: &str = "kmb dump format";
pub(super) const FORMAT: u32 = 1;

/// It leaves room to be quoted in a mail of 72 columns.
const WIDTH: usize = 66;
const COMMENT_COLUMN: usize = 17;
const BYTES_PER_LINE: usize = 12;

const INTRODUCTION: &str = "\
# What one controller answered. Only reads were sent to it.
# Replay it with: kmb status --port dump:FILE
# Addresses are zero-based, and values are raw, in decimal.
";

#[derive(Default)]
struct Writer {
    text: String,
    entries: usize,
}

impl Writer {
    fn entry(&mut self, entry: &str, comment: &str) {
        self.entries += 1;
        let mut line = entry.to_owned();
        if !comment.is_empty() {
            line = format!("{entry:COMMENT_COLUMN$} # {comment}");
        }
        let mut line = ascii(&line);
        if !comment.is_empty() && line.len() > WIDTH {
            line.truncate((WIDTH - 3).max(entry.len() + 3));
            line += "...";
        }
        self.text += &line;
        self.text.push('\n');
    }

    fn field(&mut self, key: &str, value: Option<impl ToString>) {
        if let Some(value) = value {
            self.entry(&format!("{key} {}", value.to_string()), "");
        }
    }

    fn blank_line(&mut self) {
        self.text.push('\n');
    }
}

/// `model` names the addresses, in comments.
pub fn render(dump: &Dump, model: Option<&Model>) -> String {
    let mut writer = Writer {
        text: format!("{HEADING} {FORMAT}\n{INTRODUCTION}\n"),
        entries: 0,
    };
    write_circumstances(&mut writer, dump);
    writer.blank_line();
    write_identity(&mut writer, dump);
    match dump.loopback {
        Some(Heard::Failed(failure)) => writer.field("loopback", Some(failure)),
        Some(_) => writer.field("loopback", Some("answered")),
        None => {}
    }
    write_addresses(&mut writer, dump, &names_by_address(model));
    if !dump.failed_reads.is_empty() {
        writer.blank_line();
    }
    for (span, failure) in &dump.failed_reads {
        writer.entry(&format!("read {span} {failure}"), "as one request");
    }
    format!("{}\nend {}\n", writer.text, writer.entries)
}

fn write_circumstances(writer: &mut Writer, dump: &Dump) {
    writer.field("partial", dump.partial.as_ref());
    writer.field("version", dump.version.as_ref());
    writer.field("time", dump.time.as_ref());
    writer.field("link", dump.link.as_ref());
    writer.field("slave", Some(dump.slave));
    writer.field("line", dump.line);
    writer.field("model", dump.model_id.as_ref());
    if let Some(times) = dump.response_times {
        let times = [times.shortest, times.median, times.longest].map(milliseconds);
        let entry = format!("response {}", join(times, " "));
        writer.entry(&entry, "least, median, most");
    }
    if dump.is_anonymous {
        writer.entry("anonymous", "serial numbers are left out");
    }
}

fn milliseconds(time: Duration) -> String {
    format!("{:.1}ms", time.as_secs_f64() * 1000.0)
}

fn write_identity(writer: &mut Writer, dump: &Dump) {
    match &dump.identity {
        None => {}
        Some(Heard::Withheld) => writer.entry("identity withheld", "function 17"),
        Some(Heard::Failed(failure)) => writer.entry(&format!("identity {failure}"), "function 17"),
        Some(Heard::Reply(pdu)) => {
            for bytes in pdu.chunks(BYTES_PER_LINE) {
                let entry = format!("identity {:35}", frame::hex(bytes));
                writer.entry(&entry, &characters(bytes));
            }
        }
    }
}

/// Neighbours that failed in the same way share a line, unless a name stands beside them.
fn write_addresses(writer: &mut Writer, dump: &Dump, names: &BTreeMap<Span, Vec<&str>>) {
    let mut addresses = dump.addresses.iter().peekable();
    let mut table = None;
    while let Some((&address, heard)) = addresses.next() {
        if table != Some(address.table()) {
            table = Some(address.table());
            writer.blank_line();
        }
        let mut span = address;
        while !matches!(heard, Heard::Reply(_))
            && !names.contains_key(&address)
            && let Some(&(&next, next_heard)) = addresses.peek()
            && next_heard == heard
            && follows(span, next)
            && !names.contains_key(&next)
        {
            span = span.with(next);
            addresses.next();
        }
        let entry = match heard {
            Heard::Reply(word) if dump.live.contains(&address) => format!("{span} {word} live"),
            Heard::Reply(word) => format!("{span} {word}"),
            Heard::Failed(failure) => format!("{span} {failure}"),
            Heard::Withheld => format!("{span} withheld"),
        };
        match names.get(&address) {
            Some(names) => writer.entry(&entry, &join(names, ", ")),
            None => writer.entry(&entry, ""),
        }
    }
}

fn names_by_address(model: Option<&Model>) -> BTreeMap<Span, Vec<&str>> {
    let mut names: BTreeMap<Span, Vec<&str>> = BTreeMap::new();
    let Some(model) = model else {
        return names;
    };
    for point in &model.points {
        for address in singles(point.span) {
            names.entry(address).or_default().push(&point.name);
        }
    }
    names
}

fn characters(bytes: &[u8]) -> String {
    let mut text = String::new();
    for &byte in bytes {
        if byte.is_ascii_alphanumeric() || b"-*".contains(&byte) {
            text.push(char::from(byte));
        } else {
            text.push('.');
        }
    }
    text
}

/// No code page can spoil it, and nothing in it can begin another line.
fn ascii(text: &str) -> String {
    text.replace(|c: char| !(' '..='~').contains(&c), "?")
}
