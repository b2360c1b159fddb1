//! What every failure tells a person: its cause, and the next thing to try.

use std::fmt;

/// A failure in words. Errors of every layer turn into one through [`Explain`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub struct Problem {
    /// What went wrong, in lower case and with no full stop.
    pub cause: String,
    /// What to do about it, in whole sentences.
    pub advice: Option<String>,
}

impl Problem {
    pub fn new(cause: impl Into<String>, advice: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            advice: Some(advice.into()),
        }
    }

    pub fn without_advice(cause: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            advice: None,
        }
    }

    /// Adds a sentence after any advice that it has.
    pub fn advise(mut self, more: impl AsRef<str>) -> Self {
        let more = more.as_ref().trim();
        if more.is_empty() {
            return self;
        }
        self.advice = match self.advice {
            Some(advice) => Some(format!("{advice} {more}")),
            None => Some(more.to_owned()),
        };
        self
    }

    /// Puts what the cause is about in front of it, such as a point's name.
    pub fn about(mut self, subject: impl fmt::Display) -> Self {
        self.cause = format!("{subject}: {}", self.cause);
        self
    }

    /// The cause and the advice as one paragraph.
    pub fn one_line(&self) -> String {
        match &self.advice {
            Some(advice) => format!("{}. {advice}", self.cause),
            None => self.cause.clone(),
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.advice {
            Some(advice) => write!(f, "{}.\n{advice}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

/// An error that can give its cause and its advice apart.
pub trait Explain {
    fn problem(&self) -> Problem;
}

impl Explain for Problem {
    fn problem(&self) -> Problem {
        self.clone()
    }
}
