//! Draws one view of a waveform.

use glowbench_engine::scope::{Lane, Span, Tone, View};
use glowbench_protocol::Nanos;

use crate::widgets::{Surface, css_value, duty_color};

/// The width of the names at the left.
pub const GUTTER: f64 = 64.0;
const AXIS: f64 = 20.0;
const ROW: f64 = 20.0;

struct Palette {
    text: String,
    dim: String,
    line: String,
    panel: String,
    raised: String,
    signal: String,
    reply: String,
    accent: String,
    danger: String,
}

pub struct Picture<'a> {
    surface: &'a Surface,
    window: [f64; 2],
    palette: Palette,
}

impl<'a> Picture<'a> {
    pub fn new(surface: &'a Surface, window: [f64; 2]) -> Self {
        let [text, dim, line, panel, raised, signal, reply, accent, danger] =
            ["--text", "--text-dim", "--line", "--panel", "--raised", "--signal", "--reply", "--accent", "--danger"]
                .map(css_value);
        Self { surface, window, palette: Palette { text, dim, line, panel, raised, signal, reply, accent, danger } }
    }

    /// Times far off screen are drawn just outside it, since a canvas loses precision with huge coordinates.
    fn x(&self, time: f64) -> f64 {
        let share = (time - self.window[0]) / (self.window[1] - self.window[0]);
        (GUTTER + share * (self.surface.width - GUTTER)).clamp(GUTTER - 4.0, self.surface.width + 4.0)
    }

    fn ends(&self, from: Nanos, to: Nanos) -> [f64; 2] {
        [from, to].map(|time| self.x(time.0 as f64))
    }

    fn tinted(&self, alpha: f64, [left, right]: [f64; 2], top: f64, height: f64, color: &str) {
        self.surface.pen.set_global_alpha(alpha);
        self.surface.fill(left, top, (right - left).max(1.0), height, color);
        self.surface.pen.set_global_alpha(1.0);
    }

    pub fn draw(&self, view: &View, cursors: [Option<f64>; 2]) {
        let Some((wire, pins)) = view.lanes.split_first() else { return };
        let mut rows =
            vec![("Bits", &view.bits), ("Bytes", &view.bytes), ("LEDs", &view.words), ("Symbols", &view.symbols)];
        rows.extend((!view.faults.is_empty()).then_some(("Faults", &view.faults)));
        let spare = self.surface.height - AXIS - 2.0 - ROW * rows.len() as f64;
        let lane_height = (spare / view.lanes.len() as f64).clamp(16.0, 110.0).floor();

        self.axis();
        if let Some(word) = view.highlight {
            self.tinted(0.2, self.ends(word.start, word.end()), AXIS, lane_height + 3.0 * ROW, &self.palette.accent);
        }
        let (mut top, mut names) = (AXIS, vec![(wire.name.as_str(), AXIS + lane_height / 2.0)]);
        self.lane(wire, top, lane_height);
        top += lane_height;
        for (name, spans) in rows {
            spans.iter().for_each(|span| self.span(span, top));
            if spans.is_empty() && name.starts_with('B') && wire.blocks.iter().any(|block| block.dense) {
                self.surface.text("zoom in to see", GUTTER + 6.0, top + ROW / 2.0, "left", &css_value("--text-faint"));
            }
            names.push((name, top + ROW / 2.0));
            top += ROW;
        }
        for pin in pins {
            self.lane(pin, top, lane_height);
            names.push((&pin.name, top + lane_height / 2.0));
            top += lane_height;
        }
        self.cursors(cursors);
        self.surface.fill(0.0, 0.0, GUTTER, self.surface.height, &self.palette.panel);
        names.into_iter().for_each(|(name, y)| self.surface.text(name, GUTTER - 8.0, y, "right", &self.palette.dim));
    }

