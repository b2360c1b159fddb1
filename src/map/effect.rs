//! What shows that a key has worked, where that is not one point taking one value.

use crate::value::Value;

/// A point, and the values of it that count.
#[derive(Debug, Clone)]
pub struct Sought {
    pub name: String,
    pub values: Vec<Value>,
}

#[derive(Debug, Clone)]
pub enum Effect {
    /// Any one of these points takes any one of its values.
    AnyOf(Vec<Sought>),
    /// A total, which otherwise only grows, falls.
    Clears(String),
    /// A countdown, the sum of these points, goes up.
    Restarts {
        countdown: Vec<String>,
        /// The setting that it starts from.
        from: Option<String>,
        /// The flags that tell a countdown that has run out from one that is not in use.
        due: Vec<String>,
    },
    /// Settings go back to their factory values.
    FactorySettings,
}
