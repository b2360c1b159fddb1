//! The rules of `maps/simulation.toml`, such as `["mode=auto called", "mode=test"]`.

use std::collections::BTreeMap;

use super::plant::Facts;
use crate::input::FileError;
use crate::input::document::Node;
use crate::map::Model;
use crate::modbus::Image;

/// A fact, a flag or `POINT=VALUE`.
#[derive(Debug)]
struct Word {
    is_negated: bool,
    name: String,
    value: Option<String>,
}

/// It holds if all the words of any one case do.
#[derive(Debug)]
pub struct Rule(Vec<Vec<Word>>);

impl Rule {
    pub fn always() -> Self {
        Self(vec![Vec::new()])
    }

    pub fn load(node: &Node) -> Result<Self, FileError> {
        let mut cases = Vec::new();
        for case in node.items() {
            cases.push(case.text()?.split_whitespace().map(word).collect());
        }
        Ok(Self(cases))
    }
}

fn word(text: &str) -> Word {
    let bare = text.trim_start_matches('!');
    let (name, value) = match bare.split_once('=') {
        Some((name, value)) => (name, Some(value.to_owned())),
        None => (bare, None),
    };
    Word {
        is_negated: text.starts_with('!'),
        name: name.to_owned(),
        value,
    }
}

/// All that a rule can ask about.
pub struct World<'a> {
    pub facts: &'a Facts,
    /// The facts that are themselves rules.
    pub defined: &'a BTreeMap<String, Rule>,
    pub model: &'a Model,
    pub image: &'a Image,
}

impl World<'_> {
    pub fn holds(&self, rule: &Rule) -> bool {
        let all_hold = |case: &Vec<Word>| {
            case.iter()
                .all(|word| self.is_true(word) != word.is_negated)
        };
        rule.0.iter().any(all_hold)
    }

    pub fn has_fact(&self, name: &str) -> bool {
        match self.defined.get(name) {
            Some(rule) => self.holds(rule),
            None => self.facts.contains(name),
        }
    }

    fn is_true(&self, word: &Word) -> bool {
        // A fact may share its name with a summary point, such as `running`.
        if word.value.is_none() && !word.name.contains('.') {
            return self.has_fact(&word.name);
        }
        let Some(point) = self.model.point(&word.name) else {
            return false;
        };
        let reading = point.read(self.image);
        match (&word.value, reading.value()) {
            (Some(wanted), Some(value)) => value.to_string() == *wanted,
            (Some(_), None) => false,
            (None, _) => reading.is_on(),
        }
    }
}
