//! Gathers the evidence of what is at an address, with as few requests as will settle it.
//!
//! A product name that a map knows settles it with one. Otherwise the registers must speak:
//! `fingerprint` for the models without function 17, and `register_fit` for those with it.

use std::sync::Arc;
use std::time::Duration;

use super::evidence::RuledOut;
use super::fingerprint::{self, Fit};
use super::identity::Identity;
use super::line_search::{SHORT_WINDOW, find_line, find_line_quickly};
use super::probe::{NameOutcome, Probe, ReadOutcome, is_damaged};
use super::register_fit;
use crate::bus::{Bus, BusError, Patience};
use crate::link::Line;
use crate::map::identification::Method;
use crate::map::{Model, catalogue};
use crate::modbus::Slave;

pub use super::evidence::Evidence;

/// The least that function 17 gets from a device which has just shown how soon it answers.
const LEAST_NAME_WINDOW: Duration = Duration::from_millis(20);

/// Identifies a device, at the first of the line settings that it answers on.
pub async fn identify(
    bus: &mut Bus,
    slave: Slave,
    lines: &[Line],
    expected: Option<&Arc<Model>>,
    patience: Patience,
) -> Result<Evidence, BusError> {
    bus.expect_model(slave, expected.map(Arc::as_ref));
    if let Some(&first) = lines.first() {
        bus.set_line(first)?;
    }
    if expected.is_some() && lines.len() > 1 {
        find_line(bus, slave, lines, patience).await?;
    }
    let before = bus.counters(slave);
    let mut inquiry = Inquiry::new(Probe::new(bus, slave, patience), expected);
    match expected {
        None => inquiry.expect_anything(lines).await?,
        Some(model) => match model.identification.method {
            Method::ProductName(_) => inquiry.expect_name().await?,
            Method::Fingerprint(_) => inquiry.expect_fingerprint(model).await?,
            Method::None => inquiry.expect_no_known_name(model).await?,
        },
    }
    let evidence = inquiry.evidence;
    // A controller that has a known name is asked nothing that it should ignore.
    if evidence.identity.is_none() || evidence.candidates.is_empty() {
        bus.excuse_timeouts_since(slave, before);
    }
    Ok(evidence)
}

/// For a write by a map that has no identification: tries all that could show a built-in model.
pub async fn search_built_in_models(
    bus: &mut Bus,
    slave: Slave,
    model: &Arc<Model>,
    patience: Patience,
) -> Result<Evidence, BusError> {
    let mut inquiry = Inquiry::new(Probe::new(bus, slave, patience), Some(model));
    inquiry.expect_no_known_name(model).await?;
    if inquiry.evidence.identity.is_none() {
        inquiry.try_fingerprints().await?;
    } else if inquiry.evidence.candidates.is_empty() {
        inquiry.try_registers().await?;
    }
    Ok(inquiry.evidence)
}

struct Inquiry<'a> {
    probe: Probe<'a>,
    evidence: Evidence,
}

impl<'a> Inquiry<'a> {
    fn new(probe: Probe<'a>, expected: Option<&Arc<Model>>) -> Self {
        let evidence = Evidence {
            expected: expected.cloned(),
            ..Evidence::default()
        };
        Self { probe, evidence }
    }

    /// A controller may meet function 17 with silence, so that gets a short window at first. It is
    /// asked again in earnest if a reply comes late, or if nothing else explains the device.
    async fn expect_anything(&mut self, lines: &[Line]) -> Result<(), BusError> {
        let (slave, patience) = (self.probe.slave, self.probe.patience);
        let replies_before = self.probe.bus.identity_replies(slave);
        let has_given_name = |bus: &Bus| bus.identity_replies(slave) > replies_before;

        let mut window = self.probe.short_patience(SHORT_WINDOW);
        let mut outcome = self.probe.ask_name(window).await?;
        if let NameOutcome::Unanswered(_) = outcome {
            let bus = &mut *self.probe.bus;
            let first = bus.line();
            if window.timeout < patience.timeout {
                find_line_quickly(bus, slave, lines, patience).await?;
            } else {
                find_line(bus, slave, lines, patience).await?;
            }
            if bus.line() != first {
                window = self.probe.short_patience(LEAST_NAME_WINDOW);
                outcome = self.probe.ask_name(window).await?;
            }
        }
        let needs_fingerprints = match outcome {
            NameOutcome::Identity(_) => false,
            NameOutcome::Other(_) => true,
            NameOutcome::Unanswered(_) => !has_given_name(self.probe.bus),
        };
        if needs_fingerprints {
            self.try_fingerprints().await?;
        }
        if let NameOutcome::Unanswered(_) = outcome {
            let was_late = has_given_name(self.probe.bus);
            let is_unexplained = self.evidence.candidates.is_empty();
            if was_late || (is_unexplained && window.timeout < patience.timeout) {
                outcome = self.probe.ask_name(patience).await?;
            } else if is_unexplained && patience.retries > 0 {
                let remaining = patience.with_retries(patience.retries - 1);
                outcome = self.probe.ask_name(remaining).await?;
            }
            match &outcome {
                // It has function 17, so no fingerprint may stand for it.
                NameOutcome::Unanswered(error) if was_late => return Err(error.clone()),
                NameOutcome::Other(_) if !needs_fingerprints => self.try_fingerprints().await?,
                _ => {}
            }
        }
        self.note_name(outcome)?;
        if self.evidence.identity.is_some() && self.evidence.candidates.is_empty() {
            // Here the registers only improve the advice, and the identity stands without them.
            if let Err(error @ BusError::Link(_)) = self.try_registers().await {
                return Err(error);
            }
        }
        Ok(())
    }

