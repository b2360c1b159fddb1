//! The files of `maps/`, which are compiled into the program.

use std::path::PathBuf;
use std::sync::LazyLock;

use include_dir::{Dir, File, include_dir};

use crate::input::FileError;
use crate::input::document::{self, Node};

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/maps");
/// The same files, as `build.rs` has parsed them.
static PACKED: Dir<'_> = include_dir!("$OUT_DIR/maps");

/// The two files at the top of `maps/` that are not a model.
pub const VOCABULARY: &str = "vocabulary";
pub const SIMULATION: &str = "simulation";

pub fn model_ids() -> impl Iterator<Item = &'static str> {
    FILES
        .files()
        .filter_map(|file| file.path().to_str()?.strip_suffix(".toml"))
        .filter(|id| ![VOCABULARY, SIMULATION].contains(id))
}

/// Looks only in the file's own folder, since comparing paths is slow.
fn file_in(top: &'static Dir<'_>, name: &str) -> Option<&'static File<'static>> {
    let path = PathBuf::from(format!("{name}.toml"));
    let parent = path.parent()?;
    let folder = top.dirs().find(|folder| folder.path() == parent);
    let mut files = folder.unwrap_or(top).files();
    files.find(|file| file.path() == path)
}

pub fn exists(name: &str) -> bool {
    file_in(&FILES, name).is_some()
}

/// Whether this is what errors call a built-in file.
pub fn is_file(path: &str) -> bool {
    match path.strip_prefix("maps/") {
        Some(file) => FILES.contains(file),
        None => false,
    }
}

fn text(name: &str) -> Result<&'static str, FileError> {
    match file_in(&FILES, name).and_then(|file| file.contents_utf8()) {
        Some(text) => Ok(text),
        None => Err(not_built_in(name)),
    }
}

fn not_built_in(name: &str) -> FileError {
    FileError::new(name, None, "is not a built-in map")
}

pub fn parse(name: &str) -> Result<Node, FileError> {
    let (Some(source), Some(packed)) = (file_in(&FILES, name), file_in(&PACKED, name)) else {
        return Err(not_built_in(name));
    };
    document::unpack(
        &format!("maps/{name}.toml"),
        source.contents(),
        packed.contents(),
    )
}

/// A model's own `[model]` table. The rest of the file is not parsed, which would take far longer.
pub fn header(id: &str) -> Result<Node, FileError> {
    let mut text = text(id)?;
    if let Some(start) = text.find("[model]")
        && let Some(length) = text[start..].find("\n[")
    {
        text = &text[..start + length];
    }
    let root = document::parse_built_in(&format!("maps/{id}.toml"), text)?;
    root.require("model").cloned()
}

/// The English labels of the names that several maps share, in name order.
pub struct Labels(&'static Node);

impl Labels {
    pub fn load() -> Result<Self, FileError> {
        static ROOT: LazyLock<Result<Node, FileError>> = LazyLock::new(|| parse(VOCABULARY));
        match &*ROOT {
            Ok(root) => Ok(Self(root)),
            Err(error) => Err(error.clone()),
        }
    }

    /// A name that has no label stands for itself.
    pub fn of(&self, name: &str) -> Result<String, FileError> {
        let entries = self.0.entries()?;
        match entries.binary_search_by(|entry| entry.key.as_ref().cmp(name)) {
            Ok(index) => entries[index].text(),
            Err(_) => Ok(name.to_owned()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::document::Data;

    /// Each value with its key and its line.
    fn describe(node: &Node, lines: &mut Vec<String>) {
        lines.push(node.error("is here").to_string());
        match &node.data {
            Data::Table(parts) | Data::List(parts) => {
                lines.push(format!("{} parts, table: {}", parts.len(), node.is_table()));
                for part in parts {
                    describe(part, lines);
                }
            }
            single => lines.push(format!("{single:?}")),
        }
    }

    #[test]
    fn each_packed_file_is_what_the_parser_makes_of_its_text() {
        let mut files: Vec<_> = FILES.files().collect();
        for folder in FILES.dirs() {
            files.extend(folder.files());
        }
        assert!(files.len() > 35);
        for file in files {
            let path = file.path().to_str().unwrap();
            let name = path.strip_suffix(".toml").unwrap();
            let parsed = document::parse_built_in(&format!("maps/{path}"), text(name).unwrap());
            let (mut expected, mut found) = (Vec::new(), Vec::new());
            describe(&parsed.unwrap(), &mut expected);
            describe(&parse(name).unwrap(), &mut found);
            assert!(found == expected, "{path}");
        }
    }
}
