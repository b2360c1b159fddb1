//! What is known of a device's memory.

use std::collections::BTreeMap;

use super::span::Span;
use super::table::Table;

/// Words by their table and address. A bit is a word that holds 0 or 1.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Image(BTreeMap<(Table, u16), u16>);

impl Image {
    pub fn put(&mut self, span: Span, words: &[u16]) {
        for (address, &word) in span.addresses().zip(words) {
            self.0.insert((span.table(), address), word);
        }
    }

    /// `None` unless the whole span is known.
    pub fn get(&self, span: Span) -> Option<Vec<u16>> {
        let mut words = Vec::new();
        for address in span.addresses() {
            words.push(*self.0.get(&(span.table(), address))?);
        }
        Some(words)
    }
}
