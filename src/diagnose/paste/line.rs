//! Reads the lines that are not a dump's, with what the earlier ones have shown.

use super::decimal::{self, List};
use super::hex_run::{self, Search};
use super::token::{self, Token};
use super::{literal, stamp};
use crate::diagnose::decode::{Run, Side, are_whole_frames};
use crate::diagnose::hex;
use crate::input::Problem;
use crate::modbus::frame;

pub enum Content {
    Runs(Vec<Run>),
    /// Blank, a comment or a time stamp.
    Nothing,
    /// Words, or numbers that are no bytes.
    Text,
}

#[derive(Default)]
pub struct LineReader {
    /// Whether lists of numbers are known to be in decimal.
    pub is_decimal: bool,
    /// How many numbers, such as a counter, have been seen to stand before a frame.
    counters: usize,
    /// Whether the paste has shown itself to be a trace, with a program's other output in it.
    is_trace: bool,
    /// The last bytes that had a label such as `RX`, with those of the same frame before them.
    last_labelled: Option<Run>,
}

impl LineReader {
    pub fn read(&mut self, line: &str) -> Result<Content, Problem> {
        let line = without_escape_codes(line);
        let content = self.find_runs(&line);
        if is_traced(&line) {
            self.is_trace = true;
            return content;
        }
        if !self.is_trace || !is_other_output(&line) {
            return content;
        }
        match content {
            Ok(Content::Runs(runs)) if runs.iter().all(|run| are_whole_frames(&run.bytes)) => {
                Ok(Content::Runs(runs))
            }
            Ok(Content::Nothing) => Ok(Content::Nothing),
            _ => Ok(Content::Text),
        }
    }

    fn find_runs(&mut self, line: &str) -> Result<Content, Problem> {
        let mut runs;
        let is_among_words;
        if let Some(literals) = literal_runs(line)? {
            runs = literals;
            is_among_words = !line.trim_start().starts_with(['b', '"', '\'']);
        } else {
            let text = in_plain_notation(without_comment(line));
            runs = self.token_runs(&text)?;
            if runs.is_empty() && is_blank_or_stamp(&text) {
                return Ok(Content::Nothing);
            }
            is_among_words = has_words(&text);
        }
        runs.retain(|run| !run.bytes.is_empty());
        if is_among_words {
            runs.retain(|run| !self.is_restated(run));
        }
        for run in &runs {
            self.remember(run);
        }
        if runs.is_empty() {
            return Ok(Content::Text);
        }
        Ok(Content::Runs(runs))
    }

    fn token_runs(&mut self, line: &str) -> Result<Vec<Run>, Problem> {
        let mut text = line;
        let mut side = None;
        if let Some(labelled) = hex::split_label(line)
            && let Ok(bytes) = hex::bytes_of(labelled.rest)
            && !bytes.is_empty()
            && !is_frame(labelled.before)
        {
            text = labelled.rest;
            side = token::side_of(labelled.label);
        }
        let mut tokens = token::split(text);
        if is_register_value(&tokens) || self.is_list_of_registers(line, &tokens) {
            return Ok(Vec::new());
        }
        stamp::mark(&mut tokens);

        let mut runs = match self.decimal_run(&tokens, side)? {
            Some(run) => vec![run],
            None => {
                let earlier = match &self.last_labelled {
                    Some(run) => run.bytes.as_slice(),
                    None => &[],
                };
                let mut search = Search::new(&tokens, earlier, self.counters);
                let runs = search.runs()?;
                self.counters = search.counters;
                runs
            }
        };
        for run in &mut runs {
            run.side = run.side.or(side);
        }
        Ok(runs)
    }

    /// A script prints what it read after its library's frames in hex: `[20, 274, 5]`.
    fn is_list_of_registers(&self, line: &str, tokens: &[Token]) -> bool {
        let follows_hex = self.last_labelled.is_some() && !self.is_decimal;
        let is_bracketed = line.starts_with('[') && line.trim_end().ends_with(']');
        if !follows_hex || !is_bracketed {
            return false;
        }
        for (index, token) in tokens.iter().enumerate() {
            let is_padded = token.text != "0" && token.text.starts_with('0');
            let is_in_list = index == 0 || token.punctuation() == ",";
            if !token.is_decimal() || is_padded || !is_in_list {
                return false;
            }
        }
        true
    }

    /// The line's list of numbers, if it is in decimal.
    fn decimal_run(
        &mut self,
        tokens: &[Token],
        label: Option<Side>,
    ) -> Result<Option<Run>, Problem> {
        let Some(list) = decimal::find(tokens) else {
            return Ok(None);
        };
        let side = token::last_side(&tokens[..=list.place.start]).or(label);
        if !self.is_in_decimal(&list, tokens, side)? {
            return Ok(None);
        }
        let mut run = Run::new(list.bytes);
        run.side = side;
        Ok(Some(run))
    }

