//! Pointer and wheel on the stage.

use glowbench_editor::{Edit, LedRef, Message, Outline, StripField};
use glowbench_project::StripKey;
use kurbo::{Point, Rect, Vec2};
use web_sys::{Event, MouseEvent, PointerEvent, WheelEvent};

use super::grab::{Grab, Grabbed, Held};
use super::handles::Handle;
use super::view::View;
use crate::shared::focus_words;
use crate::state::{Selection, Tab, Tool};
use crate::widgets::{local_point, wheel_zoom};

/// A press that travels less than this many pixels is a click.
const CLICK: f64 = 4.0;
/// How near a handle is grabbed, by a mouse and by a finger.
const REACH: [f64; 2] = [8.0, 18.0];
const DOUBLE_CLICK_MS: f64 = 600.0;

#[derive(Default)]
pub struct Gesture {
    /// Each pointer that is down, with its latest place.
    pointers: Vec<(i32, Point)>,
    drag: Drag,
    /// The upright and the level guide that something has snapped to.
    pub lines: [Option<f64>; 2],
    /// The pointer's latest place, and what to say beside it in place of the strip's length.
    pub pixel: Point,
    pub words: Option<String>,
    /// When a click last selected or finished a strip. A double click that began with it changes no corner.
    settled_ms: f64,
}

#[derive(Default)]
enum Drag {
    #[default]
    None,
    /// Down, and not yet far enough to be a drag.
    Press(Option<Handle>, Option<LedRef>),
    /// The same with a tool that draws.
    Dab,
    Sketch,
    Pan,
    Orbit,
    /// A box from this point of the stage, which adds to these strips.
    Select(Point, Vec<StripKey>),
    Edit(Box<Grab>),
}

impl Gesture {
    /// What is being dragged to edit it.
    pub fn grabbed(&self) -> Option<Grabbed> {
        if let Drag::Edit(grab) = &self.drag { Some(grab.what) } else { None }
    }

    /// Where the selecting box began.
    pub fn box_from(&self) -> Option<Point> {
        if let Drag::Select(from, _) = self.drag { Some(from) } else { None }
    }
}

fn held(event: &MouseEvent) -> Held {
    Held { strict: event.shift_key(), free: event.ctrl_key() || event.meta_key() }
}

fn pair(Point { x, y }: Point) -> [f32; 2] {
    [x as f32, y as f32]
}

impl View {
    fn pixel(&self, event: &MouseEvent) -> Point {
        let [x, y] = local_point(&self.canvas, event);
        Point::new(x, y)
    }

    pub fn on_stage(&self, pixel: Point) -> Point {
        self.camera.flat().inverse() * pixel
    }

    pub fn moved_by_hand(&mut self) {
        self.fitted = false;
        self.refresh();
    }

    pub fn zoom(&mut self, factor: f32) {
        self.camera.zoom(factor, self.camera.size.map(|side| side / 2.0));
        self.moved_by_hand();
    }

    pub fn fit(&mut self) {
        self.fitted = true;
        self.refresh();
    }

    fn only_looks(&self) -> bool {
        self.store.presenting || self.store.tool == Tool::Hand
    }

    /// It follows the press that marks the ruler's second point, and would take the focus from the box for their distance.
    pub fn mouse_down(&mut self, event: &Event) {
        if self.store.marks.is_some() {
            event.prevent_default();
        }
    }

    pub fn pointer_down(&mut self, event: &PointerEvent) {
        let (pixel, orbits) = (self.pixel(event), self.camera.orbit.is_some());
        let _ = self.canvas.set_pointer_capture(event.pointer_id());
        // A second finger means that the first was the start of a pinch.
        if !self.gesture.pointers.is_empty() {
            if matches!(self.gesture.drag, Drag::Dab) {
                self.sketch.retract();
            }
            self.cancel_drag();
        }
        self.gesture.pointers.push((event.pointer_id(), pixel));
        self.gesture.pixel = pixel;
        self.gesture.drag = if self.gesture.pointers.len() > 1 || event.button() != 0 || event.alt_key() {
            Drag::Pan
        } else if self.only_looks() {
            if orbits && self.store.presenting { Drag::Orbit } else { Drag::Pan }
        } else if self.store.tool.draws() {
            self.gesture.settled_ms = event.time_stamp();
            self.aim(self.on_stage(pixel), held(event));
            self.put_corner();
            Drag::Dab
        } else {
            let reach = REACH[usize::from(event.pointer_type() == "touch")];
            Drag::Press(self.handles().at(pixel, reach), self.scene.pick(&self.camera, pair(pixel)))
        };
    }

