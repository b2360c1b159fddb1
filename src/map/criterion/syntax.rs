//! A condition as it is typed: `[not] POINT [OPERATOR VALUE]`.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use crate::input::words::printable;
use crate::input::{Invalid, invalid};

pub(super) const QUOTING: &str = "A condition needs quoting, or the shell splits it at spaces \
                                  and takes < and > for itself";
const OPERATOR_SIGNS: [char; 7] = ['=', '!', '<', '>', '≠', '≤', '≥'];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Operator {
    fn spelt(signs: &str) -> Option<Self> {
        match signs {
            "=" | "==" => Some(Self::Equal),
            "!=" | "≠" => Some(Self::NotEqual),
            "<" => Some(Self::Less),
            "<=" | "≤" => Some(Self::AtMost),
            ">" => Some(Self::Greater),
            ">=" | "≥" => Some(Self::AtLeast),
            _ => None,
        }
    }

    fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
        }
    }

    pub(super) fn needs_order(self) -> bool {
        !matches!(self, Self::Equal | Self::NotEqual)
    }

    /// `order` is that of the value found to the value given.
    pub(super) fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Criterion {
    typed: String,
    /// The point's name.
    pub name: String,
    /// With any `not` worked into it.
    pub(super) operator: Operator,
    /// As typed, since only the point can say what it means. `None` for a bare flag.
    pub(super) value: Option<String>,
}

impl FromStr for Criterion {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let typed = text.trim();
        if typed.starts_with('\'') {
            return Err(
                invalid!("the condition {typed} begins with a single quote").advise(
                    "Use double quotes. cmd.exe knows no others: it takes a > for itself, and \
                     makes a file that is named after the rest.",
                ),
            );
        }
        let (is_negated, rest) = match typed.split_once(char::is_whitespace) {
            Some((first, rest)) if first.eq_ignore_ascii_case("not") => (true, rest),
            _ => (false, typed),
        };
        let (name, comparison) = rest.split_at(rest.find(OPERATOR_SIGNS).unwrap_or(rest.len()));
        let name = name.trim().to_lowercase();
        if name.is_empty() || name == "not" {
            return Err(
                invalid!("the condition '{typed}' begins with no point's name")
                    .advise(format!("{QUOTING}: \"not running\", \"fuel.level > 25\".")),
            );
        }
        if name.contains(char::is_whitespace) {
            return Err(invalid!("'{typed}' is not a condition")
                .advise("Write POINT, \"not POINT\", or POINT with an operator and a value."));
        }
        let mut criterion = Self {
            typed: printable(typed),
            name,
            operator: Operator::Equal,
            value: None,
        };
        if !comparison.is_empty() {
            criterion.read_comparison(comparison)?;
        }
        if is_negated {
            criterion.operator = criterion.operator.negated();
        }
        Ok(criterion)
    }
}

impl Criterion {
    /// Reads an operator and the value after it.
    fn read_comparison(&mut self, comparison: &str) -> Result<(), Invalid> {
        let value = comparison.trim_start_matches(OPERATOR_SIGNS);
        let signs = &comparison[..comparison.len() - value.len()];
        let Some(operator) = Operator::spelt(signs) else {
            return Err(invalid!("'{signs}' in '{self}' is not an operator")
                .advise("Use one of: =, !=, <, <=, >, >=."));
        };
        let value = value.trim();
        if value.is_empty() {
            return Err(
                invalid!("'{self}' has no value after its {signs}").advise(format!("{QUOTING}."))
            );
        }
        if value.contains(OPERATOR_SIGNS) {
            return Err(invalid!("'{self}' has more than one operator")
                .advise("Give each condition as an argument of its own. All must hold."));
        }
        self.operator = operator;
        self.value = Some(value.to_owned());
        Ok(())
    }
}

impl fmt::Display for Criterion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.typed)
    }
}
