//! What the map tests share.

use crate::map::load::merge::Merged;
use crate::map::load::model::build;
use crate::map::{Model, plan, select};
use crate::modbus::{Image, Span};
use crate::testing::model;

pub fn from_text(text: &str) -> Result<Model, String> {
    Merged::from_text(text)
        .and_then(|merged| build(&merged, "test.toml", "test"))
        .map_err(|error| error.to_string())
}

pub fn plan_of(id: &str, words: &[&str]) -> Vec<String> {
    let model = model(id);
    plan::blocks(&model, &select::any_of(&model, words))
        .iter()
        .map(|block| block.span.to_string())
        .collect()
}

/// A controller's memory: 0 except for `hr1=00FF`, in hex. `hr1=?` was not read.
pub fn image_of(model: &Model, words: &str) -> Image {
    let mut given = Vec::new();
    for word in words.split_whitespace() {
        let (place, value) = word.split_once('=').unwrap();
        let span = Span::single(place[..2].parse().unwrap(), place[2..].parse().unwrap());
        assert!(
            model.listed.contains(&(span.table(), span.first())),
            "{word}"
        );
        given.push((span, value));
    }
    let mut image = Image::default();
    for &(table, address) in &model.listed {
        let span = Span::single(table, address);
        match given.iter().find(|(place, _)| *place == span) {
            Some((_, "?")) => {}
            Some((_, hex)) => image.put(span, &[u16::from_str_radix(hex, 16).unwrap()]),
            None => image.put(span, &[0]),
        }
    }
    image
}

pub fn shown(model: &Model, words: &str, name: &str) -> String {
    model
        .point(name)
        .unwrap()
        .read(&image_of(model, words))
        .show()
}
