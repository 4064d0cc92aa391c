//! How components read the state and make callbacks that change it.

use std::ops::Deref;

use glowbench_editor::{
    Edit, LayerField, Message, OutputField, ProjectField, RigEdit, SceneField, Selection, ShowEdit, StripField,
    StripsEdit, TimeEdit,
};
use glowbench_project::scenes::{LayerKey, SceneKey};
use glowbench_project::{OutputKey, StripKey};
use yew::prelude::*;

use super::{Action, Notice, State, Tab, Tool, Viewing};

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

/// Lets each of these stand for the action that carries it.
macro_rules! actions {
    ($($kind:ty => $action:expr,)*) => {$(
        impl From<$kind> for Action {
            fn from(value: $kind) -> Self {
                ($action)(value)
            }
        }
    )*};
}

fn edit(edit: impl Into<Edit>) -> Action {
    Action::Editor(Message::Edit(edit.into()))
}

actions! {
    Message => Action::Editor,
    Edit => edit,
    ProjectField => edit,
    RigEdit => edit,
    ShowEdit => edit,
    TimeEdit => edit,
    Selection => |selection| Action::Editor(Message::Select(selection)),
    Notice => Action::Notify,
    Tab => |tab| Action::Tab(Some(tab)),
    StripsEdit => |edit| Action::Editor(Message::OnSelection(edit)),
    Tool => Action::Tool,
    Viewing => Action::Viewing,
}

impl Store {
    /// Carries an action out now. The store has its result when this returns.
    pub fn send(&self, action: impl Into<Action>) {
        self.handle.dispatch(action.into());
    }

    /// [`Self::send`] for a component that draws from its properties alone, and so need not be drawn again at each change.
    pub fn dispatcher(&self) -> UseReducerDispatcher<State> {
        self.handle.dispatcher()
    }

    /// A callback that makes an action of its value. A slider's calls are one step of undo until the pointer is released,
    /// the focus moves or a button is pressed.
    pub fn on<T: 'static, A: Into<Action>>(&self, action: impl Fn(T) -> A + 'static) -> Callback<T> {
        self.on_boxed(Box::new(move |value| action(value).into()))
    }

    /// Kept apart from [`Self::on`] so that it is compiled once for each type of value, and not for each control.
    fn on_boxed<T: 'static>(&self, action: Box<dyn Fn(T) -> Action>) -> Callback<T> {
        let dispatcher = self.dispatcher();
        Callback::from(move |value| dispatcher.dispatch(action(value)))
    }

    /// A callback that does more than send one action.
    pub fn doing<T: 'static>(&self, work: impl Fn(&Self, T) + 'static) -> Callback<T> {
        self.doing_boxed(Box::new(work))
    }

    #[allow(clippy::type_complexity, reason = "see `on_boxed`")]
    fn doing_boxed<T: 'static>(&self, work: Box<dyn Fn(&Self, T)>) -> Callback<T> {
        let store = self.clone();
        Callback::from(move |value| work(&store, value))
    }

    /// A callback that always sends the same action.
    pub fn sending<T: 'static>(&self, action: impl Into<Action>) -> Callback<T> {
        let action = action.into();
        self.on_boxed(Box::new(move |_| action.clone()))
    }

    pub fn on_output<T: 'static>(&self, key: OutputKey, field: impl Fn(T) -> OutputField + 'static) -> Callback<T> {
        self.on(move |value| Edit::Output(key, field(value)))
    }

    pub fn on_strip<T: 'static>(&self, key: StripKey, field: impl Fn(T) -> StripField + 'static) -> Callback<T> {
        self.on(move |value| Edit::Strip(key, field(value)))
    }

    /// For the strips that are selected now, whatever is by the time that it is called.
    pub fn on_strips<T: 'static>(&self, edit: impl Fn(T) -> StripsEdit + 'static) -> Callback<T> {
        let keys = self.selected_keys().clone();
        self.on(move |value| Edit::Strips(keys.to_vec(), edit(value)))
    }

    /// [`Self::on_strips`] for setting a field.
    pub fn on_each<T: 'static>(&self, field: impl Fn(T) -> StripField + 'static) -> Callback<T> {
        self.on_strips(move |value| StripsEdit::Set(field(value)))
    }

    pub fn on_scene<T: 'static>(&self, key: SceneKey, field: impl Fn(T) -> SceneField + 'static) -> Callback<T> {
        self.on(move |value| Edit::Scene(key, field(value)))
    }

    pub fn on_layer<T: 'static>(&self, key: LayerKey, field: impl Fn(T) -> LayerField + 'static) -> Callback<T> {
        self.on(move |value| Edit::Layer(key, field(value)))
    }
}
