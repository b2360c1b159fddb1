//! Reading settings from a controller or a backup, for `backup`, `diff` and `restore`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context as _, Result};

use crate::cli::connect::Connection;
use crate::cli::options::Options;
use crate::device::{Device, DeviceError, Snapshot};
use crate::dump;
use crate::input::words::{counted, join};
use crate::input::{Invalid, Problem, invalid};
use crate::map::{Model, Point, catalogue};
use crate::output;
use crate::settings::{self, Backup, Settings};

/// Refuses a model that has none.
pub fn setting_points(model: &Model) -> Result<Vec<Arc<Point>>, Invalid> {
    let points: Vec<_> = model.settings().cloned().collect();
    if points.is_empty() {
        let error = invalid!("the {} has no settings on Modbus", model.name);
        return Err(error.advise("`kmb read all --json` saves what it does have."));
    }
    Ok(points)
}

pub async fn read(connection: &mut Connection) -> Result<Snapshot> {
    let Connection { bus, device } = connection;
    device.settle_variants(bus).await?;
    let points = setting_points(&device.model)?;
    Ok(device.read(bus, &points).await)
}

/// All the settings, for a command that is about to overwrite them.
pub async fn read_before_writing(connection: &mut Connection) -> Result<Snapshot> {
    let present = read(connection).await?;
    if let Some(failure) = present.failure {
        let consequence = "nothing was written, since the present settings could not all be read";
        return Err(failure).context(consequence);
    }
    Ok(present)
}

/// Saves those as `STEM.before-TIME.toml`, and says where.
pub fn save_before(
    present: &Snapshot,
    device: &Device,
    folder: &Path,
    stem: &str,
) -> Result<PathBuf> {
    let text = settings::render(present, device.identity.as_ref());
    let saved = settings::save_before(folder, stem, &text)?;
    output::note(&format!(
        "The present settings are saved in {}",
        saved.display()
    ));
    Ok(saved)
}

/// The model as it was before this controller's Device Number settled it. A file has its own.
pub fn unsettled(settled: &Arc<Model>, options: &Options) -> Arc<Model> {
    if let Some(given) = options.given_model()
        && given.id == settled.id
    {
        return given.clone();
    }
    if let Some(named) = options.model() {
        return named.clone();
    }
    catalogue::saved_as(&settled.id).unwrap_or(settled.clone())
}

/// A backup, and the path that messages call it by.
pub struct BackupFile {
    pub path: PathBuf,
    pub backup: Backup,
}

impl BackupFile {
    pub fn open(path: &Path) -> Result<Self> {
        if dump::is_dump(path) {
            let path = path.display();
            let error = invalid!("{path} is a dump, and not a backup").advise(format!(
                "A dump can be compared only with another dump. \
                 `kmb backup FILE --port dump:{path}` makes a backup of its settings."
            ));
            return Err(error.into());
        }
        Ok(Self {
            path: path.to_owned(),
            backup: Backup::open(path)?,
        })
    }

    pub fn check_model(&self, model: &Arc<Model>) -> Result<(), DeviceError> {
        if self.backup.is_for(model) {
            return Ok(());
        }
        let cause = format!(
            "{} is a backup of another model: {}, not {}",
            self.path.display(),
            self.backup.model_id,
            model.id
        );
        let advice = "Their settings differ. Check the file's name, --slave and --model.";
        Err(DeviceError::Refused(Problem::new(cause, advice)))
    }

    /// Its settings. What it has too many or too few of is noted on stderr.
    pub fn settings(&self, model: &Arc<Model>) -> Result<Settings> {
        self.check_model(model)?;
        let path = self.path.display();
        let (settings, skipped) = self.backup.settings(model)?;
        if !skipped.is_empty() {
            let skipped = join(skipped, ", ");
            output::note(&format!(
                "{path}: left out, since restore never writes them: {skipped}."
            ));
        }
        for warning in self.backup.misplaced(model) {
            output::note(&warning.to_string());
        }
        let missing = model.restorable().count().saturating_sub(settings.len());
        if missing > 0 {
            let missing = counted(missing, "setting");
            output::note(&format!("{path} lacks {missing} of the {}.", model.name));
        }
        Ok(settings)
    }
}
