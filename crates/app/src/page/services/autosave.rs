//! Stores the user's work shortly after each change, and keeps tabs that share a project in step.
//!
//! No tab overwrites what it has not seen. If another has changed the project meanwhile, or a later release has, this
//! tab's version is stored as a project of its own.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use glowbench_editor::{Document, ProjectKey};
use glowbench_project::Design;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{BroadcastChannel, MessageEvent};

use super::library::{self, Failure, Stamp, Stored};
use super::{assets, local, picture, worker};

const DELAY_MS: u32 = 300;
/// A closing page cannot wait for IndexedDB. It leaves what is unsaved in local storage, under this, for the next visit.
const LEFT_BEHIND: &str = "glowbench.unsaved.";

/// Something that the page must act on.
pub enum Event {
    /// Another tab has changed an open project.
    Followed(ProjectKey, Box<Design>),
    /// Both tabs have, so this one's is stored under the second key from now on.
    Forked(ProjectKey, ProjectKey),
    /// Storage has stopped working.
    Failed(Document),
}

#[derive(Default)]
struct Saver {
    work: Vec<Document>,
    /// Each project as this tab last read or stored it, and the stamp that it last read.
    saved: BTreeMap<ProjectKey, (Rc<Design>, Option<Stamp>)>,
    timer: Option<Timeout>,
    failing: bool,
    asked_to_persist: bool,
    tabs: Option<BroadcastChannel>,
    listener: Option<Rc<dyn Fn(Event)>>,
}

thread_local! {
    static SAVER: RefCell<Saver> = RefCell::default();
}

impl Saver {
    fn is_saved(&self, Document { key, design }: &Document) -> bool {
        self.saved.get(key).is_some_and(|(saved, _)| Rc::ptr_eq(saved, design) || saved == design)
    }

    fn unsaved(&self) -> Vec<Document> {
        self.work.iter().filter(|document| !self.is_saved(document)).cloned().collect()
    }

    fn has_new_asset(&self, Document { key, design }: &Document) -> bool {
        let saved = || self.saved.get(key).into_iter().flat_map(|(saved, _)| saved.assets());
        design.assets().any(|asset| !saved().any(|known| known == asset))
    }

    fn seen(&self, key: &ProjectKey) -> Option<Stamp> {
        self.saved.get(key)?.1.clone()
    }
}

fn tell(event: Event) {
    SAVER.with_borrow(|saver| saver.listener.clone()).inspect(|listener| listener(event));
}

/// Notes that storage has this project, or needs none of it yet.
pub fn note_saved(key: &ProjectKey, design: &Design, stamp: Option<Stamp>) {
    SAVER.with_borrow_mut(|saver| saver.saved.insert(key.clone(), (design.clone().into(), stamp)));
}

/// Notes that storage no longer has this project.
pub fn forget(key: &ProjectKey) {
    SAVER.with_borrow_mut(|saver| saver.saved.remove(key));
}

/// Takes the projects that hold the user's work, their own first. One that has just been closed is stored at once.
pub fn keep(work: Vec<Document>) {
    SAVER.with_borrow_mut(|saver| {
        let same = |(new, old): (&Document, &Document)| new.key == old.key && Rc::ptr_eq(&new.design, &old.design);
        if work.len() == saver.work.len() && work.iter().zip(&saver.work).all(same) {
            return;
        }
        for closed in saver.work.iter().filter(|old| !work.iter().any(|new| new.key == old.key) && !saver.is_saved(old))
        {
            let closed = closed.clone();
            spawn_local(async move { save(closed).await });
        }
        let own = |work: &[Document]| work.first().map(|own| own.key.clone());
        own(&work).filter(|key| own(&saver.work).as_ref() != Some(key)).inspect(local::keep_last_open);
        // An asset cannot be left behind, so it does not wait.
        let delay = if work.iter().any(|document| saver.has_new_asset(document)) { 0 } else { DELAY_MS };
        (saver.work, saver.timer) = (work, Some(Timeout::new(delay, || spawn_local(flush()))));
    });
}

/// Stores whatever is unsaved.
pub async fn flush() {
    for document in SAVER.with_borrow(Saver::unsaved) {
        save(document).await;
    }
}

/// Stores the open project again with its light as it is now, for its picture.
pub async fn repaint(document: Document) {
    flush().await;
    let Ok(Some(mut stored)) = library::read(&document.key).await else { return };
    let seen = stored.entry.stamp.clone();
    if stored.design().is_ok_and(|design| design == *document.design) {
        stored.entry.picture = picture::draw(&document.design, worker::lights());
        // Without it the old picture stays.
        let _ = library::write(&stored, &[], Some(&seen)).await;
    }
}

