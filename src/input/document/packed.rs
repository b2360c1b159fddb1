//! Reads a TOML file that `build.rs` has parsed already.
//!
//! The packed form is a count, that many bytes of UTF-8, and a table. The texts stand together so
//! that they are checked once. It lives only inside the program, so it has no version.
//!
//! | Part | Bytes |
//! |---|---|
//! | count | Four, the lowest first |
//! | text | A count: the text is that many more bytes of the UTF-8 |
//! | table | A count, then for each entry a text (its key) and a value |
//! | value | A count (its offset in the file), a letter for its type, and its data |

use std::borrow::Cow;

use rust_decimal::Decimal;

use super::node::{Data, Node};
use super::parse::exact;
use super::place::Place;
use crate::input::error::FileError;

/// The same tree that parsing `text` would give.
pub fn unpack(name: &str, text: &'static [u8], packed: &'static [u8]) -> Result<Node, FileError> {
    let file = Place::start_of(name, Cow::Borrowed(text));
    let mut reader = Reader {
        texts: "",
        rest: packed,
        file: &file,
    };
    match reader.root() {
        Some(entries) => Ok(Node::root(file, entries)),
        None => Err(file.error("was not packed whole, which is a bug in kmb")),
    }
}

struct Reader<'a> {
    texts: &'static str,
    rest: &'static [u8],
    file: &'a Place,
}

impl Reader<'_> {
    fn bytes<const COUNT: usize>(&mut self) -> Option<[u8; COUNT]> {
        let (bytes, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*bytes)
    }

    fn count(&mut self) -> Option<usize> {
        Some(u32::from_le_bytes(self.bytes()?) as usize)
    }

    fn root(&mut self) -> Option<Vec<Node>> {
        let length = self.count()?;
        let (texts, rest) = self.rest.split_at_checked(length)?;
        self.texts = str::from_utf8(texts).ok()?;
        self.rest = rest;
        self.table()
    }

    fn text(&mut self) -> Option<&'static str> {
        let length = self.count()?;
        let (text, rest) = self.texts.split_at_checked(length)?;
        self.texts = rest;
        Some(text)
    }

    fn table(&mut self) -> Option<Vec<Node>> {
        let count = self.count()?;
        let mut entries = Vec::with_capacity(count);
        for _ in 0..count {
            let key = self.text()?;
            entries.push(self.value(key)?);
        }
        Some(entries)
    }

    fn list(&mut self, key: &'static str) -> Option<Vec<Node>> {
        let count = self.count()?;
        let mut items = Vec::with_capacity(count);
        for _ in 0..count {
            items.push(self.value(key)?);
        }
        Some(items)
    }

    fn value(&mut self, key: &'static str) -> Option<Node> {
        let place = self.file.at(self.count()?);
        let data = match &self.bytes()? {
            b"s" => Data::Text(Cow::Borrowed(self.text()?)),
            b"b" => Data::Bool(self.bytes()? == [1]),
            b"i" => Data::Number(Decimal::from(i64::from_le_bytes(self.bytes()?))),
            b"d" => Data::Number(exact(self.text()?)?),
            b"l" => Data::List(self.list(key)?),
            b"t" => Data::Table(self.table()?),
            _ => return None,
        };
        let key = Cow::Borrowed(key);
        Some(Node { key, place, data })
    }
}
