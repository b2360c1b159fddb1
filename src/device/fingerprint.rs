//! Recognises a controller that has no function 17 by the marks that its map names.

use std::sync::Arc;

use rust_decimal::prelude::ToPrimitive;

use super::probe::{Probe, ReadOutcome};
use crate::bus::{BusError, Patience};
use crate::map::identification::Mark;
use crate::map::{Model, Point, Reading, plan};
use crate::modbus::Image;

#[derive(Debug, Clone)]
pub enum Fit {
    /// Every mark is plausible.
    Whole,
    /// Some are, as on a controller whose clock is not set.
    Part,
    No,
    /// A mark is plausible, but this reading is impossible: the layout is another model's.
    Impossible(Reading),
    Unanswered(BusError),
}

/// How well the device fits a model's fingerprint.
pub async fn fit(
    probe: &mut Probe<'_>,
    model: &Model,
    patience: Patience,
) -> Result<Fit, BusError> {
    let Some(fingerprint) = model.identification.fingerprint() else {
        return Ok(Fit::No);
    };
    if let Some(silence) = model.protocol.silence.to_f64() {
        probe.bus.silence = silence;
    }
    let mut points = Vec::new();
    for mark in &fingerprint.marks {
        points.extend_from_slice(&mark.points);
    }
    let unanswered = read_points(probe, model, &points, patience).await?;
    let plausible = fingerprint
        .marks
        .iter()
        .filter(|mark| is_plausible(mark, &probe.image))
        .count();
    if plausible == 0 {
        return Ok(match unanswered {
            Some(error) => Fit::Unanswered(error),
            None => Fit::No,
        });
    }

    // Silence here must not pass for agreement.
    if let Some(error) = read_points(probe, model, &fingerprint.cross_check, probe.patience).await?
    {
        return Err(error);
    }
    for point in &fingerprint.cross_check {
        let reading = point.read(&probe.image);
        if model.identification.is_impossible(&reading) {
            return Ok(Fit::Impossible(reading));
        }
    }
    if plausible == fingerprint.marks.len() {
        Ok(Fit::Whole)
    } else {
        Ok(Fit::Part)
    }
}

/// Reads what the device has of these points. Gives the error of a read that it left unanswered.
async fn read_points(
    probe: &mut Probe<'_>,
    model: &Model,
    points: &[Arc<Point>],
    patience: Patience,
) -> Result<Option<BusError>, BusError> {
    for block in plan::blocks(model, points) {
        if let ReadOutcome::Unclear(error) = probe.read(block.span, patience).await?
            && error.is_unanswered()
        {
            return Ok(Some(error));
        }
    }
    Ok(None)
}

fn is_plausible(mark: &Mark, image: &Image) -> bool {
    mark.points
        .iter()
        .all(|point| match point.read(image).value() {
            Some(value) => point.limits.check(value, &point.format).is_ok(),
            None => false,
        })
}
