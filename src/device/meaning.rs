//! What a frame or a reading would mean to a model, so that two models can be compared.

use std::sync::Arc;

use crate::input::words::join;
use crate::map::{Model, Point, Reading};
use crate::modbus::{Image, Request};
use crate::value::State;

/// The points that some words stand for, with their values. Empty where a model has none.
#[derive(Debug, Clone)]
pub struct Meaning(Vec<Reading>);

impl Meaning {
    pub fn of_write(model: &Model, request: &Request) -> Self {
        let Some((span, words)) = request.written() else {
            return Self(Vec::new());
        };
        let mut image = Image::default();
        image.put(span, &words);
        // A mode that is derived from coils is no point of its own.
        let is_written = |point: &&Arc<Point>| point.span.overlaps(span) && point.flags.is_empty();
        let written = model.points.iter().filter(is_written);
        Self(written.map(|point| point.read(&image)).collect())
    }

    /// What a model makes of the same words, at its point of the same name.
    pub fn of_reading(model: &Model, reading: &Reading) -> Self {
        let mut image = Image::default();
        image.put(reading.point.span, &reading.raw);
        let point = model.point(&reading.point.name);
        Self(point.map(|point| point.read(&image)).into_iter().collect())
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        let is_same = |(own, other): (&Reading, &Reading)| {
            own.point.name == other.point.name
                && own.point.span == other.point.span
                && own.state == other.state
                && own.unit() == other.unit()
        };
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(is_same)
    }

    pub fn describe(&self) -> String {
        if self.0.is_empty() {
            return "nothing documented".to_owned();
        }
        let describe = |reading: &Reading| match reading.state {
            State::Unread => format!("part of {}", reading.point.name),
            _ => format!("{} = {}", reading.point.name, reading.show()),
        };
        join(self.0.iter().map(describe), ", ")
    }
}
