//! TOML as a tree in which every value knows its file and line.
//!
//! Maps, backups and profiles are all read through it, so they share their tolerance (keys in any
//! case, exact decimals) and their messages. Values keep their place when maps are merged.

use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use toml::de::{DeTable, DeValue};

use super::words::{did_you_mean, join, printable};
use super::{FileError, Invalid, encoding};

#[derive(Debug)]
struct Source {
    name: String,
    text: String,
}

#[derive(Debug, Clone)]
pub struct Place {
    source: Arc<Source>,
    offset: usize,
}

impl Place {
    pub fn error(&self, cause: impl Into<String>) -> FileError {
        let before = &self.source.text.as_bytes()[..self.offset.min(self.source.text.len())];
        let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
        FileError::new(&self.source.name, Some(line), cause)
    }

    /// A mistake in the value here, with its advice.
    pub fn invalid(&self, error: Invalid) -> FileError {
        let mut found = self.error(error.0.cause);
        found.advice = error.0.advice;
        found
    }

    fn at(&self, offset: usize) -> Self {
        Self {
            source: self.source.clone(),
            offset,
        }
    }
}

#[derive(Debug, Clone)]
pub enum Data {
    Text(String),
    Number(Decimal),
    Bool(bool),
    List(Vec<Node>),
    Table(Vec<Node>),
}

/// A value, with the lower-case key that it stands under.
#[derive(Debug, Clone)]
pub struct Node {
    pub key: String,
    pub place: Place,
    pub data: Data,
}

pub fn open(path: &Path) -> Result<Node, FileError> {
    parse(&path.display().to_string(), encoding::read_file(path)?)
}

pub fn parse(name: &str, text: String) -> Result<Node, FileError> {
    let source = Arc::new(Source {
        name: name.to_owned(),
        text,
    });
    let start = Place {
        source: source.clone(),
        offset: 0,
    };
    let parsed = DeTable::parse(&source.text);
    let recased;
    let table = match parsed {
        Ok(table) => table,
        Err(_) => {
            recased = with_plain_booleans(&source.text);
            DeTable::parse(&recased).map_err(|error| syntax_error(&start, &error))?
        }
    };
    let data = convert(&DeValue::Table(table.into_inner()), "", &start)?;
    Ok(Node {
        key: "the file".to_owned(),
        place: start,
        data,
    })
}

/// Lowers `TRUE`, `False` and `0X` outside strings, which TOML would refuse. Offsets stay the same.
fn with_plain_booleans(text: &str) -> String {
    let mut quote = None;
    let mut escaped = false;
    let recase = |c: char| {
        match (quote, c) {
            (_, '\n') => quote = None,
            _ if escaped => escaped = false,
            (Some('"'), '\\') => escaped = true,
            (None, '"' | '\'') => quote = Some(c),
            (Some(open), _) if open == c => quote = None,
            (None, _) => return c.to_ascii_lowercase(),
            _ => {}
        }
        c
    };
    text.chars().map(recase).collect()
}

fn syntax_error(start: &Place, error: &toml::de::Error) -> FileError {
    let mut found = start
        .at(error.span().map_or(0, |span| span.start))
        .error("");
    let line = start
        .source
        .text
        .lines()
        .nth(found.line.unwrap_or(1) - 1)
        .unwrap_or_default();
    let code = &line[..encoding::comment_start(line.as_bytes())];
    let has_comma_in_number = code
        .as_bytes()
        .windows(3)
        .any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
    found.cause = if code.contains(['“', '”', '‘', '’', '„']) {
        "smart quotes. Type plain \" quotes instead.".to_owned()
    } else if code.contains(['\u{a0}', '\u{3000}', '\u{200b}']) {
        "a no-break or other unusual space. Type a plain space instead.".to_owned()
    } else if has_comma_in_number {
        "a comma in a number. Use a point for decimals (1.5) and nothing between thousands (1500)."
            .to_owned()
    } else if code.contains('\\') && error.message().contains("escape") {
        "a backslash in \"double quotes\". Put a Windows path in 'single quotes'.".to_owned()
    } else {
        let shown: String = code.trim().chars().take(60).collect();
        format!(
            "not valid TOML ({}): {}",
            error.message().trim(),
            printable(&shown)
        )
    };
    found
}

fn convert(value: &DeValue<'_>, key: &str, place: &Place) -> Result<Data, FileError> {
    let unusable = || place.error(format!("{key} is too large or too fine a number"));
    let node = |key: String, offset: usize, value: &DeValue<'_>| {
        let place = place.at(offset);
        Ok(Node {
            data: convert(value, &key, &place)?,
            key,
            place,
        })
    };
    Ok(match value {
        DeValue::String(text) => Data::Text(text.to_string()),
        DeValue::Boolean(flag) => Data::Bool(*flag),
        DeValue::Datetime(time) => Data::Text(time.to_string()),
        DeValue::Integer(number) => Data::Number(
            i64::from_str_radix(number.as_str(), number.radix())
                .map_err(|_| unusable())?
                .into(),
        ),
        DeValue::Float(number) => {
            let exact = Decimal::from_str_exact(number.as_str())
                .or_else(|_| Decimal::from_scientific(number.as_str()));
            Data::Number(exact.map_err(|_| unusable())?)
        }
        DeValue::Array(items) => {
            let items = items
                .iter()
                .map(|item| node(key.to_owned(), item.span().start, item.get_ref()));
            Data::List(items.collect::<Result<_, FileError>>()?)
        }
        DeValue::Table(table) => {
            let mut entries: Vec<Node> = Vec::with_capacity(table.len());
            let mut recased = false;
            for (name, value) in table {
                let key = name.get_ref().trim().to_lowercase();
                recased |= key != *name.get_ref();
                entries.push(node(key, name.span().start, value.get_ref())?);
            }
            entries.sort_unstable_by_key(|entry| entry.place.offset);
            if recased {
                refuse_repeats(&entries)?;
            }
            Data::Table(entries)
        }
    })
}

