//! Reads a map file and those it includes, and merges them into one set of entries.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::built_in;
use crate::input::FileError;
use crate::input::document::{self, Node, Text};
use crate::input::words::{did_you_mean, squash};
use crate::map::point::Class;
use crate::modbus::Table;

/// The newest version of the map format.
const FORMAT: u32 = 1;
/// The block that every map starts from.
const BASE: &str = "common/summary";
const MAX_DEPTH: usize = 8;
const MAX_FILES: usize = 64;

/// Top-level keys that concern one file alone.
const OWN: &[&str] = &["format", "include", "remove", "group"];
/// Tables that are merged entry by entry.
const OVERLAID: &[&str] = &[
    "model",
    "protocol",
    "enums",
    "specials",
    "modes",
    "wiring",
    "exceptions",
    "remedies",
    "menus",
    "summary",
    "exercise",
];
/// Tables and lists that add up.
const ADDED: &[&str] = &[
    "reserved",
    "alarm_registers",
    "conditions",
    "rules",
    "ignore",
    "cautions",
];

const POINT_KEYS: &[&str] = &[
    "at",
    "type",
    "words",
    "order",
    "bit",
    "bits",
    "inverted",
    "scale",
    "offset",
    "unit",
    "range",
    "values",
    "off",
    "enum",
    "special",
    "default",
    "access",
    "level",
    "variant",
    "zero_on_write",
    "label",
    "zh",
    "spn",
    "note",
    "unverified",
    "unverified_values",
    "sums_up",
    "among_alarms",
    "switches",
    "off_means",
    "lags_when_negative",
    "default_varies",
    "press",
    "state",
    "position",
    "confirm",
    "effect",
    "needs",
    "erases",
];
/// The keys of a point whose value may be a table.
const POINT_TABLES: &[&str] = &["enum", "variant", "needs", "confirm", "effect"];

/// A table of points, such as `[hr_flags]`.
struct Section {
    key: &'static str,
    table: Table,
    class: Class,
}

const SECTIONS: [Section; 6] = [
    Section::new("di", Table::Di, Class::Flag),
    Section::new("do", Table::Do, Class::Coil),
    Section::new("ai", Table::Ai, Class::Measurement),
    Section::new("hr", Table::Hr, Class::Parameter),
    Section::new("hr_flags", Table::Hr, Class::Flag),
    Section::new("hr_readings", Table::Hr, Class::Measurement),
];