    fn hover(&mut self, event: &PointerEvent) {
        let pixel = self.pixel(event);
        let cursor = if self.only_looks() {
            "grab"
        } else if self.store.tool.draws() {
            if self.store.marks.is_none() {
                self.aim(self.on_stage(pixel), held(event));
            }
            "crosshair"
        } else if let Some(handle) = self.handles().at(pixel, REACH[0]) {
            handle.cursor()
        } else if self.picture_at(pixel) {
            "move"
        } else if self.scene.pick(&self.camera, pair(pixel)).is_some() {
            "pointer"
        } else if self.camera.orbit.is_some() || self.loose_photo_at(pixel).is_some() {
            "grab"
        } else {
            "default"
        };
        let _ = self.canvas.style().set_property("cursor", cursor);
    }

    /// Whether the selected picture is under a pixel.
    fn picture_at(&self, pixel: Point) -> bool {
        self.placed.is_some_and(|placed| placed.rect().contains(self.on_stage(pixel)))
    }

    /// Where the photo is, if it is under a pixel and not locked.
    fn loose_photo_at(&self, pixel: Point) -> Option<[f32; 2]> {
        let photo = self.scene.project.stage.photo.as_ref().filter(|photo| photo.unlocked)?;
        self.photo_rect()?.contains(self.on_stage(pixel)).then_some(photo.at)
    }

    /// What a press at a pixel turns out to be, now that it has moved.
    fn begin_drag(&mut self, handle: Option<Handle>, led: Option<LedRef>, pixel: Point, event: &PointerEvent) -> Drag {
        let (from, mut keys) = (self.on_stage(pixel), self.store.selected_keys().to_vec());
        let in_frame =
            keys.len() > 1 && !event.shift_key() && self.handles().frame.is_some_and(|it| it.contains(pixel));
        let what = match (handle, led, self.loose_photo_at(pixel)) {
            _ if self.camera.orbit.is_some() => return if event.shift_key() { Drag::Pan } else { Drag::Orbit },
            _ if let Some(placed) = self.placed.filter(|it| handle.is_some() || it.rect().contains(from)) => {
                Grabbed::Picture(placed, handle.is_some())
            }
            (Some(handle), ..) => Grabbed::Handle(handle),
            (None, Some((key, _)), _) => {
                if !keys.contains(&key) {
                    keys = vec![key];
                }
                self.send(Message::SelectStrips(keys.clone()));
                Grabbed::Strips
            }
            _ if in_frame => Grabbed::Strips,
            (.., Some(at)) => Grabbed::Photo(at),
            _ if event.pointer_type() == "touch" => return Drag::Pan,
            _ => return Drag::Select(from, if event.shift_key() { keys } else { Vec::new() }),
        };
        self.fitted = false;
        Drag::Edit(self.grab(what, keys, from).into())
    }

    pub fn pointer_move(&mut self, event: &PointerEvent) {
        let pixel = self.pixel(event);
        self.gesture.pixel = pixel;
        let Some(index) = self.gesture.pointers.iter().position(|(id, _)| *id == event.pointer_id()) else {
            return self.hover(event);
        };
        let last = self.gesture.pointers[index].1;
        let drag = match std::mem::take(&mut self.gesture.drag) {
            drag @ (Drag::Press(..) | Drag::Dab) if last.distance(pixel) < CLICK => return self.gesture.drag = drag,
            Drag::Press(handle, led) => self.begin_drag(handle, led, last, event),
            Drag::Dab => Drag::Sketch,
            drag => drag,
        };
        self.gesture.pointers[index].1 = pixel;
        match (&drag, &self.gesture.pointers[..]) {
            (_, [_, _]) => {
                let other = self.gesture.pointers[1 - index].1;
                self.pan((pixel - last) / 2.0);
                self.camera
                    .zoom((pixel.distance(other) / last.distance(other).max(1.0)) as f32, pair(pixel.midpoint(other)));
            }
            (Drag::Pan, _) => self.pan(pixel - last),
            (Drag::Orbit, _) => self.orbit((pixel - last) / 150.0),
            (Drag::Sketch, _) => self.pull_sketch(self.on_stage(pixel), held(event)),
            (Drag::Select(from, kept), _) => {
                let mut keys = self.scene.within(Rect::from_points(*from, self.on_stage(pixel)));
                if !kept.is_empty() || keys != **self.store.selected_keys() {
                    keys.extend(kept);
                    self.send(Message::SelectStrips(keys));
                }
                self.refresh();
            }
            (Drag::Edit(grab), _) => {
                if let Some((edit, words)) = self.pulled(grab, self.on_stage(pixel), held(event)) {
                    self.gesture.words = words;
                    self.send(Message::Drag(edit));
                    self.refresh();
                }
            }
            _ => {}
        }
        self.gesture.drag = drag;
    }

