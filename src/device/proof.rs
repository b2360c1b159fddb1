//! The three levels of trust in a controller's model.
//!
//! 1. [`Device::named`] takes the user's word. That will do for reading values.
//! 2. [`Device::verify`] wants evidence for it. A verdict or a saved file needs that.
//! 3. [`Device::authorize`] gathers the evidence for a write, and [`Device::prove`] then judges
//!    the plan: the same coil starts one model and stops another.

use std::sync::Arc;

use super::controller::{Basis, Device, Proof};
use super::error::DeviceError;
use super::evidence::{Evidence, Verdict, names};
use super::execute::Plan;
use super::identify;
use super::meaning::Meaning;
use crate::bus::Bus;
use crate::input::Problem;
use crate::input::words::join;
use crate::map::identification::Method;
use crate::map::{Model, Scope};

const FORCE_TO_READ: &str = "--force skips this check.";
const FORCE_TO_WRITE: &str = "--force writes all the same.";

impl Device {
    /// Takes the user's word at every level, as `--force` asks.
    pub fn force(&mut self) {
        self.is_forced = true;
    }

    /// Refuses a controller that does not show itself to be the named model. It asks only once,
    /// and not at all if kmb identified the controller itself.
    pub async fn verify(&mut self, bus: &mut Bus) -> Result<(), DeviceError> {
        if self.basis != Basis::Named || self.is_forced {
            return Ok(());
        }
        let evidence = self.gather_evidence(bus).await?;
        if evidence.contradicts(&self.model) {
            let problem = self.not_the_model(&evidence);
            return Err(DeviceError::Refused(problem.advise(FORCE_TO_READ)));
        }
        self.learn(evidence.identity);
        Ok(())
    }

    /// The identity check before a write is planned. [`Self::prove`] completes it.
    pub async fn authorize(
        &mut self,
        bus: &mut Bus,
        scope: Scope,
        force: bool,
    ) -> Result<(), DeviceError> {
        self.proof = None;
        if force {
            self.force();
        }
        let rivals = match &self.basis {
            Basis::Fingerprint => return Err(DeviceError::Refused(self.only_a_guess())),
            Basis::SharedName(ids) if scope != Scope::Mode => {
                return Err(DeviceError::Refused(self.name_is_shared(ids)));
            }
            Basis::Named if !self.is_forced => self.find_rivals(bus).await?,
            _ => Vec::new(),
        };
        self.proof = Some(Proof { rivals });
        Ok(())
    }

    /// Refuses a plan unless every model that the controller may be gives it the same meaning.
    /// A dry run needs this too, and so does a plan that finds nothing to change.
    pub fn prove(&self, plan: &Plan) -> Result<(), DeviceError> {
        let Some(proof) = &self.proof else {
            return Err(DeviceError::Refused(Problem::new(
                "the controller's identity was not checked, which is a bug in kmb",
                "Please report it.",
            )));
        };
        for rival in &proof.rivals {
            if let Some(difference) = difference(plan, &self.model, rival) {
                let cause = format!(
                    "slave {} has no product name that kmb knows, and its registers fit the {} \
                     as well as the {}; {difference}",
                    self.slave,
                    names(&proof.rivals),
                    self.model.name
                );
                let advice = format!("If its label says {}, add --force.", self.model.name);
                return Err(DeviceError::Refused(Problem::new(cause, advice)));
            }
        }
        Ok(())
    }

    async fn gather_evidence(&mut self, bus: &mut Bus) -> Result<Evidence, DeviceError> {
        if let Some(evidence) = &self.evidence {
            return Ok(evidence.clone());
        }
        let (lines, patience) = ([bus.line()], self.patience_on(bus));
        let expected = Some(&self.model);
        let evidence = identify::identify(bus, self.slave, &lines, expected, patience).await?;
        // A rejection is not kept, so that a poller notices when the right controller is back.
        if !evidence.contradicts(&self.model) {
            self.evidence = Some(evidence.clone());
        }
        Ok(evidence)
    }

    /// The other models that the controller may be, if it may be the named one.
    async fn find_rivals(&mut self, bus: &mut Bus) -> Result<Vec<Arc<Model>>, DeviceError> {
        let evidence = if let Method::None = self.model.identification.method {
            let patience = self.patience_on(bus);
            identify::search_built_in_models(bus, self.slave, &self.model, patience).await?
        } else {
            self.gather_evidence(bus).await?
        };
        let refusal = |problem: Problem| DeviceError::Refused(problem.advise(FORCE_TO_WRITE));
        let rivals = match evidence.judge(&self.model) {
            Verdict::Rejected => return Err(refusal(self.not_the_model(&evidence))),
            Verdict::Confirmed | Verdict::Uncheckable => Vec::new(),
            Verdict::Fits { rivals } => rivals,
        };
        if evidence.identity.is_none() && self.model.identification.product_name().is_some() {
            return Err(refusal(self.gave_no_identity()));
        }
        self.learn(evidence.identity);
        Ok(rivals)
    }

    fn not_the_model(&self, evidence: &Evidence) -> Problem {
        let cause = format!(
            "slave {} is not the {} that was named: {}",
            self.slave,
            self.model.name,
            evidence.describe()
        );
        let problem = Problem::new(cause, evidence.advice());
        match self.model.identification.method {
            Method::None => problem.advise(
                "If your map is meant for this controller, let it `include` that model, or give \
                 it `products` or a `fingerprint`.",
            ),
            _ => problem,
        }
    }

    fn gave_no_identity(&self) -> Problem {
        let name = &self.model.name;
        Problem::new(
            format!(
                "slave {} did not identify itself by function 17, as the {name} does",
                self.slave
            ),
            format!(
                "On another make, the {name}'s addresses mean other things. \
                 Check --slave and --model."
            ),
        )
    }

    fn only_a_guess(&self) -> Problem {
        let cause = format!(
            "slave {} looks like the {}, but that is a guess from its registers, and too little \
             to write on",
            self.slave, self.model.name
        );
        let advice = format!(
            "Read the model off its label, then name it: --model {}.",
            self.model.id
        );
        Problem::new(cause, advice).advise(self.model.look_alike_warning().unwrap_or_default())
    }

    fn name_is_shared(&self, ids: &[String]) -> Problem {
        Problem::new(
            format!(
                "slave {}'s product name fits several models, whose settings differ",
                self.slave
            ),
            format!(
                "Read the model off its label, then name it: --model {}.",
                join(ids, " or ")
            ),
        )
    }
}

/// The first thing in a plan that a rival model would take otherwise, as a clause.
fn difference(plan: &Plan, model: &Model, rival: &Model) -> Option<String> {
    for request in plan.steps.iter().flat_map(|step| &step.requests) {
        let meant = Meaning::of_write(model, request);
        let taken = Meaning::of_write(rival, request);
        if !meant.is_same_as(&taken) {
            return Some(format!(
                "to the {}, \"{request}\" means {}, not {}",
                rival.name,
                taken.describe(),
                meant.describe()
            ));
        }
    }
    for reading in &plan.unchanged {
        if !Meaning::of_reading(model, reading).is_same_as(&Meaning::of_reading(rival, reading)) {
            return Some(format!(
                "on the {}, {} does not say that {} is {}",
                rival.name,
                reading.point.location(),
                reading.point.name,
                reading.show()
            ));
        }
    }
    None
}
