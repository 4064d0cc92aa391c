//! What the first release kept in local storage. It is copied into the library and left in place, so that release's page
//! still finds it, and never meets a format that it would overwrite.

use glowbench_editor::ProjectKey;
use glowbench_project::{AssetKey, Bundle, Design};

use super::library::{self, Failure, Stored};
use super::{assets, local, picture};

const AUTOSAVE: &str = "glowbench.project";
/// The keys under these end in the time when they were stored.
const SHELVES: [&str; 2] = ["glowbench.shelf.", "glowbench.damaged."];

/// The same text always gets the same key, so it is copied once, and again only if that page changes it.
fn key_of(text: &str) -> ProjectKey {
    ProjectKey(AssetKey::of(text.as_bytes()).to_string())
}

fn convert(text: String) -> Stored {
    let key = key_of(&text);
    let mut stored = match Bundle::from_json(text.as_bytes()).map(assets::unbundle) {
        Ok(design) => Stored::of(key, &design, picture::draw(&design, None)),
        Err(_) => Stored { text, ..Stored::of(key, &Design::default(), Vec::new()) },
    };
    if stored.design().is_err() {
        stored.entry.name = "Damaged autosave".into();
    }
    stored.entry.untouched = false;
    stored
}

/// The autosave, for a browser whose library does not work.
pub fn autosave() -> Option<Stored> {
    local::text(AUTOSAVE).map(convert)
}

/// Copies what is new, and returns the autosave's key if that is.
pub async fn import() -> Result<Option<ProjectKey>, Failure> {
    let (known, mut fresh) = (library::imported().await?, None);
    for name in SHELVES.into_iter().flat_map(local::keys_under).chain([AUTOSAVE.into()]) {
        let Some(text) = local::text(&name).filter(|text| !known.contains(&key_of(text))) else { continue };
        let mut stored = convert(text);
        match name.rsplit('.').next().and_then(|millis| millis.parse::<u64>().ok()) {
            Some(millis) => stored.entry.changed = millis as f64,
            None => fresh = (name == AUTOSAVE).then(|| stored.entry.key.clone()),
        }
        library::write_once(&stored, &assets::held(&stored.entry.assets)).await?;
    }
    Ok(fresh)
}
