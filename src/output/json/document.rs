//! The one object that a command prints with `--json`.

use serde::Serialize;
use serde_json::{Map, Value as Json};

use crate::input::words::join;
use crate::link::Origin;
use crate::output::failure::Failure;

/// A report's own fields, and those that any command may have beside them.
#[derive(Serialize)]
pub struct Document {
    #[serde(flatten)]
    pub report: Option<Json>,
    #[serde(flatten)]
    pub origin: Origin,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<ErrorObject>,
}

impl Document {
    /// Each item of a list of objects stands on a line of its own, for people and for grep.
    pub fn text(mut self) -> String {
        // The report is encoded already, and may be large.
        let mut object = Map::new();
        for part in [self.report.take(), Some(encode(&self))] {
            if let Some(Json::Object(fields)) = part {
                object.extend(fields);
            }
        }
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

/// A [`Document`] with one list of objects, written an item at a time.
pub struct ListDocument {
    name: &'static str,
    is_begun: bool,
}

impl ListDocument {
    pub fn new(name: &'static str) -> Self {
        Self {
            name,
            is_begun: false,
        }
    }

    pub fn is_begun(&self) -> bool {
        self.is_begun
    }

    /// The text that adds an item.
    pub fn item(&mut self, object: &impl Serialize) -> String {
        if self.is_begun {
            return format!(",\n  {}", line(object));
        }
        self.is_begun = true;
        format!("{{\"{}\":[\n  {}", self.name, line(object))
    }

    /// The text that ends the document.
    pub fn end(self, error: Option<&ErrorObject>) -> String {
        let list_end = if self.is_begun {
            "\n]".to_owned()
        } else {
            format!("{{\"{}\":[]", self.name)
        };
        match error {
            Some(error) => format!("{list_end},\"error\":{}}}\n", line(error)),
            None => format!("{list_end}}}\n"),
        }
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
