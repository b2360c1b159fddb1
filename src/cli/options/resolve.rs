//! From flags, variables and a profile to one set of options.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::Result;

use super::flags::Flags;
use super::given::{Given, Source};
use super::named_model::NamedModel;
use super::profile;
use super::replay::adopt_dump;
use super::resolved::Options;
use super::table::TABLE;
use super::targets::parse_slaves;
use super::variables::Variables;
use crate::input::{Invalid, invalid};
use crate::map::catalogue;
use crate::modbus::Slave;

type GivenOptions = BTreeMap<&'static str, Given>;

/// Where a command's options may come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sources {
    All,
    /// All, but what would narrow a scan comes from flags only.
    Unnarrowed,
    /// For the commands that help to mend a bad variable or profile, which must not stop them.
    FlagsOnly,
}

pub fn resolve(flags: Flags, sources: Sources) -> Result<Options> {
    resolve_in(&Variables::of_process(), flags, sources)
}

pub fn resolve_in(variables: &Variables, flags: Flags, sources: Sources) -> Result<Options> {
    let mut given = flags.0;
    let mut profile_slaves = None;
    if sources != Sources::FlagsOnly {
        fill_in(&mut given, variables.given(), sources);
        let file = given.get("config").map(Given::path);
        let name = given.get("profile").map(Given::text);
        let from_profile = profile::read(file, name.as_deref())?;
        profile_slaves = from_profile.get("slave").cloned();
        fill_in(&mut given, from_profile, sources);
    }
    let mut options = read_values(&given)?;
    adopt_dump(&mut options, &given);
    options.misspelt_guard = variables.misspelt_guard();
    if let Some(path) = &options.map {
        if options.named_model.is_some() {
            let advice = "Use one: a map can include a model, with include = [\"MODEL\"].";
            return Err(invalid!("both a model and a map are given")
                .advise(advice)
                .into());
        }
        options.named_model = Some(NamedModel::UsersMap(catalogue::open(path)?));
    }
    let model_given = given.get("model").or(given.get("map"));
    if let (Some(model), Some(model_given)) = (options.named_model.clone(), model_given) {
        if let Some(slaves_given) = given.get("slave") {
            settle_rival_models(&mut options, &model, model_given, slaves_given)?;
        }
        if model_given.source == Source::Profile {
            assign_profile_model(&mut options, &model, profile_slaves.as_ref());
        } else {
            for target in &mut options.targets {
                target.named_model.get_or_insert(model.clone());
            }
        }
    }
    Ok(options)
}

/// Adds what a weaker source gives for the options that are still open.
fn fill_in(given: &mut GivenOptions, mut weaker: GivenOptions, sources: Sources) {
    // A model and a map answer one question, so either settles both.
    if given.contains_key("model") || given.contains_key("map") {
        weaker.remove("model");
        weaker.remove("map");
    }
    for option in TABLE {
        if option.narrows_scan && sources == Sources::Unnarrowed {
            continue;
        }
        if let Some(value) = weaker.remove(option.name) {
            given.entry(option.name).or_insert(value);
        }
    }
}

/// Only the value that counts is read, so a flag can get around a bad variable.
fn read_values(given: &GivenOptions) -> Result<Options> {
    let mut options = Options::default();
    for option in TABLE {
        let Some(value) = given.get(option.name) else {
            continue;
        };
        let Err(error) = (option.set)(&mut options, value) else {
            continue;
        };
        let Invalid(problem) = error.about(&value.name);
        return Err(match &value.place {
            Some(place) => {
                let advice = problem.advice.unwrap_or_default();
                place.error(problem.cause).advise(advice).into()
            }
            None => Invalid(problem).into(),
        });
    }
    Ok(options)
}

/// `MODEL@1` names a model too. Where that leaves no slave for --model or --map, the stronger
/// source wins, and a map is never set aside in silence.
fn settle_rival_models(
    options: &mut Options,
    model: &NamedModel,
    model_given: &Given,
    slaves_given: &Given,
) -> Result<(), Invalid> {
    for target in &options.targets {
        let Some(own) = target.model() else {
            return Ok(());
        };
        if Arc::ptr_eq(own, model.load()) {
            return Ok(());
        }
    }
    let listed = format!("{} {}", slaves_given.name, slaves_given.text());
    let named = format!("{} {}", model_given.name, model_given.text());
    let is_map = options.map.is_some();
    let is_single = options.targets.len() == 1;
    if model_given.source < slaves_given.source && is_single {
        options.targets[0].named_model = None;
    } else if is_map && model_given.source <= slaves_given.source {
        let error = invalid!("{listed} names a model, so {named} would not be used");
        return Err(error.advise("Give the address alone to use the map, or drop the map."));
    } else if is_map || model_given.source <= slaves_given.source {
        options.notes.push(format!(
            "{named} is not used, since {listed} names a model."
        ));
    }
    Ok(())
}

/// A profile's model belongs to that profile's slaves. Any other slave is identified.
fn assign_profile_model(options: &mut Options, model: &NamedModel, slaves: Option<&Given>) {
    let mut own_slaves = Vec::new();
    match slaves {
        // A bad list was refused above, unless a stronger source replaced it.
        Some(given) => {
            for listed in parse_slaves(&given.text(), &given.folder).unwrap_or_default() {
                if listed.named_model.is_none() {
                    own_slaves.push(listed.slave);
                }
            }
        }
        None => own_slaves.push(Slave(1)),
    }
    for target in &mut options.targets {
        if target.named_model.is_some() {
            continue;
        }
        // A broadcast has no one slave to identify, and needs only the model's baud rate.
        if own_slaves.contains(&target.slave) || target.slave == Slave::BROADCAST {
            target.named_model = Some(model.clone());
        } else if slaves.is_none() {
            target.likely_model = Some(model.load().clone());
        }
    }
}