    fn axis(&self) {
        let [from, to] = self.window;
        let roughly = (to - from) * 110.0 / (self.surface.width - GUTTER).max(1.0);
        let decade = 10_f64.powf(roughly.log10().floor()).max(1.0);
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|factor| factor * decade)
            .into_iter()
            .find(|step| *step >= roughly)
            .unwrap_or(decade);
        let first = (from / step).ceil() * step;
        // Deep in a long recording, whole times would all read the same.
        let relative = first > 500.0 * step;
        for (index, time) in
            (0..64).map(|index| (index, first + step * f64::from(index))).take_while(|(_, time)| *time <= to)
        {
            let label = if relative && index > 0 {
                format!("+{}", Nanos((time - first) as u64))
            } else {
                Nanos(time as u64).to_string()
            };
            self.surface.fill(self.x(time).round(), 4.0, 1.0, self.surface.height, &self.palette.line);
            self.surface.text(&label, self.x(time) + 5.0, AXIS / 2.0, "left", &self.palette.dim);
        }
    }

    fn lane(&self, lane: &Lane, top: f64, height: f64) {
        let (high, low) = (top + 4.5, top + height - 4.5);
        for (reply, color) in [(false, &self.palette.signal), (true, &self.palette.reply)] {
            let mut path = Vec::new();
            for block in lane.blocks.iter().filter(|block| block.reply == reply) {
                let [left, right] = self.ends(block.from, block.to);
                self.tinted(if block.dense { 0.3 } else { 0.13 }, [left, right], high, low - high, color);
                path.push([[left, low], [left, high], [right, high], [right, low]]);
            }
            if reply {
                path.into_iter().for_each(|pulse| self.surface.line(pulse, 1.25, color));
            } else {
                let rest = [[self.surface.width, low]];
                self.surface.line(
                    [[GUTTER - 4.0, low]].into_iter().chain(path.into_iter().flatten()).chain(rest),
                    1.25,
                    color,
                );
            }
        }
    }

    fn span(&self, span: &Span, top: f64) {
        let ([left, right], palette) = (self.ends(span.from, span.to), &self.palette);
        let gap = if right - left > 6.0 { 1.0 } else { 0.0 };
        let fill =
            |alpha, color: &str| self.tinted(alpha, [left.round() + gap, right.round()], top + 2.0, ROW - 3.0, color);
        let ink = match span.tone {
            Tone::Color(duties) => {
                fill(1.0, &if duties == [0; 3] { palette.raised.clone() } else { duty_color(duties) });
                let luminance: f64 =
                    duties.iter().zip([0.21, 0.72, 0.07]).map(|(duty, weight)| f64::from(*duty) * weight).sum();
                if luminance > 46.0 { "#000" } else { "#fff" }
            }
            Tone::Plain | Tone::Quiet => {
                fill(if span.tone == Tone::Plain { 0.13 } else { 0.05 }, &palette.text);
                if span.tone == Tone::Plain { &palette.text } else { &palette.dim }
            }
            Tone::Command | Tone::Reply | Tone::Fault => {
                let color = match span.tone {
                    Tone::Command => &palette.accent,
                    Tone::Reply => &palette.reply,
                    _ => &palette.danger,
                };
                fill(if right - left > 6.0 { 0.25 } else { 0.8 }, color);
                color
            }
        };
        // The label loses its later parts until it fits.
        let (left, mut text) = (left.max(GUTTER), span.text.as_str());
        while !text.is_empty() && (right - left < 8.0 || self.surface.text_width(text) + 3.0 > right - left) {
            text = text.rsplit_once(" · ").map_or("", |(start, _)| start);
        }
        if !text.is_empty() {
            self.surface.text(text, left.midpoint(right) + 0.5, top + ROW / 2.0 + 1.0, "center", ink);
        }
    }

    fn cursors(&self, cursors: [Option<f64>; 2]) {
        if let [Some(a), Some(b)] = cursors {
            self.tinted(0.07, [self.x(a.min(b)), self.x(a.max(b))], 0.0, self.surface.height, &self.palette.text);
        }
        for (time, name) in cursors.into_iter().zip(["A", "B"]) {
            let Some(x) =
                time.filter(|time| (self.window[0]..=self.window[1]).contains(time)).map(|time| self.x(time).round())
            else {
                continue;
            };
            self.surface.fill(x, 0.0, 1.0, self.surface.height, &self.palette.text);
            self.surface.fill(x - 7.0, 2.0, 15.0, 15.0, &self.palette.text);
            self.surface.text(name, x + 0.5, 10.0, "center", &self.palette.panel);
        }
    }
}
