//! Hex dumps: rows of an offset, some bytes, and perhaps the same bytes as characters.

use super::{column, packet, token};
use crate::diagnose::decode::{Run, are_whole_frames};
use crate::diagnose::hex;
use crate::input::Problem;
use crate::input::words::join;

/// Rows are gathered up to this many bytes, which is more than a network packet.
const MOST_GATHERED: usize = 4096;
/// The most bytes that a `*` may stand for.
const MOST_REPEATED: u64 = 1024 * 1024;
const RADIXES: [u32; 3] = [16, 8, 10];
/// The heading of PowerShell's dumps, and of hex editors.
const RULER: &str = "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F";

/// The number at the start of a row.
#[derive(Clone, Copy)]
struct Offset<'a> {
    digits: &'a str,
    has_colon: bool,
}

impl<'a> Offset<'a> {
    fn parse(word: &'a str) -> Option<Self> {
        let digits = word.trim_start_matches("0x").trim_end_matches(':');
        let digits = digits.strip_suffix('h').unwrap_or(digits);
        let is_number = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        if !is_number || !(4..=16).contains(&digits.len()) {
            return None;
        }
        Some(Self {
            digits,
            has_colon: word.ends_with(':'),
        })
    }

    fn value(self, radix: u32) -> Option<u64> {
        u64::from_str_radix(self.digits, radix).ok()
    }

    fn is_zero(self) -> bool {
        self.value(16) == Some(0)
    }
}

/// Where the rows so far have got to.
struct Position {
    offset: u64,
    digits: usize,
    /// The radixes that fit all offsets so far.
    radixes: Vec<u32>,
    last_row: Vec<u8>,
    /// True after a `*`, which stands for repeats of the last row.
    is_repeating: bool,
}

#[derive(Default)]
pub struct Dump {
    position: Option<Position>,
    gathered: Option<Run>,
}

impl Dump {
    /// Takes a line if it belongs to a dump, and adds to `runs` what is complete.
    pub fn take(&mut self, line: &str, runs: &mut Vec<Run>) -> Result<bool, Problem> {
        let text = line.trim();
        if is_ruler(line) {
            return Ok(true);
        }
        if text == "*"
            && let Some(position) = &mut self.position
        {
            position.is_repeating = true;
            return Ok(true);
        }
        if let Some(row) = column::find(line) {
            let last_word = row.prefix.split_whitespace().last().unwrap_or_default();
            self.add_row(Offset::parse(last_word), &row.bytes, runs)?;
            if let Some(run) = &mut self.gathered {
                run.side = token::last_side(&token::split(row.prefix));
            }
            return Ok(true);
        }

        let (first, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let Some(offset) = Offset::parse(first) else {
            return Ok(false);
        };
        if !self.is_next(offset) && !starts_dump(offset, text, rest) {
            return Ok(false);
        }
        self.add_row(Some(offset), &row_bytes(offset, rest)?, runs)?;
        Ok(true)
    }

    /// Ends the dump, if one is under way.
    pub fn finish(&mut self, runs: &mut Vec<Run>) -> Result<(), Problem> {
        if let Some(position) = self.position.take()
            && position.is_repeating
        {
            return Err(unknown_repeats());
        }
        if let Some(mut run) = self.gathered.take() {
            if let Some(payload) = packet::tcp_payload(&run.bytes) {
                run.bytes = payload.to_vec();
            }
            runs.push(run);
        }
        Ok(())
    }

    fn is_next(&self, offset: Offset) -> bool {
        let Some(position) = &self.position else {
            return false;
        };
        if offset.digits.len() != position.digits {
            return false;
        }
        let fits = |&radix: &u32| offset.value(radix) == Some(position.offset);
        position.is_repeating || position.radixes.iter().any(fits)
    }

    fn add_row(
        &mut self,
        offset: Option<Offset>,
        bytes: &[u8],
        runs: &mut Vec<Run>,
    ) -> Result<(), Problem> {
        match offset {
            Some(offset) if self.is_next(offset) => self.catch_up(offset, runs)?,
            _ => {
                self.finish(runs)?;
                self.position = offset.map(Position::starting_at);
            }
        }
        if let Some(position) = &mut self.position {
            position.offset = position.offset.saturating_add(bytes.len() as u64);
            position.last_row = bytes.to_vec();
        }
        self.gather(bytes, runs);
        Ok(())
    }

    /// Fills in the rows that a `*` stood for.
    fn catch_up(&mut self, offset: Offset, runs: &mut Vec<Run>) -> Result<(), Problem> {
        let Some(position) = &mut self.position else {
            return Ok(());
        };
        if !position.is_repeating {
            let reached = Some(position.offset);
            position
                .radixes
                .retain(|&radix| offset.value(radix) == reached);
            return Ok(());
        }
        let Some(repeats) = position.repeats_until(offset) else {
            return Err(unknown_repeats());
        };
        let bytes = position.last_row.repeat(repeats);
        position.offset += bytes.len() as u64;
        position.is_repeating = false;
        self.gather(&bytes, runs);
        Ok(())
    }

    fn gather(&mut self, bytes: &[u8], runs: &mut Vec<Run>) {
        let run = self.gathered.get_or_insert(Run::new(Vec::new()));
        if run.bytes.len() >= MOST_GATHERED && !bytes.is_empty() {
            let mut part = Run::new(std::mem::take(&mut run.bytes));
            part.is_continued = true;
            runs.push(part);
        }
        run.bytes.extend(bytes);
    }
}

impl Position {
    fn starting_at(offset: Offset) -> Self {
        // Only `od` counts in anything but hex, and it prints seven digits then.
        let radixes = match offset.digits.len() {
            7 => RADIXES.to_vec(),
            _ => vec![16],
        };
        Self {
            offset: offset.value(16).unwrap_or_default(),
            digits: offset.digits.len(),
            radixes,
            last_row: Vec::new(),
            is_repeating: false,
        }
    }

