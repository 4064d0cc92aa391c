//! What the stage and the waveform viewer both need from a canvas.

use std::any::Any;

use gloo::events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{
    CanvasRenderingContext2d, Element, EventTarget, HtmlCanvasElement, MouseEvent, ResizeObserver, WheelEvent,
};

/// A 2D canvas, cleared and sharp, whose units are CSS pixels.
pub struct Surface {
    pub pen: CanvasRenderingContext2d,
    pub width: f64,
    pub height: f64,
}

impl Surface {
    pub fn begin(canvas: &HtmlCanvasElement) -> Option<Self> {
        let size = [canvas.client_width(), canvas.client_height()].map(f64::from);
        Self::of_size(canvas, size, gloo::utils::window().device_pixel_ratio())
    }

    /// For a canvas that is not in the page.
    pub fn of_size(canvas: &HtmlCanvasElement, [width, height]: [f64; 2], ratio: f64) -> Option<Self> {
        // Setting the size clears the canvas and its state, too.
        canvas.set_width((width * ratio).round() as u32);
        canvas.set_height((height * ratio).round() as u32);
        let pen: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        pen.scale(ratio, ratio).ok()?;
        pen.set_font(&format!("11px {}", css_value("--font")));
        pen.set_text_baseline("middle");
        Some(Self { pen, width, height })
    }

    pub fn text(&self, text: &str, x: f64, y: f64, align: &str, color: &str) {
        self.pen.set_text_align(align);
        self.pen.set_fill_style_str(color);
        // Drawing fails only for coordinates that are not finite, and then there is nothing to draw.
        let _ = self.pen.fill_text(text, x, y);
    }

    pub fn text_width(&self, text: &str) -> f64 {
        self.pen.measure_text(text).map_or(0.0, |metrics| metrics.width())
    }

    pub fn fill(&self, x: f64, y: f64, width: f64, height: f64, color: &str) {
        self.pen.set_fill_style_str(color);
        self.pen.fill_rect(x, y, width, height);
    }

    pub fn line(&self, points: impl IntoIterator<Item = [f64; 2]>, width: f64, color: &str) {
        self.pen.begin_path();
        self.trace(points);
        self.stroke(width, color);
    }

    /// Many lines cost far less together than one by one.
    pub fn lines(&self, lines: &[Vec<[f64; 2]>], width: f64, color: &str) {
        self.pen.begin_path();
        lines.iter().for_each(|line| self.trace(line.iter().copied()));
        self.stroke(width, color);
    }

    fn trace(&self, points: impl IntoIterator<Item = [f64; 2]>) {
        let mut points = points.into_iter();
        points.next().inspect(|&[x, y]| self.pen.move_to(x, y));
        points.for_each(|[x, y]| self.pen.line_to(x, y));
    }

    fn stroke(&self, width: f64, color: &str) {
        self.pen.set_line_width(width);
        self.pen.set_line_join("round");
        self.pen.set_stroke_style_str(color);
        self.pen.stroke();
    }
}

/// The value of a custom property in `www/styles/base.css`.
pub fn css_value(name: &str) -> String {
    let style = gloo::utils::window().get_computed_style(&gloo::utils::document_element()).ok().flatten();
    style.and_then(|style| style.get_property_value(name).ok()).unwrap_or_default()
}

/// Where a pointer is within an element.
pub fn local_point(element: &Element, event: &MouseEvent) -> [f64; 2] {
    let rect = element.get_bounding_client_rect();
    [f64::from(event.client_x()) - rect.left(), f64::from(event.client_y()) - rect.top()]
}

/// Calls back whenever the element changes size, until the result is dropped.
pub fn on_resize(element: &Element, resized: impl Fn() + 'static) -> Box<dyn Any> {
    struct Watch(Option<ResizeObserver>, #[allow(dead_code, reason = "kept alive for the observer")] Closure<dyn Fn()>);
    impl Drop for Watch {
        fn drop(&mut self) {
            if let Some(observer) = &self.0 {
                observer.disconnect();
            }
        }
    }
    let callback = Closure::<dyn Fn()>::new(resized);
    let observer = ResizeObserver::new(callback.as_ref().unchecked_ref()).ok();
    if let Some(observer) = &observer {
        observer.observe(element);
    }
    Box::new(Watch(observer, callback))
}

/// By how much a turn of the wheel, or a pinch on a touchpad, zooms in.
pub fn wheel_zoom(event: &WheelEvent) -> f64 {
    let pixels = event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
    (-pixels * if event.ctrl_key() { 0.01 } else { 0.002 }).clamp(-1.0, 1.0).exp()
}

/// Listens for an event of type `E`, with the right to prevent its default.
pub fn listen<E: JsCast>(target: &EventTarget, name: &'static str, handler: impl Fn(&E) + 'static) -> EventListener {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(target, name, options, move |event| {
        if let Some(event) = event.dyn_ref() {
            handler(event);
        }
    })
}
