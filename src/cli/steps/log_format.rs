//! The formats of a log, and which one a log gets.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::cli::options::Format;
use crate::cli::output_file::extension_of;
use crate::output::BYTE_ORDER_MARK;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LogFormat {
    Csv,
    JsonLines,
    Influx,
}

impl LogFormat {
    /// The one that was given, else the one that the file's name suggests, else CSV.
    pub fn choose(path: Option<&Path>, given: Option<Format>) -> Self {
        match (given, path) {
            (Some(Format::Json | Format::Jsonl), _) => Self::JsonLines,
            (Some(Format::Influx), _) => Self::Influx,
            // A CSV log goes on as one, whatever it is called.
            (None, Some(path)) if !holds_csv(path) => match extension_of(path).as_str() {
                "jsonl" | "ndjson" | "json" => Self::JsonLines,
                "influx" | "lp" => Self::Influx,
                _ => Self::Csv,
            },
            _ => Self::Csv,
        }
    }

    /// How every log in this format begins.
    pub fn opening(self) -> &'static str {
        match self {
            Self::Csv => "time,slave,model,status",
            Self::JsonLines => "{\"model\":",
            Self::Influx => "kmb,",
        }
    }
}

fn holds_csv(path: &Path) -> bool {
    // Opening a named pipe would wait for a writer.
    if !path.is_file() {
        return false;
    }
    let Ok(file) = File::open(path) else {
        return false;
    };
    let mut start = Vec::new();
    // If it can't be read, opening it as the log says why.
    let _ = file.take(64).read_to_end(&mut start);
    String::from_utf8_lossy(&start)
        .trim_start_matches(BYTE_ORDER_MARK)
        .starts_with(LogFormat::Csv.opening())
}
