//! The stage's two canvases and all that they need, outside the virtual DOM. It draws at most once for each frame of
//! the display, and only when something has changed.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use gloo::render::{AnimationFrame, request_animation_frame};
use glowbench_app::Request;
use glowbench_project::{AssetKey, Design};
use js_sys::Uint8Array;
use wasm_bindgen_futures::spawn_local;
use web_sys::{HtmlCanvasElement, ImageBitmap};

use super::camera::Camera;
use super::fixtures::Fixtures;
use super::input::Gesture;
use super::pace::Pace;
use super::renderer::{Renderer, Shot};
use super::scene::Scene;
use crate::services::{photo, worker};
use crate::state::Tab;
use crate::state::{Observer, Viewing};
use crate::state::{Selection, State, Store};
use crate::widgets::Surface;

/// All of the page's state, but for the project, that changes the picture.
#[derive(Clone, Copy, PartialEq)]
struct Outlook {
    opened: u32,
    selection: Selection,
    viewing: Viewing,
    playing: bool,
    show_power: bool,
}

impl Outlook {
    fn of(state: &State) -> Self {
        let State { opened, viewing, playing, .. } = *state;
        Self { opened, selection: state.selection(), viewing, playing, show_power: state.tab == Some(Tab::Power) }
    }
}

fn photo_of(design: &Design) -> Option<AssetKey> {
    design.stage.photo.as_ref().map(|photo| photo.asset.key)
}

pub struct View {
    me: Weak<RefCell<Self>>,
    pub canvas: HtmlCanvasElement,
    overlay: HtmlCanvasElement,
    renderer: Option<Renderer>,
    pub store: Store,
    outlook: Outlook,
    pub scene: Scene,
    pub camera: Camera,
    /// Whether the camera follows the rig and the window. It does until the user moves it.
    pub fitted: bool,
    pub gesture: Gesture,
    lights: Option<Uint8Array>,
    photo: Option<ImageBitmap>,
    frame: Option<AnimationFrame>,
    fixtures_stale: bool,
    lights_stale: bool,
    /// The number of the simulated camera's latest picture.
    picture: f64,
    pace: Pace,
}

impl View {
    pub fn new(canvas: HtmlCanvasElement, overlay: HtmlCanvasElement, store: Store) -> Rc<RefCell<Self>> {
        Rc::new_cyclic(|me| {
            RefCell::new(Self {
                me: me.clone(),
                renderer: Renderer::new(&canvas),
                canvas,
                overlay,
                outlook: Outlook::of(&store),
                store,
                scene: Scene::default(),
                camera: Camera::default(),
                fitted: true,
                gesture: Gesture::default(),
                lights: None,
                photo: None,
                frame: None,
                fixtures_stale: true,
                lights_stale: false,
                picture: 0.0,
                pace: Pace::default(),
            })
        })
    }

    pub fn can_draw(&self) -> bool {
        self.renderer.is_some()
    }

    pub fn set_store(&mut self, store: Store) {
        self.store = store;
        let (project, outlook) = (self.store.design().clone(), Outlook::of(&self.store));
        let before = self.scene.project.clone();
        let same_rig = Rc::ptr_eq(&before, &project) || before.differs_only_in_show(&project);
        self.fitted |= self.outlook.opened != outlook.opened || before.strips().count() < project.strips().count();
        if same_rig {
            self.scene.project = project;
        } else if project.rearranged_since(&before).is_some() {
            if self.scene.rearrange(project) {
                self.renderer.as_ref().inspect(|renderer| renderer.set_places(self.scene.places()));
            }
        } else {
            self.scene = Scene::new(project);
            self.upload();
        }
        if photo_of(&self.scene.project) != photo_of(&before) {
            self.load_photo();
        }
        if outlook.viewing.orbit != self.camera.orbit.is_some() {
            (self.camera.orbit, self.fitted) = (outlook.viewing.orbit.then_some(Camera::ORBIT), true);
        }
        // After an edit of the show, a picture of the old light would only hold up the new.
        if std::mem::replace(&mut self.outlook, outlook) != outlook || !same_rig {
            self.refresh();
        }
    }

