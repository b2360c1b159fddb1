//! Which addresses a dump asks for, and in which blocks.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::record::{follows, singles};
use crate::device::identify::Evidence;
use crate::input::{Invalid, invalid, words};
use crate::map::{Model, catalogue};
use crate::modbus::{Request, Span, Table};

/// The length of a block where no map gives a limit. Some devices take fewer than Modbus allows.
pub(super) const UNMAPPED_BLOCK: u16 = 100;
/// A silent address takes 4 requests on a good line. The rest is for a bad one.
const REQUESTS_PER_ADDRESS: u64 = 10;
/// For identifying the device and measuring its pace.
const OTHER_REQUESTS: u64 = 200;

/// Addresses to ask for in one read, and if that fails, in smaller ones.
#[derive(Debug, Clone)]
pub struct Block {
    pub span: Span,
    /// The smallest reads: an address, or all those of a value that must not be cut in two.
    pub units: Vec<Span>,
    /// Another model's addresses. The first that meets silence ends the block.
    pub is_guess: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Plan {
    pub blocks: Vec<Block>,
    /// The map that names the addresses.
    pub model: Option<Arc<Model>>,
    pub is_of_ranges: bool,
    planned: BTreeSet<Span>,
}

/// Reads `hr:0-499` or `hr:7`.
pub fn parse_range(text: &str) -> Result<Span, Invalid> {
    let Some((table, addresses)) = text.split_once(':') else {
        let error = invalid!("'{text}' is not a range");
        return Err(error.advise("Give a table (hr, ai, di or do) and addresses, as in hr:0-499."));
    };
    parse_span(table.parse()?, addresses)
}

/// Reads `0-499` or `7`.
pub(super) fn parse_span(table: Table, text: &str) -> Result<Span, Invalid> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let first = words::integer(first, 0, u16::MAX)?;
    let last = words::integer(last, 0, u16::MAX)?;
    if first > last {
        return Err(invalid!("'{text}' runs backwards").advise(format!("Write {last}-{first}.")));
    }
    Ok(Span::single(table, first).with(Span::single(table, last)))
}

impl Plan {
    pub fn of_ranges(ranges: &[Span], model: Option<Arc<Model>>) -> Self {
        let mut plan = Self {
            model,
            is_of_ranges: true,
            ..Self::default()
        };
        let mut addresses = BTreeSet::new();
        for &range in ranges {
            addresses.extend(singles(range));
        }
        plan.add(addresses, |block, unit| {
            block.with(unit).count() <= UNMAPPED_BLOCK
        });
        plan
    }

    /// What the maps list for a controller, and what a replay needs to identify it in the same way.
    pub fn of_maps(
        evidence: &Evidence,
        named: Option<&Arc<Model>>,
        model: Option<Arc<Model>>,
    ) -> Self {
        let mut plan = Self {
            model: model.clone(),
            ..Self::default()
        };
        for map in model.iter().chain(&evidence.candidates) {
            plan.add_model(map);
        }
        let is_users_own = match (&model, named) {
            (Some(_), Some(_)) => evidence.possible.is_empty(),
            _ => false,
        };
        let known = plan.blocks.len();
        if let Request::Read(probe) = Request::probe() {
            plan.add(singles(probe), |_, _| true);
        }
        if evidence.candidates.is_empty() && !is_users_own {
            if let Some(named) = named {
                plan.add_model(named);
            }
            plan.add_fingerprints();
            plan.add_every_built_in_model();
        } else if evidence.identity.is_none() && !evidence.candidates.is_empty() {
            plan.add_fingerprints();
        }
        for block in &mut plan.blocks[known..] {
            block.is_guess = true;
        }
        plan
    }

    pub fn address_count(&self) -> usize {
        self.planned.len()
    }

    pub fn most_requests(&self) -> u64 {
        self.planned.len() as u64 * REQUESTS_PER_ADDRESS + OTHER_REQUESTS
    }

    fn add_model(&mut self, model: &Model) {
        let mut inner_words = BTreeSet::new();
        for point in &model.points {
            inner_words.extend(singles(point.span).skip(1));
        }
        let mut units: Vec<Span> = Vec::new();
        for address in readable_addresses(model) {
            match units.last_mut() {
                Some(unit) if inner_words.contains(&address) && follows(*unit, address) => {
                    *unit = unit.with(address);
                }
                _ => units.push(address),
            }
        }
        self.add(units, |block, unit| {
            let limit = if block.table().holds_bits() {
                block.table().max_read()
            } else {
                model.protocol.max_read
            };
            block.with(unit).count() <= limit
        });
    }

    /// A block ends wherever some model's addresses end or begin, so that a relative of that model
    /// answers it either whole or not at all.
    fn add_every_built_in_model(&mut self) {
        let mut addresses = BTreeSet::new();
        let mut starts = BTreeSet::new();
        for model in catalogue::all() {
            let own = readable_addresses(&model);
            for &address in &own {
                let before = Span::single(address.table(), address.first().wrapping_sub(1));
                let after = Span::single(address.table(), address.first().wrapping_add(1));
                if !own.contains(&before) {
                    starts.insert(address);
                }
                if !own.contains(&after) {
                    starts.insert(after);
                }
            }
            addresses.extend(own);
        }
        self.add(addresses, |block, unit| {
            !starts.contains(&unit) && block.with(unit).count() <= UNMAPPED_BLOCK
        });
    }

    fn add_fingerprints(&mut self) {
        for model in catalogue::fingerprinted() {
            let Some(fingerprint) = model.identification.fingerprint() else {
                continue;
            };
            let mut points = fingerprint.cross_check.clone();
            for mark in &fingerprint.marks {
                points.extend_from_slice(&mark.points);
            }
            for block in crate::map::plan::blocks(&model, &points) {
                self.add(singles(block.span), |_, _| true);
            }
        }
    }

    /// Adds those of the units, in address order, that are new. A block grows while `may_grow`.
    fn add(
        &mut self,
        units: impl IntoIterator<Item = Span>,
        may_grow: impl Fn(Span, Span) -> bool,
    ) {
        let mut blocks: Vec<Block> = Vec::new();
        for unit in units {
            if singles(unit).all(|address| self.planned.contains(&address)) {
                continue;
            }
            self.planned.extend(singles(unit));
            match blocks.last_mut() {
                Some(block) if follows(block.span, unit) && may_grow(block.span, unit) => {
                    block.span = block.span.with(unit);
                    block.units.push(unit);
                }
                _ => blocks.push(Block {
                    span: unit,
                    units: vec![unit],
                    is_guess: false,
                }),
            }
        }
        self.blocks.extend(blocks);
    }
}

/// A model may list coils that it has no function to read.
fn readable_addresses(model: &Model) -> BTreeSet<Span> {
    let mut addresses = BTreeSet::new();
    for &(table, address) in &model.listed {
        if model.supports(table.read_function()) {
            addresses.insert(Span::single(table, address));
        }
    }
    addresses
}
