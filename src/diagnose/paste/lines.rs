//! Reads a stream of any length line by line, in whichever encoding a program saved it.

use std::io::{self, Read};

use encoding_rs::{Decoder, Encoding, GBK, UTF_8, WINDOWS_1252};

use crate::diagnose::hex;
use crate::input::Problem;
use crate::input::encoding::unmarked_utf_16;

/// A longer line comes in parts.
const LONGEST_LINE: usize = 1024 * 1024;
const CHUNK: usize = 16 * 1024;
/// Enough bytes to hold any byte-order mark.
const LONGEST_MARK: u64 = 3;

pub struct Line {
    pub text: String,
    pub number: usize,
    /// True if the line is too long to hold, and goes on in the next part.
    pub is_cut: bool,
}

pub struct Lines<R> {
    source: R,
    is_started: bool,
    is_ended: bool,
    /// For UTF-16. Other encodings keep ASCII as it is, and are decoded a line at a time.
    wide: Option<Decoder>,
    buffer: Vec<u8>,
    /// How much of the buffer has been handed out.
    used: usize,
    follows_return: bool,
    number: usize,
}

impl<R: Read> Lines<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            is_started: false,
            is_ended: false,
            wide: None,
            buffer: Vec::new(),
            used: 0,
            follows_return: false,
            number: 1,
        }
    }

    pub fn next_line(&mut self) -> Result<Option<Line>, Problem> {
        let mut searched = 0;
        loop {
            let unused = &self.buffer[self.used..];
            if self.follows_return && !unused.is_empty() {
                self.follows_return = false;
                self.used += usize::from(unused[0] == b'\n');
                continue;
            }
            let end = unused[searched..]
                .iter()
                .position(|byte| b"\r\n".contains(byte));
            if let Some(end) = end {
                self.follows_return = unused[searched + end] == b'\r';
                let line = self.take(searched + end)?;
                self.used += 1;
                self.number += 1;
                return Ok(Some(line));
            }
            if unused.len() > LONGEST_LINE {
                let mut part = self.take(place_to_cut(&unused[..LONGEST_LINE]))?;
                part.is_cut = true;
                return Ok(Some(part));
            }
            if self.is_ended && unused.is_empty() {
                return Ok(None);
            }
            if self.is_ended {
                return self.take(unused.len()).map(Some);
            }
            searched = unused.len();
            if let Err(error) = self.fill() {
                return Err(Problem::without_advice(format!("cannot be read: {error}")));
            }
        }
    }

    fn take(&mut self, length: usize) -> Result<Line, Problem> {
        let bytes = &self.buffer[self.used..self.used + length];
        self.used += length;
        if bytes.contains(&0) {
            return Err(Problem::new(
                "not a text file in UTF-8 or UTF-16",
                "Save it as UTF-8, or turn a binary capture into hex with `xxd` or `Format-Hex`.",
            ));
        }
        // Files that were joined have a mark in the middle, and DOS tools end one with Ctrl-Z.
        let text = decode(bytes)
            .trim_matches(['\u{feff}', '\u{1a}'])
            .to_owned();
        Ok(Line {
            text,
            number: self.number,
            is_cut: false,
        })
    }

    fn fill(&mut self) -> io::Result<()> {
        self.buffer.drain(..self.used);
        self.used = 0;
        if !self.is_started {
            self.is_started = true;
            let mut start = Vec::new();
            self.source
                .by_ref()
                .take(LONGEST_MARK)
                .read_to_end(&mut start)?;
            let encoding = encoding_of(&start);
            if encoding != UTF_8 {
                self.wide = Some(encoding.new_decoder_with_bom_removal());
            }
            self.is_ended = start.len() < LONGEST_MARK as usize;
            self.append(&start);
            return Ok(());
        }
        let mut chunk = [0; CHUNK];
        match self.source.read(&mut chunk) {
            Ok(count) => {
                self.is_ended = count == 0;
                self.append(&chunk[..count]);
                Ok(())
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => Ok(()),
            Err(error) => Err(error),
        }
    }

    fn append(&mut self, bytes: &[u8]) {
        let Some(decoder) = &mut self.wide else {
            self.buffer.extend(bytes);
            return;
        };
        // With this much room, one call decodes everything.
        let mut text = String::with_capacity(3 * CHUNK);
        let _ = decoder.decode_to_string(bytes, &mut text, self.is_ended);
        self.buffer.extend(text.as_bytes());
    }
}

fn encoding_of(start: &[u8]) -> &'static Encoding {
    match Encoding::for_bom(start) {
        Some((encoding, _)) => encoding,
        None => unmarked_utf_16(start).unwrap_or(UTF_8),
    }
}

/// Bytes are always written in ASCII, so a wrong guess at a legacy code page spoils only labels.
/// It must be right about the width of a character, whose second byte can be a hex digit.
fn decode(line: &[u8]) -> String {
    if let Ok(text) = std::str::from_utf8(line) {
        return text.to_owned();
    }
    let is_double_byte = line.windows(2).any(|pair| pair[0] > 0xA0 && pair[1] > 0xA0);
    let encoding = if is_double_byte { GBK } else { WINDOWS_1252 };
    encoding.decode_without_bom_handling(line).0.into_owned()
}

/// After the last separator. Hex without any is cut between two bytes, as the limit is even.
fn place_to_cut(text: &[u8]) -> usize {
    let last = text
        .iter()
        .rposition(|&byte| byte.is_ascii() && hex::is_separator(char::from(byte)));
    match last {
        Some(index) => index + 1,
        None => text.len(),
    }
}
