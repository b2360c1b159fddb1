//! Tells a TOML text's code from its strings and comments, without parsing it.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Code,
    /// With its quotes.
    String,
    Comment,
}

/// Which part each byte belongs to. Any code page will do whose first half is ASCII.
pub fn parts(text: &[u8]) -> Vec<Part> {
    let mut parts = Vec::with_capacity(text.len());
    while parts.len() < text.len() {
        let rest = &text[parts.len()..];
        let (part, length) = match rest[0] {
            b'#' => (Part::Comment, line_length(rest)),
            b'"' | b'\'' => (Part::String, string_length(rest)),
            _ => (Part::Code, 1),
        };
        parts.resize(parts.len() + length, part);
    }
    parts
}

fn line_length(text: &[u8]) -> usize {
    text.iter()
        .position(|&byte| byte == b'\n')
        .unwrap_or(text.len())
}

/// The length of the string that the text begins with. One that is never closed ends with its line.
fn string_length(text: &[u8]) -> usize {
    let quote = text[0];
    let is_multi_line = text.starts_with(&[quote; 3]);
    let delimiter = if is_multi_line {
        &text[..3]
    } else {
        &text[..1]
    };
    let mut index = delimiter.len();
    while index < text.len() {
        let rest = &text[index..];
        if rest[0] == b'\n' && !is_multi_line {
            return index;
        }
        // A multi-line string may end in quotes of its own, just before the closing three.
        let is_own_quote = is_multi_line && rest.starts_with(&[quote; 4]);
        if rest.starts_with(delimiter) && !is_own_quote {
            return index + delimiter.len();
        }
        let is_escape = quote == b'"' && rest[0] == b'\\' && rest.get(1) != Some(&b'\n');
        index += if is_escape { 2 } else { 1 };
    }
    text.len()
}
