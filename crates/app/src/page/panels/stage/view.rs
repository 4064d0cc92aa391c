//! The stage's canvases and all that they need, outside the virtual DOM. It draws at most once for each frame of
//! the display, and only when something has changed.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use gloo::render::{AnimationFrame, request_animation_frame};
use gloo::timers::callback::Timeout;
use glowbench_app::Request;
use glowbench_editor::{Outline, is_run};
use glowbench_engine::LIGHT_BYTES;
use glowbench_project::{AssetKey, Design, StripKey};
use js_sys::Uint8Array;
use kurbo::{Point, Rect};
use wasm_bindgen_futures::spawn_local;
use web_sys::{HtmlCanvasElement, HtmlElement, ImageBitmap};

use super::backdrop::{self, Backdrop, Look};
use super::camera::Camera;
use super::film::ORBIT;
use super::handles::{Handle, Handles};
use super::input::Gesture;
use super::pace::Pace;
use super::picture::Placed;
use super::renderer::{Renderer, Shot};
use super::scene::Scene;
use super::sketch::Sketch;
use crate::services::{photo, worker};
use crate::state::{Action, Notice, Observer, Selection, State, Store, Tab, Tool, Viewing};
use crate::widgets::Surface;

const BUSY_POLL_MS: u32 = 25;

/// All of the page's state, but for the project, that changes the picture.
#[derive(Clone, PartialEq)]
struct Outlook {
    opened: u32,
    selection: Selection,
    selected: Rc<[StripKey]>,
    tool: Tool,
    marks: Option<[Point; 2]>,
    presenting: bool,
    viewing: Viewing,
    playing: bool,
    show_power: bool,
}

impl Outlook {
    fn of(state: &State) -> Self {
        let State { opened, viewing, playing, tool, marks, presenting, .. } = *state;
        let (selection, selected) = (state.selection(), state.selected_keys().clone());
        let show_power = state.tab == Some(Tab::Power) && !presenting;
        Self { opened, selection, selected, tool, marks, presenting, viewing, playing, show_power }
    }
}

fn photo_of(design: &Design) -> Option<AssetKey> {
    design.stage.photo.as_ref().map(|photo| photo.asset.key)
}

pub struct View {
    me: Weak<RefCell<Self>>,
    pub canvas: HtmlCanvasElement,
    backdrop: Backdrop,
    overlay: HtmlCanvasElement,
    /// The words beside the pointer, and the scale bar.
    captions: [HtmlElement; 2],
    renderer: Option<Renderer>,
    pub store: Store,
    outlook: Outlook,
    pub scene: Scene,
    pub camera: Camera,
    /// Whether the camera follows the rig and the window. It does until the user moves it.
    pub fitted: bool,
    pub gesture: Gesture,
    pub sketch: Sketch,
    /// The line of the selected strip, if that is one run.
    pub outline: Option<Outline>,
    /// The selected picture or text.
    pub placed: Option<Placed>,
    /// What to send the store once the view is no longer borrowed, and after it a notice about the result.
    pub outbox: Vec<Action>,
    pub offer: Option<Notice>,
    lights: Option<Uint8Array>,
    pub photo: Option<ImageBitmap>,
    frame: Option<AnimationFrame>,
    /// Stands in for `frame` while a slow graphics card is at work.
    wait: Option<Timeout>,
    fixtures_stale: bool,
    lights_stale: bool,
    /// The number of the simulated camera's latest picture.
    picture: f64,
    pace: Pace,
}

