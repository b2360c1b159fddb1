//! Bytes as a list of decimal numbers, signed or not: `[2, 4, 2, 1, 18, 124, -83]`.

use std::ops::Range;

use super::token::{self, Token};
use crate::modbus::frame;

/// What may stand between the numbers of a list, besides spaces.
const JOINTS: [&str; 4] = [",", "", "][", "><"];

pub struct List {
    /// Which of the line's tokens it is.
    pub place: Range<usize>,
    pub bytes: Vec<u8>,
    /// The same numbers read as hex, if they can be.
    pub as_hex: Option<Vec<u8>>,
}

impl List {
    pub fn could_be_frame(&self) -> bool {
        self.bytes.len() >= frame::MIN_LEN
    }
}

/// The longest list in a line.
pub fn find(tokens: &[Token]) -> Option<List> {
    let mut longest = 0..0;
    for joint in JOINTS {
        let mut start = 0;
        for end in 1..=tokens.len() {
            if end < tokens.len() && continues(&tokens[end - 1], &tokens[end], joint) {
                continue;
            }
            if end - start > longest.len() && tokens[start..end].iter().all(is_number) {
                longest = start..end;
            }
            start = end;
        }
    }
    read(tokens, longest)
}

fn is_number(token: &Token) -> bool {
    token.is_decimal() && !token.is_stamp && token.text.len() <= 3
}

/// Hex tokens continue a list too, so that a list with one of them in it is not taken as decimal.
fn continues(before: &Token, token: &Token, joint: &str) -> bool {
    let is_item = |token: &Token| token.is_hex() || is_number(token);
    let gap = if is_negative(token) {
        token.gap.trim_end_matches('-')
    } else {
        token.gap
    };
    is_item(before) && is_item(token) && gap.trim() == joint
}

/// A dash alone is a separator, as in `1-3-0-0`.
fn is_negative(token: &Token) -> bool {
    token.gap.ends_with('-') && token.gap.len() > 1
}

fn read(tokens: &[Token], place: Range<usize>) -> Option<List> {
    let items = &tokens[place.clone()];
    if items.is_empty() {
        return None;
    }
    let is_padded = items.iter().all(|token| token.text.len() == 3);
    let mut bytes = Vec::new();
    let mut can_be_hex = true;
    for token in items {
        if token.text.len() > 1 && token.text.starts_with('0') && !is_padded {
            return None;
        }
        let value: u8 = token.text.parse().ok()?;
        if is_negative(token) {
            bytes.push(0i8.checked_sub_unsigned(value)?.cast_unsigned());
        } else {
            bytes.push(value);
        }
        if is_negative(token) || !token.is_hex() {
            can_be_hex = false;
        }
    }
    let mut as_hex = None;
    if can_be_hex {
        as_hex = Some(token::bytes_of(items));
    }
    Some(List {
        place,
        bytes,
        as_hex,
    })
}