fn refuse_repeats(entries: &[Node]) -> Result<(), FileError> {
    let mut seen = std::collections::HashSet::new();
    match entries.iter().find(|entry| !seen.insert(&entry.key)) {
        Some(repeat) => Err(repeat.error("is given twice. Remove one.")),
        None => Ok(()),
    }
}

impl Node {
    /// An error about this value: its key, then `cause`.
    pub fn error(&self, cause: impl AsRef<str>) -> FileError {
        self.place.error(format!("{} {}", self.key, cause.as_ref()))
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
        let Some(unknown) = self
            .entries()?
            .iter()
            .find(|entry| !keys.contains(&entry.key.as_str()))
        else {
            return Ok(self);
        };
        let mut hint = did_you_mean(&unknown.key, keys.iter().copied());
        if hint.is_empty() {
            hint = format!(" The keys here are: {}.", join(keys, ", "));
        }
        Err(unknown
            .place
            .error(format!("unknown key '{}'.{hint}", unknown.key)))
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entries().ok()?.iter().find(|entry| entry.key == key)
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
        self.get(key)
            .map_or(&[][..], Node::items)
            .iter()
            .map(convert)
            .collect()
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
        if let (Data::Table(own), Data::Table(others)) = (&mut self.data, &other.data) {
            own.retain(|entry| other.get(&entry.key).is_none());
            own.extend(others.iter().cloned());
            self.place = other.place.clone();
        }
    }

    /// Moves an entry out.
    pub fn take(&mut self, key: &str) -> Option<Node> {
        let Data::Table(entries) = &mut self.data else {
            return None;
        };
        Some(entries.remove(entries.iter().position(|entry| entry.key == key)?))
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
                leaves.extend(entry.flattened(is_leaf)?.into_iter().map(|leaf| Node {
                    key: format!("{prefix}.{}", leaf.key),
                    ..leaf
                }));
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
        self.parse_with(super::words::boolean)
    }

    pub fn decimal(&self) -> Result<Decimal, FileError> {
        match &self.data {
            Data::Number(number) => Ok(*number),
            Data::Text(text) if text.contains(',') => {
                Err(self.error("has a comma in a number. Use a point for decimals, as in 0.1."))
            }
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
        let (min, max) = (min.into(), max.into());
        let whole = self
            .decimal()
            .ok()
            .filter(Decimal::is_integer)
            .and_then(|number| number.to_i64());
        whole
            .filter(|number| (min..=max).contains(number))
            .and_then(|number| T::try_from(number).ok())
            .ok_or_else(|| self.error(format!("must be a whole number from {min} to {max}")))
    }

    /// Two values in rising order, as `[low, high]`.
    pub fn pair<T: PartialOrd>(
        &self,
        convert: impl Fn(&Node) -> Result<T, FileError>,
    ) -> Result<(T, T), FileError> {
        let [low, high] = self.items() else {
            return Err(self.error("must be two numbers, as in [0, 14]"));
        };
        let pair = (convert(low)?, convert(high)?);
        if pair.0 > pair.1 {
            Err(self.error("must give the lower number first"))
        } else {
            Ok(pair)
        }
    }

    /// Checks the file's `format` key against the newest version that this release reads.
    pub fn check_format(&self, newest: u32) -> Result<(), FileError> {
        match self.get("format") {
            Some(node) if node.integer(1, u32::MAX)? > newest => Err(node.error(format!(
                "is newer than this kmb reads (up to {newest}). Upgrade kmb."
            ))),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error_of(text: &str) -> String {
        parse("f.toml", text.to_owned()).unwrap_err().to_string()
    }

    #[test]
    fn typing_slips_are_named_with_their_line() {
        assert!(error_of("a = 1\nb = “x”").starts_with("f.toml, line 2: smart quotes"));
        assert!(error_of("\n\nb = 1,5").starts_with("f.toml, line 3: a comma in a number"));
        assert!(error_of("p = { scale = 0,1 }").starts_with("f.toml, line 1: a comma in a number"));
        assert!(error_of("map = \"C:\\site\\m.toml\"").contains("single quotes"));
        assert!(error_of("a = 1\nA = 2").starts_with("f.toml, line 2: a is given twice"));
    }

    #[test]
    fn case_does_not_matter_outside_strings() {
        let root = parse("f", "ON = TRUE\nName = \"Tank A\"\nAt = 0X1F".to_owned()).unwrap();
        assert!(root.require("on").unwrap().boolean().unwrap());
        assert_eq!(root.require("name").unwrap().text().unwrap(), "Tank A");
        assert_eq!(root.require("at").unwrap().integer(0u8, 99).unwrap(), 31);
    }

    #[test]
    fn decimals_are_exact_and_unknown_keys_refused() {
        let root = parse("f", "scale = 0.00390625\nunti = 1".to_owned()).unwrap();
        assert_eq!(
            root.require("scale")
                .unwrap()
                .decimal()
                .unwrap()
                .to_string(),
            "0.00390625"
        );
        let error = root.only(&["scale", "unit"]).unwrap_err();
        assert_eq!(
            error.to_string(),
            "f, line 2: unknown key 'unti'. Did you mean unit?"
        );
    }
}
