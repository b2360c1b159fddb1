//! The built-in models, each parsed when it is first needed, and users' own maps.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use super::sources::{self, Merged, Origin};
use super::{Model, build};
use crate::input::document::Node;
use crate::input::words::{did_you_mean, squash};
use crate::input::{FileError, Invalid, invalid};

pub use sources::model_ids as ids;

/// A model or block from `maps/`.
fn load(name: &str) -> Result<Arc<Model>, FileError> {
    static LOADED: Mutex<BTreeMap<String, Arc<Model>>> = Mutex::new(BTreeMap::new());
    let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(model) = loaded.get(name) {
        return Ok(model.clone());
    }
    let model = Arc::new(build::model(
        &Merged::load(&Origin::BuiltIn(name.to_owned()))?,
        name,
        name,
    )?);
    loaded.insert(name.to_owned(), model.clone());
    Ok(model)
}

/// A test loads every model, so a mistake in one is a bug.
fn built_in(id: &str) -> Arc<Model> {
    load(id).unwrap_or_else(|error| panic!("{error}"))
}

pub fn all() -> impl Iterator<Item = Arc<Model>> {
    ids().map(built_in)
}

/// The names in a model's own `[model]` table. They find it without building every map.
struct Names {
    id: &'static str,
    aliases: Vec<String>,
    products: Vec<String>,
}

fn ids_having(test: impl Fn(&Names) -> bool) -> impl Iterator<Item = &'static str> {
    static NAMES: LazyLock<Vec<Names>> = LazyLock::new(|| {
        let names = |id| {
            let root = sources::required(id)?;
            let list = |key| {
                root.require("model")?
                    .each(key, |name| Ok(squash(&name.text()?)))
            };
            Ok(Names {
                id,
                aliases: list("aliases")?,
                products: list("products")?,
            })
        };
        ids()
            .map(names)
            .collect::<Result<_, FileError>>()
            .unwrap_or_else(|error| panic!("{error}"))
    });
    NAMES
        .iter()
        .filter(move |names| test(names))
        .map(|names| names.id)
}

fn having(test: impl Fn(&Names) -> bool) -> impl Iterator<Item = Arc<Model>> {
    ids_having(test).map(built_in)
}

pub fn ids_with_products() -> impl Iterator<Item = &'static str> {
    ids_having(|names| !names.products.is_empty())
}

/// The models that have no function 17, and are known by their registers.
pub fn fingerprinted() -> impl Iterator<Item = Arc<Model>> {
    having(|names| names.products.is_empty())
}

fn by_id(word: &str) -> Option<Arc<Model>> {
    ids().find(|id| squash(id) == squash(word)).map(built_in)
}

/// A model by its id or an alias, in any case and punctuation.
pub fn find(word: &str) -> Result<Arc<Model>, Invalid> {
    by_id(word)
        .or_else(|| having(|names| names.aliases.contains(&squash(word))).next())
        .ok_or_else(|| {
            invalid!(
                "'{word}' is not a known model.{} `kmb models` lists them.",
                did_you_mean(word, ids())
            )
        })
}

/// The models that answer function 17 with this name.
pub fn by_product(product: &str) -> Vec<Arc<Model>> {
    match by_id(product) {
        Some(model) if model.has_product(product) => vec![model],
        _ => having(|names| names.products.contains(&squash(product))).collect(),
    }
}

/// The map to read by when a name fits all of these.
pub fn stand_in(candidates: &[Arc<Model>]) -> Option<Arc<Model>> {
    let block = candidates.first()?.stand_in.as_ref()?;
    candidates
        .iter()
        .all(|model| model.stand_in.as_ref() == Some(block))
        .then(|| load(block).ok())?
}

/// The model that a saved file names, which may be a stand-in.
pub fn saved_as(id: &str) -> Option<Arc<Model>> {
    find(id).ok().or_else(|| {
        all()
            .filter_map(|model| stand_in(&[model]))
            .find(|shared| squash(&shared.id) == squash(id))
    })
}

pub fn open(path: &Path) -> Result<Arc<Model>, FileError> {
    let merged = Merged::load(&Origin::File(path.to_owned()))?;
    let stem = path
        .file_stem()
        .map(|stem| crate::input::words::printable(&stem.to_string_lossy().to_lowercase()));
    build::model(
        &merged,
        &path.display().to_string(),
        &stem.unwrap_or_default(),
    )
    .map(Arc::new)
}

/// The simulator's plausible values, by point name.
pub fn simulated_values() -> Result<Node, FileError> {
    sources::simulation()
}
