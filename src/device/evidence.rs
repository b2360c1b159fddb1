//! What a device showed of itself, and the one place that judges it against a model.

use std::sync::Arc;

use super::identity::Identity;
use crate::input::words::{did_you_mean, join};
use crate::map::identification::Method;
use crate::map::{Model, Reading, catalogue};

const UNLISTED_MODEL: &str = "Check --slave. A model that `kmb models` does not list needs a map \
                              of its own (--map FILE), or `kmb raw`.";

#[derive(Debug, Clone, Default)]
pub struct Evidence {
    pub identity: Option<Identity>,
    /// The text in a function 17 reply of another layout.
    pub foreign: Option<String>,
    /// The models that its product name or a whole fingerprint stands for.
    pub candidates: Vec<Arc<Model>>,
    /// With no candidates: the models that its registers fit. That can back the user's word, but
    /// is too little to choose a model by.
    pub possible: Vec<Arc<Model>>,
    /// The model whose fingerprint fitted but for an impossible reading.
    pub ruled_out: Option<RuledOut>,
    /// The model that the user named.
    pub expected: Option<Arc<Model>>,
}

#[derive(Debug, Clone)]
pub struct RuledOut {
    pub model: Arc<Model>,
    pub reading: Reading,
}

#[derive(Debug, Clone)]
pub enum Verdict {
    /// It gave the model's product name, or has its whole fingerprint.
    Confirmed,
    /// Its registers fit the model, and these others as well.
    Fits { rivals: Vec<Arc<Model>> },
    /// The map gives no way to recognise it, and it is no model that kmb knows.
    Uncheckable,
    /// It is another model, or nothing shows that it is this one.
    Rejected,
}

impl Evidence {
    pub fn judge(&self, model: &Model) -> Verdict {
        if self.candidates.iter().any(|other| model.stands_for(other)) {
            return Verdict::Confirmed;
        }
        if !self.candidates.is_empty() {
            return Verdict::Rejected;
        }
        if self.possible.iter().any(|other| model.stands_for(other)) {
            let mut rivals = self.possible.clone();
            rivals.retain(|other| !model.stands_for(other));
            return Verdict::Fits { rivals };
        }
        match model.identification.method {
            Method::None if self.possible.is_empty() => Verdict::Uncheckable,
            _ => Verdict::Rejected,
        }
    }

    pub fn contradicts(&self, model: &Model) -> bool {
        matches!(self.judge(model), Verdict::Rejected)
    }

    /// What it showed, as a clause.
    pub fn describe(&self) -> String {
        if let Some(identity) = &self.identity {
            return self.describe_identity(identity);
        }
        if !self.candidates.is_empty() {
            return format!("its registers fit the {}", names(&self.candidates));
        }
        if !self.possible.is_empty() {
            let names = names(&self.possible);
            let fit = format!("its registers could be those of the {names}, but do not prove it");
            return match self.describe_foreign() {
                Some(reply) => format!("{reply}; {fit}"),
                None => fit,
            };
        }
        if let Some(RuledOut { model, reading }) = &self.ruled_out {
            return format!(
                "read as the {}, its {} would be {}",
                model.name,
                reading.point.name,
                reading.show()
            );
        }
        if let Some(marks) = self.expected_marks() {
            return format!("it has no plausible {marks} where that model keeps them");
        }
        let name = match self.describe_foreign() {
            Some(reply) => reply,
            None => "it answers, but not to function 17".to_owned(),
        };
        format!("{name}, and its registers fit no model that kmb knows")
    }

    fn describe_foreign(&self) -> Option<String> {
        let text = self.foreign.as_ref()?;
        Some(format!("its function 17 reply (\"{text}\") is not Kutai's"))
    }

    fn describe_identity(&self, identity: &Identity) -> String {
        let name = match &identity.product {
            Some(product) => format!("it calls itself \"{product}\""),
            None => "it gives no product name".to_owned(),
        };
        let name = format!("{name} (device type 0x{:04X})", identity.device_type);
        if !self.candidates.is_empty() {
            name
        } else if self.possible.is_empty() {
            format!("{name}, and its registers fit no model that kmb knows")
        } else {
            format!(
                "{name}, and its registers fit the {}",
                names(&self.possible)
            )
        }
    }

    /// As in "release date or clock", if the named model is known by a fingerprint.
    fn expected_marks(&self) -> Option<String> {
        let fingerprint = self.expected.as_ref()?.identification.fingerprint()?;
        Some(join(
            fingerprint.marks.iter().map(|mark| &mark.name),
            " or ",
        ))
    }

    /// What to try next.
    pub fn advice(&self) -> String {
        if !self.candidates.is_empty() {
            return format!("Use {}, or check --slave.", model_options(&self.candidates));
        }
        let mut sentences = Vec::new();
        if self.possible.is_empty() {
            sentences.push(UNLISTED_MODEL.to_owned());
            sentences.extend(self.nearest_name());
        } else {
            let options = model_options(&self.possible);
            sentences.push(format!("If its label agrees, use {options}."));
        }
        if self.identity.is_none() {
            sentences.extend(self.look_alike_warnings());
        }
        join(sentences, " ")
    }

    /// A hint at the model whose name is close to the one that it gave.
    fn nearest_name(&self) -> Option<String> {
        let product = self.identity.as_ref()?.product.as_ref()?;
        let hint = did_you_mean(product, catalogue::ids_with_products());
        if hint.is_empty() {
            return None;
        }
        Some(hint.trim().to_owned())
    }

    /// For the model that was named or may fit, else for all that a nameless device could be.
    fn look_alike_warnings(&self) -> Vec<String> {
        let models: Vec<_> = match &self.expected {
            _ if !self.possible.is_empty() => self.possible.clone(),
            Some(expected) => vec![expected.clone()],
            None => catalogue::fingerprinted().collect(),
        };
        models
            .iter()
            .filter_map(|model| model.look_alike_warning())
            .collect()
    }
}

pub fn names(models: &[Arc<Model>]) -> String {
    one_of(models.iter().map(|model| model.name.clone()).collect())
}

fn model_options(models: &[Arc<Model>]) -> String {
    let options = models.iter().map(|model| format!("--model {}", model.id));
    one_of(options.collect())
}

/// As in "a, b or c".
fn one_of(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        last
    } else {
        format!("{} or {last}", join(items, ", "))
    }
}