impl View {
    pub fn new(
        [canvas, backdrop, overlay]: [HtmlCanvasElement; 3],
        captions: [HtmlElement; 2],
        store: Store,
    ) -> Rc<RefCell<Self>> {
        Rc::new_cyclic(|me| {
            RefCell::new(Self {
                me: me.clone(),
                renderer: Renderer::new(&canvas),
                canvas,
                backdrop: Backdrop::new(backdrop),
                overlay,
                captions,
                outlook: Outlook::of(&store),
                store,
                scene: Scene::default(),
                camera: Camera::default(),
                fitted: true,
                gesture: Gesture::default(),
                sketch: Sketch::new(Tool::Select),
                outline: None,
                placed: None,
                outbox: Vec::new(),
                offer: None,
                lights: None,
                photo: None,
                frame: None,
                wait: None,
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

    pub fn send(&mut self, action: impl Into<Action>) {
        self.outbox.push(action.into());
    }

    pub fn set_store(&mut self, store: Store) {
        self.store = store;
        let (project, outlook) = (self.store.design().clone(), Outlook::of(&self.store));
        let before = self.scene.project.clone();
        let same_rig = Rc::ptr_eq(&before, &project) || before.differs_only_in_show(&project);
        let is_another = self.outlook.opened != outlook.opened;
        if same_rig {
            self.scene.project = project;
        } else {
            self.set_rig(project);
        }
        if self.sketch.tool != outlook.tool {
            if !is_another {
                self.keep_sketch();
            }
            (self.sketch, self.gesture.lines) = (Sketch::new(outlook.tool), [None; 2]);
        }
        if photo_of(&self.scene.project) != photo_of(&before) {
            self.load_photo();
        }
        if let (Some([mark, _]), Some(old), Some(new)) =
            (self.outlook.marks, &before.stage.photo, &self.scene.project.stage.photo)
        {
            // A photo that is given its scale stays where it is on the screen.
            let (factor, [x, y, z]) = (new.width_mm / old.width_mm, self.camera.target);
            let target = mark.lerp(Point::new(x.into(), y.into()), factor.into());
            (self.camera.target, self.camera.scale) =
                ([target.x as f32, target.y as f32, z], self.camera.scale / factor);
        }
        self.fitted |= is_another || self.outlook.presenting != outlook.presenting;
        if outlook.viewing.orbit != self.camera.orbit.is_some() {
            (self.camera.orbit, self.fitted) = (outlook.viewing.orbit.then_some(Camera::ORBIT), true);
        }
        self.follow_picture();
        // After an edit of the show, a picture of the old light would only hold up the new.
        if self.outlook != outlook || !same_rig {
            self.outlook = outlook;
            self.outline = self.store.strip().and_then(|strip| Outline::of(self.store.design(), strip));
            self.refresh();
        }
    }

    fn set_rig(&mut self, project: Rc<Design>) {
        self.sketch.forget_guides();
        if project.stage.spread == self.scene.project.stage.spread
            && project.rearranged_since(&self.scene.project).is_some()
        {
            if let (Some(moved), Some(renderer)) = (self.scene.rearrange(project), &mut self.renderer) {
                renderer.set_places(moved.start, &self.scene.places(moved));
            }
            return;
        }
        let before = std::mem::replace(&mut self.scene, Scene::new(project));
        if let Some(lights) = self.lights.as_ref().filter(|_| self.gesture.grabbed().is_some()) {
            self.lights = Some(self.scene.carried_lights(&before, &lights.to_vec())[..].into());
        }
        // The view stays where it is for a new strip that can be seen.
        if self.scene.extents.len() > before.extents.len() {
            let [width, height] = self.camera.size.map(f64::from);
            let new =
                self.scene.extent_of(self.store.selected_keys()).map(|new| self.camera.flat().transform_rect_bbox(new));
            let is_seen = new.is_some_and(|new| Rect::new(-4.0, -4.0, width + 4.0, height + 4.0).contains_rect(new));
            self.fitted |= !is_seen || self.camera.orbit.is_some();
        }
        self.upload();
    }

    /// Where the photo is on the stage, while it is shown.
    pub fn photo_rect(&self) -> Option<Rect> {
        let (image, photo) = (self.photo.as_ref()?, self.scene.project.stage.photo.as_ref()?);
        self.camera.orbit.is_none().then(|| backdrop::rect_of(image, photo))
    }

    /// Notes where the selected picture is now.
    pub fn follow_picture(&mut self) {
        let before = std::mem::replace(&mut self.placed, Placed::of(&self.store));
        if before.map(|it| it.rect()) != self.placed.map(|it| it.rect()) {
            self.refresh();
        }
    }

    pub fn handles(&self) -> Handles {
        if let Some(placed) = self.placed {
            let mut handles = Handles::of(placed.rect(), false, None, self.camera.flat());
            handles.all.retain(|(handle, _)| *handle != Handle::Turn);
            return handles;
        }
        let edits = self.store.tool == Tool::Select && self.camera.orbit.is_none() && !self.store.presenting;
        let Some(extent) = self.scene.extent_of(self.store.selected_keys()).filter(|_| edits) else {
            return Handles::default();
        };
        let corner = match self.store.selection() {
            Selection::Led(_) => return Handles::default(),
            Selection::Corner((_, index)) => Some(index),
            _ => None,
        };
        let stretches = self.store.selected_strips().into_iter().any(is_run);
        Handles::of(extent, stretches, self.outline.as_ref().map(|outline| (outline, corner)), self.camera.flat())
    }

    pub fn set_lights(&mut self, lights: Uint8Array) {
        // During a drag the worker may be an edit behind, and the lights at hand are then the better ones.
        if self.gesture.grabbed().is_none() || lights.length() as usize == self.scene.positions.len() * LIGHT_BYTES {
            (self.lights, self.lights_stale) = (Some(lights), true);
        }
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
            renderer.set_emitters(&self.scene.emitters());
            renderer.set_places(0, &self.scene.places(0..self.scene.positions.len()));
            self.lights_stale = true;
        }
    }

    fn load_photo(&mut self) {
        self.photo = None;
        let (me, Some(key)) = (self.me.clone(), photo_of(&self.scene.project)) else { return };
        spawn_local(async move {
            let (image, Some(me)) = (photo::decode(key).await, me.upgrade()) else { return };
            let mut me = me.borrow_mut();
            if photo_of(&me.scene.project) == Some(key) {
                (me.photo, me.fitted) = (image, true);
                me.refresh();
            }
        });
    }

    fn request_frame(&mut self) {
        let me = self.me.clone();
        let draw = move |time_ms| _ = me.upgrade().map(|me| me.borrow_mut().draw(time_ms));
        if self.wait.is_none() {
            self.frame.get_or_insert_with(|| request_animation_frame(draw));
        }
    }

    fn is_busy(&self) -> bool {
        self.renderer.as_ref().is_some_and(Renderer::is_busy)
    }

    /// Asks for a frame once the graphics card is free. A timer costs far less than a frame in which nothing can be drawn.
    fn wait_for_card(&mut self) {
        let me = self.me.clone();
        let look = move || _ = me.upgrade().map(|me| me.borrow_mut().wait_for_card());
        self.wait = self.is_busy().then(|| Timeout::new(BUSY_POLL_MS, look));
        self.request_frame();
    }

    fn draw(&mut self, time_ms: f64) {
        self.frame = None;
        if !self.pace.may_draw(time_ms, self.is_busy(), self.fixtures_stale) {
            return self.wait_for_card();
        }
        worker::send(&Request::Drawn);
        let Outlook { viewing, playing, show_power, .. } = self.outlook;
        let changed = std::mem::take(&mut self.fixtures_stale);
        if changed {
            self.draw_overlay(show_power);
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
        let lights = self.lights.as_ref().filter(|_| std::mem::take(&mut self.lights_stale));
        let (Some(renderer), project) = (&mut self.renderer, &self.scene.project) else { return };
        lights.inspect(|lights| renderer.set_lights(lights));
        let is_new = renderer.draw(Shot {
            camera: self.camera,
            viewing,
            pixel_ratio: gloo::utils::window().device_pixel_ratio(),
            exposure_stops: project.stage.exposure,
            diffuser: project.stage.diffuser,
            volts: show_power.then_some(project.supply.volts),
            time: if viewing.observer == Observer::Eye { 0.0 } else { (picture / fps).fract() as f32 },
        });
        if is_new && !self.pace.is_timing() {
            renderer.mark();
            self.pace.start_timing(time_ms);
            self.request_frame();
        }
    }

    fn draw_overlay(&mut self, show_feeds: bool) {
        self.camera.size = [self.canvas.client_width(), self.canvas.client_height()].map(|side| side.max(1) as f32);
        if self.fitted {
            match self.scene.bounds_with(self.photo_rect()) {
                Some(bounds) => self.camera.fit(bounds),
                None => self.camera = Camera { size: self.camera.size, orbit: self.camera.orbit, ..Camera::default() },
            }
        }
        ORBIT.set(self.camera.orbit);
        let look = || {
            let (image, photo) = (self.photo.clone()?, self.scene.project.stage.photo.as_ref()?);
            let rect = self.camera.flat().transform_rect_bbox(self.photo_rect()?).round();
            let screen = (self.camera.size, gloo::utils::window().device_pixel_ratio());
            Some(Look { image, rect, inverted: photo.inverted, brightness: photo.brightness, screen })
        };
        self.backdrop.show(look());
        Surface::begin(&self.overlay).inspect(|surface| self.draw_fixtures(surface, show_feeds));
        let Point { x, y } = self.gesture.pixel;
        let tag = self.tag().map(|words| (words, format!("--x:{x}px;--y:{y}px")));
        let bar = self.scale_bar().map(|(name, pixels)| (name, format!("width:{pixels:.0}px")));
        for (element, caption) in self.captions.iter().zip([tag, bar]) {
            let (words, style) = caption.unwrap_or_default();
            if element.text_content().unwrap_or_default() != words {
                element.set_text_content(Some(&words));
            }
            if element.get_attribute("style").as_ref() != Some(&style) {
                let _ = element.set_attribute("style", &style);
            }
        }
    }
}
