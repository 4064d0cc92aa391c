//! The viewer's state: which stretch of time is on screen, where the cursors are, and what input does to both.
//!
//! The worker holds the signal. A move redraws the last view at once, stretched, and asks for a new one.

use std::cell::Cell;

use glowbench_app::{LedRef, Request, ScopeQuery, ScopeSource};
use glowbench_engine::scope::{View, Viewport};
use glowbench_protocol::Nanos;
use web_sys::{HtmlCanvasElement, KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

use super::draw::{GUTTER, Picture};
use crate::services::{capture, worker};
use crate::widgets::{Surface, local_point, wheel_zoom};

/// The narrowest stretch, in nanoseconds.
const CLOSEST: f64 = 100.0;
/// A cursor is grabbed from, and snaps to an edge within, this many pixels.
const REACH: f64 = 8.0;

thread_local! {
    /// What the worker was last asked for. It serves one viewer at a time.
    static ASKED: Cell<Option<ScopeQuery>> = const { Cell::new(None) };
}

#[derive(Clone, Copy)]
enum Drag {
    Press(f64),
    Pan(f64),
    Cursor(usize),
}

#[derive(Default)]
pub struct Plot {
    pub canvas: Option<HtmlCanvasElement>,
    signal: Option<(ScopeSource, Option<LedRef>)>,
    view: View,
    /// The times at the edges in nanoseconds; `None` follows the whole signal.
    window: Option<[f64; 2]>,
    /// Whether to go to the probed LED's word when the next view says where it is.
    seeking: bool,
    cursors: [Option<f64>; 2],
    drag: Option<Drag>,
}

impl Plot {
    pub fn aim(&mut self, source: ScopeSource, probe: Option<LedRef>, span: Option<(Nanos, Nanos)>) {
        let old = self.signal.replace((source, probe));
        if old.is_none_or(|(old, _)| old != source) {
            (self.view, self.window, self.cursors) = (View::default(), None, [None; 2]);
        }
        self.seeking = probe.is_some() && old != self.signal && span.is_none();
        if let Some((from, to)) = span {
            self.go_to(from, to);
        }
    }

    pub fn set_view(&mut self, view: View) {
        let moved = view.highlight != self.view.highlight;
        self.view = view;
        if self.seeking && moved && self.view.highlight.is_some() {
            self.go_to_highlight();
        }
    }

    pub fn go_to_highlight(&mut self) {
        if let Some(word) = self.view.highlight {
            self.go_to(word.start, word.end());
        }
    }

    fn go_to(&mut self, from: Nanos, to: Nanos) {
        let margin = ((to - from).0 as f64).max(4_000.0);
        (self.window, self.seeking) = (Some([(from.0 as f64 - 0.6 * margin).max(0.0), to.0 as f64 + margin]), false);
    }

    pub fn fit(&mut self) {
        self.window = None;
    }

    fn window(&self) -> [f64; 2] {
        self.window.unwrap_or([0.0, (self.view.length.0 as f64).max(CLOSEST)])
    }

    fn set_window(&mut self, from: f64, length: f64) {
        let whole = self.view.length.0 as f64;
        let from = from.min(whole - length).max(0.0);
        (self.window, self.seeking) = ((length < whole).then_some([from, from + length]), false);
    }

    /// Zooms about a point, given as a share of the width.
    pub fn zoom(&mut self, factor: f64, about: f64) {
        let [from, to] = self.window();
        let length = ((to - from) / factor).max(CLOSEST);
        self.set_window(from + (to - from - length) * about, length);
    }

    /// Pans by a share of the width.
    fn pan(&mut self, by: f64) {
        let [from, to] = self.window();
        self.set_window(from + (to - from) * by, to - from);
    }

    fn width(&self) -> f64 {
        self.canvas.as_ref().map_or(1.0, |canvas| (f64::from(canvas.client_width()) - GUTTER).max(1.0))
    }

    /// Where a pointer is, as a share of the width.
    fn share(&self, event: &MouseEvent) -> f64 {
        self.canvas.as_ref().map_or(0.0, |canvas| (local_point(canvas, event)[0] - GUTTER) / self.width())
    }

    fn edges(&self) -> impl Iterator<Item = f64> {
        self.view
            .lanes
            .iter()
            .flat_map(|lane| &lane.blocks)
            .flat_map(|block| [block.from, block.to])
            .map(|time| time.0 as f64)
    }

    /// The time at a share of the width, and the time that is within reach of it.
    fn time_at(&self, share: f64) -> (f64, f64) {
        let [from, to] = self.window();
        (from + (to - from) * share.clamp(0.0, 1.0), (to - from) * REACH / self.width())
    }

    fn snapped(&self, share: f64) -> f64 {
        let (time, reach) = self.time_at(share);
        let nearest = self.edges().min_by(|a, b| (a - time).abs().total_cmp(&(b - time).abs()));
        nearest.filter(|edge| (edge - time).abs() <= reach).unwrap_or(time.round())
    }

    pub fn pointer_down(&mut self, event: &PointerEvent) {
        let _ = self.canvas.as_ref().map(|canvas| canvas.set_pointer_capture(event.pointer_id()));
        let (time, reach) = self.time_at(self.share(event));
        let grabbed =
            self.cursors.iter().position(|cursor| cursor.is_some_and(|cursor| (cursor - time).abs() <= reach));
        self.drag = Some(grabbed.map_or(Drag::Press(self.share(event)), Drag::Cursor));
    }

    pub fn pointer_move(&mut self, event: &PointerEvent) {
        let share = self.share(event);
        match self.drag {
            Some(Drag::Press(start)) if (share - start).abs() * self.width() < 4.0 => {}
            Some(Drag::Press(last) | Drag::Pan(last)) => {
                self.pan(last - share);
                self.drag = Some(Drag::Pan(share));
            }
            Some(Drag::Cursor(cursor)) => self.cursors[cursor] = Some(self.snapped(share)),
            None => {}
        }
    }

    /// A click puts cursor A, the next B, and the third starts again.
    pub fn pointer_up(&mut self, _: &PointerEvent) {
        if let Some(Drag::Press(share)) = self.drag.take() {
            let time = Some(self.snapped(share));
            self.cursors = if let [a @ Some(_), None] = self.cursors { [a, time] } else { [time, None] };
        }
    }

    pub fn wheel(&mut self, event: &WheelEvent) {
        event.prevent_default();
        if event.delta_x().abs() > event.delta_y().abs() {
            self.pan(event.delta_x() / self.width());
        } else {
            self.zoom(wheel_zoom(event).powi(2), self.share(event).clamp(0.0, 1.0));
        }
    }

    pub fn key(&mut self, event: &KeyboardEvent) {
        match event.key().to_lowercase().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "+" | "=" | "arrowup" => self.zoom(2.0, 0.5),
            "-" | "arrowdown" => self.zoom(0.5, 0.5),
            "arrowleft" => self.pan(-0.15),
            "arrowright" => self.pan(0.15),
            "f" => self.fit(),
            "a" => self.advance_cursor(0),
            "b" => self.advance_cursor(1),
            "escape" if self.cursors != [None; 2] => self.cursors = [None; 2],
            _ => return,
        }
        event.prevent_default();
    }

    fn advance_cursor(&mut self, cursor: usize) {
        let [from, to] = self.window();
        let after = self.cursors[cursor].or(self.cursors[0]).filter(|time| (from..to).contains(time)).unwrap_or(from);
        self.cursors[cursor] = self.edges().filter(|edge| *edge > after && *edge <= to).min_by(f64::total_cmp);
    }

    pub fn reading(&self) -> String {
        match self.cursors.map(|cursor| cursor.map(|time| Nanos(time as u64))) {
            [Some(a), Some(b)] if a != b => {
                let apart = a.max(b) - a.min(b);
                let hz = 1.0 / apart.seconds();
                let (scale, unit) = if hz >= 1e6 {
                    (1e6, "MHz")
                } else if hz >= 1e3 {
                    (1e3, "kHz")
                } else {
                    (1.0, "Hz")
                };
                format!("A to B: {apart} · {:.2} {unit}", hz / scale)
            }
            [Some(a), _] => format!("A at {a}. Click again to measure."),
            _ => "Scroll to zoom, click to measure".into(),
        }
    }

    /// Draws, and asks the worker for what is now on screen.
    pub fn show(&mut self) {
        let [from, to] = self.window();
        let viewport = Viewport { from: Nanos(from as u64), to: Nanos(to.ceil() as u64), pixels: self.width() as u32 };
        let query = self.signal.map(|(source, probe)| ScopeQuery { source, probe, viewport });
        if ASKED.replace(query) != query {
            // A capture is held by a worker of its own.
            let of_capture = query.is_some_and(|query| query.source == ScopeSource::Capture);
            worker::send(&Request::Scope(query.filter(|_| !of_capture)));
            capture::send(&Request::Scope(query.filter(|_| of_capture)));
        }
        if let Some(surface) = self.canvas.as_ref().and_then(Surface::begin) {
            Picture::new(&surface, [from, to]).draw(&self.view, self.cursors);
        }
    }

    /// For a new worker, which has not been asked anything.
    pub fn forget_query(&mut self) {
        ASKED.set(None);
    }

    /// Stops the worker from feeding this viewer, unless another has taken over.
    pub fn close(&mut self) {
        if ASKED.get().map(|query| (query.source, query.probe)) == self.signal.take() {
            ASKED.set(None);
            worker::send(&Request::Scope(None));
        }
    }
}
