//! Bytes that are typed to be sent. Nothing is searched for here, since a wrong guess is a write.

use super::{literal, stamp, token};
use crate::diagnose::hex;
use crate::input::FileError;

/// Takes hex and separators, after a label and before a `#` comment.
pub fn typed_bytes(name: &str, text: &str) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    for (index, line) in text.lines().enumerate() {
        match line_bytes(line) {
            Ok(more) => bytes.extend(more),
            Err(cause) => return Err(FileError::new(name, Some(index + 1), cause)),
        }
    }
    if bytes.is_empty() {
        return Err(hex::no_hex(name));
    }
    Ok(bytes)
}

fn line_bytes(line: &str) -> Result<Vec<u8>, String> {
    // Read as hex, the `b` of `b'...'` would be sent as function 11.
    if !matches!(literal::find(line), Ok(None)) {
        return Err("this is a string, not hex. Give bytes such as 03 00 10.".to_owned());
    }
    let mut text = line.split('#').next().unwrap_or(line);
    if let Some(labelled) = hex::split_label(text) {
        text = labelled.rest;
    }
    let bytes = hex::bytes_of(text)?;

    let mut tokens = token::split(text);
    stamp::mark(&mut tokens);
    // `03:00:10` alone is a PDU, but in front of other bytes it is a time.
    if let [first, .., last] = &tokens[..]
        && first.is_stamp
        && last.is_hex()
        && last.gap != ":"
    {
        return Err("this begins with a time stamp. Give the bytes alone.".to_owned());
    }
    Ok(bytes)
}
