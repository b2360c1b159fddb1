//! Takes out of a dump what tells one controller from the others of its model.

use std::sync::Arc;

use super::record::{Dump, Heard, singles};
use crate::device::Identity;
use crate::input::words::squash;
use crate::map::{Model, Point};
use crate::modbus::{Span, frame};

/// A point holds such a number if its name, without punctuation, holds one of these.
const TELLING_NAMES: [&str; 2] = ["serial", "mcuid"];
/// A shorter text could stand in the registers by chance.
const SHORTEST_SOUGHT: usize = 4;

/// `models` are all the maps that the controller may follow.
pub fn remove_serial_numbers(dump: &mut Dump, models: &[Arc<Model>]) {
    dump.is_anonymous = true;
    let mut spans = Vec::new();
    for model in models {
        for point in &model.points {
            if holds_serial_number(point) {
                spans.push(point.span);
            }
        }
    }
    if let Some(identity) = dump.parsed_identity() {
        let texts = [identity.serial_number, identity.module_serial_number];
        for text in texts.into_iter().flatten() {
            spans.extend(registers_that_spell(dump, &text));
        }
    }
    for span in spans {
        for address in singles(span) {
            if let Some(heard @ Heard::Reply(_)) = dump.addresses.get_mut(&address) {
                *heard = Heard::Withheld;
            }
        }
    }
    if let Some(Heard::Reply(pdu)) = &dump.identity {
        dump.identity = match Identity::without_serial_numbers(pdu) {
            Some(pdu) => Some(Heard::Reply(pdu)),
            // In a reply of another layout, any byte may be part of one.
            None => Some(Heard::Withheld),
        };
    }
}

fn holds_serial_number(point: &Point) -> bool {
    let name = squash(&point.name);
    let is_number = !point.span.table().holds_bits();
    is_number && TELLING_NAMES.iter().any(|word| name.contains(word))
}

/// Text is kept in registers with either byte first.
fn registers_that_spell(dump: &Dump, text: &str) -> Vec<Span> {
    let mut found = Vec::new();
    if text.len() < SHORTEST_SOUGHT {
        return found;
    }
    let image = dump.image();
    for run in dump.readable() {
        let words = image.get(run).unwrap_or_default();
        let swapped: Vec<u16> = words.iter().map(|word| word.swap_bytes()).collect();
        for bytes in [frame::pack_words(&words), frame::pack_words(&swapped)] {
            for (offset, window) in bytes.windows(text.len()).enumerate() {
                if window != text.as_bytes() {
                    continue;
                }
                let at = |byte: usize| Span::single(run.table(), run.first() + (byte / 2) as u16);
                found.push(at(offset).with(at(offset + text.len() - 1)));
            }
        }
    }
    found
}
