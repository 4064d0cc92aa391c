//! The strips of the virtual bridge, which stand in for the ones on the desk.

use std::f64::consts::TAU;

use glowbench_app::Report;
use glowbench_app::hardware::HardwareReport;
use glowbench_protocol::Color;
use yew::prelude::*;

use crate::services::hardware;
use crate::state::use_refresh_on;
use crate::widgets::{Surface, css_value, duty_color};

const LABEL_WIDTH: f64 = 52.0;

fn draw(surface: &Surface, strips: &[(usize, Vec<Color>)]) {
    let (unlit, dim) = (css_value("--fixture"), css_value("--text-dim"));
    let longest = strips.iter().map(|(_, colors)| colors.len()).max().unwrap_or(1);
    let pitch = ((surface.width - LABEL_WIDTH) / longest as f64).clamp(1.0, 16.0);
    for (row, (output, colors)) in strips.iter().enumerate() {
        let y = surface.height * (row as f64 + 0.5) / strips.len() as f64;
        surface.text(&format!("Output {}", output + 1), 0.0, y, "left", &dim);
        for (led, color) in colors.iter().enumerate() {
            let lit = (*color != Color::BLACK).then(|| duty_color([color.r, color.g, color.b]));
            surface.pen.set_fill_style_str(lit.as_ref().unwrap_or(&unlit));
            let radius = pitch * if lit.is_some() { 0.46 } else { 0.28 };
            surface.pen.begin_path();
            // An arc fails only for a negative radius.
            let _ = surface.pen.arc(LABEL_WIDTH + pitch * (led as f64 + 0.5), y, radius, 0.0, TAU);
            surface.pen.fill();
        }
    }
}

#[component]
pub fn VirtualStrips() -> Html {
    let canvas = use_node_ref();
    let target = canvas.clone();
    use_refresh_on(|report| matches!(report, Report::Hardware(HardwareReport::Virtual(_))));
    use_effect(move || {
        if let Some(surface) = target.cast().as_ref().and_then(Surface::begin) {
            draw(&surface, &hardware::latest().simulated);
        }
    });
    html! {
        <div class="virtual-strips">
            <canvas ref={canvas} role="img" aria-label="Simulated strips" />
            <span class="badge">{ "Simulated" }</span>
        </div>
    }
}
