//! Reads `src`, less its tests, and works out which file uses which.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// For each module, such as `bus::state`, the modules that define what it uses.
pub type Graph = BTreeMap<String, BTreeSet<String>>;

#[derive(Default)]
struct Module {
    /// Each name that a `use` brings in, and its path as written.
    imports: BTreeMap<String, String>,
    /// The names and paths in the rest of its code.
    words: BTreeSet<String>,
}

#[derive(Default)]
pub struct Source {
    modules: BTreeMap<String, Module>,
}

impl Source {
    pub fn of_kmb() -> Self {
        let mut source = Self::default();
        source.add_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "");
        source
    }

    fn add_folder(&mut self, folder: &Path, parent: &str) {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let name = match stem {
                "lib" | "main" | "testing" => continue,
                _ if stem.ends_with("tests") => continue,
                "mod" => parent.to_owned(),
                _ => joined(parent, stem),
            };
            if path.is_dir() {
                self.add_folder(&path, &name);
            } else if path.extension() == Some("rs".as_ref()) {
                self.add(&name, &fs::read_to_string(&path).unwrap());
            }
        }
    }

    /// The text must be laid out as rustfmt does it.
    pub fn add(&mut self, name: &str, text: &str) {
        let mut module = Module::default();
        let mut lines = text.lines().map(str::trim);
        while let Some(line) = lines.next() {
            if line == "mod tests {" {
                break;
            }
            if line.starts_with("//") {
                continue;
            }
            let Some(tree) = after_use(line) else {
                module.add_words(line);
                continue;
            };
            let mut tree = tree.to_owned();
            while !tree.ends_with(';') {
                tree += lines.next().unwrap();
            }
            module.add_imports(&tree);
        }
        self.modules.insert(name.to_owned(), module);
    }

    /// A re-export is no use, and a use of one counts for the file that defines the item.
    pub fn graph(&self) -> Graph {
        let mut graph = Graph::new();
        for (name, module) in &self.modules {
            let mut used = BTreeSet::new();
            for word in &module.words {
                if word.contains("::") || module.imports.contains_key(word) {
                    used.extend(self.definer(name, word));
                }
            }
            used.remove(name);
            graph.insert(name.clone(), used);
        }
        graph
    }

    /// The module that defines the item at `path`, as seen from `start`. `None` for no item.
    fn definer(&self, start: &str, path: &str) -> Option<String> {
        let mut current = start.to_owned();
        let mut segments = path.split("::");
        while let Some(segment) = segments.next() {
            let child = joined(&current, segment);
            match segment {
                "self" => {}
                "crate" => current.clear(),
                "super" => current.truncate(current.rfind("::").unwrap_or(0)),
                // A function may have the name of its module, and then it comes last.
                _ if self.modules.contains_key(&child) && segments.clone().next().is_some() => {
                    current = child;
                }
                _ => {
                    let Some(import) = self.modules.get(&current)?.imports.get(segment) else {
                        let is_item = !self.modules.contains_key(&child);
                        return if is_item { Some(current) } else { None };
                    };
                    // `use time::time` names another crate, and leads to itself.
                    if import.split("::").next() == Some(segment)
                        && !self.modules.contains_key(&child)
                    {
                        return None;
                    }
                    let whole: Vec<&str> = [import.as_str()].into_iter().chain(segments).collect();
                    return self.definer(&current, &whole.join("::"));
                }
            }
        }
        None
    }
}

impl Module {
    fn add_words(&mut self, line: &str) {
        for word in line.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':') {
            self.words.insert(word.trim_matches(':').to_owned());
        }
    }

    /// Takes what follows `use`, as in `a::{self, b::{C, D as E}};`.
    fn add_imports(&mut self, tree: &str) {
        let mut prefixes = vec![String::new()];
        for piece in tree.split_inclusive(['{', '}', ',', ';']) {
            let (text, mark) = piece.split_at(piece.len() - 1);
            let prefix = prefixes.last().unwrap();
            let path = format!("{prefix}{}", text.trim());
            if mark == "{" {
                prefixes.push(path);
                continue;
            }
            if !text.trim().is_empty() {
                self.add_import(&path);
            }
            if mark == "}" {
                prefixes.pop();
            }
        }
    }

    fn add_import(&mut self, import: &str) {
        let (path, alias) = import.split_once(" as ").unwrap_or((import, ""));
        let path = path.trim_end_matches("::self");
        let name = match alias {
            "" | "_" => path.rsplit("::").next().unwrap(),
            alias => alias,
        };
        self.imports.insert(name.to_owned(), path.to_owned());
    }
}

/// The rest of a line that begins a `use`, and not a sentence in a long string.
fn after_use(line: &str) -> Option<&str> {
    let (visibility, rest) = line.split_once("use ")?;
    let is_statement = matches!(visibility, "" | "pub " | "pub(super) " | "pub(crate) ");
    if !is_statement || !rest.split(' ').next()?.contains("::") {
        return None;
    }
    Some(rest)
}

fn joined(parent: &str, name: &str) -> String {
    if parent.is_empty() {
        return name.to_owned();
    }
    format!("{parent}::{name}")
}