fn to_store(document: &Document) -> Stored {
    Stored::of(document.key.clone(), &document.design, picture::recent(document, worker::lights()))
}

/// Stores a project under its key or, if that would overwrite what was not `seen`, under a new one. Returns the key.
pub async fn store(mut stored: Stored, seen: Option<Stamp>) -> Result<ProjectKey, Failure> {
    let assets = assets::held(&stored.entry.assets);
    if !library::write(&stored, &assets, seen.as_ref()).await? {
        stored.entry.key = library::new_key();
        library::write(&stored, &assets, None).await?;
    }
    SAVER.with_borrow_mut(|saver| {
        // A tab that does not hear finds out when it next writes.
        let _ = saver.tabs.as_ref().map(|tabs| tabs.post_message(&stored.entry.key.0.as_str().into()));
        if !stored.entry.untouched && !std::mem::replace(&mut saver.asked_to_persist, true) {
            library::persist();
        }
    });
    Ok(stored.entry.key)
}

async fn save(document: Document) {
    let (stored, seen) = (to_store(&document), SAVER.with_borrow(|saver| saver.seen(&document.key)));
    let (note, untouched) = (note_key(&stored), stored.entry.untouched);
    let Ok(key) = store(stored, seen.clone()).await else {
        if !untouched && !SAVER.with_borrow_mut(|saver| std::mem::replace(&mut saver.failing, true)) {
            tell(Event::Failed(document));
        }
        return;
    };
    local::remove(&note);
    SAVER.with_borrow_mut(|saver| {
        saver.work.iter_mut().filter(|open| open.key == document.key).for_each(|open| open.key = key.clone());
        saver.saved.insert(key.clone(), (document.design, seen));
        saver.failing = false;
    });
    if key != document.key {
        local::keep_last_open(&key);
        tell(Event::Forked(document.key, key));
    }
}

/// Takes another tab's change to a project that is open here, unless this tab has changed it too.
async fn follow(key: ProjectKey) {
    let is_idle = || SAVER.with_borrow(|saver| saver.work.iter().any(|open| open.key == key && saver.is_saved(open)));
    if is_idle()
        && let Ok(Some(stored)) = library::read(&key).await
        && let Ok(design) = stored.design()
        && is_idle()
    {
        note_saved(&key, &design, Some(stored.entry.stamp));
        tell(Event::Followed(key, design.into()));
    }
}

fn note_key(stored: &Stored) -> String {
    format!("{LEFT_BEHIND}{}.{}", stored.entry.key.0, stored.entry.stamp.tab())
}

/// Returns whether that was enough to lose nothing.
fn leave_behind() -> bool {
    SAVER.with_borrow(|saver| {
        let leave = |document: &Document| {
            let stored = to_store(document);
            let left = local::set(&note_key(&stored), &(&stored, saver.seen(&document.key)));
            stored.entry.untouched || left && !saver.failing && !saver.has_new_asset(document)
        };
        saver.unsaved().iter().filter(|document| !leave(document)).count() == 0
    })
}

/// Stores what closing pages have left behind.
pub async fn recover() -> Result<(), Failure> {
    for note in local::keys_under(LEFT_BEHIND) {
        if let Some((stored, seen)) = local::get(&note) {
            store(stored, seen).await?;
            local::remove(&note);
        }
    }
    Ok(())
}

/// Listens to other tabs and to the closing of this one, for as long as the page lives.
pub fn start(listener: impl Fn(Event) + 'static) {
    let (window, tabs) = (gloo::utils::window(), BroadcastChannel::new("glowbench").ok());
    if let Some(tabs) = &tabs {
        EventListener::new(tabs, "message", |event| {
            event
                .unchecked_ref::<MessageEvent>()
                .data()
                .as_string()
                .inspect(|key| spawn_local(follow(ProjectKey(key.clone()))));
        })
        .forget();
    }
    EventListener::new(&gloo::utils::document(), "visibilitychange", |_| spawn_local(flush())).forget();
    EventListener::new(&window, "pagehide", |_| _ = leave_behind()).forget();
    // Makes the browser ask before it closes a tab whose work is nowhere else.
    let ask = |event: &web_sys::Event| {
        if !leave_behind() {
            event.prevent_default()
        }
    };
    EventListener::new_with_options(&window, "beforeunload", EventListenerOptions::enable_prevent_default(), ask)
        .forget();
    let listener: Rc<dyn Fn(Event)> = Rc::new(listener);
    SAVER.with_borrow_mut(|saver| (saver.tabs, saver.listener) = (tabs, Some(listener)));
}
