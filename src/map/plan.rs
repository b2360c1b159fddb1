//! The legal requests that read some points: the fewest, and where more of them are quicker.

use std::sync::Arc;

use super::model::Model;
use super::point::Point;
use crate::modbus::Span;

/// One request, and the points' spans that it is for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Block {
    pub span: Span,
    wanted: Vec<Span>,
}

impl Block {
    fn around(wanted: &[Span]) -> Option<Self> {
        let span = wanted.iter().copied().reduce(Span::with)?;
        Some(Self {
            span,
            wanted: wanted.to_vec(),
        })
    }

    /// Two smaller requests, cut between points. `None` when it is down to one point.
    pub fn halves(&self) -> Option<[Self; 2]> {
        let (first, second) = self.wanted.split_at(self.wanted.len() / 2);
        Some([Self::around(first)?, Self::around(second)?])
    }

    /// The parts before and after its first gap that takes longer to read across than a new
    /// request does. `request_cost` is that request's time, in bytes on the line.
    pub fn split_at_costly_gap(&self, request_cost: usize) -> Option<[Self; 2]> {
        let mut covered = *self.wanted.first()?;
        for (index, &next) in self.wanted.iter().enumerate() {
            let joined = covered.with(next);
            if joined.data_len() > covered.data_len() + next.data_len() + request_cost {
                let (before, after) = self.wanted.split_at(index);
                return Some([Self::around(before)?, Self::around(after)?]);
            }
            covered = joined;
        }
        None
    }
}

/// Grows each request as far as the limits allow, which gives the fewest. A request never crosses
/// an unlisted address or cuts a value in two.
pub fn blocks(model: &Model, points: &[Arc<Point>]) -> Vec<Block> {
    let mut wanted = Vec::with_capacity(points.len());
    for point in points {
        point.add_spans(&mut wanted);
    }
    wanted.sort();
    wanted.dedup();
    let mut blocks: Vec<Block> = Vec::new();
    for span in wanted {
        match blocks.last_mut() {
            Some(block) if can_grow(model, block.span, span) => {
                block.span = block.span.with(span);
                block.wanted.push(span);
            }
            _ => blocks.push(Block {
                span,
                wanted: vec![span],
            }),
        }
    }
    blocks
}

fn can_grow(model: &Model, block: Span, next: Span) -> bool {
    let table = block.table();
    let limit = if table.holds_bits() {
        table.max_read()
    } else {
        model.protocol.max_read
    };
    if table != next.table() || block.with(next).count() > limit {
        return false;
    }
    let mut between = block.last()..next.first();
    between.all(|address| model.listed.contains(&(table, address)))
}
