//! Runs of addresses.

use std::fmt;

use super::table::Table;

/// A run of one or more addresses in one table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    table: Table,
    first: u16,
    last: u16,
}

impl Span {
    /// `None` for an empty span, or one that runs past address 65535.
    pub fn new(table: Table, first: u16, count: u16) -> Option<Self> {
        let last = first.checked_add(count.checked_sub(1)?)?;
        Some(Self { table, first, last })
    }

    pub fn single(table: Table, address: u16) -> Self {
        Self {
            table,
            first: address,
            last: address,
        }
    }

    pub fn table(self) -> Table {
        self.table
    }

    pub fn first(self) -> u16 {
        self.first
    }

    pub fn last(self) -> u16 {
        self.last
    }

    pub fn count(self) -> u16 {
        (self.last - self.first).saturating_add(1)
    }

    pub fn addresses(self) -> std::ops::RangeInclusive<u16> {
        self.first..=self.last
    }

    /// The smallest span that holds both.
    pub fn with(self, other: Self) -> Self {
        Self {
            table: self.table,
            first: self.first.min(other.first),
            last: self.last.max(other.last),
        }
    }

    pub fn contains(self, other: Self) -> bool {
        self.table == other.table && self.first <= other.first && other.last <= self.last
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.table == other.table && self.first <= other.last && other.first <= self.last
    }

    /// Whether a reply with its values would pass for one with the other's.
    pub fn has_shape_of(self, other: Self) -> bool {
        self.table == other.table && self.data_len() == other.data_len()
    }

    /// How many bytes its values take in a frame.
    pub fn data_len(self) -> usize {
        let count = usize::from(self.count());
        if self.table.holds_bits() {
            count.div_ceil(8)
        } else {
            count * 2
        }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.table, self.first)?;
        if self.last > self.first {
            write!(f, "-{}", self.last)
        } else {
            Ok(())
        }
    }
}
