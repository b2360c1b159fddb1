//! `--output` of the commands that have a CSV form: the report goes to a file, whole or not at all.

use std::fs::{File, TryLockError};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::options::Format;
use crate::dump;
use crate::input::saving::{self, IfExists};
use crate::input::{Invalid, Problem, invalid};
use crate::output::BYTE_ORDER_MARK;

/// Enough of a file to tell what it is.
const START_LENGTH: u64 = 64 * 1024;
/// Extensions that promise something other than a report.
const FOREIGN_EXTENSIONS: [&str; 9] = [
    "toml", "xls", "xlsx", "ods", "html", "jsonl", "ndjson", "influx", "lp",
];

/// `None` for `-`, which stands for stdout.
pub fn unless_stdout(path: Option<&Path>) -> Option<&Path> {
    match path {
        Some(path) if path != Path::new("-") => Some(path),
        _ => None,
    }
}

/// In lower case, and empty if there is none.
pub fn extension_of(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

/// The format that was given, else the one that the name suggests.
pub fn format_for(path: &Path, given: Option<Format>) -> Result<Format, Invalid> {
    let extension = extension_of(path);
    if FOREIGN_EXTENSIONS.contains(&extension.as_str()) {
        let error = invalid!("this command writes no .{extension} file");
        return Err(error.advise("Give --output a name that ends in .csv or .json."));
    }
    match given {
        Some(Format::Table) => Err(invalid!("--output takes CSV or JSON, and no table")
            .advise("Leave --format out, or redirect the table with > FILE.")),
        Some(format) => Ok(format),
        None if extension == "json" => Ok(Format::Json),
        None => Ok(Format::Csv),
    }
}

pub struct OutputFile {
    path: PathBuf,
}

impl OutputFile {
    /// Refuses a path that can't or mustn't take the report, before the command does anything.
    pub fn check(path: &Path) -> Result<Self, Invalid> {
        if path.file_name().is_none() || (path.exists() && !path.is_file()) {
            let error = invalid!("'{}' is not an ordinary file", path.display());
            return Err(error.advise("Give a file name, such as out.csv, or - for stdout."));
        }
        saving::check_target(path)?;
        let file = Self {
            path: path.to_owned(),
        };
        file.check_replaceable()?;
        Ok(file)
    }

    pub fn save(&self, text: &str, format: Format) -> Result<(), Problem> {
        // The command may have run for minutes.
        self.check_replaceable().map_err(|refusal| refusal.0)?;
        let mut content = text.to_owned();
        if format == Format::Csv {
            content.insert(0, BYTE_ORDER_MARK);
        }
        saving::save(&self.path, &content, IfExists::Replace).map_err(|error| {
            Problem::new(
                format!("cannot write {}: {error}", self.path.display()),
                "The command itself has run. Check the free space, the folder's permissions, \
                 and that no spreadsheet has the file open.",
            )
        })
    }

    fn check_replaceable(&self) -> Result<(), Invalid> {
        let reason = match reason_to_keep(&self.path) {
            Ok(None) => return Ok(()),
            Ok(Some(reason)) => reason.to_owned(),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
            Err(error) => format!("can't be read ({error})"),
        };
        let name = self.path.display();
        Err(invalid!("{name} {reason}, so --output won't replace it")
            .advise("Choose another name, or remove the file first."))
    }
}

/// `None` if the file may be replaced.
fn reason_to_keep(path: &Path) -> io::Result<Option<&'static str>> {
    let file = File::open(path)?;
    if let Err(TryLockError::WouldBlock) = file.try_lock_shared() {
        return Ok(Some("is being written by another program"));
    }
    if file.metadata()?.permissions().readonly() {
        return Ok(Some("is read-only"));
    }
    let mut bytes = Vec::new();
    file.take(START_LENGTH).read_to_end(&mut bytes)?;
    // Without its zero bytes, UTF-16 reads well enough to be recognised.
    bytes.retain(|&byte| byte != 0);
    let text = String::from_utf8_lossy(&bytes);
    let start = text.trim_start_matches([BYTE_ORDER_MARK, char::REPLACEMENT_CHARACTER]);
    if is_log(start) {
        return Ok(Some("is a log"));
    }
    if start.contains(dump::HEADING) {
        return Ok(Some("is a dump"));
    }
    if is_toml(start) {
        return Ok(Some("looks like a backup, a map or a file of profiles"));
    }
    let has_report_name = matches!(extension_of(path).as_str(), "csv" | "json");
    if has_report_name || text.is_empty() {
        return Ok(None);
    }
    Ok(Some("exists, and is not named .csv or .json"))
}

/// Also once a spreadsheet has saved it with other separators or quotes.
fn is_log(start: &str) -> bool {
    let first_line = start.lines().next().unwrap_or_default().trim();
    let letters = first_line.replace(|c: char| !c.is_ascii_alphabetic(), "");
    // A report in JSON never ends on its first line, as a record does.
    let is_json_record = first_line.len() > "{}".len()
        && first_line.starts_with('{')
        && first_line.ends_with('}')
        && (first_line.contains("\"time\":") || start.trim().lines().count() > 1);
    letters.starts_with("timeslavemodelstatus") || first_line.starts_with("kmb,") || is_json_record
}

fn is_toml(start: &str) -> bool {
    for line in start.lines().map(str::trim) {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let is_key = |text: &str| {
            let mut letters = text.trim().chars();
            letters.all(|c| c.is_alphanumeric() || "._-".contains(c))
        };
        if let Some(rest) = line.strip_prefix('[') {
            return rest.starts_with(|c: char| c == '[' || c.is_alphabetic());
        }
        return matches!(line.split_once('='), Some((key, _)) if is_key(key));
    }
    false
}
