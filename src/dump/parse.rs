//! Reads a dump that may have been mailed, quoted in a reply, or saved again by an editor.
//!
//! Its last line counts its entries. So text around it, and a comment that was wrapped onto a line
//! of its own, can be passed over: an entry that got lost in that way shows in the count.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::time::Duration;

use super::plan::parse_span;
use super::record::{Dump, Failure, Heard, ResponseTimes, singles};
use super::render::{FORMAT, HEADING};
use crate::input::words::{self, join, printable};
use crate::input::{FileError, Invalid, encoding, invalid};
use crate::link::Line;
use crate::modbus::{Exception, Request, Slave, Table, frame};

/// Room for every address of every table, even in UTF-16.
const SIZE_LIMIT: u64 = 16 * 1024 * 1024;
const LONGEST_RESPONSE: Duration = Duration::from_secs(60);
const LONGEST_PDU: usize = frame::MAX_LEN - 3;
const GET_THE_ORIGINAL: &str = "If it came in the text of a mail, ask for it as an attachment.";

pub fn open(path: &Path) -> Result<Dump, FileError> {
    parse(&path.display().to_string(), &read_text(path)?)
}

/// Whether a file has a dump's heading. A pipe is not looked into, since that would empty it.
pub fn is_dump(path: &Path) -> bool {
    if !path.is_file() {
        return false;
    }
    match read_text(path) {
        Ok(text) => text.lines().any(|line| format_in(line).is_some()),
        Err(_) => false,
    }
}

fn read_text(path: &Path) -> Result<String, FileError> {
    let name = path.display().to_string();
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(SIZE_LIMIT + 1).read_to_end(&mut bytes));
    if let Err(error) = read {
        return Err(FileError::unreadable(&name, &error));
    }
    if bytes.len() as u64 > SIZE_LIMIT {
        let error = FileError::new(&name, None, "larger than a dump's limit of 16 MiB");
        return Err(error.advise("Check that it is the right file."));
    }
    encoding::decode(&name, &bytes)
}

/// A line without a mail's quoting marks and without its comment, in lower case.
fn content_of(line: &str) -> String {
    let line = line.trim_start_matches(|c: char| c == '>' || c.is_whitespace());
    let content = line.split('#').next().unwrap_or_default();
    let content = content.to_lowercase().replace(['–', '−', '‑'], "-");
    join(content.split_whitespace(), " ")
}

fn format_in(line: &str) -> Option<u32> {
    content_of(line).strip_prefix(HEADING)?.trim().parse().ok()
}

pub(super) fn parse(name: &str, text: &str) -> Result<Dump, FileError> {
    let at = |number: usize, Invalid(problem): Invalid| {
        let advice = problem.advice.unwrap_or(GET_THE_ORIGINAL.to_owned());
        FileError::new(name, Some(number), printable(&problem.cause)).advise(advice)
    };
    let mut reader: Option<Reader> = None;
    let mut whole = None;
    for (number, line) in (1..).zip(text.lines()) {
        if let Some(format) = format_in(line) {
            if reader.is_some() || whole.is_some() {
                let error = invalid!("a second dump begins here");
                return Err(at(number, error.advise("Keep one dump in a file.")));
            }
            if format != FORMAT {
                let error = invalid!("format {format} is not one that this kmb knows");
                return Err(at(number, error.advise("Use a newer kmb.")));
            }
            reader = Some(Reader::new());
        } else if let Some(open) = &mut reader {
            whole = open.read_line(line).map_err(|error| at(number, error))?;
            if whole.is_some() {
                reader = None;
            }
        }
    }
    match (whole, reader) {
        (Some(dump), _) => Ok(dump),
        (None, Some(_)) => {
            let cause = "the dump is cut short: its last line, `end` and a number, is missing";
            Err(FileError::new(name, None, cause).advise(GET_THE_ORIGINAL))
        }
        (None, None) => {
            let cause = format!("not a dump: no line says `{HEADING} {FORMAT}`");
            Err(FileError::new(name, None, cause).advise("`kmb dump FILE` makes one."))
        }
    }
}

struct Reader {
    dump: Dump,
    entries: usize,
    /// The keys so far that may stand only once.
    keys: Vec<String>,
    /// The last line held a comment, which may go on in this one.
    follows_comment: bool,
}

impl Reader {
    fn new() -> Self {
        Self {
            dump: Dump::new(Slave(1)),
            entries: 0,
            keys: Vec::new(),
            follows_comment: false,
        }
    }

    /// Gives the dump at its last line.
    fn read_line(&mut self, line: &str) -> Result<Option<Dump>, Invalid> {
        let content = content_of(line);
        let words: Vec<&str> = content.split_whitespace().collect();
        let is_entry = match words[..] {
            [] => {
                self.follows_comment |= line.contains('#');
                return Ok(None);
            }
            ["end", count] => return self.finish(count).map(Some),
            [key, ref values @ ..] => self.read_entry(key, values)?,
        };
        if is_entry {
            self.entries += 1;
            self.follows_comment = line.contains('#');
        } else if !self.follows_comment {
            let start: String = content.chars().take(40).collect();
            return Err(invalid!("'{start}' is no entry of a dump"));
        }
        Ok(None)
    }

