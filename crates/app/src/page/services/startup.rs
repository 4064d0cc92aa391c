//! Finding the project that a visit starts with.

use glowbench_editor::ProjectKey;
use glowbench_project::Design;
use glowbench_project::examples::EXAMPLES;

use super::library::{self, Failure, Stored};
use super::{autosave, earlier, local};

/// How a visit starts.
#[derive(PartialEq)]
pub struct Start {
    pub key: ProjectKey,
    pub design: Design,
    /// The project that should have opened, and why it did not. It stays in the library as it is.
    pub unreadable: Option<(Stored, String)>,
}

async fn last_project() -> Result<Option<Stored>, Failure> {
    // A full disk must not keep the user from the projects that are on it.
    let (imported, recovered) = (earlier::import().await, autosave::recover().await);
    let mut stored = None;
    if let Some(key) = imported.clone().unwrap_or_default().or_else(local::last_open) {
        stored = library::read(&key).await?;
    }
    // The last to be open may have been deleted, or never have been changed and so never stored.
    if stored.is_none()
        && let Some(latest) = library::list().await?.first()
    {
        stored = library::read(&latest.key).await?;
    }
    if let Some(stored) = stored.as_ref().filter(|_| recovered.is_ok()) {
        // What stays is tidied next time.
        let _ = library::tidy(&stored.entry.key).await;
    }
    if stored.is_none() { imported.map(|_| None) } else { Ok(stored) }
}

pub async fn start() -> Start {
    let mut start = Start { key: library::new_key(), design: EXAMPLES[0].design(), unreadable: None };
    let mut stamp = None;
    if let Some(stored) = last_project().await.unwrap_or_else(|_| earlier::autosave()) {
        match stored.design() {
            Ok(design) => (start.key, start.design, stamp) = (stored.entry.key, design, Some(stored.entry.stamp)),
            Err(why) => start.unreadable = Some((stored, why)),
        }
    }
    autosave::note_saved(&start.key, &start.design, stamp);
    start
}
