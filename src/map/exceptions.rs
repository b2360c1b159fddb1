//! What an exception means on one model: the standard codes, and its maker's own.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use crate::input::{Invalid, words};
use crate::modbus::{Exception, Request};

/// A request that a controller turns down.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Refused {
    Mode,
    Write,
    /// Too many registers, or none.
    Count,
}

impl FromStr for Refused {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let names = [
            ("mode", Self::Mode),
            ("write", Self::Write),
            ("count", Self::Count),
        ];
        words::one_of("a kind of refusal", text, &names)
    }
}

#[derive(Debug, Clone)]
pub struct Meaning {
    pub code: Exception,
    pub name: String,
    pub remedy: String,
    /// Modbus or the map says what it is.
    pub is_known: bool,
    /// It may pass, so the request is worth repeating.
    pub is_not_ready: bool,
    /// A communication module has no controller to speak for, so no request will fare better.
    pub is_module_alone: bool,
    /// A write that gets it was not carried out.
    pub is_refusal: bool,
    pub answers: Vec<Refused>,
}

impl Meaning {
    pub(super) fn standard(code: Exception) -> Self {
        Self {
            code,
            name: code.name().to_owned(),
            remedy: code.remedy().to_owned(),
            is_known: code.is_standard(),
            is_not_ready: code == Exception::BUSY,
            is_module_alone: false,
            is_refusal: code.is_refusal(),
            answers: Vec::new(),
        }
    }
}

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "exception 0x{:02X} ({})", self.code.0, self.name)
    }
}

/// The exceptions that a map describes.
#[derive(Debug, Clone, Default)]
pub struct Exceptions(pub(super) BTreeMap<Exception, Meaning>);

impl Exceptions {
    pub fn explain(&self, code: Exception) -> Meaning {
        match self.0.get(&code) {
            Some(meaning) => meaning.clone(),
            None => Meaning::standard(code),
        }
    }

    /// A reply in words, with a maker's exception under its name.
    pub fn describe_reply(&self, request: &Request, pdu: &[u8]) -> String {
        match request.exception_in(pdu) {
            Some(code) => self.explain(code).to_string(),
            None => request.describe_reply(pdu),
        }
    }

    pub fn code_for(&self, refused: Refused) -> Exception {
        match self
            .0
            .values()
            .find(|meaning| meaning.answers.contains(&refused))
        {
            Some(meaning) => meaning.code,
            None => Exception::ILLEGAL_VALUE,
        }
    }

    pub fn code_for_not_ready(&self) -> Exception {
        match self.0.values().find(|meaning| meaning.is_not_ready) {
            Some(meaning) => meaning.code,
            None => Exception::BUSY,
        }
    }
}
