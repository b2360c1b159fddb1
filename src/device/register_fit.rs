//! Finds the models that a controller's registers fit, when its product name is of no help.
//!
//! No single sign can be trusted: a setting may be out of range, a gateway may renumber the slave,
//! and an address that no manual lists may bring an exception, silence or zeros. So each sign that
//! speaks against a model adds to a penalty. A model fits if its penalty is small, and close to the
//! smallest. Models that only a setting or two tell apart therefore all fit.
//!
//! Settings that read as zeros are a case of their own. They are out of range for every model, so
//! counting them would pick the model with the fewest settings, whatever the device is. They count
//! for nothing then, and the mode must show where the model keeps it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rust_decimal::Decimal;

use super::probe::{Probe, ReadOutcome};
use crate::bus::BusError;
use crate::map::{Class, Mode, Model, Point, plan};
use crate::modbus::{Image, Span, Table};

/// A model fits when its penalty is at most this far above the smallest.
const MARGIN: usize = 2;
/// Whatever the others do, a model may have this penalty, and 1 more for each 4 settings checked.
const ALLOWANCE: usize = 4;
const SETTINGS_PER_ALLOWANCE: usize = 4;

/// The device refuses registers that the model has.
const REFUSED: usize = 4;
/// It is silent on them. That is within the margin, since a lost reply looks the same.
const UNANSWERED: usize = MARGIN;
/// It holds values beyond the model's last register.
const SURPLUS: usize = 4;
/// The tables that should show the mode show none, or disagree.
const MODE_UNCLEAR: usize = 4;
/// Each reserved register that holds a value counts 1, up to this. Firmware may use them.
const MOST_FOR_RESERVED: usize = 3;
const OUT_OF_RANGE: usize = 1;
/// With more forbidden zeros than this under every model, the settings are blank.
const MOST_ZEROS: usize = 3;
const OTHER_ADDRESS: usize = 2;
/// The address register holds 0, its factory value.
const NO_ADDRESS: usize = 1;
const OTHER_BAUD: usize = 1;

/// The models among `models` that fit. `expected` is given the user's full patience.
pub async fn fitting_models(
    probe: &mut Probe<'_>,
    models: Vec<Arc<Model>>,
    expected: Option<&Model>,
) -> Result<Vec<Arc<Model>>, BusError> {
    let mut survey = Survey {
        probe,
        expected,
        outcomes: BTreeMap::new(),
    };
    survey.read_holding_registers(&models).await?;

    // The other tables are read only for the models that are left, which keeps this quick.
    let mut zeros = Zeros::Count;
    let mut scores = survey.score_all(&models, zeros);
    if !scores.iter().any(Score::has_its_settings) {
        zeros = Zeros::Ignore;
        scores = survey.score_all(&models, zeros);
    }
    keep_best(&mut scores, MARGIN + MODE_UNCLEAR + REFUSED);

    let input_ends = telling_ends(&scores, Table::Ai);
    for &end in &input_ends {
        survey.read(end).await?;
    }
    for score in &mut scores {
        score.penalty += survey.extent_penalty(&score.model, Table::Ai);
    }
    keep_best(&mut scores, MARGIN + MODE_UNCLEAR);

    for score in &mut scores {
        for block in plan::blocks(&score.model, &mode_points(&score.model)) {
            survey.read(block.span).await?;
        }
        if !shows_one_mode(&score.model, &survey.probe.image) {
            score.penalty += match zeros {
                Zeros::Count => MODE_UNCLEAR,
                Zeros::Ignore => score.allowance + 1,
            };
        }
    }
    keep_best(&mut scores, MARGIN);
    Ok(scores.into_iter().map(|score| score.model).collect())
}

struct Score {
    model: Arc<Model>,
    penalty: usize,
    /// With a greater penalty it does not fit, even if nothing fits better.
    allowance: usize,
    /// The settings whose register holds 0, which their range forbids.
    forbidden_zeros: usize,
}

impl Score {
    fn has_its_settings(&self) -> bool {
        self.penalty <= self.allowance && self.forbidden_zeros <= MOST_ZEROS
    }
}

