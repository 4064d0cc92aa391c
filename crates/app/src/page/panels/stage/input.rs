//! Pointer, wheel and keys on the stage. Handlers change the view, and return any action for the store, which must be
//! dispatched only after the view is no longer borrowed.

use std::sync::Arc;

use glowbench_editor::{Edit, LedRef, RigEdit, StripField};
use glowbench_project::{Layout, Point, Strip, StripKey};
use web_sys::{KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

use super::view::View;
use crate::state::{Action, Notice, Selection, Store};
use crate::widgets::{counted, local_point};

/// A press that travels less than this many pixels is a click.
const CLICK: f32 = 4.0;

#[derive(Default)]
pub struct Gesture {
    /// Each pointer that is down, with its latest place.
    pointers: Vec<(i32, [f32; 2])>,
    drag: Drag,
    /// A path that has just been drawn, for [`follow_path`].
    pub finished: Option<(StripKey, Vec<Point>)>,
}

#[derive(Default)]
enum Drag {
    #[default]
    None,
    /// Down, and not yet far enough to be a drag.
    Press(Option<LedRef>),
    Pan,
    Orbit,
    Move(StripKey),
    Sketch(StripKey, Vec<Point>),
}

impl Gesture {
    pub fn sketch(&self) -> &[Point] {
        if let Drag::Sketch(_, points) = &self.drag { points } else { &[] }
    }
}

fn distance(a: [f32; 2], b: [f32; 2]) -> f32 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn move_strip(key: StripKey, by: Point) -> Action {
    RigEdit::MoveStrips { keys: vec![key], by }.into()
}

impl View {
    fn pixel(&self, event: &MouseEvent) -> [f32; 2] {
        local_point(&self.canvas, event).map(|value| value as f32)
    }

    fn moved_by_hand(&mut self) {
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

    pub fn pointer_down(&mut self, event: &PointerEvent) -> Option<Action> {
        let pixel = self.pixel(event);
        let _ = self.canvas.set_pointer_capture(event.pointer_id());
        self.gesture.pointers.push((event.pointer_id(), pixel));
        self.gesture.drag = match self.store.drawing {
            _ if self.gesture.pointers.len() > 1 || event.button() != 0 || event.shift_key() => Drag::Pan,
            Some(key) => Drag::Sketch(key, vec![self.camera.unproject(pixel)]),
            None => Drag::Press(self.scene.pick(&self.camera, pixel)),
        };
        None
    }

    pub fn pointer_move(&mut self, event: &PointerEvent) -> Option<Action> {
        let pixel = self.pixel(event);
        let Some(index) = self.gesture.pointers.iter().position(|(id, _)| *id == event.pointer_id()) else {
            let over_led = || self.scene.pick(&self.camera, pixel).is_some();
            let cursor = if self.store.drawing.is_some() {
                "crosshair"
            } else if over_led() {
                "pointer"
            } else {
                ""
            };
            let _ = self.canvas.style().set_property("cursor", cursor);
            return None;
        };
        let last = self.gesture.pointers[index].1;
        if let Drag::Press(led) = self.gesture.drag {
            if distance(last, pixel) < CLICK {
                return None;
            }
            self.gesture.drag = match (led, self.camera.orbit) {
                (_, Some(_)) => Drag::Orbit,
                (Some((key, _)), None) => Drag::Move(key),
                (None, None) => Drag::Pan,
            };
        }
        self.gesture.pointers[index].1 = pixel;
        let by = [pixel[0] - last[0], pixel[1] - last[1]];
        match (&mut self.gesture.drag, &self.gesture.pointers[..]) {
            (_, [_, _]) => {
                let other = self.gesture.pointers[1 - index].1;
                self.camera.zoom(
                    distance(pixel, other) / distance(last, other).max(1.0),
                    [0, 1].map(|axis| pixel[axis].midpoint(other[axis])),
                );
                self.camera.pan(by.map(|pixels| pixels / 2.0));
            }
            (Drag::Move(key), _) => {
                self.fitted = false;
                return Some(move_strip(*key, self.camera.shift(by)));
            }
            (Drag::Orbit, _) => {
                self.camera.orbit = self
                    .camera
                    .orbit
                    .map(|[yaw, pitch]| [yaw + by[0] / 150.0, (pitch + by[1] / 150.0).clamp(-1.5, 1.5)]);
            }
            (Drag::Sketch(_, points), _) => points.push(self.camera.unproject(pixel)),
            _ => self.camera.pan(by),
        }
        self.moved_by_hand();
        None
    }

    pub fn pointer_up(&mut self, event: &PointerEvent) -> Option<Action> {
        self.gesture.pointers.retain(|(id, _)| *id != event.pointer_id());
        self.refresh();
        match std::mem::take(&mut self.gesture.drag) {
            Drag::Press(led) => Some(led.map_or(Selection::Rig, Selection::Led).into()),
            Drag::Move(key) => Some(Selection::Strip(key).into()),
            Drag::Sketch(key, points) if points.len() > 1 => {
                self.gesture.finished = Some((key, points));
                Some(Action::Draw(None))
            }
            _ => None,
        }
    }

    pub fn wheel(&mut self, event: &WheelEvent) -> Option<Action> {
        event.prevent_default();
        self.camera.zoom(crate::widgets::wheel_zoom(event) as f32, self.pixel(event));
        self.moved_by_hand();
        None
    }

    pub fn key(&mut self, event: &KeyboardEvent) -> Option<Action> {
        let step = if event.shift_key() { 40.0 } else { 8.0 };
        let mut action = None;
        match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return None,
            "+" | "=" => self.zoom(1.25),
            "-" => self.zoom(0.8),
            "f" | "F" => self.fit(),
            "[" => action = self.neighbour(-1),
            "]" => action = self.neighbour(1),
            "ArrowLeft" => action = self.nudge([-step, 0.0]),
            "ArrowRight" => action = self.nudge([step, 0.0]),
            "ArrowUp" => action = self.nudge([0.0, -step]),
            "ArrowDown" => action = self.nudge([0.0, step]),
            _ => return None,
        }
        event.prevent_default();
        action
    }

    fn nudge(&mut self, by: [f32; 2]) -> Option<Action> {
        self.moved_by_hand();
        match (self.store.strip(), &mut self.camera.orbit) {
            (Some(strip), _) => return Some(move_strip(strip.key, self.camera.shift(by))),
            (None, Some([yaw, pitch])) => {
                (*yaw, *pitch) = (*yaw + by[0] / 80.0, (*pitch + by[1] / 80.0).clamp(-1.5, 1.5))
            }
            (None, None) => self.camera.pan(by.map(|pixels| -3.0 * pixels)),
        }
        None
    }

    fn neighbour(&self, step: isize) -> Option<Action> {
        let (key, led) = self.store.led_or_first()?;
        let leds = self.scene.project.strip(key)?.leds as isize;
        let led =
            if self.store.selection().led().is_some() { (led as isize + step).rem_euclid(leds) as usize } else { led };
        Some(Selection::Led((key, led)).into())
    }
}

/// Spreads a strip's LEDs along a drawn path, and offers to change their number instead of their pitch.
pub fn follow_path(store: &Store, key: StripKey, points: Arc<[Point]>) {
    let Some(&Strip { leds, place, .. }) = store.design().strip(key) else { return };
    let length = Layout::length(&points);
    store.send(Edit::Strip(key, StripField::Path(points.clone(), leds)));
    let fitting = (length / place.pitch_mm).round() as u32 + 1;
    if fitting != leds {
        let (metres, pitch, fit) = (length / 1_000.0, place.pitch_mm, counted(fitting as usize, "LED"));
        let text = format!(
            "The LEDs are spread over the path's {metres:.2} m. At the old pitch of {pitch:.1} mm it holds {fit}."
        );
        let refit = store.sending(Edit::Strip(key, StripField::Path(points, fitting)));
        let offer = Notice::info(text).with_button("Keep the pitch", move || refit.emit(()));
        store.send(offer.once(store.design()));
    }
}
