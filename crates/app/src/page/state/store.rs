//! How components read the state and make callbacks that change it.

use std::ops::Deref;
use std::rc::Rc;

use glowbench_project::{Design, Output, Strip, StripKey};
use yew::prelude::*;

use super::{Action, Notice, Selection, State};

/// The state, with shorthands for making callbacks that change it. Even an old copy reads the newest state.
#[derive(Clone)]
pub struct Store {
    handle: UseReducerHandle<State>,
    /// The revision that `handle` had when this was made.
    revision: u64,
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        self.revision == other.revision
    }
}

impl Deref for Store {
    type Target = State;
    fn deref(&self) -> &State {
        &self.handle
    }
}

impl From<UseReducerHandle<State>> for Store {
    fn from(handle: UseReducerHandle<State>) -> Self {
        Self { revision: handle.revision, handle }
    }
}

#[hook]
pub fn use_store() -> Store {
    use_context().expect("App provides the store")
}

impl Store {
    pub fn dispatch(&self, action: Action) {
        self.handle.dispatch(action);
    }

    pub fn notify(&self, notice: Notice) {
        self.dispatch(Action::Notify(notice));
    }

    /// Changes the project now, as one step of undo.
    pub fn change(&self, change: impl FnOnce(&mut Design) + 'static) {
        self.dispatch(Action::Edit(None, Box::new(change)));
    }

    /// Changes something that is not the project, now.
    pub fn update(&self, change: impl FnOnce(&mut State) + 'static) {
        self.dispatch(Action::Set(Box::new(change)));
    }

    /// A callback that dispatches an action.
    pub fn on<T>(&self, action: impl Fn(T) -> Action + 'static) -> Callback<T> {
        let dispatcher = self.handle.dispatcher();
        Callback::from(move |value| dispatcher.dispatch(action(value)))
    }

    /// A callback that selects something.
    pub fn select<T>(&self, selection: Selection) -> Callback<T> {
        self.on(move |_| Action::Select(selection))
    }

    /// A callback that changes something that is not the project.
    pub fn set<T: 'static>(&self, change: impl Fn(&mut State, T) + Clone + 'static) -> Callback<T> {
        self.on(move |value| {
            let change = change.clone();
            Action::Set(Box::new(move |state| change(state, value)))
        })
    }

    /// A callback that changes the project. Calls in a row, as from a slider, are one step of undo until the pointer is
    /// released, the focus moves or a button is pressed.
    #[track_caller]
    pub fn edit<T: 'static>(&self, change: impl Fn(&mut Design, T) + 'static) -> Callback<T> {
        self.edit_boxed(std::panic::Location::caller().to_string(), Rc::new(change))
    }

    /// Kept apart from [`Self::edit`] so that it is compiled once for each type of value, and not for each control.
    fn edit_boxed<T: 'static>(&self, gesture: String, change: Rc<Change<T>>) -> Callback<T> {
        self.on(move |value| {
            let change = change.clone();
            Action::Edit(Some(gesture.clone()), Box::new(move |project| change(project, value)))
        })
    }

    /// [`Self::edit`] for one strip.
    #[track_caller]
    pub fn edit_strip<T: 'static>(&self, key: StripKey, change: impl Fn(&mut Strip, T) + 'static) -> Callback<T> {
        self.edit(move |project, value| project.strip_mut(key).map_or((), |strip| change(strip, value)))
    }

    /// [`Self::edit`] for one output.
    #[track_caller]
    pub fn edit_output<T: 'static>(&self, index: usize, change: impl Fn(&mut Output, T) + 'static) -> Callback<T> {
        self.edit(move |project, value| project.outputs.get_mut(index).map_or((), |output| change(output, value)))
    }
}

type Change<T> = dyn Fn(&mut Design, T);
