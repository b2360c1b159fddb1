//! Ties between registers, which a write must keep.

use std::sync::Arc;

use super::point::Point;
use crate::input::{Invalid, invalid};
use crate::modbus::Image;

#[derive(Debug, Clone)]
pub enum Test {
    AtLeastOne,
    AtMostOne,
    Equal { unless: Option<Arc<Point>> },
}

#[derive(Debug, Clone)]
pub struct Rule {
    pub test: Test,
    pub points: Vec<Arc<Point>>,
    pub why: String,
}

impl Rule {
    /// Every point that the rule looks at.
    pub fn involved(&self) -> impl Iterator<Item = &Arc<Point>> {
        let unless = match &self.test {
            Test::Equal { unless } => unless.as_ref(),
            _ => None,
        };
        self.points.iter().chain(unless)
    }

    /// Whether its registers must travel in one frame, since no order of single writes keeps it.
    pub fn needs_one_frame(&self) -> bool {
        matches!(self.test, Test::Equal { .. })
    }

    /// Judges a change. A state that was wrong before, and that the change leaves alone, passes.
    pub fn check(&self, before: &Image, after: &Image) -> Result<(), Invalid> {
        let is_touched = self
            .involved()
            .any(|point| raw(point, before) != raw(point, after));
        if !is_touched || self.allows(before, after) {
            return Ok(());
        }
        let mut states = String::new();
        for point in self.involved() {
            let value = point.read(after).show();
            states += &format!("\n  {} ({}) = {value}", point.name, point.location());
        }
        let advice = match self.test {
            Test::AtLeastOne => "Leave one on, or switch the other on in the same command.",
            Test::AtMostOne => "Switch the others off in the same command.",
            Test::Equal { .. } => "Give them the same value in one command.",
        };
        Err(invalid!("{}. This would leave:{states}", self.why).advise(advice))
    }

    fn allows(&self, before: &Image, after: &Image) -> bool {
        match &self.test {
            Test::AtLeastOne => self.count_on(after) > 0 || self.count_on(before) == 0,
            Test::AtMostOne => self.count_on(after) <= 1,
            Test::Equal { unless: Some(flag) } if flag.read(after).is_on() => true,
            Test::Equal { .. } => self.are_equal(after),
        }
    }

    fn count_on(&self, image: &Image) -> usize {
        let is_on = |point: &&Arc<Point>| matches!(raw(point, image), Some(1..));
        self.points.iter().filter(is_on).count()
    }

    fn are_equal(&self, image: &Image) -> bool {
        let Some((first, others)) = self.points.split_first() else {
            return true;
        };
        let wanted = first.read(image).state;
        others.iter().all(|point| point.read(image).state == wanted)
    }
}

fn raw(point: &Point, image: &Image) -> Option<u32> {
    let words = image.get(point.span)?;
    Some(point.format.raw(&words))
}
