//! One value of a TOML file, and the ways to read it.

use std::borrow::Cow;
use std::collections::HashSet;
use std::str::FromStr;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::place::Place;
use crate::input::error::{FileError, Invalid};
use crate::input::words::{self, did_you_mean, join, printable};

/// Borrowed if it is compiled into the program, which spares a map thousands of allocations.
pub type Text = Cow<'static, str>;

#[derive(Debug, Clone)]
pub enum Data {
    Text(Text),
    Number(Decimal),
    Bool(bool),
    List(Vec<Node>),
    Table(Vec<Node>),
}

/// A value, with the lower-case key that it stands under.
#[derive(Debug, Clone)]
pub struct Node {
    pub key: Text,
    pub place: Place,
    pub data: Data,
}

pub(super) fn refuse_repeats(entries: &[Node]) -> Result<(), FileError> {
    let mut seen = HashSet::new();
    for entry in entries {
        if !seen.insert(&entry.key) {
            return Err(entry.error("is given twice").advise("Remove one."));
        }
    }
    Ok(())
}

impl Node {
    pub(super) fn root(start: Place, entries: Vec<Node>) -> Self {
        Self {
            key: "the file".into(),
            place: start,
            data: Data::Table(entries),
        }
    }

    /// An error about this value: its key, then `cause`.
    pub fn error(&self, cause: impl AsRef<str>) -> FileError {
        self.place
            .error(format!("{} {}", printable(&self.key), cause.as_ref()))
    }

    /// Like [`Self::error`], for a mistake that comes with advice.
    pub fn invalid(&self, mut error: Invalid) -> FileError {
        error.0.cause = format!("{} {}", self.key, error.0.cause);
        self.place.invalid(error)
    }

    /// Reads the key itself, as in a table whose keys are modes.
    pub fn parse_key<T: FromStr<Err = Invalid>>(&self) -> Result<T, FileError> {
        self.key.parse().map_err(|error| self.place.invalid(error))
    }

    pub fn entries(&self) -> Result<&[Node], FileError> {
        match &self.data {
            Data::Table(entries) => Ok(entries),
            _ => Err(self.error("must be a table of keys and values")),
        }
    }

    /// Refuses a table with any other key, so that a slip is never a silent default.
    pub fn only(&self, keys: &[&str]) -> Result<&Self, FileError> {
        for entry in self.entries()? {
            if keys.contains(&entry.key.as_ref()) {
                continue;
            }
            let mut hint = did_you_mean(&entry.key, keys.iter().copied());
            if hint.is_empty() {
                hint = format!(
                    "The keys here are: {}. A file written for a newer kmb may have others.",
                    join(keys, ", ")
                );
            }
            let cause = format!("unknown key '{}'", printable(&entry.key));
            return Err(entry.place.error(cause).advise(hint));
        }
        Ok(self)
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        match &self.data {
            Data::Table(entries) => entries.iter().find(|entry| entry.key == key),
            _ => None,
        }
    }

    pub fn require(&self, key: &str) -> Result<&Node, FileError> {
        self.get(key)
            .ok_or_else(|| self.error(format!("needs the key '{key}'")))
    }

    /// Converts an entry, if it is there.
    pub fn optional<'a, T>(
        &'a self,
        key: &str,
        convert: impl FnOnce(&'a Node) -> Result<T, FileError>,
    ) -> Result<Option<T>, FileError> {
        self.get(key).map(convert).transpose()
    }

    /// Converts each item of a list entry. A missing entry is an empty list.
    pub fn each<'a, T>(
        &'a self,
        key: &str,
        convert: impl FnMut(&'a Node) -> Result<T, FileError>,
    ) -> Result<Vec<T>, FileError> {
        match self.get(key) {
            Some(list) => list.items().iter().map(convert).collect(),
            None => Ok(Vec::new()),
        }
    }