/// Whether a setting's register that holds 0 is evidence.
#[derive(Clone, Copy, PartialEq)]
enum Zeros {
    Count,
    Ignore,
}

fn keep_best(scores: &mut Vec<Score>, margin: usize) {
    scores.retain(|score| score.penalty <= score.allowance);
    if let Some(best) = scores.iter().map(|score| score.penalty).min() {
        scores.retain(|score| score.penalty <= best + margin);
    }
}

struct Survey<'a, 'bus> {
    probe: &'a mut Probe<'bus>,
    expected: Option<&'a Model>,
    outcomes: BTreeMap<Span, ReadOutcome>,
}

impl Survey<'_, '_> {
    async fn read(&mut self, span: Span) -> Result<(), BusError> {
        if self.outcomes.contains_key(&span) || self.probe.image.get(span).is_some() {
            return Ok(());
        }
        let patience = match self.expected {
            Some(model) if lists(model, span) => self.probe.patience,
            _ => self.probe.brief_patience(),
        };
        let outcome = self.probe.read(span, patience).await?;
        self.outcomes.insert(span, outcome);
        Ok(())
    }

    /// Reads upward in pieces that each end where some model ends, so that no piece is refused for
    /// reaching past the device's last register.
    async fn read_holding_registers(&mut self, models: &[Arc<Model>]) -> Result<(), BusError> {
        let mut ends = BTreeSet::new();
        for model in models {
            ends.extend(end_of_first_run(model));
        }
        let mut first = 0;
        let mut silence = None;
        for last in ends {
            let piece = Span::single(Table::Hr, first).with(Span::single(Table::Hr, last));
            first = last + 1;
            // Silence costs time, so all that follows it counts as silent too.
            if let Some(outcome) = &silence {
                self.outcomes.insert(piece, ReadOutcome::clone(outcome));
                continue;
            }
            self.read(piece).await?;
            if let Some(outcome @ ReadOutcome::Unclear(error)) = self.outcomes.get(&piece)
                && error.is_unanswered()
            {
                silence = Some(outcome.clone());
            }
        }
        Ok(())
    }

    fn score_all(&self, models: &[Arc<Model>], zeros: Zeros) -> Vec<Score> {
        let mut scores = Vec::new();
        for model in models {
            scores.push(self.score_holding_registers(model.clone(), zeros));
        }
        scores
    }

    fn score_holding_registers(&self, model: Arc<Model>, zeros: Zeros) -> Score {
        let image = &self.probe.image;
        let mut penalty = self.extent_penalty(&model, Table::Hr);
        penalty += reserved_in_use(&model, image).min(MOST_FOR_RESERVED);
        penalty += self.line_penalty(&model);
        let mut checked = 0;
        let mut forbidden_zeros = 0;
        for point in model.points.iter().filter(|point| is_checked(point)) {
            let reading = point.read(image);
            let Some(value) = reading.value() else {
                continue;
            };
            let is_zero = reading.raw.iter().all(|&word| word == 0);
            if is_zero && zeros == Zeros::Ignore {
                continue;
            }
            if has_limits(point) {
                checked += 1;
            }
            if point.limits.check(value, &point.format).is_err() {
                penalty += OUT_OF_RANGE;
                forbidden_zeros += usize::from(is_zero);
            }
        }
        Score {
            model,
            penalty,
            allowance: ALLOWANCE + checked / SETTINGS_PER_ALLOWANCE,
            forbidden_zeros,
        }
    }

    /// For what the model has and the device lacks, and the other way round.
    fn extent_penalty(&self, model: &Model, table: Table) -> usize {
        let mut penalty = 0;
        let mut has_surplus = false;
        for (&span, outcome) in &self.outcomes {
            if span.table() != table {
                continue;
            }
            match outcome {
                ReadOutcome::Refused if lists(model, span) => penalty += REFUSED,
                ReadOutcome::Unclear(_) if lists(model, span) => penalty += UNANSWERED,
                ReadOutcome::Answered if !lists(model, span) => {
                    has_surplus |= holds_values(&self.probe.image, span);
                }
                _ => {}
            }
        }
        if has_surplus {
            penalty += SURPLUS;
        }
        penalty
    }