impl Section {
    const fn new(key: &'static str, table: Table, class: Class) -> Self {
        Self { key, table, class }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Origin {
    BuiltIn(String),
    File(PathBuf),
}

impl Origin {
    /// What an item of `include` names.
    fn included(node: &Node, folder: &Path) -> Result<Self, FileError> {
        let name = node.text()?;
        let lower = name.to_lowercase();
        if lower.ends_with(".toml") {
            let path = folder.join(&name);
            if !path.is_file() {
                let error = node.error(format!("'{name}' is not a file"));
                return Err(error.advise("The path is relative to this map."));
            }
            return Ok(Self::File(path));
        }
        if lower.contains('/') && built_in::exists(&lower) {
            return Ok(Self::BuiltIn(lower));
        }
        if let Some(id) = built_in::model_ids().find(|id| squash(id) == squash(&name)) {
            return Ok(Self::BuiltIn(id.to_owned()));
        }
        let cause = format!("'{name}' is no built-in map, and a file's name ends in .toml");
        Err(node
            .error(cause)
            .advise(did_you_mean(&name, built_in::model_ids())))
    }

    fn is_file(&self) -> bool {
        matches!(self, Self::File(_))
    }

    /// The same for one file under any of its paths.
    fn canonical(&self) -> Self {
        if let Self::File(path) = self
            && let Ok(path) = path.canonicalize()
        {
            return Self::File(path);
        }
        self.clone()
    }
}

pub struct PointEntry {
    pub node: Node,
    pub table: Table,
    pub class: Class,
    pub group: Option<String>,
    /// Whether a user's file gave its address.
    pub is_users: bool,
}

#[derive(Default)]
pub struct Merged {
    pub points: BTreeMap<Text, PointEntry>,
    /// Points that `remove` dropped: their addresses are still listed.
    pub removed: Vec<PointEntry>,
    overlaid: BTreeMap<&'static str, Node>,
    added: BTreeMap<&'static str, Vec<Node>>,
    /// The chain of files that is being read.
    reading: Vec<Origin>,
    done: HashSet<Origin>,
}

impl Merged {
    fn base() -> Result<Self, FileError> {
        let mut merged = Self::default();
        merged.merge(built_in::parse(BASE)?, Path::new(""))?;
        Ok(merged)
    }

    pub fn load(origin: &Origin) -> Result<Self, FileError> {
        let mut merged = Self::base()?;
        merged.read(origin)?;
        Ok(merged)
    }

    #[cfg(test)]
    pub fn from_text(text: &str) -> Result<Self, FileError> {
        let mut merged = Self::base()?;
        let root = document::parse("test.toml", text.to_owned())?;
        merged.merge(root, Path::new(""))?;
        Ok(merged)
    }

    /// What is built in can't change, so only the unit tests check it, and no command waits.
    pub fn needs_checking(&self) -> bool {
        cfg!(test) || self.done.iter().any(Origin::is_file)
    }

    /// One of the tables that are merged entry by entry.
    pub fn table(&self, name: &str) -> Option<&Node> {
        self.overlaid.get(name)
    }

    pub fn entries(&self, name: &str) -> &[Node] {
        match self.table(name) {
            Some(table) => table.entries().unwrap_or_default(),
            None => &[],
        }
    }

    /// Every file's part of a table or list that adds up.
    pub fn all(&self, name: &str) -> &[Node] {
        match self.added.get(name) {
            Some(nodes) => nodes,
            None => &[],
        }
    }

    fn read(&mut self, origin: &Origin) -> Result<(), FileError> {
        let here = Path::new("");
        self.reading.push(origin.canonical());
        match origin {
            Origin::BuiltIn(name) => self.merge(built_in::parse(name)?, here)?,
            Origin::File(path) => {
                self.merge(document::open(path)?, path.parent().unwrap_or(here))?;
            }
        }
        self.done.extend(self.reading.pop());
        Ok(())
    }

    fn merge(&mut self, mut root: Node, folder: &Path) -> Result<(), FileError> {
        root.check_format(FORMAT)?;
        let sections = SECTIONS.map(|section| section.key);
        root.only(&[OWN, OVERLAID, ADDED, &sections].concat())?;
        root.each("include", |node| self.include(node, folder))?;
        root.each("remove", |node| self.remove(node))?;
        for &name in OVERLAID {
            let Some(table) = root.take(name) else {
                continue;
            };
            table.entries()?;
            if let Some(known) = self.overlaid.get_mut(name) {
                known.overlay(&table);
            } else {
                self.overlaid.insert(name, table);
            }
        }
        for &name in ADDED {
            if let Some(list) = root.get(name) {
                let known = self.added.entry(name).or_default();
                known.extend_from_slice(list.items());
            }
        }
        self.merge_points(root)
    }

    fn remove(&mut self, node: &Node) -> Result<(), FileError> {
        let name = node.name()?;
        let Some(entry) = self.points.remove(name.as_str()) else {
            return Err(self.no_such_point(node, &name, "cannot be removed"));
        };
        self.removed.push(entry);
        Ok(())
    }

    fn merge_points(&mut self, mut root: Node) -> Result<(), FileError> {
        let group = root.optional("group", Node::name)?;
        let needs_checking = cfg!(test) || !root.place.is_built_in();
        let mut in_this_file = HashSet::new();
        for section in SECTIONS {
            let Some(points) = root.take(section.key) else {
                continue;
            };
            for node in points.flattened(&is_point)? {
                if needs_checking {
                    check_point(&node, &mut in_this_file)?;
                }
                self.merge_point(PointEntry {
                    is_users: !node.place.is_built_in(),
                    node,
                    table: section.table,
                    class: section.class,
                    group: group.clone(),
                })?;
            }
        }
        Ok(())
    }

    /// With an address it replaces an earlier point. Without, it changes one.
    fn merge_point(&mut self, entry: PointEntry) -> Result<(), FileError> {
        let node = &entry.node;
        if node.get("at").is_some() {
            self.points.insert(node.key.clone(), entry);
            return Ok(());
        }
        let Some(known) = self.points.get_mut(&node.key) else {
            return Err(self.no_such_point(node, &node.key, "needs an address, as in `at = 0`"));
        };
        known.node.overlay(node);
        Ok(())
    }

    fn no_such_point(&self, node: &Node, name: &str, problem: &str) -> FileError {
        let cause = format!("{name} {problem}: no included map has that point");
        let hint = did_you_mean(name, self.points.keys().map(Text::as_ref));
        node.place.error(cause).advise(hint)
    }

    /// The ids of the built-in models among the files that were read.
    pub fn built_in_models(&self) -> Vec<String> {
        let mut ids: Vec<String> = built_in::model_ids().map(str::to_owned).collect();
        ids.retain(|id| self.done.contains(&Origin::BuiltIn(id.clone())));
        ids
    }

    fn include(&mut self, node: &Node, folder: &Path) -> Result<(), FileError> {
        let origin = Origin::included(node, folder)?;
        let canonical = origin.canonical();
        if self.reading.contains(&canonical) {
            let name = node.text()?;
            let cause = format!("'{name}' makes a cycle: that file is already being read");
            return Err(node.error(cause).advise("Remove one of the includes."));
        }
        let depth = self.reading.iter().filter(|open| open.is_file()).count();
        let is_too_deep = origin.is_file() && depth > MAX_DEPTH;
        if is_too_deep || self.done.len() > MAX_FILES {
            let cause = format!("goes over the limit of {MAX_DEPTH} levels or {MAX_FILES} files");
            return Err(node.error(cause).advise("Join some of the files."));
        }
        // A block that two includes share is read once, so that it can't undo their changes.
        if self.done.contains(&canonical) {
            return Ok(());
        }
        self.read(&origin)
    }
}

fn check_point(node: &Node, in_this_file: &mut HashSet<Text>) -> Result<(), FileError> {
    node.only(POINT_KEYS)?;
    if !in_this_file.insert(node.key.clone()) {
        let error = node.error("is in two sections");
        return Err(error.advise("A name may stand once."));
    }
    Ok(())
}

/// Tells a point from the tables that TOML makes of an unquoted dotted name.
fn is_point(node: &Node) -> bool {
    let Ok(entries) = node.entries() else {
        return false;
    };
    let is_point_key = |entry: &Node| !entry.is_table() || POINT_TABLES.contains(&&*entry.key);
    entries.is_empty() || entries.iter().any(is_point_key)
}
