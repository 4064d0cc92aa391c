//! The stage for a film: the whole rig on a canvas of its own, whatever the window is like.

use std::cell::Cell;
use std::rc::Rc;

use glowbench_project::Design;
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

use super::backdrop::{self, Look};
use super::camera::Camera;
use super::renderer::{Renderer, Shot};
use super::scene::Scene;
use crate::services::photo;
use crate::state::Viewing;
use crate::widgets::Surface;

/// It is framed as a stage of this size would be, in CSS pixels.
const STAGE: [f32; 2] = [960.0, 540.0];

thread_local! {
    /// How the stage was last turned.
    pub static ORBIT: Cell<Option<[f32; 2]>> = const { Cell::new(None) };
}

pub struct Film {
    /// What [`Self::draw`] draws on.
    pub canvas: HtmlCanvasElement,
    surface: Surface,
    light: (Renderer, HtmlCanvasElement),
    photo: Option<HtmlCanvasElement>,
    shot: Shot,
}

fn new_canvas() -> Option<HtmlCanvasElement> {
    Some(gloo::utils::document().create_element("canvas").ok()?.unchecked_into())
}

impl Film {
    /// With so many rows. `None` without WebGL2.
    pub async fn new(design: Rc<Design>, rows: u32) -> Option<Self> {
        let (scene, pixel_ratio) = (Scene::new(design.clone()), f64::from(rows) / f64::from(STAGE[1]));
        let mut camera = Camera { size: STAGE, orbit: ORBIT.get(), ..Camera::default() };
        let image = async { photo::decode(design.stage.photo.as_ref()?.asset.key).await }.await;
        let shown = image.zip(design.stage.photo.as_ref()).filter(|_| camera.orbit.is_none());
        camera.fit(scene.bounds_with(shown.as_ref().map(|(image, photo)| backdrop::rect_of(image, photo)))?);
        let surface = |canvas: &HtmlCanvasElement| Surface::of_size(canvas, STAGE.map(f64::from), pixel_ratio);
        let photo = shown.and_then(|(image, photo)| {
            let (canvas, rect) = (new_canvas()?, camera.flat().transform_rect_bbox(backdrop::rect_of(&image, photo)));
            let look = Look {
                image,
                rect,
                inverted: photo.inverted,
                brightness: photo.brightness,
                screen: (STAGE, pixel_ratio),
            };
            backdrop::paint(&surface(&canvas)?, &look);
            Some(canvas)
        });
        let (canvas, light) = (new_canvas()?, new_canvas()?);
        let mut renderer = Renderer::new(&light)?;
        renderer.set_emitters(&scene.emitters());
        renderer.set_places(0, &scene.places(0..scene.positions.len()));
        let (exposure_stops, diffuser) = (design.stage.exposure, design.stage.diffuser);
        let shot =
            Shot { camera, viewing: Viewing::default(), pixel_ratio, exposure_stops, diffuser, volts: None, time: 0.0 };
        Some(Self { surface: surface(&canvas)?, canvas, light: (renderer, light), photo, shot })
    }

    pub fn draw(&mut self, lights: &Uint8Array) {
        let ((renderer, light), Surface { pen, width, height }) = (&mut self.light, &self.surface);
        renderer.set_lights(lights);
        renderer.draw(self.shot);
        for (layer, blend) in [(Some(&*light), "copy"), (self.photo.as_ref(), "screen")] {
            // Neither call fails for a canvas that has a size.
            let _ = pen.set_global_composite_operation(blend);
            layer.inspect(|layer| {
                _ = pen.draw_image_with_html_canvas_element_and_dw_and_dh(layer, 0.0, 0.0, *width, *height)
            });
        }
    }
}
