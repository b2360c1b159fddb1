//! Finding points by the words of their labels, in English or Chinese.

use std::sync::Arc;

use super::labels::Phrase;
use super::model::Model;
use super::point::Point;
use super::{guess, select};

use crate::input::{Invalid, invalid};

/// The points that the words find. A word that finds none is an error.
pub fn by_words(model: &Model, words: &[String]) -> Result<Vec<Arc<Point>>, Invalid> {
    // `oil pressure` is one search, whether or not it was quoted.
    if words.len() > 1 && words.iter().all(|word| is_plain(word)) {
        let together = by_label(model, &words.join(" "));
        if !together.is_empty() {
            return Ok(together);
        }
    }
    let mut points = Vec::new();
    for word in words {
        let found = by_word(model, word);
        if found.is_empty() {
            let error = invalid!("'{word}' matches no name or label on the {}", model.name);
            return Err(error.advise(guess::advice(&[model], word, &[])));
        }
        points.extend(found);
    }
    Ok(select::without_repeats(points))
}

/// What `read` would select. A plain word also finds the labels that have it.
pub fn by_word(model: &Model, word: &str) -> Vec<Arc<Point>> {
    let mut found = select::matching(model.points.iter(), word);
    if found.is_empty() {
        found = select::summary_matching(model, word);
    }
    let is_name =
        word.contains(['.', '*', '?']) || model.points.iter().any(|point| point.name == word);
    if is_group(word) || (is_name && !found.is_empty()) {
        return found;
    }
    found.extend(by_label(model, word));
    select::without_repeats(found)
}

fn is_group(word: &str) -> bool {
    select::GROUPS.contains(&word.to_lowercase().as_str())
}

fn is_plain(word: &str) -> bool {
    !word.contains(['.', '*']) && !is_group(word)
}

fn by_label(model: &Model, words: &str) -> Vec<Arc<Point>> {
    let phrase = Phrase::new(words);
    let mut found = model.points.clone();
    found.retain(|point| phrase.describes(point));
    found
}
