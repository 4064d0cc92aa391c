//! A small SVG chart. Callers give every point as shares of the plot, from 0 at the lower left to 1.

use yew::prelude::*;

const PLOT: [f32; 4] = [44.0, 8.0, 296.0, 128.0];

#[derive(Default)]
pub struct Chart(Vec<Html>);

fn place([x, y]: [f32; 2]) -> [f32; 2] {
    [PLOT[0] + x * PLOT[2], PLOT[1] + (1.0 - y) * PLOT[3]]
}

fn outline(points: impl IntoIterator<Item = [f32; 2]>) -> String {
    points.into_iter().map(place).map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

impl Chart {
    /// A chart with a grid line and a label at each tick.
    pub fn new(
        x_ticks: impl IntoIterator<Item = (f32, String)>,
        y_ticks: impl IntoIterator<Item = (f32, String)>,
    ) -> Self {
        let mut chart = Self::default();
        for (x, text) in x_ticks {
            chart.line([[x, 0.0], [x, 1.0]], "grid");
            chart.label([x, -0.11], "middle", text);
        }
        for (y, text) in y_ticks {
            chart.line([[0.0, y], [1.0, y]], "grid");
            chart.label([-0.02, y - 0.025], "end", text);
        }
        chart
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = [f32; 2]>, class: &'static str) {
        self.0.push(html! { <polyline {class} points={outline(points)} /> });
    }

    pub fn area(&mut self, points: impl IntoIterator<Item = [f32; 2]>, class: &'static str) {
        self.0.push(html! { <polygon {class} points={outline(points)} /> });
    }

    pub fn dot(&mut self, at: [f32; 2], class: &'static str) {
        let [cx, cy] = place(at).map(|value| value.to_string());
        self.0.push(html! { <circle {class} {cx} {cy} r="4" /> });
    }

    pub fn label(&mut self, at: [f32; 2], anchor: &'static str, text: impl Into<AttrValue>) {
        let [x, y] = place(at).map(|value| value.to_string());
        self.0.push(html! { <text {x} {y} text-anchor={anchor}>{ text.into() }</text> });
    }

    /// `description` says in words what the chart shows.
    pub fn html(self, description: impl Into<AttrValue>) -> Html {
        html! { <svg class="chart" viewBox="0 0 360 158" role="img" aria-label={description.into()}>{ for self.0 }</svg> }
    }
}
