//! What `check` and `wait` share: reading their conditions, and judging a snapshot by them.

use crate::cli::options::Options;
use crate::device::Snapshot;
use crate::input::Invalid;
use crate::map::Reading;
use crate::map::criterion::{Criterion, Verdict, points_of};

/// Refuses a bad condition before the port is touched, as far as the model is known.
pub fn parse(texts: &[impl AsRef<str>], options: &Options) -> Result<Vec<Criterion>, Invalid> {
    let mut criteria = Vec::new();
    for text in texts {
        criteria.push(text.as_ref().parse()?);
    }
    if let Some(model) = options.target()?.model() {
        points_of(&criteria, model)?;
    }
    Ok(criteria)
}

pub fn judge(criteria: &[Criterion], snapshot: &Snapshot) -> Result<Vec<Verdict>, Invalid> {
    let points = points_of(criteria, &snapshot.model)?;
    let mut verdicts = Vec::new();
    for (criterion, point) in criteria.iter().zip(&points) {
        let reading = match snapshot.get(&point.name) {
            Some(reading) => reading.clone(),
            None => Reading::unread(point),
        };
        verdicts.push(criterion.judge(reading)?);
    }
    Ok(verdicts)
}