    fn repeats_until(&self, offset: Offset) -> Option<usize> {
        let [radix] = self.radixes[..] else {
            return None;
        };
        let missing = offset.value(radix)?.checked_sub(self.offset)?;
        let row_length = self.last_row.len() as u64;
        if missing > MOST_REPEATED || missing.checked_rem(row_length)? != 0 {
            return None;
        }
        usize::try_from(missing / row_length).ok()
    }
}

fn unknown_repeats() -> Problem {
    Problem::new(
        "cannot tell how many rows the dump's * stands for",
        "Dump it again with -v, which leaves out no rows.",
    )
}

fn is_ruler(line: &str) -> bool {
    // Without a heading or an indent, these could be a frame's data.
    let is_heading = line.starts_with("     ") || line.to_lowercase().contains("offset");
    is_heading && join(line.split_whitespace(), " ").contains(RULER)
}

/// Whether a row with no column of characters, and none before it, is a dump's.
fn starts_dump(offset: Offset, line: &str, rest: &str) -> bool {
    let Some(first_group) = rest.split_whitespace().next() else {
        return false;
    };
    if !first_group.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return false;
    }
    // Modbus TCP frames can begin with zeros too.
    if let Ok(bytes) = hex::bytes_of(line)
        && are_whole_frames(&bytes)
    {
        return false;
    }
    let digits = offset.digits.len();
    let is_set_apart = offset.has_colon || digits == 7 || first_group.len() == 2;
    if offset.is_zero() {
        return is_set_apart;
    }
    // A dump that was pasted from its middle.
    let is_row_start = offset.digits.starts_with("000") && offset.digits.ends_with('0');
    is_row_start && digits >= 7 && is_set_apart
}

fn row_bytes(offset: Offset, groups: &str) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::new();
    for word in groups.split_whitespace() {
        // Without a colon, wider groups are numbers in the byte order of some computer.
        let is_in_order = word.len() == 2 || (offset.has_colon && word.len() == 4);
        match column::group_bytes(word) {
            Some(group) if is_in_order => bytes.extend(group),
            _ => {
                return Err(Problem::new(
                    "cannot tell which bytes this row of a dump holds, or in which order",
                    "Dump single bytes in hex, as `xxd`, `hexdump -C` and `od -tx1` do.",
                ));
            }
        }
    }
    Ok(bytes)
}
