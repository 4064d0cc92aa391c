//! What is kept in the browser: the autosave, the shelf of earlier projects, and autosaves that would not open.
//!
//! Nothing that a user made is overwritten without a copy, and a failure to store is always said.

use glowbench_project::Design;
use glowbench_project::examples::{self, EXAMPLES};
use web_sys::Storage;

use crate::state::Notice;
use crate::ui::{download, file_name};

pub const AUTOSAVE: &str = "glowbench.project";
const SHELF: &str = "glowbench.shelf.";
const DAMAGED: &str = "glowbench.damaged.";
const SUPPLY_AMPS: &str = "glowbench.supply-amps";

fn storage() -> Option<Storage> {
    gloo::utils::window().local_storage().ok().flatten()
}

pub fn get(key: &str) -> Option<String> {
    storage()?.get_item(key).ok().flatten()
}

/// Whether it was stored. Storage may be blocked or full.
pub fn set(key: &str, value: &str) -> bool {
    storage().is_some_and(|storage| storage.set_item(key, value).is_ok())
}

pub fn remove(key: &str) {
    // What cannot be removed could not have been read either.
    let _ = storage().map(|storage| storage.remove_item(key));
}

/// The rating of this computer's supply for real LEDs, if its user has stated one.
pub fn supply_amps() -> Option<f32> {
    get(SUPPLY_AMPS)?.parse().ok().filter(|amps: &f32| amps.is_finite() && *amps > 0.0)
}

/// If it cannot be kept, the next visit starts from the safe side.
pub fn keep_supply_amps(amps: Option<f32>) {
    remove(SUPPLY_AMPS);
    amps.map(|amps| set(SUPPLY_AMPS, &amps.to_string()));
}

/// The newest first.
fn keys_under(prefix: &str) -> Vec<String> {
    let Some(storage) = storage() else { return Vec::new() };
    let all = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok().flatten());
    let mut keys: Vec<_> = all.filter(|key| key.starts_with(prefix)).collect();
    keys.sort_by(|a, b| b.cmp(a));
    keys
}

/// Stores a text under a new key, unless it is there already.
fn file_under(prefix: &str, text: &str) -> bool {
    let known = keys_under(prefix).iter().any(|key| get(key).as_deref() == Some(text));
    known || set(&format!("{prefix}{}", js_sys::Date::now() as u64), text)
}

/// How a visit starts.
pub struct Start {
    pub project: Design,
    pub notices: Vec<Notice>,
    /// `false` if the autosave is damaged and could not be set aside, so that saving would destroy it.
    pub may_save: bool,
}

pub fn start() -> Start {
    let fresh = |notices, may_save| Start { project: EXAMPLES[0].project().into(), notices, may_save };
    let Some(text) = get(AUTOSAVE) else { return fresh(Vec::new(), true) };
    match Design::from_json(text.as_bytes()) {
        Ok(project) => Start { project, notices: Vec::new(), may_save: true },
        Err(error) => {
            let kept = file_under(DAMAGED, &text);
            let fate =
                if kept { "It is set aside under Examples" } else { "Autosave is off so that it stays as it is" };
            let notice = Notice::error(format!("Your autosaved project would not open: {error}. {fate}."));
            fresh(vec![notice.with_button("Download it", move || download_damaged(&text))], kept)
        }
    }
}

pub fn download_damaged(text: &str) {
    download("damaged-autosave.json", "application/json", text.as_bytes());
}

pub fn download_project(project: &Design) {
    download(&file_name(&project.name, "glowbench.json"), "application/json", project.to_json().as_bytes());
}

/// Whether a project is as the page made it: an example, a capture's rig, or a new one.
pub fn is_nobodys_work(project: &Design) -> bool {
    let as_made =
        examples::is_untouched(project) || crate::capture::is_captures_rig(project) || *project == Design::default();
    as_made && (0..project.outputs.len()).all(|output| project.spacing(output) == Default::default())
}

/// Keeps a project that is about to be replaced, if it is somebody's work, and says where.
pub fn shelve(project: &Design) -> Option<Notice> {
    if is_nobodys_work(project) {
        return None;
    }
    Some(if file_under(SHELF, &project.to_json()) {
        Notice::info(format!("\"{}\" is kept in the Examples menu, under Earlier work.", project.name))
    } else {
        download_project(project);
        Notice::error(format!("The browser could not keep \"{}\", so it was downloaded as a file.", project.name))
    })
}

/// Something on the shelf.
pub struct Kept {
    pub key: String,
    /// When it was put there, in the user's own format.
    pub when: String,
    /// The project, or the text that is not one.
    pub content: Result<Design, String>,
}

pub fn shelf() -> Vec<Kept> {
    let kept = |key: String| {
        let (text, millis) = (get(&key)?, key.rsplit('.').next()?.parse::<u64>().ok()?);
        let when =
            js_sys::Date::new(&(millis as f64).into()).to_locale_string("default", &js_sys::Object::new()).into();
        Some(Kept { key, when, content: Design::from_json(text.as_bytes()).map_err(|_| text) })
    };
    [SHELF, DAMAGED].into_iter().flat_map(keys_under).filter_map(kept).collect()
}
