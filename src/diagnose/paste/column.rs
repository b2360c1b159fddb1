//! Recognises the column in which a dump repeats its bytes as characters.
//!
//! The column proves which words of the line are the bytes, so all before them is a prefix.

/// No dump has longer rows, and the search takes long on a long line.
const LONGEST_ROW: usize = 400;

pub struct Row<'a> {
    /// All that stands before the bytes, such as an offset.
    pub prefix: &'a str,
    pub bytes: Vec<u8>,
}

/// The bytes of a word that is hex digits in pairs, and nothing else.
pub fn group_bytes(word: &str) -> Option<Vec<u8>> {
    if !word.bytes().all(|digit| digit.is_ascii_hexdigit()) || word.len() < 2 {
        return None;
    }
    crate::diagnose::hex::word_bytes(word)
}

pub fn find(line: &str) -> Option<Row<'_>> {
    if line.len() > LONGEST_ROW {
        return None;
    }
    // The readings of the hex so far: from its first word, and from its second.
    let mut rows: Vec<Row> = Vec::new();
    let mut rest = line;
    loop {
        rest = rest.trim_start();
        let prefix = &line[..line.len() - rest.len()];
        let (word, later) = rest.split_at(rest.find(char::is_whitespace)?);
        rest = later;
        let Some(bytes) = group_bytes(word) else {
            rows.clear();
            continue;
        };
        if rows.len() < 2 {
            rows.push(Row {
                prefix,
                bytes: Vec::new(),
            });
        }
        for row in &mut rows {
            row.bytes.extend(&bytes);
        }
        if let Some(index) = rows.iter().position(|row| is_column_of(&row.bytes, rest)) {
            return Some(rows.swap_remove(index));
        }
    }
}

fn is_column_of(bytes: &[u8], text: &str) -> bool {
    let column = text.trim();
    // More hex, after one space, is more bytes: `31 32 12`.
    let is_hex = column.chars().all(|c| c.is_ascii_hexdigit() || c == ' ');
    if column.is_empty() || (is_hex && !text.starts_with("  ")) {
        return false;
    }
    for (open, close) in [("", ""), ("|", "|"), (">", "<")] {
        if let Some(inner) = column.strip_prefix(open)
            && let Some(inner) = inner.strip_suffix(close)
            && shows(bytes, inner)
        {
            return true;
        }
    }
    false
}

/// Spaces are left out of the comparison, since some dumps put one in the middle of the column.
fn shows(bytes: &[u8], column: &str) -> bool {
    let mut shown = column.chars().filter(|&c| c != ' ');
    for &byte in bytes {
        if byte == b' ' {
            continue;
        }
        let is_alike = match shown.next() {
            Some(c) if byte.is_ascii_graphic() => c == char::from(byte),
            Some(c) => c == '.' || !c.is_ascii(),
            None => false,
        };
        if !is_alike {
            return false;
        }
    }
    shown.next().is_none()
}
