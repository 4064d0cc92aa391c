//! The page's state, and the one reducer that changes it. Undo and autosave follow from that.

mod store;

use std::cell::RefCell;
use std::rc::Rc;

use glowbench_app::{LedRef, ScopeSource};
use glowbench_project::{Design, History, Strip, StripKey};
use glowbench_protocol::{Nanos, Volts};
use glowbench_sim::power::BRIDGE_LOGIC;
pub use store::{Store, use_store};
use yew::prelude::*;

use crate::files::Visit;
use crate::shell::Tab;
use crate::show::Cursor;
use crate::stage::Viewing;
use crate::storage;

/// Compares projects by identity. Every edit makes a new one, and comparing 100,000 points on each render would be slow.
#[derive(Clone)]
pub struct Same(pub Rc<Design>);

impl PartialEq for Same {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// What the inspector shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Selection {
    #[default]
    Rig,
    Output(usize),
    Strip(StripKey),
    Led(LedRef),
    /// The scene that the cursor is on.
    Scene,
    /// The layer that the cursor is on.
    Layer,
}

impl Selection {
    /// Whether it is an output, a strip or an LED.
    pub fn is_in_rig(self) -> bool {
        matches!(self, Self::Output(_) | Self::Strip(_) | Self::Led(_))
    }
}

/// A message at the foot of the stage.
#[derive(Clone, PartialEq)]
pub struct Notice {
    pub text: String,
    /// An error stays until it is dismissed; other notices without a button go by themselves.
    pub error: bool,
    pub button: Option<(&'static str, Callback<()>)>,
    /// If set, the notice goes as soon as the project is another.
    pub about: Option<Same>,
}

impl Notice {
    pub fn info(text: impl Into<String>) -> Self {
        Self { text: text.into(), error: false, button: None, about: None }
    }

    pub fn error(text: impl Into<String>) -> Self {
        Self { error: true, ..Self::info(text) }
    }

    pub fn with_button(self, label: &'static str, press: impl Fn() + 'static) -> Self {
        Self { button: Some((label, Callback::from(move |()| press()))), ..self }
    }
}

/// Where the waveform viewer is asked to go. `serial` makes a second request for the same place count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Jump {
    pub source: ScopeSource,
    pub span: Option<(Nanos, Nanos)>,
    pub serial: u32,
}

#[derive(Clone)]
pub struct State {
    revision: u64,
    pub history: History<Design>,
    /// The user's own project in the newest state. A page that is closing cannot wait for a render to learn of it.
    pub newest: Rc<RefCell<Rc<Design>>>,
    /// Counts the projects that were opened, so that the stage knows when to frame the rig afresh.
    pub opened: u32,
    pub selection: Selection,
    pub cursor: Cursor,
    /// Set while the project is one from a link.
    pub visit: Option<Visit>,
    /// The open panel of the dock; none while it is folded.
    pub tab: Option<Tab>,
    pub playing: bool,
    /// Whether the rig shows the frames of a capture, in place of the show.
    pub replaying: bool,
    pub viewing: Viewing,
    /// The strip whose path the next drag on the stage draws.
    pub drawing: Option<StripKey>,
    pub jump: Option<Jump>,
    pub notices: Vec<Notice>,
    pub room: Room,
}

/// What is so at this computer, whatever the project says.
#[derive(Clone, PartialEq)]
pub struct Room {
    /// The rating of the supply for real LEDs, if its user has stated one.
    pub supply_amps: Option<f32>,
    /// Whether a bridge is connected.
    pub on_bridge: bool,
    /// The Gen2 strips that do not answer it.
    pub missing: Vec<StripKey>,
}

pub enum Action {
    /// Changes the project. Edits in a row with the same gesture name are undone together.
    Edit(Option<String>, Box<dyn FnOnce(&mut Design)>),
    EndGesture,
    Undo,
    Redo,
    /// Replaces the project, after putting the present one on the shelf.
    Open(Box<Design>),
    Select(Selection),
    Notify(Notice),
    /// Changes anything that is not the project.
    Set(Box<dyn FnOnce(&mut State)>),
}