    /// For a slave address or baud rate in the registers that is not the one in use.
    fn line_penalty(&self, model: &Model) -> usize {
        let Some(product_name) = model.identification.product_name() else {
            return 0;
        };
        let number_in =
            |point: &Option<Arc<Point>>| point.as_ref()?.read(&self.probe.image).number();
        let mut penalty = match number_in(&product_name.address) {
            Some(address) if address.is_zero() => NO_ADDRESS,
            Some(address) if address != Decimal::from(self.probe.slave.0) => OTHER_ADDRESS,
            _ => 0,
        };
        if let Some(line) = self.probe.bus.known_line()
            && let Some(baud) = number_in(&product_name.baud)
            && baud != Decimal::from(line.baud)
        {
            penalty += OTHER_BAUD;
        }
        penalty
    }
}

fn lists(model: &Model, span: Span) -> bool {
    span.addresses()
        .all(|address| model.listed.contains(&(span.table(), address)))
}

/// The last of the holding registers that follow register 0 with no gap, within one read.
fn end_of_first_run(model: &Model) -> Option<u16> {
    (0..Table::Hr.max_read())
        .take_while(|&address| model.listed.contains(&(Table::Hr, address)))
        .last()
}

/// Each model's last address in a table, where one of the other models lacks that address.
fn telling_ends(scores: &[Score], table: Table) -> BTreeSet<Span> {
    let mut ends = BTreeSet::new();
    for score in scores {
        let mut listed = score.model.listed.range((table, 0)..=(table, u16::MAX));
        let Some(&(_, last)) = listed.next_back() else {
            continue;
        };
        let end = Span::single(table, last);
        if !scores.iter().all(|other| lists(&other.model, end)) {
            ends.insert(end);
        }
    }
    ends
}

/// Some devices fill the addresses that they lack with 0 or FFFF.
fn holds_values(image: &Image, span: Span) -> bool {
    let words = image.get(span).unwrap_or_default();
    words.iter().any(|&word| word != 0 && word != u16::MAX)
}

fn reserved_in_use(model: &Model, image: &Image) -> usize {
    let mut is_named = vec![false; usize::from(Table::Hr.max_read())];
    for point in model
        .points
        .iter()
        .filter(|point| point.span.table() == Table::Hr)
    {
        for address in point.span.addresses() {
            if let Some(slot) = is_named.get_mut(usize::from(address)) {
                *slot = true;
            }
        }
    }
    let mut count = 0;
    for (address, is_named) in (0..).zip(is_named) {
        let span = Span::single(Table::Hr, address);
        if !is_named && lists(model, span) && holds_values(image, span) {
            count += 1;
        }
    }
    count
}

/// The clock may never have been set, so it is no evidence.
fn is_checked(point: &Point) -> bool {
    point.class == Class::Parameter && point.access.can_read() && !point.role.is_clock()
}

fn has_limits(point: &Point) -> bool {
    point.limits.range.is_some()
        || !point.limits.values.is_empty()
        || !point.format.codes.is_empty()
}

/// The points that are on in one mode alone, each with that mode.
fn mode_indicators(model: &Model) -> Vec<(Mode, Arc<Point>)> {
    let mut indicators = Vec::new();
    for (&mode, points) in &model.modes {
        for point in points.key.iter().chain(&points.flag) {
            if point.access.can_read() {
                indicators.push((mode, point.clone()));
            }
        }
    }
    indicators
}

fn mode_points(model: &Model) -> Vec<Arc<Point>> {
    let mut points: Vec<_> = model.mode_point().into_iter().cloned().collect();
    for (_, indicator) in mode_indicators(model) {
        points.push(indicator);
    }
    points
}

/// Whether the mode register, the coils and the flags all show the same mode.
fn shows_one_mode(model: &Model, image: &Image) -> bool {
    let Some(point) = model.mode_point() else {
        return true;
    };
    let reading = point.read(image);
    let Some(shown) = Mode::ALL
        .into_iter()
        .find(|mode| reading.value() == Some(&mode.value()))
    else {
        return false;
    };
    mode_indicators(model)
        .iter()
        .all(|(mode, indicator)| indicator.read(image).is_on() == (*mode == shown))
}
