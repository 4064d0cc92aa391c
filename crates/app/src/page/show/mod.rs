//! The show: the Effects and Code panels, and a layer's part of the inspector.

mod code;
mod controls;
mod gallery;
mod layer;
mod list;
mod palette;
mod sound;

use std::cell::RefCell;
use std::rc::Rc;

pub use code::CodePanel;
pub use controls::EffectControls;
use glowbench_app::show::{Focus, ShowReport, ShowRequest};
use glowbench_app::{Report, Request};
use glowbench_engine::show::{self, LayerReport, Problem};
use glowbench_project::Project;
use glowbench_project::show::{Layer, Scene, Target};
pub use layer::{layer_view, scene_view, test_controls};
pub use sound::start_listening;
use yew::prelude::*;

use crate::shell::Tab;
use crate::state::{Selection, State, Store};
use crate::ui::{choice, section};
use crate::worker::{self, use_refresh_on, use_standing_request};

/// Where the user is in the show. None of it is saved.
#[derive(Clone)]
pub struct Cursor {
    scene: usize,
    layer: usize,
    speed: f32,
    sound: Option<Rc<sound::Listening>>,
}

impl Default for Cursor {
    fn default() -> Self {
        Self { scene: 0, layer: usize::MAX, speed: 1.0, sound: None }
    }
}

impl Cursor {
    /// Goes to the top layer of a scene.
    pub fn go_to(&mut self, scene: usize) {
        (self.scene, self.layer) = (scene, usize::MAX);
    }
}

impl State {
    pub fn scene_index(&self) -> usize {
        self.cursor.scene.min(self.project().show.scenes.len() - 1)
    }

    pub fn scene(&self) -> &Scene {
        &self.project().show.scenes[self.scene_index()]
    }

    /// The layer that the panels are about, whatever the inspector shows.
    pub fn layer_index(&self) -> Option<usize> {
        Some(self.cursor.layer.min(self.scene().layers.len().checked_sub(1)?))
    }

    pub fn layer(&self) -> Option<&Layer> {
        self.scene().layers.get(self.layer_index()?)
    }

    fn edit_scene(&mut self, change: impl FnOnce(&mut Scene)) {
        let scene = self.scene_index();
        self.edit(None, |project| change(&mut project.show.scenes[scene]));
    }

    fn select_layer(&mut self, layer: usize) {
        (self.cursor.layer, self.selection) = (layer, Selection::Layer);
    }

    /// Puts a layer on top of the scene, and selects it.
    pub fn add_layer(&mut self, layer: Layer) {
        self.edit_scene(|scene| scene.layers.push(layer));
        self.select_layer(usize::MAX);
    }
}

impl Store {
    /// [`Self::edit`] for the current scene.
    #[track_caller]
    fn edit_scene<T: 'static>(&self, change: impl Fn(&mut Scene, T) + 'static) -> Callback<T> {
        let index = self.scene_index();
        self.edit(move |project, value| project.show.scenes.get_mut(index).map_or((), |scene| change(scene, value)))
    }

    /// [`Self::edit`] for the current layer.
    #[track_caller]
    fn edit_layer<T: 'static>(&self, change: impl Fn(&mut Layer, T) + 'static) -> Callback<T> {
        let index = self.layer_index().unwrap_or(usize::MAX);
        self.edit_scene(move |scene, value| scene.layers.get_mut(index).map_or((), |layer| change(layer, value)))
    }
}

fn target_name(project: &Project, target: &Target) -> String {
    match target {
        Target::Rig => "Whole rig".into(),
        Target::Group(group) => format!("Group: {group}"),
        Target::Strip(key) => project.strip(*key).map_or_else(|| "A missing strip".into(), |strip| strip.name.clone()),
    }
}

fn describe(problem: &Problem) -> String {
    match problem {
        Problem { line: 0, message, .. } => format!("Not playing: {message}"),
        Problem { line, message, stopped: true, .. } => format!("Stopped at line {line}: {message}"),
        Problem { line, message, .. } => format!("Line {line}: {message}"),
    }
}

pub fn send(request: ShowRequest) {
    worker::send(&Request::Show(request));
}

thread_local! {
    static PLAYING: RefCell<Rc<show::Report>> = RefCell::default();
}

/// What the worker last said of the current scene.
struct Playing {
    report: Rc<show::Report>,
    layer: Option<usize>,
}

impl Playing {
    fn layer(&self) -> Option<&LayerReport> {
        self.report.layer.as_ref().filter(|layer| Some(layer.index) == self.layer)
    }

    fn problem_of(&self, layer: usize) -> Option<&Problem> {
        self.report.problems.get(layer)?.as_ref()
    }

    fn problem(&self) -> Option<&Problem> {
        self.problem_of(self.layer?)
    }
}

#[hook]
fn use_playing(store: &Store) -> Playing {
    use_refresh_on(|report| matches!(report, Report::Show(ShowReport::State(_))));
    let report = Some(PLAYING.with_borrow(Rc::clone)).filter(|report| report.scene == store.scene_index());
    Playing { report: report.unwrap_or_default(), layer: store.layer_index() }
}

/// Keeps the worker and the cursor in step.
#[hook]
pub fn use_show(store: &Store) {
    let hold = store.tab == Some(Tab::Code);
    let focus = Focus { scene: store.scene_index(), layer: store.layer_index(), hold, speed: store.cursor.speed };
    use_standing_request(focus, |focus| Request::Show(ShowRequest::Focus(*focus)));
    let store = store.clone();
    // Made while rendering, so that it hears each report before any component that reads `PLAYING`.
    use_memo((), move |()| {
        worker::subscribe(move |report, _| match *report {
            Report::Show(ShowReport::State(ref state)) => PLAYING.set(Rc::new(show::Report::clone(state))),
            Report::Show(ShowReport::Moved(scene)) => store.update(move |state| state.cursor.go_to(scene)),
            _ => {}
        })
    });
}

#[component]
pub fn EffectsPanel() -> Html {
    let store = crate::state::use_store();
    let speeds = [(0.125, "⅛"), (0.25, "¼"), (0.5, "½"), (1.0, "1"), (2.0, "2"), (4.0, "4")];
    let speeds = speeds.map(|(speed, name)| (speed, format!("{name} ×")));
    html! {
        <div class="effects">
            <div class="effects-side">
                <list::Layers />
                { list::scenes(&store) }
                { section("Playback", choice("Show speed", &store.cursor.speed, speeds, store.set(|state, speed| state.cursor.speed = speed))) }
                { section("Sound", sound::controls(&store)) }
            </div>
            <gallery::Gallery />
        </div>
    }
}