    pub fn set_lights(&mut self, lights: Uint8Array) {
        (self.lights, self.lights_stale) = (Some(lights), true);
        self.request_frame();
    }

    /// After the browser has given a lost WebGL context back.
    pub fn restore(&mut self) {
        self.renderer = Renderer::new(&self.canvas);
        self.upload();
        self.refresh();
    }

    /// Draws everything again soon.
    pub fn refresh(&mut self) {
        self.fixtures_stale = true;
        self.request_frame();
    }

    fn upload(&mut self) {
        if let Some(renderer) = &mut self.renderer {
            renderer.set_emitters(self.scene.emitters());
            renderer.set_places(self.scene.places());
        }
    }

    fn load_photo(&mut self) {
        self.photo = None;
        let (me, Some(key)) = (self.me.clone(), photo_of(&self.scene.project)) else { return };
        spawn_local(async move {
            let (image, Some(me)) = (photo::decode(key).await, me.upgrade()) else { return };
            let mut me = me.borrow_mut();
            if photo_of(&me.scene.project) == Some(key) {
                me.photo = image;
                me.refresh();
            }
        });
    }

    fn request_frame(&mut self) {
        let me = self.me.clone();
        let draw = move |time_ms| _ = me.upgrade().map(|me| me.borrow_mut().draw(time_ms));
        self.frame.get_or_insert_with(|| request_animation_frame(draw));
    }

    fn draw(&mut self, time_ms: f64) {
        self.frame = None;
        if !self.pace.may_draw(time_ms, self.renderer.as_ref().is_some_and(Renderer::is_busy), self.fixtures_stale) {
            return self.request_frame();
        }
        worker::send(&Request::Drawn);
        let Outlook { viewing, playing, show_power, .. } = self.outlook;
        let changed = std::mem::take(&mut self.fixtures_stale);
        if changed {
            self.draw_fixtures(show_power);
        }
        // A camera takes a picture only so often, and its bands roll even over steady light. A paused rig keeps its picture.
        let filming = viewing.observer == Observer::Camera && playing;
        if filming || self.pace.is_timing() {
            self.request_frame();
        }
        let fps = f64::from(viewing.camera_fps);
        let picture = if playing { (time_ms / 1e3 * fps).floor() } else { self.picture };
        let repeat = std::mem::replace(&mut self.picture, picture) == picture;
        let due = if filming { !repeat } else { self.lights_stale };
        if !due && !changed {
            return;
        }
        self.lights_stale = false;
        let (Some(renderer), project) = (&mut self.renderer, &self.scene.project) else { return };
        if let Some(lights) = &self.lights {
            renderer.set_lights(lights);
        }
        renderer.draw(&Shot {
            camera: &self.camera,
            viewing: &viewing,
            exposure_stops: project.stage.exposure,
            diffuser: project.stage.diffuser,
            volts: show_power.then_some(project.supply.volts),
            time: (picture / fps).fract() as f32,
        });
        if !self.pace.is_timing() {
            renderer.mark();
            self.pace.start_timing(time_ms);
            self.request_frame();
        }
    }

    fn draw_fixtures(&mut self, show_feeds: bool) {
        self.camera.size = [self.canvas.client_width(), self.canvas.client_height()].map(|side| side.max(1) as f32);
        if let Some(bounds) = self.scene.bounds().filter(|_| self.fitted) {
            self.camera.fit(bounds);
        }
        let fixtures = Fixtures {
            scene: &self.scene,
            camera: &self.camera,
            selection: self.store.selection(),
            photo: self.photo.as_ref(),
            sketch: self.gesture.sketch(),
            show_feeds,
        };
        Surface::begin(&self.overlay).inspect(|surface| fixtures.draw(surface));
    }
}
