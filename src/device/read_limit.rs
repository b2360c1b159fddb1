//! Learns that a controller, or its gateway, takes shorter reads than its map allows.

use std::collections::BTreeMap;

use crate::bus::BusError;
use crate::map::exceptions::Refused;
use crate::modbus::{Exception, Span, Table};

#[derive(Default)]
pub struct ReadLimits {
    longest_answered: BTreeMap<Table, u16>,
    shortest_too_long: BTreeMap<Table, u16>,
}

impl ReadLimits {
    pub fn note_answered(&mut self, span: Span) {
        let longest = self.longest_answered.entry(span.table()).or_default();
        *longest = span.count().max(*longest);
    }

    /// For a read that was refused whole, and then answered in parts.
    pub fn note_too_long(&mut self, span: Span) {
        // Some controllers give the same exception for a gap in their addresses.
        if self.longest_answered.get(&span.table()) >= Some(&span.count()) {
            return;
        }
        let shortest = self
            .shortest_too_long
            .entry(span.table())
            .or_insert(u16::MAX);
        *shortest = span.count().min(*shortest);
    }

    pub fn is_too_long(&self, span: Span) -> bool {
        matches!(self.shortest_too_long.get(&span.table()), Some(&count) if span.count() >= count)
    }

    pub fn shortest_refused(&self) -> Option<u16> {
        self.shortest_too_long.values().copied().min()
    }
}

/// Whether it is the exception that a read of too many values gets.
pub fn may_mean_too_many(error: &BusError) -> bool {
    let Some(meaning) = error.meaning() else {
        return false;
    };
    meaning.code == Exception::ILLEGAL_VALUE || meaning.answers.contains(&Refused::Count)
}
