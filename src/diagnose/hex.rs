//! Hex as people paste it.

use crate::input::FileError;
use crate::input::words::printable;

/// Words that label a frame in a log, and are not part of it.
const LABELS: [&str; 10] = [
    "tx", "rx", "send", "sent", "recv", "received", "request", "reply", "response", "->",
];

/// The bytes of each line that has any.
///
/// It takes spaces or none, `0x`, commas, mbpoll's `[01][03]` and `<01><03>`, and kmb's own trace.
pub fn parse(name: &str, text: &str) -> Result<Vec<Vec<u8>>, FileError> {
    let is_bracketed = |line: &str| {
        let bytes = line.trim_start().as_bytes();
        matches!(bytes, [b'[', a, b, b']', ..] | [b'<', a, b, b'>', ..] if a.is_ascii_hexdigit() && b.is_ascii_hexdigit())
            && !line.contains("]:")
    };
    let is_traced = |line: &str| {
        line.split_whitespace()
            .nth(1)
            .is_some_and(|word| matches!(&*word.to_lowercase(), "tx" | "rx"))
    };
    // A whole pasted log has the program's other output between the frames.
    let is_log = text
        .lines()
        .any(|line| is_bracketed(line) || is_traced(line));
    let mut frames = Vec::new();
    for (index, line) in text.lines().enumerate() {
        // The trace has already explained an echo, and it would pass for a reply.
        let (hex, comment) = line.split_once('#').unwrap_or((line, ""));
        match bytes_of(hex) {
            _ if comment.trim().eq_ignore_ascii_case("echo") => {}
            Ok(bytes) if bytes.is_empty() || (is_log && line.contains("]:")) => {}
            Ok(bytes) => frames.push(bytes),
            Err(_) if is_log && !is_bracketed(line) && !is_traced(line) => {}
            Err(cause) => return Err(FileError::new(name, Some(index + 1), cause)),
        }
    }
    if frames.is_empty() {
        return Err(FileError::new(
            name,
            None,
            "there is no hex here. Give a frame, as in `kmb decode 01 03 00 00 00 03 05 CB`.",
        ));
    }
    Ok(frames)
}

fn bytes_of(line: &str) -> Result<Vec<u8>, String> {
    let line = line.to_lowercase().replace("\\x", " 0x");
    let words: Vec<_> = line.split_whitespace().collect();
    let start = words
        .iter()
        .take(4)
        .position(|word| LABELS.contains(&word.trim_end_matches(':')))
        .map_or(0, |label| label + 1);
    let is_separator = |c: char| ",;:-[]<>{}()\"'，\u{200b}".contains(c);
    let mut bytes = Vec::new();
    for token in words[start..]
        .iter()
        .flat_map(|word| word.split(is_separator))
        .filter(|token| !token.is_empty())
    {
        let digits = token.strip_suffix('h').unwrap_or(token).replace("0x", "");
        let shown: String = printable(token).chars().take(24).collect();
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return Err(format!(
                "'{shown}' is not hex. Give bytes such as 01 03 or 0x01,0x03."
            ));
        } else if digits.len() % 2 == 1 && digits.len() > 1 {
            return Err(format!(
                "'{shown}' has an odd number of hex digits. Each byte takes two."
            ));
        }
        bytes.extend(
            digits
                .as_bytes()
                .chunks(2)
                .filter_map(|pair| u8::from_str_radix(std::str::from_utf8(pair).ok()?, 16).ok()),
        );
    }
    Ok(bytes)
}