    async fn expect_name(&mut self) -> Result<(), BusError> {
        let outcome = self.probe.ask_name(self.probe.patience).await?;
        if let NameOutcome::Unanswered(error) = &outcome {
            self.probe.check_presence(error).await?;
        }
        if !matches!(outcome, NameOutcome::Identity(_)) {
            self.try_fingerprints().await?;
        }
        self.note_name(outcome)?;
        if self.evidence.candidates.is_empty() && self.evidence.possible.is_empty() {
            self.try_registers().await?;
        }
        Ok(())
    }

    /// Begins with the fingerprint, so that the right model is not kept waiting on function 17.
    async fn expect_fingerprint(&mut self, model: &Arc<Model>) -> Result<(), BusError> {
        let patience = self.probe.patience;
        let fit = fingerprint::fit(&mut self.probe, model, patience).await?;
        if let Fit::Unanswered(error) = &fit {
            self.probe.check_presence(error).await?;
        }
        self.note_fit(model, &fit);
        if !matches!(fit, Fit::Whole) {
            self.try_fingerprints().await?;
        }
        // The fingerprint in a user's own map may be too loose to keep a named controller out.
        let is_built_in = !model.identification.includes.is_empty();
        let fits_nothing = self.evidence.candidates.is_empty() && self.evidence.possible.is_empty();
        if fits_nothing || !is_built_in {
            let outcome = self.probe.ask_name(self.probe.brief_patience()).await?;
            self.note_name(outcome)?;
        }
        if self.evidence.identity.is_some() && self.evidence.candidates.is_empty() {
            self.try_registers().await?;
        }
        Ok(())
    }

    /// One of the map's own points shows that the device is there, and how soon it answers.
    async fn expect_no_known_name(&mut self, model: &Model) -> Result<(), BusError> {
        let mut patience = self.probe.patience;
        if let Some(point) = model.points.iter().find(|point| point.access.can_read()) {
            match self.probe.read(point.span, patience).await? {
                ReadOutcome::Unclear(error) if error.is_unanswered() => {
                    self.probe.check_presence(&error).await?;
                }
                _ => {}
            }
            patience = self.probe.brief_patience();
        }
        let outcome = self.probe.ask_name(patience).await?;
        self.note_name(outcome)
    }

    fn note_name(&mut self, outcome: NameOutcome) -> Result<(), BusError> {
        match outcome {
            NameOutcome::Identity(identity) => self.note_identity(identity),
            NameOutcome::Other(text) => self.evidence.foreign = text,
            // Something did answer function 17, so it can't be taken for a device without it.
            NameOutcome::Unanswered(error)
                if is_damaged(&error) && self.evidence.candidates.is_empty() =>
            {
                return Err(error);
            }
            NameOutcome::Unanswered(_) => {}
        }
        Ok(())
    }

    /// An identity outranks any fingerprint.
    fn note_identity(&mut self, identity: Identity) {
        let product = identity.product.as_deref().unwrap_or_default();
        self.evidence.candidates = match &self.evidence.expected {
            Some(model) if model.identification.has_product(product) => vec![model.clone()],
            _ => catalogue::by_product(product),
        };
        self.evidence.possible.clear();
        self.evidence.identity = Some(identity);
    }

    fn note_fit(&mut self, model: &Arc<Model>, fit: &Fit) {
        match fit {
            Fit::Whole => self.evidence.candidates.push(model.clone()),
            Fit::Part => self.evidence.possible.push(model.clone()),
            Fit::Impossible(reading) => {
                self.evidence.ruled_out = Some(RuledOut {
                    model: model.clone(),
                    reading: reading.clone(),
                });
            }
            Fit::No | Fit::Unanswered(_) => {}
        }
    }

    /// Tries each built-in fingerprint that the expected model's has not covered.
    async fn try_fingerprints(&mut self) -> Result<(), BusError> {
        for model in catalogue::fingerprinted() {
            if let Some(expected) = &self.evidence.expected
                && expected.identification.fingerprint().is_some()
                && expected.stands_for(&model)
            {
                continue;
            }
            let patience = self.probe.brief_patience();
            let fit = fingerprint::fit(&mut self.probe, &model, patience).await?;
            self.note_fit(&model, &fit);
            catalogue::unload(model);
        }
        Ok(())
    }

    /// Compares the registers with every model that answers function 17.
    async fn try_registers(&mut self) -> Result<(), BusError> {
        let mut models: Vec<_> = catalogue::named_by_product().collect();
        let expected = self.evidence.expected.clone();
        // A user's map competes too. One that includes a built-in model fits when that model does.
        if let Some(expected) = &expected
            && expected.identification.product_name().is_some()
            && !models.iter().any(|model| expected.stands_for(model))
        {
            models.push(expected.clone());
        }
        if let Some(identity) = &self.evidence.identity {
            for model in &mut models {
                *model = model.for_device_number(identity.device_number);
            }
        }
        self.evidence.possible =
            register_fit::fitting_models(&mut self.probe, models, expected.as_deref()).await?;
        Ok(())
    }
}
