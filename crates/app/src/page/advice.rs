//! The warnings in force, for the top bar and the inspector.

use std::cell::RefCell;
use std::rc::Rc;

use glowbench_engine::advice::{self, Advice};
use yew::prelude::*;

use crate::state::{Same, use_store};
use crate::worker::use_live;

thread_local! {
    /// The review of the latest project, which every component shares.
    static REVIEW: RefCell<(Same, Vec<Advice>)> = RefCell::new((Same(Rc::default()), Vec::new()));
}

/// Every warning about the project and the running rig.
#[hook]
pub fn use_advice() -> Vec<Advice> {
    let (project, live) = (Same(use_store().project().clone()), use_live());
    REVIEW.with_borrow_mut(|(reviewed, standing)| {
        if *reviewed != project {
            (*standing, *reviewed) = (advice::review(&project.0), project);
        }
        standing.iter().cloned().chain(advice::watch(&live.status)).collect()
    })
}