    /// A list's items. One value counts as a list of one.
    pub fn items(&self) -> &[Node] {
        match &self.data {
            Data::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// Takes over another table's entries, replacing those with the same key.
    pub fn overlay(&mut self, other: &Node) {
        let (Data::Table(own), Data::Table(others)) = (&mut self.data, &other.data) else {
            return;
        };
        let replaced: HashSet<&Text> = others.iter().map(|entry| &entry.key).collect();
        own.retain(|entry| !replaced.contains(&entry.key));
        own.extend_from_slice(others);
        self.place = other.place.clone();
    }

    /// Moves an entry out.
    pub fn take(&mut self, key: &str) -> Option<Node> {
        let Data::Table(entries) = &mut self.data else {
            return None;
        };
        let index = entries.iter().position(|entry| entry.key == key)?;
        Some(entries.remove(index))
    }

    /// A table's entries under their dotted names, whether or not the names were quoted.
    pub fn flattened(self, is_leaf: &impl Fn(&Node) -> bool) -> Result<Vec<Node>, FileError> {
        self.entries()?;
        let Data::Table(entries) = self.data else {
            return Ok(Vec::new());
        };
        let is_nested = |entry: &Node| entry.is_table() && !is_leaf(entry);
        if !entries.iter().any(is_nested) {
            return Ok(entries);
        }
        let mut leaves = Vec::new();
        for entry in entries {
            if is_nested(&entry) {
                let prefix = entry.key.clone();
                for mut leaf in entry.flattened(is_leaf)? {
                    leaf.key = format!("{prefix}.{}", leaf.key).into();
                    leaves.push(leaf);
                }
            } else {
                leaves.push(entry);
            }
        }
        refuse_repeats(&leaves)?;
        Ok(leaves)
    }

    pub fn is_table(&self) -> bool {
        matches!(self.data, Data::Table(_))
    }

    pub fn text(&self) -> Result<String, FileError> {
        match &self.data {
            Data::Text(text) => Ok(printable(text.trim())),
            _ => Err(self.error("must be text in quotes")),
        }
    }

    /// A name, in lower case.
    pub fn name(&self) -> Result<String, FileError> {
        Ok(self.text()?.to_lowercase())
    }

    /// Any single value, as it would be typed on the command line.
    pub fn typed(&self) -> Result<String, FileError> {
        match &self.data {
            Data::Number(number) => Ok(number.to_string()),
            Data::Bool(flag) => Ok(flag.to_string()),
            Data::Text(_) => self.text(),
            _ => Err(self.error("must be a single value")),
        }
    }

    /// Reads a single value with a command-line parser.
    pub fn parse_with<T>(
        &self,
        parse: impl FnOnce(&str) -> Result<T, Invalid>,
    ) -> Result<T, FileError> {
        parse(&self.typed()?).map_err(|error| self.place.invalid(error.about(&self.key)))
    }

    pub fn parse<T: FromStr<Err = Invalid>>(&self) -> Result<T, FileError> {
        self.parse_with(str::parse)
    }

    pub fn boolean(&self) -> Result<bool, FileError> {
        match self.data {
            Data::Bool(flag) => Ok(flag),
            _ => self.parse_with(words::boolean),
        }
    }

    pub fn decimal(&self) -> Result<Decimal, FileError> {
        match &self.data {
            Data::Number(number) => Ok(*number),
            Data::Text(text) if text.contains(',') => Err(self
                .error("has a comma in a number")
                .advise("Use a point for decimals, as in 0.1.")),
            Data::Text(text) => {
                Decimal::from_str_exact(text.trim()).map_err(|_| self.error("must be a number"))
            }
            _ => Err(self.error("must be a number")),
        }
    }

    pub fn integer<T: TryFrom<i64> + Into<i64> + Copy>(
        &self,
        min: T,
        max: T,
    ) -> Result<T, FileError> {
        let (min, max): (i64, i64) = (min.into(), max.into());
        if let Ok(number) = self.decimal()
            && number.is_integer()
            && let Some(whole) = number.to_i64()
            && (min..=max).contains(&whole)
            && let Ok(whole) = T::try_from(whole)
        {
            return Ok(whole);
        }
        Err(self.error(format!("must be a whole number from {min} to {max}")))
    }

    /// Two values in rising order, as `[low, high]`.
    pub fn pair<T: PartialOrd>(
        &self,
        convert: impl Fn(&Node) -> Result<T, FileError>,
    ) -> Result<(T, T), FileError> {
        let [low, high] = self.items() else {
            return Err(self.error("must be two numbers, as in [0, 14]"));
        };
        let low = convert(low)?;
        let high = convert(high)?;
        if low > high {
            return Err(self.error("must give the lower number first"));
        }
        Ok((low, high))
    }

    /// Checks the file's `format` key against the newest version that this release reads.
    pub fn check_format(&self, newest: u32) -> Result<(), FileError> {
        if let Some(node) = self.get("format")
            && node.integer(1, u32::MAX)? > newest
        {
            let cause = format!("is newer than this kmb reads (up to {newest})");
            return Err(node.error(cause).advise("Upgrade kmb."));
        }
        Ok(())
    }
}
