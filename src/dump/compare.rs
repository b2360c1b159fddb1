//! What changed between two dumps.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::record::{Dump, Failure, Heard, singles};
use crate::device::Identity;
use crate::map::{Class, Model, Point, Reading};
use crate::modbus::{Image, Span};

#[derive(Debug, Clone)]
pub enum Subject {
    /// A named point that has a value in both dumps.
    Point(Box<[Reading; 2]>),
    /// Bits that no point accounts for, or an address that only one dump could read.
    Address {
        sides: [Heard<u16>; 2],
        /// The first point at this address, where it could not be read.
        name: Option<String>,
    },
}

#[derive(Debug, Clone)]
pub struct Change {
    pub span: Span,
    pub subject: Subject,
    /// The bits that differ, for a single register with a value in both dumps.
    pub bits: u16,
    /// It changes by itself, as a measurement or a clock does.
    pub is_live: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Comparison {
    /// In address order, with the live ones last.
    pub changes: Vec<Change>,
    /// The two replies to function 17, if they differ.
    pub identities: Option<[Heard<Vec<u8>>; 2]>,
    pub compared: usize,
    /// The addresses that one dump lacks, withholds or could not make out.
    pub uncompared: usize,
}

pub fn compare(left: &Dump, right: &Dump, model: Option<&Model>) -> Comparison {
    let mut comparer = Comparer {
        dumps: [left, right],
        images: [left.image(), right.image()],
        points: BTreeMap::new(),
        reported: BTreeSet::new(),
        changes: Vec::new(),
    };
    if let Some(model) = model {
        for point in &model.points {
            for address in singles(point.span) {
                comparer.points.entry(address).or_default().push(point);
            }
        }
    }
    let mut comparison = Comparison {
        identities: differing_identities(left, right),
        ..Comparison::default()
    };
    let addresses: BTreeSet<Span> = left
        .addresses
        .keys()
        .chain(right.addresses.keys())
        .copied()
        .collect();
    for address in addresses {
        let (Some(old), Some(new)) = (known(left, address), known(right, address)) else {
            comparison.uncompared += 1;
            continue;
        };
        comparison.compared += 1;
        if old != new {
            comparer.explain(address, [old, new]);
        }
    }
    comparison.changes = comparer.changes;
    comparison.changes.sort_by_key(|change| change.is_live);
    comparison
}

fn known(dump: &Dump, address: Span) -> Option<Heard<u16>> {
    match *dump.addresses.get(&address)? {
        Heard::Withheld | Heard::Failed(Failure::Damaged) => None,
        heard => Some(heard),
    }
}

fn differing_identities(left: &Dump, right: &Dump) -> Option<[Heard<Vec<u8>>; 2]> {
    let mut sides = [left.identity.clone()?, right.identity.clone()?];
    for side in &mut sides {
        if let Heard::Reply(pdu) = side
            && (left.is_anonymous || right.is_anonymous)
            && let Some(anonymous) = Identity::without_serial_numbers(pdu)
        {
            *pdu = anonymous;
        }
    }
    if sides[0] == sides[1] || sides.contains(&Heard::Withheld) {
        return None;
    }
    Some(sides)
}

struct Comparer<'a> {
    dumps: [&'a Dump; 2],
    images: [Image; 2],
    points: BTreeMap<Span, Vec<&'a Arc<Point>>>,
    /// Names, since a point may have two registers.
    reported: BTreeSet<&'a str>,
    changes: Vec<Change>,
}

impl Comparer<'_> {
    fn explain(&mut self, address: Span, sides: [Heard<u16>; 2]) {
        let points = self.points.get(&address).cloned().unwrap_or_default();
        let [Heard::Reply(old), Heard::Reply(new)] = sides else {
            let name = points.first().map(|point| point.name.clone());
            self.changes.push(Change {
                span: address,
                subject: Subject::Address { sides, name },
                bits: 0,
                is_live: false,
            });
            return;
        };
        let changed = old ^ new;
        let mut unexplained = changed;
        for point in points {
            let readings = [point.read(&self.images[0]), point.read(&self.images[1])];
            if readings.iter().any(|reading| reading.raw.is_empty()) {
                continue;
            }
            // A mode that comes from flags has no bits of its own.
            let own_bits = if point.flags.is_empty() {
                changed & point.format.mask()
            } else {
                0
            };
            unexplained &= !own_bits;
            let differs = own_bits != 0 || readings[0].show() != readings[1].show();
            if differs && self.reported.insert(&point.name) {
                self.changes.push(Change {
                    span: point.span,
                    subject: Subject::Point(Box::new(readings)),
                    bits: if point.span == address { own_bits } else { 0 },
                    is_live: is_live(point),
                });
            }
        }
        if unexplained != 0 {
            self.changes.push(Change {
                span: address,
                subject: Subject::Address { sides, name: None },
                bits: unexplained,
                is_live: self.dumps.iter().any(|dump| dump.live.contains(&address)),
            });
        }
    }
}

/// A state or an alarm code is kept among the measurements, but does not drift.
fn is_live(point: &Point) -> bool {
    let is_quantity = point.format.codes.is_empty() && point.level.is_none();
    point.role.is_clock() || (point.class == Class::Measurement && is_quantity)
}