    /// False if it is no entry at all.
    fn read_entry(&mut self, key: &str, values: &[&str]) -> Result<bool, Invalid> {
        let dump = &mut self.dump;
        let text = printable(&values.join(" "));
        match (key, values) {
            ("di" | "do" | "ai" | "hr", [span, heard @ ..]) => {
                read_addresses(dump, key.parse()?, span, heard)?;
                return Ok(true);
            }
            ("read", [table, span, heard @ ..]) => {
                let span = parse_span(table.parse()?, span)?;
                if span.count() > span.table().max_read() {
                    return Err(invalid!("{span} is longer than any read"));
                }
                dump.failed_reads.insert(span, failure(heard)?);
                return Ok(true);
            }
            ("identity", [_, ..]) => {
                read_identity(dump, values)?;
                return Ok(true);
            }
            ("partial", [_, ..]) => dump.partial = Some(text),
            ("version", [_]) => dump.version = Some(text),
            ("time", [_, ..]) => dump.time = Some(text.to_uppercase()),
            ("link", [_]) => dump.link = Some(text),
            ("model", [_, ..]) => dump.model_id = Some(text),
            ("anonymous", []) => dump.is_anonymous = true,
            ("slave", [address]) => dump.slave = Slave(words::integer(address, 1, 255)?),
            ("line", [baud, framing]) => dump.line = Some(line_settings(baud, framing)?),
            ("response", [shortest, median, longest]) => {
                dump.response_times = Some(ResponseTimes {
                    shortest: response_time(shortest)?,
                    median: words::duration(median)?,
                    longest: words::duration(longest)?,
                });
            }
            ("loopback", ["answered"]) => dump.loopback = Some(Heard::Reply(())),
            ("loopback", _) => dump.loopback = Some(Heard::Failed(failure(values)?)),
            _ => return Ok(false),
        }
        if self.keys.iter().any(|known| known == key) {
            return Err(invalid!("`{key}` stands twice").advise("Keep one."));
        }
        self.keys.push(key.to_owned());
        Ok(true)
    }

    fn finish(&self, count: &str) -> Result<Dump, Invalid> {
        let count = words::integer(count, 0, u32::MAX)? as usize;
        let found = self.entries;
        if count != found {
            let error = invalid!("the dump should have {count} entries, but has {found}");
            return Err(error
                .advise(GET_THE_ORIGINAL)
                .advise(format!("If you edited it, end it with `end {found}`.")));
        }
        if !self.keys.iter().any(|key| key == "slave") {
            return Err(invalid!("the dump has no `slave`"));
        }
        if let Some(Heard::Reply(pdu)) = &self.dump.identity
            && !Request::Identify.is_answered_by(pdu)
        {
            return Err(invalid!("the `identity` lines are no reply to function 17"));
        }
        Ok(self.dump.clone())
    }
}

fn read_addresses(
    dump: &mut Dump,
    table: Table,
    span: &str,
    heard: &[&str],
) -> Result<(), Invalid> {
    let span = parse_span(table, span)?;
    let largest = if table.holds_bits() { 1 } else { u16::MAX };
    let parsed = match heard {
        ["withheld"] => Heard::Withheld,
        [value] | [value, "live"] if value.starts_with(|c: char| c.is_ascii_digit()) => {
            Heard::Reply(words::integer(value, 0, largest)?)
        }
        _ => Heard::Failed(failure(heard)?),
    };
    for address in singles(span) {
        if dump.addresses.insert(address, parsed).is_some() {
            return Err(invalid!("{address} stands twice").advise("Keep one."));
        }
        if heard.last() == Some(&"live") {
            dump.live.insert(address);
        }
    }
    Ok(())
}

fn read_identity(dump: &mut Dump, values: &[&str]) -> Result<(), Invalid> {
    let heard = match values {
        ["withheld"] => Heard::Withheld,
        ["silent" | "damaged" | "exception", ..] => Heard::Failed(failure(values)?),
        _ => {
            let mut bytes = Vec::new();
            for value in values {
                match u8::from_str_radix(value, 16) {
                    Ok(byte) if value.len() == 2 => bytes.push(byte),
                    _ => return Err(invalid!("`identity` takes bytes in hex, such as 5A")),
                }
            }
            Heard::Reply(bytes)
        }
    };
    match (&mut dump.identity, heard) {
        (Some(Heard::Reply(pdu)), Heard::Reply(more)) => pdu.extend(more),
        (Some(_), _) => return Err(invalid!("`identity` stands twice").advise("Keep one.")),
        (None, heard) => dump.identity = Some(heard),
    }
    if matches!(&dump.identity, Some(Heard::Reply(pdu)) if pdu.len() > LONGEST_PDU) {
        return Err(invalid!("the identity is longer than any reply"));
    }
    Ok(())
}

fn failure(words: &[&str]) -> Result<Failure, Invalid> {
    match words {
        ["silent"] => Ok(Failure::Silence),
        ["damaged"] => Ok(Failure::Damaged),
        ["exception", code] => Ok(Failure::Exception(Exception(words::integer(code, 0, 255)?))),
        _ => Err(invalid!(
            "a value, `exception` and its code, `silent` or `damaged` should end this entry"
        )),
    }
}

/// A replay waits this long before each reply.
fn response_time(text: &str) -> Result<Duration, Invalid> {
    Ok(words::duration(text)?.min(LONGEST_RESPONSE))
}

/// As in `38400 8n1`.
fn line_settings(baud: &str, framing: &str) -> Result<Line, Invalid> {
    let [b'8', parity, stop_bits @ (b'1' | b'2')] = framing.as_bytes() else {
        return Err(invalid!(
            "`line` takes a baud rate and a framing such as 8N1"
        ));
    };
    Ok(Line {
        baud: Line::parse_baud(baud)?,
        parity: char::from(*parity).to_string().parse()?,
        stop_bits: stop_bits - b'0',
    })
}
