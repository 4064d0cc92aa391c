//! Pointer, wheel and keys on the timeline.

use glowbench_editor::{Message, TimeEdit, snapped};
use glowbench_project::timeline::seconds_at;
use web_sys::Element;
use yew::prelude::*;

use super::grip::Grip;
use super::ruler::RULER_SHARE;
use super::window::Window;
use crate::services::transport::playhead;
use crate::state::{Action, Selection, Store};
use crate::widgets::{local_point, wheel_zoom};

/// In pixels: how far a click may travel, and how near a beat is taken hold of or snapped to.
const CLICK: f64 = 3.0;
const REACH: f64 = 7.0;

struct Drag {
    grip: Grip,
    /// Its time, and the pointer's place, when the drag began.
    from: (f64, f64),
    has_moved: bool,
}

/// The timeline as it was last drawn, and what the pointer has hold of.
#[derive(Default)]
pub struct Hand {
    pub window: Window,
    pub whole: Window,
    pub grips: Vec<(Grip, f64)>,
    pub canvas: NodeRef,
    pub has_music_lane: bool,
    drag: Option<Drag>,
}

impl Hand {
    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    /// Where a pointer is on the ruler's canvas, which is as wide as every lane; and that canvas's size.
    fn place(&self, event: &MouseEvent) -> ([f64; 2], [f64; 2]) {
        let size =
            |canvas: &Element| [canvas.client_width(), canvas.client_height()].map(|side| f64::from(side.max(1)));
        self.canvas.cast().map_or(([0.0; 2], [1.0; 2]), |canvas| (local_point(&canvas, event), size(&canvas)))
    }

    fn grip_of(&self, event: &Event) -> Option<(Grip, f64)> {
        let index: usize = event.target_dyn_into::<Element>()?.get_attribute("data-grip")?.parse().ok()?;
        self.grips.get(index).cloned()
    }

    /// The time under a pointer that is on the music, and the beat there.
    fn on_music(&self, store: &Store, event: &MouseEvent) -> Option<(f64, Option<usize>)> {
        let ([x, y], [width, height]) = self.place(event);
        let (time, beats) = (self.window.time(x / width), &store.design().show.beats);
        let nearest = snapped(beats, time, 0.6 * REACH / width * self.window.seconds);
        let is_on = self.has_music_lane && x >= 0.0 && (RULER_SHARE * height..height).contains(&y);
        is_on.then(|| (time, beats.iter().position(|beat| f64::from(*beat) == nearest)))
    }

    fn snap(&self, store: &Store, time: f64, event: &MouseEvent) -> f64 {
        let (show, reach) = (&store.design().show, REACH / self.place(event).1[0] * self.window.seconds);
        snapped(
            &show.beats,
            time,
            if store.viewing.snap && !event.ctrl_key() && !event.meta_key() { reach } else { -1.0 },
        )
    }

    /// Each of these returns what is to be sent, once the hand is no longer borrowed.
    pub fn press(&mut self, store: &Store, event: &PointerEvent) -> Option<Action> {
        let (target, ([x, _], [width, _])) = (event.target_dyn_into::<Element>()?, self.place(event));
        let time = self.snap(store, self.window.time(x / width), event);
        let beat = self.on_music(store, event).and_then(|(_, beat)| beat);
        let (grip, at) = match self.grip_of(event).filter(|(grip, _)| *grip != Grip::Playhead) {
            _ if event.button() != 0 || target.tag_name() == "BUTTON" => return None,
            Some(held) => held,
            None if !(0.0..width).contains(&x) => return None,
            None if event.shift_key() => (Grip::Loop(time), time),
            None => beat.map_or((Grip::Playhead, self.window.time(x / width)), |it| {
                (Grip::Beat(it), store.design().show.beats[it].into())
            }),
        };
        let _ = target.closest(".lanes").ok()??.set_pointer_capture(event.pointer_id());
        let seek = (grip == Grip::Playhead).then_some(Action::Seek(time));
        self.drag = Some(Drag { grip, from: (at, x), has_moved: false });
        seek
    }

    pub fn pull(&mut self, store: &Store, event: &PointerEvent) -> Option<Action> {
        let (([x, _], [width, _]), drag) = (self.place(event), self.drag.as_mut()?);
        drag.has_moved |= (x - drag.from.1).abs() >= CLICK;
        let drag = self.drag.as_ref().filter(|drag| drag.has_moved)?;
        let time = (drag.from.0 + (x - drag.from.1) / width * self.window.seconds).max(0.0);
        Some(
            match drag.grip.moved_to(if matches!(drag.grip, Grip::Beat(_)) {
                time
            } else {
                self.snap(store, time, event)
            }) {
                Action::Editor(Message::Edit(edit)) => Message::Drag(edit).into(),
                other => other,
            },
        )
    }

    /// Returns what was clicked, if it was not moved.
    pub fn release(&mut self) -> Option<Option<(Grip, f64)>> {
        self.drag.take().map(|drag| (!drag.has_moved).then_some((drag.grip, drag.from.0)))
    }

    pub fn double_click(&mut self, store: &Store, event: &MouseEvent) -> Option<Action> {
        let (time, beat) = self.on_music(store, event)?;
        Some(beat.map_or(TimeEdit::AddBeat(time as f32), |index| TimeEdit::MoveBeat(index, None)).into())
    }

    /// Arrows move a grip by a frame, and with Shift to the next beat, or by a second if there is none.
    pub fn key(&mut self, store: &Store, event: &KeyboardEvent) -> Option<Action> {
        let held = self.grip_of(event).filter(|(grip, _)| *grip != Grip::Playhead);
        let (grip, time) = held.unwrap_or((Grip::Playhead, playhead()));
        let beats = || store.design().show.beats.iter().map(|beat| f64::from(*beat));
        let action = match event.key().as_str() {
            "Delete" | "Backspace" if grip != Grip::Playhead => grip.removed()?,
            "Delete" | "Backspace" if matches!(store.selection(), Selection::Scene(_) | Selection::Layer(_)) => {
                Message::RemoveSelection.into()
            }
            "Escape" if self.drag.take().is_some() => Message::EndDrag(false).into(),
            "Home" => Action::Seek(0.0),
            "ArrowRight" if event.shift_key() => {
                grip.moved_to(beats().find(|it| *it > time + 0.01).unwrap_or(time + 1.0))
            }
            "ArrowLeft" if event.shift_key() => {
                grip.moved_to(beats().rfind(|it| *it < time - 0.01).unwrap_or(time - 1.0).max(0.0))
            }
            "ArrowRight" => grip.moved_to(time + seconds_at(1)),
            "ArrowLeft" => grip.moved_to((time - seconds_at(1)).max(0.0)),
            _ => return None,
        };
        event.prevent_default();
        Some(action)
    }

    /// The window after a pinch, a turn with Ctrl or over the ruler, or a sideways scroll. Others scroll the lanes.
    pub fn wheel(&self, event: &WheelEvent) -> Option<Option<Window>> {
        let ([x, y], [width, height]) = self.place(event);
        let sideways = if event.shift_key() { event.delta_x() + event.delta_y() } else { event.delta_x() };
        let (factor, later) = match () {
            () if event.shift_key() || sideways.abs() > event.delta_y().abs() => {
                (1.0, sideways / width * self.window.seconds)
            }
            () if event.ctrl_key() || y < height => (wheel_zoom(event), 0.0),
            () => return None,
        };
        event.prevent_default();
        Some(self.window.moved(factor, self.window.time(x / width), later, self.whole))
    }
}
