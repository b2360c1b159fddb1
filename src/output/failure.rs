//! An error of any layer as a person and a script get it: an exit code, a cause and advice.

use std::error::Error;

use super::exit::Exit;
use crate::bus::BusError;
use crate::device::DeviceError;
use crate::input::{Explain, FileError, Invalid, Problem};
use crate::link::LinkError;

/// A signal ended the command before it was done.
#[derive(Debug, thiserror::Error)]
#[error("interrupted")]
pub struct Interrupted;

#[derive(Debug, Clone)]
pub struct Failure {
    pub exit: Exit,
    pub problem: Problem,
    /// What stderr gets in its place, if the problem has been printed already.
    pub reminder: Option<Problem>,
}

impl Failure {
    /// The first error in the chain that a layer owns decides. The ones before it are its context.
    pub fn of(error: &anyhow::Error) -> Self {
        let mut contexts = Vec::new();
        for link in error.chain() {
            if let Some(mut failure) = Self::of_layer(link) {
                for context in contexts.into_iter().rev() {
                    failure.problem = failure.problem.about(context);
                }
                return failure;
            }
            contexts.push(link);
        }
        Self {
            exit: Exit::LocalFailure,
            problem: Problem::without_advice(format!("{error:#}")),
            reminder: None,
        }
    }

    fn of_layer(error: &(dyn Error + 'static)) -> Option<Self> {
        if let Some(error) = error.downcast_ref::<Invalid>() {
            Some(Self::new(Exit::BadInput, error))
        } else if let Some(error) = error.downcast_ref::<FileError>() {
            Some(Self::new(Exit::BadInput, error))
        } else if let Some(error) = error.downcast_ref::<LinkError>() {
            Some(Self::new(Exit::NoLink, error))
        } else if let Some(error) = error.downcast_ref::<BusError>() {
            Some(Self::new(Exit::of_bus(error), error))
        } else if let Some(error) = error.downcast_ref::<DeviceError>() {
            Some(Self::new(Exit::of_device(error), error))
        } else if let Some(problem) = error.downcast_ref::<Problem>() {
            Some(Self::new(Exit::LocalFailure, problem))
        } else if error.is::<Interrupted>() {
            let problem = Problem::without_advice(error.to_string());
            Some(Self::new(Exit::Interrupted, &problem))
        } else {
            None
        }
    }

    pub fn new(exit: Exit, error: &impl Explain) -> Self {
        Self {
            exit,
            problem: error.problem(),
            reminder: None,
        }
    }

    /// For stderr. A slip in an argument is short, and keeps its advice on the same line.
    pub fn text(&self) -> String {
        if let Some(reminder) = &self.reminder {
            format!("error: {reminder}")
        } else if self.exit == Exit::BadInput {
            format!("error: {}", Invalid(self.problem.clone()))
        } else {
            format!("error: {}", self.problem)
        }
    }
}