impl State {
    pub fn new(project: Design, notices: Vec<Notice>, playing: bool) -> Self {
        let history = History::new(project);
        Self {
            revision: 0,
            newest: Rc::new(RefCell::new(history.project().clone())),
            history,
            opened: 0,
            selection: Selection::Rig,
            cursor: Cursor::default(),
            visit: None,
            tab: Tab::ALL.first().copied(),
            playing,
            replaying: false,
            viewing: Viewing::default(),
            drawing: None,
            jump: None,
            notices,
            room: Room { supply_amps: storage::supply_amps(), on_bridge: false, missing: Vec::new() },
        }
    }

    pub fn project(&self) -> &Rc<Design> {
        self.history.project()
    }

    /// The selected strip, or that of the selected LED.
    pub fn strip(&self) -> Option<&Strip> {
        match self.selection {
            Selection::Strip(key) | Selection::Led((key, _)) => self.project().strip(key),
            Selection::Rig | Selection::Output(_) | Selection::Scene | Selection::Layer => None,
        }
    }

    pub fn led(&self) -> Option<LedRef> {
        if let Selection::Led(led) = self.selection { Some(led) } else { None }
    }

    /// The selected LED, or else the first of the selected strip, output or rig.
    pub fn led_or_first(&self) -> Option<LedRef> {
        let first = || self.project().outputs.get(self.output())?.strips.first().or(self.project().strips().next());
        self.led().or_else(|| Some((self.strip().or_else(first)?.key, 0)))
    }

    /// The index of the output that the selection is on, or 0.
    pub fn output(&self) -> usize {
        match self.selection {
            Selection::Output(index) => index,
            _ => self.strip().and_then(|strip| self.project().locate(strip.key)).map_or(0, |(output, _)| output),
        }
    }

    /// The high level of the data pins: a connected bridge's, or else what the project says.
    pub fn logic_volts(&self) -> Volts {
        if self.room.on_bridge { BRIDGE_LOGIC } else { Volts(self.project().supply.logic_volts) }
    }

    /// Sends the waveform viewer to a place.
    pub fn jump_to(&mut self, source: ScopeSource, span: Option<(Nanos, Nanos)>) {
        self.jump = Some(Jump { source, span, serial: self.jump.map_or(0, |jump| jump.serial + 1) });
    }

    pub fn notify(&mut self, notice: Notice) {
        self.notices.retain(|old| old.text != notice.text);
        self.notices.push(notice);
    }

    pub fn edit(&mut self, gesture: Option<String>, change: impl FnOnce(&mut Design)) {
        const REFUSED: &str = "Not changed:";
        self.notices.retain(|notice| !notice.text.starts_with(REFUSED));
        if let Err(refusal) = self.history.edit(gesture, change) {
            self.notify(Notice::error(format!("{REFUSED} {refusal}.")));
        }
    }

    /// See [`Action::Open`].
    pub fn open(&mut self, project: Design) {
        self.end_visit();
        if **self.project() != project
            && let Some(notice) = storage::shelve(self.project())
        {
            self.notify(notice);
        }
        self.cursor.go_to(0);
        self.edit(None, |present| *present = project);
        (self.opened, self.selection, self.jump) = (self.opened + 1, Selection::Rig, None);
    }

    /// Keeps the selection on something that exists.
    fn mend_selection(&mut self) {
        self.selection = match (self.selection, self.strip()) {
            (Selection::Output(index), _) if index >= self.project().outputs.len() => Selection::Rig,
            (Selection::Strip(_) | Selection::Led(_), None) => Selection::Rig,
            (Selection::Led((key, led)), Some(strip)) if led >= strip.leds as usize => Selection::Strip(key),
            (selection, _) => selection,
        };
    }
}

impl Reducible for State {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let mut state = Self::clone(&self);
        match action {
            Action::Edit(gesture, change) => state.edit(gesture, change),
            Action::EndGesture if !state.history.in_gesture() => return self,
            Action::EndGesture => state.history.end_gesture(),
            Action::Undo => state.history.undo(),
            Action::Redo => state.history.redo(),
            Action::Open(project) => state.open(*project),
            Action::Select(selection) => (state.selection, state.drawing) = (selection, None),
            Action::Notify(notice) => state.notify(notice),
            Action::Set(change) => change(&mut state),
        }
        state.mend_selection();
        let present = Same(state.project().clone());
        state.notices.retain(|notice| notice.about.as_ref().is_none_or(|about| *about == present));
        state.revision += 1;
        state.newest.replace(state.own_project().clone());
        Rc::new(state)
    }
}
