//! `[exceptions]` and `[remedies]`.

use super::merge::{Merged, Origin};
use crate::input::FileError;
use crate::input::document::Node;
use crate::map::exceptions::{Exceptions, Meaning};
use crate::map::identification::Identification;
use crate::modbus::Exception;

const UNIDENTIFIED: &str = "common/unidentified";
const KEYS: &[&str] = &[
    "name",
    "remedy",
    "not_ready",
    "module_alone",
    "refusal",
    "answers",
];

pub fn of_model(merged: &Merged, identification: &Identification) -> Result<Exceptions, FileError> {
    let mut exceptions = if merged.table("exceptions").is_some() {
        read(merged)?
    } else if identification.product_name().is_some() {
        // It answers function 17 as those modules do, so their codes are its own.
        read(&Merged::load(&Origin::BuiltIn(UNIDENTIFIED.to_owned()))?)?
    } else {
        of_unidentified()?
    };
    for entry in merged.entries("remedies") {
        let mut meaning = exceptions.explain(code(entry)?);
        meaning.remedy = entry.text()?;
        exceptions.0.insert(meaning.code, meaning);
    }
    Ok(exceptions)
}

/// The device may be another maker's, so none of these proves that a write was refused.
pub fn of_unidentified() -> Result<Exceptions, FileError> {
    let mut exceptions = read(&Merged::load(&Origin::BuiltIn(UNIDENTIFIED.to_owned()))?)?;
    for meaning in exceptions.0.values_mut() {
        meaning.is_refusal = false;
        meaning.answers.clear();
    }
    Ok(exceptions)
}

fn read(merged: &Merged) -> Result<Exceptions, FileError> {
    let mut exceptions = Exceptions::default();
    for entry in merged.entries("exceptions") {
        let meaning = meaning(entry.only(KEYS)?)?;
        exceptions.0.insert(meaning.code, meaning);
    }
    Ok(exceptions)
}

fn meaning(entry: &Node) -> Result<Meaning, FileError> {
    let standard = Meaning::standard(code(entry)?);
    let flag = |key| entry.optional(key, Node::boolean);
    Ok(Meaning {
        code: standard.code,
        name: entry.require("name")?.text()?,
        remedy: entry
            .optional("remedy", Node::text)?
            .unwrap_or(standard.remedy),
        is_known: true,
        is_not_ready: flag("not_ready")?.unwrap_or(standard.is_not_ready),
        is_module_alone: flag("module_alone")?.unwrap_or(false),
        is_refusal: flag("refusal")?.unwrap_or(standard.is_refusal),
        answers: entry.each("answers", Node::parse)?,
    })
}

fn code(entry: &Node) -> Result<Exception, FileError> {
    match u8::from_str_radix(entry.key.trim_start_matches("0x"), 16) {
        Ok(code) => Ok(Exception(code)),
        Err(_) => Err(entry.error("is not an exception code in hex")),
    }
}
