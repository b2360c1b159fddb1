//! Finds out what is at an address: by function 17, else by a fingerprint in its registers.

use std::sync::Arc;

use super::{Device, Identity};
use crate::bus::{Bus, BusError, Fault, Patience};
use crate::input::words::{did_you_mean, join};
use crate::link::Line;
use crate::map::{Model, Point, catalogue, plan};
use crate::modbus::{Exception, Image, Request, Slave};

pub use self::{Evidence as Sighting, identify as look};

/// What a device showed of itself.
#[derive(Debug, Clone, Default)]
pub struct Evidence {
    pub identity: Option<Identity>,
    /// The text in another maker's function 17 reply.
    pub foreign: Option<String>,
    /// The models that fit.
    pub candidates: Vec<Arc<Model>>,
    /// It lacks the registers that hold the expected model's fingerprint.
    lacks_expected: bool,
}

impl Evidence {
    fn of(identity: Identity, expected: Option<&Arc<Model>>) -> Self {
        let product = identity.product.as_deref().unwrap_or_default();
        let candidates = match expected {
            Some(model) if model.has_product(product) => vec![model.clone()],
            _ => catalogue::by_product(product),
        };
        Self {
            identity: Some(identity),
            candidates,
            ..Self::default()
        }
    }

    /// Whether it is known to be something else. A name that we don't know contradicts nothing.
    pub fn contradicts(&self, model: &Model) -> bool {
        let is_other = !self.candidates.is_empty()
            && self
                .candidates
                .iter()
                .all(|candidate| candidate.id != model.id);
        is_other
            || self.lacks_expected
            || (self.identity.is_some() && !model.fingerprint.is_empty())
    }

    pub fn describe(&self) -> String {
        let names = join(self.candidates.iter().map(|model| &model.name), " and the ");
        match (&self.identity, &self.foreign) {
            (Some(Identity { product: Some(product), device_type, .. }), _) => format!("it is a Kutai that calls itself \"{product}\" (device type 0x{device_type:04X})"),
            (Some(_), _) => "it is a Kutai that gives no product name".to_owned(),
            _ if !self.candidates.is_empty() => format!("its registers fit the {names}"),
            _ if self.lacks_expected => "it lacks that model's clock and release date registers".to_owned(),
            (None, Some(text)) => format!("its function 17 reply (\"{text}\") is not Kutai's"),
            (None, None) => "it answers, but not to function 17, and has no plausible release date and clock where a SmartGen keeps them".to_owned(),
        }
    }

    /// Which `--model` to try.
    pub fn advice(&self) -> String {
        let options = |models: &mut dyn Iterator<Item = Arc<Model>>| {
            join(models.map(|model| format!("--model {}", model.id)), " or ")
        };
        match &self.identity {
            _ if !self.candidates.is_empty() => {
                format!(
                    "Use {}, or check --slave.",
                    options(&mut self.candidates.iter().cloned())
                )
            }
            None if self.lacks_expected => {
                "Check --slave, and leave --model out to let `kmb info` identify it.".to_owned()
            }
            Some(identity) => {
                let hint = did_you_mean(
                    identity.product.as_deref().unwrap_or_default(),
                    catalogue::ids_with_products(),
                );
                format!(
                    "Name the nearest of `kmb models` with --model, or give your own map with --map.{hint}"
                )
            }
            None => format!(
                "For a SmartGen whose clock is not set, use {}. For another make, use --map FILE or `kmb raw`.",
                options(&mut catalogue::fingerprinted())
            ),
        }
    }
}

enum Answer {
    Kutai(Identity),
    /// An exception, or another maker's reply with its text.
    NotKutai(Option<String>),
    /// It may lack the function, or the reply may have been lost.
    Nothing(BusError),
}

async fn ask(
    bus: &mut Bus,
    slave: Slave,
    usual: Patience,
    retries: u8,
) -> Result<Answer, BusError> {
    let patience = usual.with_retries(retries);
    let mut result = bus.call_with(slave, &Request::Identify, patience).await;
    for _ in 0..usual.retries {
        if result
            .as_ref()
            .is_ok_and(|reply| Identity::is_cut_short(&reply.pdu))
        {
            result = bus.call_with(slave, &Request::Identify, patience).await;
        }
    }
    match result {
        Ok(reply) => Ok(Identity::parse(&reply.pdu).map_or_else(
            || Answer::NotKutai(Some(readable_part(&reply.pdu))),
            Answer::Kutai,
        )),
        Err(error) if error.is_unanswered() => Ok(Answer::Nothing(error)),
        Err(error)
            if error.code().is_some_and(|code| {
                code < Exception::CONTROLLER_LINK_DOWN && code != Exception::BUSY
            }) =>
        {
            Ok(Answer::NotKutai(None))
        }
        Err(error) => Err(error),
    }
}

fn readable_part(pdu: &[u8]) -> String {
    let runs = pdu
        .get(2..)
        .unwrap_or_default()
        .split(|byte| !(b' '..=b'~').contains(byte))
        .filter(|run| run.len() > 2);
    join(runs.map(String::from_utf8_lossy), " ")
}

