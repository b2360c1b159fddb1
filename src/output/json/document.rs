//! The one object that a command prints with `--json`.

use serde::Serialize;
use serde_json::Value as Json;

use super::scalar::is_false;
use crate::input::words::join;
use crate::output::failure::Failure;

/// A report's own fields, and those that any command may have beside them.
#[derive(Serialize)]
pub struct Document {
    #[serde(flatten)]
    pub report: Option<Json>,
    #[serde(skip_serializing_if = "is_false")]
    pub simulated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<ErrorObject>,
}

impl Document {
    /// Each item of a list of objects stands on a line of its own, for people and for grep.
    pub fn text(&self) -> String {
        let Json::Object(object) = encode(self) else {
            return String::new();
        };
        let mut fields = Vec::new();
        for (name, value) in object {
            let name = Json::String(name);
            match value {
                Json::Array(items) if matches!(items.first(), Some(Json::Object(_))) => {
                    fields.push(format!("{name}:[\n  {}\n]", join(items, ",\n  ")));
                }
                other => fields.push(format!("{name}:{other}")),
            }
        }
        format!("{{{}}}\n", fields.join(","))
    }
}

#[derive(Serialize)]
pub struct ErrorObject {
    /// The exit code.
    pub code: u8,
    pub message: String,
}

impl ErrorObject {
    pub fn of(failure: &Failure) -> Self {
        Self {
            code: failure.exit as u8,
            message: failure.problem.one_line().replace('\n', " "),
        }
    }
}

/// Our objects have text keys only, so encoding them can't fail.
pub fn encode(object: &impl Serialize) -> Json {
    serde_json::to_value(object).unwrap_or_default()
}

/// An object as one line of a stream, without the line's end.
pub fn line(object: &impl Serialize) -> String {
    serde_json::to_string(object).unwrap_or_default()
}