    pub fn pan(&mut self, by: Vec2) {
        self.camera.pan(pair(by.to_point()));
        self.moved_by_hand();
    }

    pub fn orbit(&mut self, radians: Vec2) {
        let [across, down] = pair(radians.to_point());
        self.camera.orbit = self.camera.orbit.map(|[yaw, pitch]| [yaw + across, (pitch + down).clamp(-1.5, 1.5)]);
        self.moved_by_hand();
    }

    fn end_drag(&mut self) -> Drag {
        (self.gesture.lines, self.gesture.words) = ([None; 2], None);
        self.refresh();
        std::mem::take(&mut self.gesture.drag)
    }

    /// Takes back what a drag has done so far. Returns whether it was editing.
    pub fn cancel_drag(&mut self) -> bool {
        let edits = matches!(self.end_drag(), Drag::Edit(_));
        if edits {
            self.send(Message::EndDrag(false));
        }
        edits
    }

    pub fn pointer_cancel(&mut self, event: &PointerEvent) {
        self.gesture.pointers.retain(|(id, _)| *id != event.pointer_id());
        self.cancel_drag();
    }

    pub fn pointer_up(&mut self, event: &PointerEvent) {
        self.gesture.pointers.retain(|(id, _)| *id != event.pointer_id());
        match self.end_drag() {
            Drag::Press(handle, led) => self.click(handle, led, event),
            Drag::Edit(_) => self.send(Message::EndDrag(true)),
            Drag::Sketch => self.release_sketch(),
            // The finger that stays after a pinch goes on panning.
            Drag::Pan if !self.gesture.pointers.is_empty() => self.gesture.drag = Drag::Pan,
            _ => {}
        }
    }

    /// The first click on a strip selects it, and the next probes an LED. The panels that are about LEDs probe at once.
    fn click(&mut self, handle: Option<Handle>, led: Option<LedRef>, event: &PointerEvent) {
        let selected = self.store.selection().strip();
        let probes = matches!(self.store.tab, Some(Tab::Code | Tab::Waveform | Tab::Bus | Tab::Light | Tab::Capture));
        match (handle.zip(selected), led) {
            _ if self.picture_at(self.pixel(event)) => {}
            (_, Some((key, _))) if event.shift_key() => self.send(Message::ToggleStrips(vec![key])),
            (_, Some(led)) if probes => self.send(Selection::Led(led)),
            (Some((Handle::Corner(index), key)), _) => self.send(Selection::Corner((key, index))),
            (_, Some(led)) if selected == Some(led.0) => self.send(Selection::Led(led)),
            (_, Some((key, _))) => {
                self.gesture.settled_ms = event.time_stamp();
                self.send(Selection::Strip(key));
            }
            (_, None) if handle.is_some() || event.shift_key() => {}
            (_, None) => self.send(Selection::Rig),
        }
    }

    /// On a selected run it removes the corner that is there, or else adds one. On selected text it starts typing.
    pub fn double_click(&mut self, event: &MouseEvent) {
        let is_meant = event.time_stamp() - self.gesture.settled_ms > DOUBLE_CLICK_MS && !event.shift_key();
        if self.store.presenting {
            return self.fit();
        }
        if self.picture_at(self.pixel(event)) {
            return focus_words();
        }
        let Some(strip) = self.store.strip().filter(|_| is_meant && self.store.tool == Tool::Select) else { return };
        let field = match self.store.selection() {
            _ if self.camera.orbit.is_some() => None,
            Selection::Corner((_, index)) => Some(StripField::RemoveCorner(index)),
            _ => Outline::of(self.store.design(), strip)
                .and_then(|outline| outline.nearest(self.on_stage(self.pixel(event))))
                .map(|(index, share)| StripField::AddCorner(index, share)),
        };
        if let Some(edit) = field.map(|field| Edit::Strip(strip.key, field)) {
            self.send(edit);
        }
    }

    pub fn wheel(&mut self, event: &WheelEvent) {
        event.prevent_default();
        // A sideways scroll, or a touchpad's, can only mean a pan.
        if event.delta_x().abs() > event.delta_y().abs() && !event.ctrl_key() {
            return self.pan(Vec2::new(-event.delta_x(), 0.0));
        }
        self.camera.zoom(wheel_zoom(event) as f32, pair(self.pixel(event)));
        self.moved_by_hand();
    }
}
