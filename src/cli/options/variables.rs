//! The table's options as `KMB_` variables.

use std::collections::BTreeMap;

use super::given::{Given, Source};
use super::table::TABLE;
use crate::input::Problem;
use crate::input::words::{self, printable, squash};

/// A name this many slips from a safety variable is taken for an attempt at it.
const MOST_SLIPS: usize = 2;

/// What people may set to prevent writes, and what does prevent them.
struct Guard {
    /// Without `KMB`, case or punctuation.
    names: &'static [&'static str],
    right_spelling: &'static str,
}

const GUARDS: [Guard; 2] = [
    Guard {
        names: &["readonly", "nowrite"],
        right_spelling: "The variable is spelt KMB_READ_ONLY.",
    },
    Guard {
        names: &["dryrun"],
        right_spelling: "A dry run has no variable: use the flag --dry-run, \
                         or KMB_READ_ONLY=1 to refuse every write.",
    },
];

/// The environment's variables that begin like ours. An empty one counts as unset.
pub struct Variables(pub BTreeMap<String, String>);

impl Variables {
    pub fn of_process() -> Self {
        let mut variables = BTreeMap::new();
        for (name, value) in std::env::vars_os() {
            let mut name = name.to_string_lossy().into_owned();
            // Windows ignores the case of a variable's name.
            if cfg!(windows) {
                name = name.to_uppercase();
            }
            let value = value.to_string_lossy();
            if name.to_uppercase().starts_with("KMB") && !value.trim().is_empty() {
                variables.insert(name, value.trim().to_owned());
            }
        }
        Self(variables)
    }

    pub fn given(&self) -> BTreeMap<&'static str, Given> {
        let mut given = BTreeMap::new();
        for option in TABLE {
            let name = option.variable();
            if option.has_variable
                && let Some(value) = self.0.get(&name)
            {
                given.insert(option.name, Given::new(value, Source::Variable, name));
            }
        }
        given
    }

    /// Whoever set `KMB_READONLY` believes that nothing can be written, so nothing may be.
    pub fn misspelt_guard(&self) -> Option<Problem> {
        for (name, value) in &self.0 {
            let is_switched_off = words::boolean(value) == Ok(false);
            if is_known(name) || is_switched_off {
                continue;
            }
            if let Some(guard) = GUARDS.iter().find(|guard| guard.is_meant_by(name)) {
                let name = printable(name);
                let cause = format!("refused to write: {name} is set, but is no variable of kmb");
                let problem = Problem::new(cause, guard.right_spelling);
                return Some(problem.advise(format!("To write, unset {name}.")));
            }
        }
        None
    }
}

fn is_known(name: &str) -> bool {
    TABLE
        .iter()
        .any(|option| option.has_variable && option.variable() == name)
}

impl Guard {
    fn is_meant_by(&self, variable: &str) -> bool {
        let squashed = squash(variable);
        let rest = squashed.trim_start_matches("kmb");
        for name in self.names {
            if rest.contains(name) || strsim::damerau_levenshtein(rest, name) <= MOST_SLIPS {
                return true;
            }
        }
        false
    }
}
