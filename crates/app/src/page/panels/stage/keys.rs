//! Keys on the stage. Whatever the pointer does there has a route here or in the inspector.

use glowbench_editor::{Edit, StripField, StripsEdit, Vertex};
use kurbo::{Point, Vec2};
use web_sys::KeyboardEvent;

use super::grab::Held;
use super::view::View;
use crate::state::{Selection, Tool};

/// How many pixels an arrow moves something, without Shift and with it.
const STEP: [f64; 2] = [8.0, 40.0];

impl View {
    pub fn key(&mut self, event: &KeyboardEvent) {
        let (key, control) = (event.key(), event.ctrl_key() || event.meta_key());
        let step = STEP[usize::from(event.shift_key())];
        let (draws, edits) = (self.store.tool.draws(), !self.store.presenting);
        match key.as_str() {
            "z" if control && self.sketch.retract() => self.refresh(),
            _ if control || event.alt_key() => return,
            "+" | "=" => self.zoom(1.25),
            "-" => self.zoom(0.8),
            "f" | "F" => self.fit(),
            "ArrowLeft" => self.nudge(Vec2::new(-step, 0.0)),
            "ArrowRight" => self.nudge(Vec2::new(step, 0.0)),
            "ArrowUp" => self.nudge(Vec2::new(0.0, -step)),
            "ArrowDown" => self.nudge(Vec2::new(0.0, step)),
            " " if draws => {
                self.nudge(Vec2::ZERO);
                self.put_corner();
            }
            "Backspace" | "Delete" if draws => {
                self.sketch.retract();
                self.refresh();
            }
            "Enter" | "Escape" if draws => self.finish_sketch(),
            "Escape" if self.cancel_drag() => {}
            "Enter" if edits => match self.store.selection() {
                Selection::Strip(key) => self.send(Selection::Corner((key, 0))),
                Selection::Corner((key, _)) => self.send(Selection::Strip(key)),
                _ => return,
            },
            "[" if edits => self.go_along(-1),
            "]" if edits => self.go_along(1),
            _ => return,
        }
        event.prevent_default();
    }

    /// Moves the tool, a corner, the selected strips or else the view, by so many pixels.
    fn nudge(&mut self, pixels: Vec2) {
        let by = pixels * self.camera.millimetres(1.0);
        // On a grid, a step is a whole number of squares.
        let squares = |step: f64| Vec2::new(by.x / step, by.y / step).expand() * step;
        let by = self.grid_step().filter(|_| self.store.viewing.snap).map_or(by, squares);
        self.moved_by_hand();
        match self.store.selection() {
            _ if self.store.tool.draws() => {
                let middle = Point::new(self.camera.target[0].into(), self.camera.target[1].into());
                let to = self.sketch.aim.unwrap_or(middle) + by;
                self.gesture.pixel = self.camera.flat() * to;
                self.aim(to, Held::default());
            }
            _ if self.store.presenting || self.store.tool == Tool::Hand || self.store.selected_keys().is_empty() => {
                if self.camera.orbit.is_some() {
                    self.orbit(pixels / 80.0)
                } else {
                    self.pan(-3.0 * pixels)
                }
            }
            Selection::Corner((key, index)) => {
                if let Some(own) = self.outline.as_ref().and_then(|outline| outline.0.get(index)) {
                    self.send(Edit::Strip(key, StripField::Corner(index, Vertex { at: own.at + by, ..*own })));
                }
            }
            _ => {
                let scale = f64::from(self.camera.scale);
                self.send(StripsEdit::Move(self.camera.shift([by.x, by.y].map(|mm| (mm * scale) as f32))));
            }
        }
    }

    /// Selects the next corner or LED, or the one before.
    fn go_along(&mut self, step: isize) {
        let next = |index: usize, count: usize| (index as isize + step).rem_euclid(count as isize) as usize;
        let selection = match (self.store.selection(), &self.outline, self.store.led_or_first()) {
            (Selection::Corner((key, index)), Some(outline), _) => {
                Selection::Corner((key, next(index, outline.0.len())))
            }
            (Selection::Led((key, led)), ..) => {
                Selection::Led((key, next(led, self.store.strip().map_or(1, |strip| strip.leds as usize))))
            }
            (.., Some(first)) => Selection::Led(first),
            _ => return,
        };
        self.send(selection);
    }
}
