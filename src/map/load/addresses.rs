//! Span lists, such as `[3, [23, 38]]`.

use std::ops::RangeInclusive;

use crate::input::FileError;
use crate::input::document::{Data, Node};

/// One item of a span list: a number, or an inclusive pair.
pub fn range<T>(node: &Node, max: T) -> Result<RangeInclusive<T>, FileError>
where
    T: TryFrom<i64> + Into<i64> + Copy + Default + PartialOrd,
{
    let number = |node: &Node| node.integer(T::default(), max);
    if let Data::List(_) = node.data {
        let (first, last) = node.pair(number)?;
        return Ok(first..=last);
    }
    let only = number(node)?;
    Ok(only..=only)
}

/// Every address of a span list, in order and once.
pub fn addresses(list: &Node) -> Result<Vec<u16>, FileError> {
    let mut ranges = Vec::new();
    for item in list.items() {
        ranges.push(range(item, u16::MAX)?);
    }
    ranges.sort_by_key(|range| *range.start());
    let mut addresses: Vec<u16> = Vec::new();
    for range in ranges {
        // From where the last ended, so that overlapping spans cost nothing.
        let first = match addresses.last() {
            Some(&u16::MAX) => break,
            Some(&last) => (last + 1).max(*range.start()),
            None => *range.start(),
        };
        addresses.extend(first..=*range.end());
    }
    Ok(addresses)
}
