//! Saves the project shortly after each change, and keeps tabs that share it in step.

use std::cell::RefCell;
use std::rc::Rc;

use gloo::timers::callback::Timeout;
use glowbench_project::Design;
use wasm_bindgen::JsCast;
use web_sys::StorageEvent;
use yew::prelude::*;

use crate::state::{Notice, Same, Store};
use crate::storage::{self, AUTOSAVE};

const DELAY_MS: u32 = 300;

struct Saver {
    newest: Rc<RefCell<Rc<Design>>>,
    /// The project as storage has it.
    saved: Rc<Design>,
    failing: bool,
}

impl Saver {
    fn project(&self) -> Rc<Design> {
        self.newest.borrow().clone()
    }

    fn unsaved(&self) -> bool {
        self.project() != self.saved
    }
}

fn save(saver: &Rc<RefCell<Saver>>, store: &Store, may_save: bool) {
    let mut own = saver.borrow_mut();
    if !own.unsaved() {
        return;
    }
    if may_save && storage::set(AUTOSAVE, &own.project().to_json()) {
        (own.saved, own.failing) = (own.project(), false);
    } else if !std::mem::replace(&mut own.failing, true) {
        drop(own);
        let (text, saver) =
            ("Your changes are not being saved: the browser's storage is full or blocked.", saver.clone());
        store.notify(
            Notice::error(text)
                .with_button("Download project", move || storage::download_project(&saver.borrow().project())),
        );
    }
}

/// Takes another tab's change as an edit, so it can be undone. Work here that it would cut off goes on the shelf.
fn follow(saver: &RefCell<Saver>, store: &Store, event: &StorageEvent) {
    let text = event.new_value().filter(|_| event.key().as_deref() == Some(AUTOSAVE));
    let Some(theirs) = text.and_then(|text| Design::from_json(text.as_bytes()).ok()) else { return };
    let unsaved = saver.borrow().unsaved();
    saver.borrow_mut().saved = Rc::new(theirs.clone());
    store.update(move |state| match &mut state.visit {
        // It was checked when it was read, so it cannot be refused.
        Some(visit) => _ = visit.own.edit(None, |project| *project = theirs),
        None if unsaved => state.open(theirs),
        None => state.edit(Some("another tab".into()), |project| *project = theirs),
    });
}

#[hook]
pub fn use_autosave(store: &Store, may_save: bool) {
    let saver =
        use_mut_ref(|| Saver { newest: store.newest.clone(), saved: store.own_project().clone(), failing: false });
    use_effect_with(Same(store.own_project().clone()), {
        let (saver, store) = (saver.clone(), store.clone());
        move |_| {
            let timer = Timeout::new(DELAY_MS, move || save(&saver, &store, may_save));
            move || drop(timer)
        }
    });
    let store = store.clone();
    use_effect_with((), move |()| {
        let (window, document) = (gloo::utils::window(), gloo::utils::document());
        let listen = |target: &web_sys::EventTarget, name: &'static str| {
            let (saver, store) = (saver.clone(), store.clone());
            crate::ui::listen(target, name, move |event: &Event| match event.dyn_ref() {
                Some(change) => follow(&saver, &store, change),
                None => {
                    save(&saver, &store, may_save);
                    // Makes the browser ask before it closes a tab whose work is nowhere else.
                    if name == "beforeunload" && saver.borrow().unsaved() {
                        event.prevent_default();
                    }
                }
            })
        };
        let listeners =
            [listen(&window, "storage"), listen(&window, "beforeunload"), listen(&document, "visibilitychange")];
        move || drop(listeners)
    });
}