/// Looks at a device, at the first of the line settings that it answers on.
///
/// A SmartGen may meet function 17 with silence, so that is asked once, and again only if nothing
/// else explains the device.
pub async fn identify(
    bus: &mut Bus,
    slave: Slave,
    lines: &[Line],
    expected: Option<&Arc<Model>>,
    patience: Patience,
) -> Result<Evidence, BusError> {
    let retries = patience.retries;
    let expects_name = expected.is_some_and(|model| !model.products.is_empty());
    let first = lines.first().copied().unwrap_or(bus.line());
    bus.set_line(first)?;
    let mut answer = match ask(bus, slave, patience, if expects_name { retries } else { 0 }).await {
        Err(error)
            if matches!(error.code(), Some(Exception::NOT_READY | Exception::BUSY))
                && !expects_name =>
        {
            ask(bus, slave, patience, retries).await?
        }
        other => other?,
    };
    if let Answer::Nothing(silence) = &answer {
        match find_line(
            bus,
            slave,
            lines,
            if expects_name {
                patience.once()
            } else {
                patience
            },
        )
        .await
        {
            Err(error) if expects_name && error.is_unanswered() && lines.len() == 1 => {
                return Err(silence.clone());
            }
            result => result?,
        }
        if bus.line() != first {
            answer = ask(bus, slave, patience, if expects_name { retries } else { 0 }).await?;
        }
    }
    let mut sighting = match &answer {
        Answer::Kutai(identity) => return Ok(Evidence::of(identity.clone(), expected)),
        Answer::NotKutai(text) => Evidence {
            foreign: text.clone(),
            ..by_fingerprint(bus, slave, expected, patience).await?
        },
        Answer::Nothing(_) => by_fingerprint(bus, slave, expected, patience).await?,
    };
    if matches!(answer, Answer::Nothing(_))
        && sighting.candidates.is_empty()
        && !expects_name
        && retries > 0
    {
        answer = ask(bus, slave, patience, retries - 1).await?;
    }
    match answer {
        Answer::Kutai(identity) => sighting = Evidence::of(identity, expected),
        // Something did answer function 17, so it can't be taken for a device without it.
        Answer::Nothing(error)
            if sighting.candidates.is_empty()
                && error.fault().is_some_and(|fault| !fault.is_silence()) =>
        {
            return Err(error);
        }
        _ => {}
    }
    Ok(sighting)
}

/// Leaves the bus at the first of the line settings on which the slave answers.
pub async fn find_line(
    bus: &mut Bus,
    slave: Slave,
    lines: &[Line],
    patience: Patience,
) -> Result<(), BusError> {
    let mut tries: Vec<(Line, Vec<Fault>)> = lines.iter().map(|&line| (line, Vec::new())).collect();
    let timeout = patience.timeout;
    for _ in 0..=patience.retries {
        for (line, seen) in &mut tries {
            bus.set_line(*line)?;
            match bus.probe(slave, patience).await {
                Ok(_) => return Ok(()),
                Err(BusError::NoReply { faults, .. }) => seen.extend(faults),
                Err(error) => return Err(error),
            }
        }
    }
    // A setting that brought bytes says more than those that brought none.
    let worst = tries
        .iter()
        .flat_map(|(_, faults)| faults.iter().copied())
        .max();
    tries.retain(|(_, faults)| faults.iter().copied().max() == worst);
    let lines = tries
        .iter()
        .map(|(line, _)| *line)
        .filter(|_| bus.port().has_line_settings())
        .collect();
    let faults = tries.into_iter().flat_map(|(_, faults)| faults).collect();
    Err(BusError::NoReply {
        slave,
        faults,
        timeout,
        lines,
        other_framing: bus.port().other_framing(),
    })
}

/// How well a device's registers fit a model's fingerprint.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    No,
    /// All but the clock, which may be unset.
    Partly,
    Wholly,
}

async fn by_fingerprint(
    bus: &mut Bus,
    slave: Slave,
    expected: Option<&Arc<Model>>,
    patience: Patience,
) -> Result<Evidence, BusError> {
    let mut sighting = Evidence::default();
    let is_missing = |error: &BusError| error.code() == Some(Exception::ILLEGAL_ADDRESS);
    let own_fit = match expected {
        // A user's map that has no identity to check: a chance likeness must not contradict it.
        Some(model) if model.fingerprint.is_empty() && model.products.is_empty() => {
            return Ok(sighting);
        }
        Some(model) if !model.fingerprint.is_empty() => {
            match fit(bus, slave, model, patience).await {
                Ok(Fit::Wholly) => {
                    return Ok(Evidence {
                        candidates: vec![model.clone()],
                        ..sighting
                    });
                }
                Err(error) if is_missing(&error) => {
                    sighting.lacks_expected = true;
                    None
                }
                result => Some(result?),
            }
        }
        _ => None,
    };
    for model in
        catalogue::fingerprinted().filter(|model| expected.is_none_or(|own| own.id != model.id))
    {
        match fit(bus, slave, &model, patience).await {
            Ok(fit) if fit > own_fit.unwrap_or(Fit::Partly) => sighting.candidates.push(model),
            Err(error @ BusError::Link(_)) => return Err(error),
            // With nothing to speak for the named model, doubt about the other must not pass for agreement.
            Err(error) if own_fit == Some(Fit::No) && !is_missing(&error) => return Err(error),
            _ => {}
        }
    }
    Ok(sighting)
}

async fn fit(
    bus: &mut Bus,
    slave: Slave,
    model: &Arc<Model>,
    patience: Patience,
) -> Result<Fit, BusError> {
    let device = Device::named(slave, model.clone()).with_patience(patience);
    let mut image = Image::default();
    for block in plan::blocks(model, &model.fingerprint) {
        image.put(
            block.span,
            &device.call(bus, &Request::Read(block.span)).await?.words,
        );
    }
    let fit_of = |point: &Arc<Point>| match point.read(&image).value() {
        Some(value) if point.limits.check(value, &point.format).is_ok() => Fit::Wholly,
        _ if point.is_under("clock") => Fit::Partly,
        _ => Fit::No,
    };
    Ok(model
        .fingerprint
        .iter()
        .map(fit_of)
        .min()
        .unwrap_or(Fit::No))
}
