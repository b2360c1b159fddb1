//! Reads a map file and those it includes, and merges them into one set of entries.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use super::Class;
use crate::input::FileError;
use crate::input::document::{self, Node};
use crate::input::words::{did_you_mean, squash};
use crate::modbus::Table;

static BUILT_IN: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/maps");

/// The newest version of the map format.
const FORMAT: u32 = 1;
const MAX_DEPTH: usize = 8;
const MAX_FILES: usize = 64;
/// Files in `maps/` that are not a model.
const VOCABULARY: &str = "vocabulary";
const SIMULATION: &str = "simulation";

const SECTIONS: [(&str, Table, Class); 6] = [
    ("di", Table::Di, Class::Flag),
    ("do", Table::Do, Class::Coil),
    ("ai", Table::Ai, Class::Measurement),
    ("hr", Table::Hr, Class::Parameter),
    ("hr_flags", Table::Hr, Class::Flag),
    ("hr_readings", Table::Hr, Class::Measurement),
];
/// Tables that are merged entry by entry.
const OVERLAID: [&str; 7] = [
    "model", "protocol", "enums", "specials", "modes", "wiring", "remedies",
];
/// Tables and lists that add up.
const ADDED: [&str; 4] = ["reserved", "alarm_registers", "conditions", "rules"];

pub fn model_ids() -> impl Iterator<Item = &'static str> {
    BUILT_IN
        .files()
        .filter_map(|file| file.path().to_str()?.strip_suffix(".toml"))
        .filter(|id| ![VOCABULARY, SIMULATION].contains(id))
}

fn built_in(name: &str) -> Option<Result<Node, FileError>> {
    let text = BUILT_IN.get_file(format!("{name}.toml"))?.contents_utf8()?;
    Some(document::parse(
        &format!("maps/{name}.toml"),
        text.to_owned(),
    ))
}

pub fn required(name: &str) -> Result<Node, FileError> {
    built_in(name).unwrap_or_else(|| Err(FileError::new(name, None, "is not a built-in map")))
}

pub fn vocabulary() -> Result<Node, FileError> {
    required(VOCABULARY)
}

