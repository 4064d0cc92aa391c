//! What the user can do to a whole project.

use glowbench_editor::ProjectKey;
use glowbench_project::limits::MAX_NAME;
use glowbench_project::{Asset, Design};

use super::download::{download, file_name};
use super::library::{self, Entry, Stored};
use super::{assets, autosave};

/// Why it could not be done, and the project itself if the reason is that this release cannot read it.
pub struct Refused(pub String, pub Option<Stored>);

impl From<String> for Refused {
    fn from(why: String) -> Self {
        Self(why, None)
    }
}

async fn stored(key: &ProjectKey) -> Result<Stored, Refused> {
    autosave::flush().await;
    Ok(library::read(key).await?.ok_or("it was deleted in another tab".to_owned())?)
}

async fn read(key: &ProjectKey) -> Result<(Entry, Design), Refused> {
    let stored = stored(key).await?;
    match stored.design() {
        Ok(design) => Ok((stored.entry, design)),
        Err(why) => Err(Refused(why, Some(stored))),
    }
}

/// Reads a project in order to open it.
pub async fn open(key: &ProjectKey) -> Result<Design, Refused> {
    let (entry, design) = read(key).await?;
    autosave::note_saved(key, &design, Some(entry.stamp));
    Ok(design)
}

/// Renames a project that is not open.
pub async fn rename(key: &ProjectKey, name: String) -> Result<(), Refused> {
    let (entry, mut design) = read(key).await?;
    design.name = name;
    design.check()?;
    autosave::store(Stored::of(entry.key, &design, entry.picture), Some(entry.stamp)).await?;
    Ok(())
}

/// The copy shares the original's assets.
pub async fn copy(key: &ProjectKey) -> Result<(), Refused> {
    const ENDING: &str = " copy";
    let (entry, mut design) = read(key).await?;
    design.name = design.name.chars().take(MAX_NAME - ENDING.len()).chain(ENDING.chars()).collect();
    autosave::store(Stored::of(library::new_key(), &design, entry.picture), None).await?;
    Ok(())
}

/// Deletes a project, and returns it for [`restore`].
pub async fn delete(key: &ProjectKey) -> Result<Stored, Refused> {
    let stored = stored(key).await?;
    // Another tab that starts will tidy its assets away.
    for asset in &stored.entry.assets {
        assets::content(*asset).await;
    }
    library::remove(key).await?;
    autosave::forget(key);
    Ok(stored)
}

pub async fn restore(stored: Stored) -> Result<(), Refused> {
    Ok(autosave::store(stored, None).await.map(drop)?)
}

/// Hands the user a project as a file, with its assets. Returns those that this browser does not have.
pub async fn download_project(design: &Design) -> Vec<Asset> {
    let (bundle, missing) = assets::bundle(design).await;
    download(&file_name(&design.name, "glowbench.json"), "application/json", bundle.to_json().as_bytes());
    missing
}
