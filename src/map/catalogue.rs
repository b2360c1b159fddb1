//! The built-in models, each parsed when it is first needed, and users' own maps.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use super::exceptions::Exceptions;
use super::load::merge::{Merged, Origin};
use super::load::model::build;
use super::load::{self, built_in};
use super::model::Model;
use crate::input::document::Node;
use crate::input::words::{did_you_mean, printable, squash};
use crate::input::{FileError, Invalid, invalid};

pub use super::load::built_in::model_ids as ids;

static LOADED: Mutex<BTreeMap<String, Arc<Model>>> = Mutex::new(BTreeMap::new());

/// A model or block from `maps/`.
fn load(name: &str) -> Result<Arc<Model>, FileError> {
    let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(model) = loaded.get(name) {
        return Ok(model.clone());
    }
    let merged = Merged::load(&Origin::BuiltIn(name.to_owned()))?;
    let model = Arc::new(build(&merged, name, name)?);
    loaded.insert(name.to_owned(), model.clone());
    Ok(model)
}

/// Frees a built-in model, which takes half a megabyte, unless it is still in use.
pub fn unload(model: Arc<Model>) {
    let id = model.id.clone();
    drop(model);
    let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(kept) = loaded.get(&id)
        && Arc::strong_count(kept) == 1
    {
        loaded.remove(&id);
    }
}

/// A test loads all that is built in, so a mistake in it is a bug.
fn built_in_or_bug<T>(loaded: Result<T, FileError>) -> T {
    match loaded {
        Ok(loaded) => loaded,
        Err(error) => panic!("{error}"),
    }
}

/// A built-in model by its exact id.
pub fn model(id: &str) -> Arc<Model> {
    built_in_or_bug(load(id))
}

pub fn all() -> impl Iterator<Item = Arc<Model>> {
    ids().map(model)
}

/// The names in a model's own `[model]` table, squashed. They find it without building every map.
struct Names {
    id: &'static str,
    aliases: Vec<String>,
    products: Vec<String>,
    look_alikes: Vec<String>,
}

impl Names {
    fn of(id: &'static str) -> Result<Self, FileError> {
        let header = built_in::header(id)?;
        let squashed = |name: &Node| Ok(squash(&name.text()?));
        Ok(Self {
            id,
            aliases: header.each("aliases", squashed)?,
            products: header.each("products", squashed)?,
            look_alikes: header.each("look_alikes", squashed)?,
        })
    }
}

static NAMES: LazyLock<Vec<Names>> =
    LazyLock::new(|| ids().map(Names::of).map(built_in_or_bug).collect());

fn ids_having(test: impl Fn(&Names) -> bool) -> impl Iterator<Item = &'static str> {
    let mut found = Vec::new();
    for names in NAMES.iter() {
        if test(names) {
            found.push(names.id);
        }
    }
    found.into_iter()
}

pub fn ids_with_products() -> impl Iterator<Item = &'static str> {
    ids_having(|names| !names.products.is_empty())
}

/// The models that give a product name.
pub fn named_by_product() -> impl Iterator<Item = Arc<Model>> {
    ids_with_products().map(model)
}

/// The models that have no function 17, and are known by their registers.
pub fn fingerprinted() -> impl Iterator<Item = Arc<Model>> {
    ids_having(|names| names.products.is_empty()).map(model)
}

fn id_spelt(word: &str) -> Option<&'static str> {
    let wanted = squash(word);
    ids().find(|id| squash(id) == wanted)
}

/// A model by its id or an alias, in any case and punctuation.
pub fn find(word: &str) -> Result<Arc<Model>, Invalid> {
    Ok(model(find_id(word)?))
}

/// Like [`find`], without loading the model.
pub fn find_id(word: &str) -> Result<&'static str, Invalid> {
    if let Some(id) = id_spelt(word) {
        return Ok(id);
    }
    let alias = squash(word);
    if let Some(id) = ids_having(|names| names.aliases.contains(&alias)).next() {
        return Ok(id);
    }
    // The nearest name would be just the wrong hint for a look-alike.
    if let Some(id) = ids_having(|names| names.look_alikes.contains(&alias)).next() {
        return Err(invalid!("'{word}' is not a supported model")
            .advise(model(id).look_alike_warning().unwrap_or_default())
            .advise("Describe it in a map of your own (--map FILE), or use `kmb raw`."));
    }
    Err(invalid!("'{word}' is not a known model")
        .advise(did_you_mean(word, ids()))
        .advise("`kmb models` lists them."))
}

/// The file that a name in a list of slaves stands for, if it is a user's map and no model's id.
pub fn map_path(name: &str, folder: &Path) -> Option<PathBuf> {
    if name.to_lowercase().ends_with(".toml") {
        return Some(folder.join(name));
    }
    None
}

/// A built-in model, or a user's map whose path is relative to `folder`.
pub fn find_or_open(name: &str, folder: &Path) -> Result<Arc<Model>, Invalid> {
    match map_path(name, folder) {
        Some(path) => Ok(open(&path)?),
        None => find(name),
    }
}

/// The models that answer function 17 with this name.
pub fn by_product(product: &str) -> Vec<Arc<Model>> {
    if let Some(model) = id_spelt(product).map(model)
        && model.identification.has_product(product)
    {
        return vec![model];
    }
    let product = squash(product);
    ids_having(|names| names.products.contains(&product))
        .map(model)
        .collect()
}

/// The map to read by when a name fits all of these.
pub fn stand_in(candidates: &[Arc<Model>]) -> Option<Arc<Model>> {
    let block = candidates.first()?.identification.stand_in()?;
    for model in candidates {
        if model.identification.stand_in() != Some(block) {
            return None;
        }
    }
    load(block).ok()
}

/// The model that a saved file names, which may be a stand-in.
pub fn saved_as(id: &str) -> Option<Arc<Model>> {
    if let Ok(model) = find(id) {
        return Some(model);
    }
    for model in all() {
        if let Some(shared) = stand_in(&[model])
            && squash(&shared.id) == squash(id)
        {
            return Some(shared);
        }
    }
    None
}

pub fn open(path: &Path) -> Result<Arc<Model>, FileError> {
    let merged = Merged::load(&Origin::File(path.to_owned()))?;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let fallback_id = printable(&stem.to_lowercase());
    let model = build(&merged, &path.display().to_string(), &fallback_id)?;
    Ok(Arc::new(model))
}

/// What exceptions may mean while a device's model is not known.
pub fn unidentified_exceptions() -> Arc<Exceptions> {
    static EXCEPTIONS: LazyLock<Arc<Exceptions>> = LazyLock::new(|| {
        let loaded = load::exceptions::of_unidentified();
        Arc::new(built_in_or_bug(loaded))
    });
    EXCEPTIONS.clone()
}

/// How simulated controllers behave.
pub fn simulation() -> Result<Node, FileError> {
    built_in::parse(built_in::SIMULATION)
}