pub fn simulation() -> Result<Node, FileError> {
    required(SIMULATION)
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Origin {
    BuiltIn(String),
    File(PathBuf),
}

pub struct PointEntry {
    pub node: Node,
    pub table: Table,
    pub class: Class,
    pub group: Option<String>,
}

#[derive(Default)]
pub struct Merged {
    pub points: BTreeMap<String, PointEntry>,
    /// Points that `remove` dropped: their addresses are still listed.
    pub removed: Vec<PointEntry>,
    overlaid: BTreeMap<&'static str, Node>,
    added: BTreeMap<&'static str, Vec<Node>>,
    /// The chain of files that is being read.
    reading: Vec<Origin>,
    done: HashSet<Origin>,
}

impl Merged {
    pub fn load(origin: &Origin) -> Result<Self, FileError> {
        let mut merged = Self::default();
        merged.read(origin)?;
        Ok(merged)
    }

    #[cfg(test)]
    pub fn from_text(text: &str) -> Result<Self, FileError> {
        let mut merged = Self::default();
        merged.merge(
            document::parse("test.toml", text.to_owned())?,
            Path::new(""),
        )?;
        Ok(merged)
    }

    pub fn table(&self, name: &str) -> Option<&Node> {
        self.overlaid.get(name)
    }

    pub fn entries(&self, name: &str) -> &[Node] {
        self.table(name)
            .and_then(|table| table.entries().ok())
            .unwrap_or_default()
    }

    pub fn all(&self, name: &str) -> &[Node] {
        self.added.get(name).map_or(&[], Vec::as_slice)
    }

    fn read(&mut self, origin: &Origin) -> Result<(), FileError> {
        let (root, folder) = match origin {
            Origin::BuiltIn(name) => (required(name)?, None),
            Origin::File(path) => (document::open(path)?, path.parent()),
        };
        self.reading.push(identity(origin));
        self.merge(root, folder.unwrap_or(Path::new("")))?;
        self.done.extend(self.reading.pop());
        Ok(())
    }

    fn merge(&mut self, root: Node, folder: &Path) -> Result<(), FileError> {
        root.check_format(FORMAT)?;
        root.only(
            &[
                &["format", "include", "remove", "group"],
                &OVERLAID[..],
                &ADDED,
                &SECTIONS.map(|section| section.0),
            ]
            .concat(),
        )?;
        root.each("include", |node| self.include(node, folder))?;
        root.each("remove", |node| {
            let name = node.name()?;
            let entry = self
                .points
                .remove(&name)
                .ok_or_else(|| self.no_such_point(node, &name, "cannot be removed"))?;
            self.removed.push(entry);
            Ok(())
        })?;
        for name in OVERLAID {
            if let Some(table) = root.get(name) {
                table.entries()?;
                self.overlaid
                    .entry(name)
                    .and_modify(|known| known.overlay(table))
                    .or_insert_with(|| table.clone());
            }
        }
        for name in ADDED {
            self.added
                .entry(name)
                .or_default()
                .extend(root.each(name, |node| Ok(node.clone()))?);
        }
        self.merge_points(root)
    }

    fn merge_points(&mut self, mut root: Node) -> Result<(), FileError> {
        let group = root.optional("group", Node::name)?;
        let is_point = |node: &Node| {
            let has_own_key = |entry: &Node| {
                !entry.is_table()
                    || ["enum", "variant", "needs", "confirm"].contains(&entry.key.as_str())
            };
            node.entries()
                .is_ok_and(|entries| entries.is_empty() || entries.iter().any(has_own_key))
        };
        let mut in_this_file = HashSet::new();
        for (section, table, class) in SECTIONS {
            for node in root
                .take(section)
                .map(|points| points.flattened(&is_point))
                .transpose()?
                .unwrap_or_default()
            {
                node.only(super::build_point::KEYS)?;
                if !in_this_file.insert(node.key.clone()) {
                    return Err(node.error("is in two sections. A name may stand once."));
                }
                if node.get("at").is_some() {
                    self.points.insert(
                        node.key.clone(),
                        PointEntry {
                            node,
                            table,
                            class,
                            group: group.clone(),
                        },
                    );
                } else if let Some(known) = self.points.get_mut(&node.key) {
                    known.node.overlay(&node);
                } else {
                    return Err(self.no_such_point(
                        &node,
                        &node.key,
                        "needs an address, as in `at = 0`",
                    ));
                }
            }
        }
        Ok(())
    }

    fn no_such_point(&self, node: &Node, name: &str, problem: &str) -> FileError {
        let hint = did_you_mean(name, self.points.keys().map(String::as_str));
        node.place.error(format!(
            "{name} {problem}: no included map has that point.{hint}"
        ))
    }

    fn include(&mut self, node: &Node, folder: &Path) -> Result<(), FileError> {
        let name = node.text()?;
        let lower = name.to_lowercase();
        let origin = if lower.ends_with(".toml") {
            Origin::File(folder.join(&name))
        } else if lower.contains('/') && BUILT_IN.get_file(format!("{lower}.toml")).is_some() {
            Origin::BuiltIn(lower)
        } else if let Some(id) = model_ids().find(|id| squash(id) == squash(&name)) {
            Origin::BuiltIn(id.to_owned())
        } else {
            let hint = did_you_mean(&name, model_ids());
            return Err(node.error(format!(
                "'{name}' is no built-in map, and a file's name ends in .toml.{hint}"
            )));
        };
        if matches!(&origin, Origin::File(path) if !path.is_file()) {
            return Err(node.error(format!(
                "'{name}' is not a file. The path is relative to this map."
            )));
        }
        if self.reading.contains(&identity(&origin)) {
            return Err(node.error(format!(
                "'{name}' makes a cycle: that file is already being read. Remove one of the includes."
            )));
        }
        let depth = self
            .reading
            .iter()
            .filter(|origin| matches!(origin, Origin::File(_)))
            .count();
        if (matches!(origin, Origin::File(_)) && depth > MAX_DEPTH) || self.done.len() > MAX_FILES {
            return Err(node.error(format!(
                "goes over the limit of {MAX_DEPTH} levels or {MAX_FILES} files"
            )));
        }
        // A block that two includes share is read once, so that it can't undo their changes.
        if self.done.contains(&identity(&origin)) {
            Ok(())
        } else {
            self.read(&origin)
        }
    }
}

/// The same file under any of its paths.
fn identity(origin: &Origin) -> Origin {
    match origin {
        Origin::File(path) => Origin::File(path.canonicalize().unwrap_or_else(|_| path.clone())),
        built_in => built_in.clone(),
    }
}
