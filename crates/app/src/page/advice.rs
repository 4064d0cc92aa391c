//! The warnings in force, for the top bar, the inspector and the wiring sheet.

use std::cell::RefCell;
use std::rc::Rc;

use glowbench_engine::advice::{self, Advice, Subject};
use yew::prelude::*;

use crate::state::{Same, State, use_store};
use crate::worker::use_live;

thread_local! {
    /// The review of the latest project, with or without a bridge, which every component shares.
    static REVIEW: RefCell<((Same, bool), Vec<Advice>)> = RefCell::new(((Same(Rc::default()), false), Vec::new()));
}

/// The warnings that do not depend on the running rig.
pub fn standing(state: &State) -> Vec<Advice> {
    let subject = (Same(state.project().clone()), state.room.on_bridge);
    REVIEW.with_borrow_mut(|(reviewed, standing)| {
        if *reviewed != subject {
            let review = if state.room.on_bridge { advice::review_on_bridge } else { advice::review };
            (*standing, *reviewed) = (review(state.project()), subject);
        }
        standing.clone()
    })
}

/// Every warning about the project, the running rig and the real strips.
#[hook]
pub fn use_advice() -> Vec<Advice> {
    let (store, live) = (use_store(), use_live());
    let text = "Missing: it does not answer the bridge. Check its plug and its supply, and use no one-way level shifter. If \
                it is an older strip, choose a part that is not Gen2.";
    let missing = store.room.missing.iter().filter(|key| store.project().strip(**key).is_some());
    let missing = missing.map(|key| Advice { subject: Subject::Strip(*key), text: text.into() });
    missing.chain(standing(&store)).chain(advice::watch(&live.status)).collect()
}
