//! Bytes in a string literal, as Python, C and strace print them: `b'\x02\x04\x00\x010<'`.
//!
//! Printable bytes stand for themselves there, so `0<` is two bytes and no hex digit.

use std::iter::Peekable;
use std::str::Chars;

use crate::diagnose::hex;
use crate::input::Problem;

pub struct Literal<'a> {
    pub bytes: Vec<u8>,
    pub before: &'a str,
    pub after: &'a str,
}

/// The first literal in a line that holds bytes. One in a `#` comment doesn't count.
pub fn find(line: &str) -> Result<Option<Literal<'_>>, Problem> {
    for (index, c) in line.char_indices() {
        if c == '#' && !line[index + 1..].starts_with(|c: char| c.is_ascii_digit()) {
            break;
        }
        if c != '\'' && c != '"' {
            continue;
        }
        let before = &line[..index];
        let rest = &line[index + 1..];
        let has_prefix = has_bytes_prefix(before);
        if !has_prefix && !starts_with_escape(rest) {
            continue;
        }
        let Some(length) = length_to_quote(rest, c) else {
            if !has_prefix {
                continue;
            }
            return Err(Problem::new(
                "a string of bytes has no closing quote",
                "Paste each such string whole, on one line.",
            ));
        };
        let body = &rest[..length];
        let as_hex = hex::bytes_of(body);
        let bytes = match as_hex {
            // Ordinary hex between quotes is read like any other.
            Ok(_) if !has_prefix && !has_bare_characters(body) => return Ok(None),
            // As `binascii.hexlify` prints it.
            Ok(bytes) if !body.contains('\\') && body.len() >= 8 => bytes,
            _ => unescape(body)?,
        };
        return Ok(Some(Literal {
            bytes,
            before,
            after: &rest[length + 1..],
        }));
    }
    Ok(None)
}

fn has_bytes_prefix(before: &str) -> bool {
    match before.strip_suffix('b') {
        Some(earlier) => !earlier.ends_with(|c: char| c.is_ascii_alphanumeric()),
        None => false,
    }
}

/// A frame's address may be printable, but its function code is not.
fn starts_with_escape(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [b'\\', b'x' | b'0'..=b'7', ..]
            | [_, b'\\', b'x' | b'0'..=b'7', ..]
            | [b'\\', _, b'\\', b'x' | b'0'..=b'7', ..]
    )
}

/// Whether more than a separator follows some `\xHH`.
fn has_bare_characters(body: &str) -> bool {
    for escape in body.split("\\x").skip(1) {
        let after = escape.get(2..).unwrap_or_default();
        if after.starts_with(|c| c != ' ' && c != ',') {
            return true;
        }
    }
    false
}

fn length_to_quote(text: &str, quote: char) -> Option<usize> {
    let mut is_escaped = false;
    for (index, c) in text.char_indices() {
        if c == quote && !is_escaped {
            return Some(index);
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    None
}

fn unescape(body: &str) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::new();
    let mut chars = body.chars().peekable();
    while let Some(c) = chars.next() {
        let byte = match c {
            '\\' => escaped_byte(&mut chars),
            ' '..='~' => Some(c as u8),
            _ => None,
        };
        let Some(byte) = byte else {
            return Err(Problem::new(
                format!("byte {} of a string can't be read", bytes.len() + 1),
                "Write it as \\x and two hex digits.",
            ));
        };
        bytes.push(byte);
    }
    Ok(bytes)
}

/// Reads what follows a backslash.
fn escaped_byte(chars: &mut Peekable<Chars>) -> Option<u8> {
    let value = match chars.next()? {
        'x' => chars.next()?.to_digit(16)? * 16 + chars.next()?.to_digit(16)?,
        first @ '0'..='7' => {
            let mut value = first.to_digit(8)?;
            for _ in 0..2 {
                if let Some(digit) = chars.next_if(|c| c.is_digit(8)) {
                    value = value * 8 + digit.to_digit(8)?;
                }
            }
            value
        }
        'a' => 0x07,
        'b' => 0x08,
        't' => 0x09,
        'n' => 0x0A,
        'v' => 0x0B,
        'f' => 0x0C,
        'r' => 0x0D,
        'e' => 0x1B,
        c @ ('\\' | '\'' | '"') => c.into(),
        _ => return None,
    };
    u8::try_from(value).ok()
}
