//! The warnings in force, for the top bar, the inspector and the wiring sheet.

use std::cell::RefCell;
use std::rc::Rc;

use glowbench_engine::advice::{self, Advice, Subject};
use yew::prelude::*;

use crate::hardware::missing_advice;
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
    let placed = store.project().outputs.iter().enumerate().flat_map(|(index, output)| {
        output
            .strips
            .iter()
            .filter(|strip| store.room.missing.contains(&strip.key))
            .map(move |strip| (index, strip.key))
    });
    let missing = placed.map(|(output, key)| Advice { subject: Subject::Strip(key), text: missing_advice(output) });
    missing.chain(standing(&store)).chain(advice::watch(&live.status)).collect()
}
