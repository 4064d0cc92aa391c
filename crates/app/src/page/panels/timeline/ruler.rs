//! The ruler, and below it the music with its beats.

use glowbench_project::soundtrack::Soundtrack;

use super::window::{Window, clock};
use crate::widgets::{Surface, css_value};

/// The share of the canvas that the ruler takes when there is music below it.
pub const RULER_SHARE: f64 = 0.36;
/// Seconds from one number to the next.
const STEPS: [f64; 13] = [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 30.0, 60.0, 120.0, 600.0, 3_600.0, 36_000.0];
const NUMBER_PIXELS: f64 = 56.0;
/// Beats that are closer than this would be a grey wash.
const BEAT_PIXELS: f64 = 5.0;

pub fn draw(surface: &Surface, window: Window, music: Option<&Soundtrack>, beats: &[f32], has_lane: bool) {
    let x = |time: f64| (window.share(time) * surface.width).round();
    let top = if has_lane { (surface.height * RULER_SHARE).round() } else { surface.height };
    let wide_enough = |step: &f64| step / window.seconds * surface.width >= NUMBER_PIXELS;
    let step = STEPS.into_iter().find(wide_enough).unwrap_or(window.seconds);
    let (text, line) = (css_value("--text-faint"), css_value("--edge"));
    for number in (window.from / step) as u64..=(window.time(1.0) / step) as u64 {
        let time = number as f64 * step;
        surface.fill(x(time), top - 7.0, 1.0, 7.0, &line);
        surface.fill(x(time + step / 2.0), top - 3.0, 1.0, 3.0, &line);
        surface.text(&clock(time, usize::from(step < 1.0)), x(time) + 4.0, top / 2.0, "left", &text);
    }
    let (middle, reach) = (top.midpoint(surface.height), (surface.height - top) / 2.0 - 3.0);
    if let Some(music) = music {
        let column = |x: u32| {
            let [from, to] = [x, x + 1].map(|x| window.time(f64::from(x) / surface.width));
            let half = f64::from(music.peak_between(from, to)) * reach;
            [middle - half, middle + half].map(|y| [f64::from(x) + 0.5, y]).to_vec()
        };
        surface.lines(&(0..surface.width as u32).map(column).collect::<Vec<_>>(), 1.0, &css_value("--wave"));
    }
    let (mut last, color) = (f64::MIN, css_value("--guide"));
    for at in beats.iter().map(|beat| x((*beat).into())).filter(|at| (0.0..=surface.width).contains(at)) {
        let is_crowded = at - std::mem::replace(&mut last, at) < BEAT_PIXELS;
        surface.fill(at, top, 1.0, if is_crowded { 3.0 } else { surface.height - top }, &color);
    }
}
