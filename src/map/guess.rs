//! Where a word that names no point may have been meant to lead: an address, a unit or a label.

use std::sync::Arc;

use super::labels;
use super::model::Model;
use super::point::{Class, Point};
use crate::input::shell;
use crate::input::words::did_you_mean;
use crate::modbus::{Span, Table};

const MOST_NAMED: usize = 3;

/// Advice for the word, or nothing. `other_names` are right too, but are no points.
pub fn advice(models: &[&Model], word: &str, other_names: &[&str]) -> String {
    let word = word.trim();
    let mut points = Vec::new();
    for model in models {
        points.extend(model.points.iter().chain(&model.summary));
    }
    if let Some(span) = address_in(word) {
        return advice_for_address(&points, span);
    }
    if word.parse::<u16>().is_ok() {
        return format!(
            "Points go by name. For a bare address, use `kmb raw read hr {word}` \
             (or ai, di or do in place of hr)."
        );
    }
    let described = described_by(&points, word);
    if described.is_empty() {
        let names = points.iter().map(|point| point.name.as_str());
        return did_you_mean(word, names.chain(other_names.iter().copied()));
    }
    let mut advice = format!("Did you mean {}?", some_names(&described));
    if described.len() > MOST_NAMED {
        advice += &format!(" `kmb points {}` finds more.", shell::quoted(word));
    }
    advice
}

/// Reads a reference such as `40001`, or a table and an address such as `hr0` or `ai:16`.
fn address_in(word: &str) -> Option<Span> {
    let word = word.to_lowercase();
    for table in Table::ALL {
        if let Some(rest) = word.strip_prefix(table.name()) {
            let address = rest.trim_start_matches([':', '.', ' ']).parse().ok()?;
            return Some(Span::single(table, address));
        }
        if word.len() >= 5
            && let Some(address) = table.referenced(&word)
        {
            return Some(Span::single(table, address));
        }
    }
    None
}

fn advice_for_address(points: &[&Arc<Point>], span: Span) -> String {
    let mut there = Vec::new();
    for &point in points {
        if let Some(own) = point.address()
            && own.overlaps(span)
        {
            there.push(point);
        }
    }
    let raw = format!("`kmb raw read {span}` reads that address with no map.");
    if there.is_empty() {
        return format!("Points go by name. {raw}");
    }
    format!(
        "Points go by name: {span} holds {}. {raw}",
        some_names(&there)
    )
}

/// The points in this unit, else those with the word in a label. Measurements hide the rest.
fn described_by<'a>(points: &[&'a Arc<Point>], word: &str) -> Vec<&'a Arc<Point>> {
    let mut found = points.to_vec();
    found.retain(|point| has_unit(point, word));
    if found.is_empty() && !word.is_empty() {
        let phrase = labels::Phrase::new(word);
        found = points.to_vec();
        found.retain(|point| phrase.describes(point));
    }
    if found.iter().any(|point| point.class == Class::Measurement) {
        found.retain(|point| point.class == Class::Measurement);
    }
    found
}

fn has_unit(point: &Point, word: &str) -> bool {
    match &point.format.unit {
        Some(unit) => crate::value::is_spelling_of(word, unit),
        None => false,
    }
}

/// The first few, each once, since several models may have the same point.
fn some_names(points: &[&Arc<Point>]) -> String {
    let mut names = Vec::new();
    for point in points {
        if names.len() < MOST_NAMED && !names.contains(&point.name.as_str()) {
            names.push(point.name.as_str());
        }
    }
    names.join(" or ")
}