    fn is_in_decimal(
        &mut self,
        list: &List,
        tokens: &[Token],
        side: Option<Side>,
    ) -> Result<bool, Problem> {
        let is_whole_in_hex = match &list.as_hex {
            Some(bytes) => are_whole_frames(bytes),
            None => false,
        };
        if are_whole_frames(&list.bytes) {
            if list.as_hex.as_ref() == Some(&list.bytes) {
                return Ok(true);
            }
            // Modbus TCP has no CRC to tell by.
            if is_whole_in_hex && !self.is_decimal {
                return Err(decimal_or_hex());
            }
            self.is_decimal = true;
            return Ok(true);
        }
        if is_whole_in_hex && !self.is_decimal {
            return Ok(false);
        }

        let count = tokens.iter().filter(|token| !token.is_stamp).count();
        let is_alone = count == list.place.len();
        let is_labelled = side.is_some() && list.could_be_frame();
        if self.is_decimal {
            return Ok(is_alone || is_labelled);
        }
        if is_alone && list.as_hex.is_some() {
            return Ok(false);
        }
        if is_alone && !is_labelled {
            return Ok(list.could_be_frame());
        }
        // It may as well be a list of registers.
        let is_bracketed = tokens[list.place.start].gap.contains('[');
        if is_labelled && (is_bracketed || list.as_hex.is_none()) {
            return Err(decimal_or_hex());
        }
        Ok(false)
    }

    /// After `RECV: ...`, a library may log the same bytes again as it takes them apart.
    fn is_restated(&self, run: &Run) -> bool {
        match &self.last_labelled {
            Some(last) if run.side.is_none() => hex_run::is_part_of(&run.bytes, &last.bytes),
            _ => false,
        }
    }

    fn remember(&mut self, run: &Run) {
        match &mut self.last_labelled {
            Some(last) if last.side == run.side && last.bytes.len() < frame::MAX_LEN => {
                last.bytes.extend(&run.bytes);
            }
            _ if run.side.is_some() => self.last_labelled = Some(run.clone()),
            _ => self.last_labelled = None,
        }
    }
}

/// Rewrites escapes, Java's casts and a word processor's dashes.
fn in_plain_notation(text: &str) -> String {
    let text = text.replace("\\x", " 0x").replace("\\X", " 0x");
    text.replace("(byte)", "").replace(['–', '‑'], "-")
}

fn decimal_or_hex() -> Problem {
    Problem::new(
        "cannot tell whether these numbers are bytes in decimal or in hex",
        "Add --decimal, or write hex with two digits to each byte.",
    )
}

/// `None` if the line has no string literal of bytes.
fn literal_runs(line: &str) -> Result<Option<Vec<Run>>, Problem> {
    let mut runs = Vec::new();
    let mut rest = line;
    while let Some(literal) = literal::find(rest)? {
        let mut run = Run::new(literal.bytes);
        run.side = token::last_side(&token::split(literal.before));
        runs.push(run);
        rest = literal.after;
    }
    if runs.is_empty() {
        return Ok(None);
    }
    Ok(Some(runs))
}

/// `09:30:15.120 TX 01 03`, `[01][03]` or `<01><03>`.
fn is_traced(line: &str) -> bool {
    let second_word = line.split_whitespace().nth(1).unwrap_or_default();
    if second_word.eq_ignore_ascii_case("tx") || second_word.eq_ignore_ascii_case("rx") {
        return true;
    }
    match line.trim_start().as_bytes() {
        [b'[', high, low, b']', ..] | [b'<', high, low, b'>', ..] => {
            high.is_ascii_hexdigit() && low.is_ascii_hexdigit() && !line.contains("]:")
        }
        _ => false,
    }
}

/// Whether a line of a trace is neither plain hex nor hex after a label.
fn is_other_output(line: &str) -> bool {
    let line = without_comment(line);
    match hex::split_label(line) {
        Some(labelled) => hex::bytes_of(labelled.rest).is_err(),
        None => hex::bytes_of(line).is_err(),
    }
}

fn is_frame(text: &str) -> bool {
    match hex::bytes_of(text) {
        Ok(bytes) => are_whole_frames(&bytes),
        Err(_) => false,
    }
}

fn is_blank_or_stamp(line: &str) -> bool {
    let mut tokens = token::split(line);
    stamp::mark(&mut tokens);
    !has_words(line) && tokens.iter().all(|token| token.is_stamp)
}

fn has_words(line: &str) -> bool {
    line.split(|c: char| !c.is_alphanumeric())
        .any(|word| word.contains(char::is_alphabetic) && hex::word_bytes(word).is_none())
}

fn without_comment(line: &str) -> &str {
    for (index, _) in line.match_indices('#') {
        let (before, comment) = (&line[..index], &line[index + 1..]);
        // kmb's trace has explained an echo already, and it would pass for a reply.
        if comment.trim().eq_ignore_ascii_case("echo") {
            return "";
        }
        // As in `Frame #3: 01 03`.
        let is_number_sign =
            comment.starts_with(|c: char| c.is_ascii_digit()) && ends_with_word(before);
        if !is_number_sign {
            return before;
        }
    }
    line
}

fn ends_with_word(text: &str) -> bool {
    match token::split(text).last() {
        Some(last) => last.is_word(),
        None => false,
    }
}

/// A register and its value, as masters print them after the frames: `[39]: 20`.
fn is_register_value(tokens: &[Token]) -> bool {
    match tokens {
        [address, value] | [address, value, _] => {
            address.punctuation() == "[" && value.gap.starts_with("]:")
        }
        _ => false,
    }
}

/// Removes a terminal's colours, whose numbers are no bytes: `ESC[32m`.
fn without_escape_codes(line: &str) -> String {
    let mut parts = line.split("\u{1b}[");
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        if let Some((_, after)) = part.split_once(|c: char| c.is_ascii_alphabetic()) {
            text.push_str(after);
        }
    }
    text
}
