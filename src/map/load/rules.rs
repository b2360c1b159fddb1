//! `[[conditions]]`, `[[rules]]`, and the `needs` tables that conditions and commands share.

use super::names::Names;
use crate::input::FileError;
use crate::input::document::{Data, Node};
use crate::map::condition::{Condition, Need, Needs};
use crate::map::rule::{Rule, Test};
use crate::value::Value;

pub fn value(node: &Node) -> Result<Value, FileError> {
    match node.data {
        Data::Bool(on) => Ok(Value::Bool(on)),
        Data::Number(number) => Ok(Value::Number(number)),
        _ => Ok(Value::Name(node.name()?)),
    }
}

pub fn needs(table: &Node) -> Result<Needs, FileError> {
    let mut needs = Needs::default();
    for entry in table.clone().flattened(&|_| false)? {
        let value = value(&entry)?;
        needs.all.push(Need::new(&entry.key, value));
    }
    Ok(needs)
}

pub fn condition(entry: &Node) -> Result<Condition, FileError> {
    entry.only(&["for", "needs", "refuse", "advice"])?;
    entry.require("for")?;
    Ok(Condition {
        scopes: entry.each("for", Node::parse)?,
        needs: needs(entry.require("needs")?)?,
        refuse: entry.optional("refuse", Node::boolean)?.unwrap_or(true),
        advice: entry.require("advice")?.text()?,
    })
}

pub fn rule(entry: &Node, names: &Names) -> Result<Rule, FileError> {
    entry.only(&["at_least_one", "at_most_one", "equal", "unless", "why"])?;
    let unless = entry.optional("unless", |name| names.readable(name))?;
    let mut given = vec!["at_least_one", "at_most_one", "equal"];
    given.retain(|key| entry.get(key).is_some());
    let test = match given[..] {
        ["at_least_one"] if unless.is_none() => Test::AtLeastOne,
        ["at_most_one"] if unless.is_none() => Test::AtMostOne,
        ["equal"] => Test::Equal { unless },
        _ => {
            return Err(entry.error(
                "each need one of at_least_one, at_most_one and equal, \
                 and only equal takes `unless`",
            ));
        }
    };
    Ok(Rule {
        test,
        points: entry.each(given[0], |name| names.readable(name))?,
        why: entry.require("why")?.text()?,
    })
}
