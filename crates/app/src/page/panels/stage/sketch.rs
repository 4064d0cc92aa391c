//! The tools that draw: the pen, freehand, and the ruler that scales a photo.

use glowbench_editor::{Edit, Guides, Outline, StripField, Vertex, cut_for};
use glowbench_project::Strip;
use glowbench_project::limits::MAX_BENDS;
use glowbench_protocol::parts::SK6112MINI;
use kurbo::Point;

use super::grab::{Held, steer};
use super::view::View;
use crate::state::{Action, Notice, Tool};
use crate::widgets::counted;

/// A click within this many pixels of a corner is on it.
const SAME_CORNER: f64 = 5.0;
/// How many pixels a hand shakes by.
const SHAKE: f64 = 3.5;

/// What is being drawn. It becomes an edit when it is finished.
pub struct Sketch {
    pub tool: Tool,
    corners: Outline,
    /// Where the next corner would go.
    pub cursor: Option<Point>,
    /// Where the pointer is, before it snaps.
    pub aim: Option<Point>,
    guides: Option<Guides>,
}

impl Sketch {
    pub fn new(tool: Tool) -> Self {
        Self { tool, corners: Outline::default(), cursor: None, aim: None, guides: None }
    }

    /// The design has changed.
    pub fn forget_guides(&mut self) {
        self.guides = None;
    }

    pub fn corners(&self) -> &[Vertex] {
        &self.corners.0
    }

    /// The line so far, and on to the cursor.
    pub fn preview(&self) -> Outline {
        Outline(self.corners().iter().copied().chain(self.cursor.map(Vertex::sharp)).collect())
    }

    /// Takes the last corner back. Returns whether there was one.
    pub fn retract(&mut self) -> bool {
        self.corners.0.pop().is_some()
    }
}

/// Such as `3.20 m · 192 LEDs`.
pub fn size_in_words(view: &View, strip: &Strip) -> String {
    format!("{} · {}", view.store.design().stage.units.describe(strip.length_mm()), counted(strip.leds as usize, "LED"))
}

impl View {
    /// Points the tool at a place on the stage.
    pub fn aim(&mut self, at: Point, held: Held) {
        let last = self.sketch.corners().last().map(|corner| corner.at);
        let cursor = match self.sketch.tool {
            Tool::Pen(redrawn) => {
                let others =
                    self.sketch.guides.take().unwrap_or_else(|| Guides::of(&self.scene.project, redrawn.as_slice()));
                let mut guides = others.clone();
                self.sketch.guides = Some(others);
                self.sketch.corners().iter().for_each(|corner| guides.add(corner.at));
                self.place(&guides, last, at, held)
            }
            _ => steer(last, at, held).0,
        };
        (self.sketch.aim, self.sketch.cursor) = (Some(at), Some(cursor));
        self.refresh();
    }

    /// Puts a corner at the cursor. One on the last corner finishes the line, and one on the first closes it.
    pub fn put_corner(&mut self) {
        let (Some(aim), Some(at)) = (self.sketch.aim, self.sketch.cursor.take()) else { return };
        let reach = self.camera.millimetres(SAME_CORNER);
        let is_on = |corner: &Vertex| corner.at.distance(at).min(corner.at.distance(aim)) < reach;
        self.fitted = false;
        match *self.sketch.corners() {
            [only] if is_on(&only) => {}
            [.., last] if is_on(&last) => self.finish_sketch(),
            [first] if self.sketch.tool == Tool::Ruler => {
                self.sketch.corners.0.clear();
                self.send(Action::Marks([first.at, at]));
            }
            [first, _, _, ..] if is_on(&first) => {
                self.sketch.corners.0.push(first);
                self.finish_sketch();
            }
            _ if self.sketch.corners().len() >= MAX_BENDS => self.finish_sketch(),
            _ => self.sketch.corners.0.push(Vertex::sharp(at)),
        }
        self.refresh();
    }

    /// The pointer has moved since it put a corner, and is still down.
    pub fn pull_sketch(&mut self, to: Point, held: Held) {
        match (self.sketch.tool, self.sketch.corners.0.last_mut()) {
            (Tool::Pen(_), Some(last)) => {
                last.after = steer(Some(last.at), to, held).0 - last.at;
                last.before = -last.after;
            }
            (Tool::Freehand(_), Some(_)) => self.sketch.corners.0.push(Vertex::sharp(to)),
            (_, Some(_)) => self.aim(to, held),
            (_, None) => {}
        }
        self.refresh();
    }

    /// The pointer has been lifted after a drag.
    pub fn release_sketch(&mut self) {
        match self.sketch.tool {
            Tool::Freehand(_) => self.finish_sketch(),
            Tool::Ruler => self.put_corner(),
            _ => {}
        }
    }

    /// The strip that the line so far would be.
    pub fn sketched_strip(&self) -> Option<Strip> {
        let length = Some(self.smoothed(self.sketch.preview()).length()).filter(|length| *length > 0.0)?;
        let redrawn = self.sketch.tool.redraws().and_then(|key| self.store.design().strip(key));
        let pitch = redrawn.map_or_else(|| self.store.new_pitch_mm(), Strip::spacing_mm);
        let strip = Strip::new("", &SK6112MINI, cut_for(length, pitch)).shaped(Default::default(), [0.0; 3], pitch);
        (self.sketch.tool != Tool::Ruler).then_some(strip)
    }

    fn smoothed(&self, line: Outline) -> Outline {
        if !matches!(self.sketch.tool, Tool::Freehand(_)) {
            return line;
        }
        Outline::smoothed(&line.0.iter().map(|corner| corner.at).collect::<Vec<_>>(), self.camera.millimetres(SHAKE))
    }

    /// Keeps what has been drawn, and goes back to selecting.
    pub fn finish_sketch(&mut self) {
        self.keep_sketch();
        self.send(Tool::Select);
    }

    pub fn keep_sketch(&mut self) {
        let (corners, tool) = (std::mem::take(&mut self.sketch.corners), self.sketch.tool);
        let outline = self.smoothed(corners);
        (self.sketch.cursor, self.gesture.lines) = (None, [None; 2]);
        if outline.length() == 0.0 || tool == Tool::Ruler {
            return;
        }
        let Some(strip) = tool.redraws().and_then(|key| self.store.design().strip(key)).cloned() else {
            return self.send(self.store.add_like(Strip::new("Strip", &SK6112MINI, 1), Some(outline)));
        };
        let (key, had, has) = (strip.key, strip.leds, cut_for(outline.length(), strip.spacing_mm()));
        self.send(Edit::Strip(key, StripField::Outline(outline)));
        if has != had {
            let spread = self.store.sending(Edit::Strip(key, StripField::Spread(had)));
            let now = Strip::new("", strip.part, has).shaped(Default::default(), [0.0; 3], strip.spacing_mm());
            let text = format!("{} is now {}. It had {had}.", strip.name, size_in_words(self, &now));
            self.offer = Some(Notice::info(text).with_button("Keep the count", move || spread.emit(())));
        }
    }
}
