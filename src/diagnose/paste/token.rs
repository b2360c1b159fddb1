//! The words of a line, each with what stands before it.

use crate::diagnose::decode::Side;
use crate::diagnose::hex;

const SENT: [&str; 8] = [
    "tx", "txd", "send", "sent", "sending", "request", "req", "query",
];
const RECEIVED: [&str; 10] = [
    "rx",
    "rxd",
    "recv",
    "receive",
    "received",
    "receiving",
    "reply",
    "response",
    "resp",
    "rsp",
];
const SENT_SIGNS: [char; 3] = ['发', '發', '→'];
const RECEIVED_SIGNS: [char; 2] = ['收', '←'];

/// A run of ASCII letters and digits.
#[derive(Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    /// All that stands between it and the token before.
    pub gap: &'a str,
    /// `None` unless it is hex.
    pub bytes: Option<Vec<u8>>,
    /// Part of a time, a date or another number that is certainly no byte.
    pub is_stamp: bool,
}

impl Token<'_> {
    pub fn is_decimal(&self) -> bool {
        self.text.bytes().all(|digit| digit.is_ascii_digit())
    }

    pub fn is_hex(&self) -> bool {
        self.bytes.is_some() && !self.is_stamp
    }

    pub fn is_word(&self) -> bool {
        self.bytes.is_none() && !self.is_stamp
    }

    /// Whether it is one byte as programs print them: `0A`, `0xa` or `0AH`, but not `A`.
    pub fn is_byte(&self) -> bool {
        match &self.bytes {
            Some(bytes) => bytes.len() == 1 && self.text.len() > 1 && !self.is_stamp,
            None => false,
        }
    }

    /// Whether it looks like hex with a slip in it, as `0G` and `010` do.
    pub fn is_mistyped(&self) -> bool {
        let digits = self.text.trim_start_matches("0x");
        let wrong = digits.chars().filter(|c| !c.is_ascii_hexdigit()).count();
        let has_digit = self.text.contains(|c: char| c.is_ascii_digit());
        self.is_word() && has_digit && wrong <= 1
    }

    /// Whether only separators stand before it, so that it can continue a run of bytes.
    pub fn is_joined(&self) -> bool {
        self.gap.chars().all(hex::is_separator)
    }

    /// What stands before it, without the spaces.
    pub fn punctuation(&self) -> &str {
        self.gap.trim()
    }

    /// The direction that the sign before it gives.
    pub fn side_before(&self) -> Option<Side> {
        if self.gap.contains(SENT_SIGNS) {
            Some(Side::Sent)
        } else if self.gap.contains(RECEIVED_SIGNS) {
            Some(Side::Received)
        } else {
            None
        }
    }
}

/// The direction that a label such as `TX` gives.
pub fn side_of(word: &str) -> Option<Side> {
    let is_among = |labels: &[&str]| labels.iter().any(|label| word.eq_ignore_ascii_case(label));
    if is_among(&SENT) {
        Some(Side::Sent)
    } else if is_among(&RECEIVED) {
        Some(Side::Received)
    } else {
        None
    }
}

/// The direction that the last label in these tokens gives.
pub fn last_side(tokens: &[Token]) -> Option<Side> {
    for token in tokens.iter().rev() {
        if let Some(side) = side_of(token.text).or(token.side_before()) {
            return Some(side);
        }
    }
    None
}

pub fn split(line: &str) -> Vec<Token<'_>> {
    let is_inside = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    let mut rest = line;
    while let Some(start) = rest.find(is_inside) {
        let (gap, later) = rest.split_at(start);
        let length = later.find(|c| !is_inside(c)).unwrap_or(later.len());
        let text = &later[..length];
        rest = &later[length..];
        tokens.push(Token {
            text,
            gap,
            bytes: hex::word_bytes(text),
            is_stamp: false,
        });
    }
    tokens
}

pub fn bytes_of(tokens: &[Token]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for token in tokens {
        bytes.extend(token.bytes.iter().flatten());
    }
    bytes
}
