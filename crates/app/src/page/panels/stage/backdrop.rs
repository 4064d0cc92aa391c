//! The photo behind the rig. It is costly to paint, so it has a canvas of its own, which an edit of the rig leaves alone.

use kurbo::Rect;
use web_sys::{HtmlCanvasElement, ImageBitmap};

use crate::widgets::Surface;

/// A photo as it lies on the screen.
#[derive(PartialEq)]
pub struct Look {
    pub image: ImageBitmap,
    pub rect: Rect,
    pub inverted: bool,
    pub brightness: f32,
    /// The stage's size and the display's pixel ratio.
    pub screen: ([f32; 2], f64),
}

pub struct Backdrop {
    canvas: HtmlCanvasElement,
    shown: Option<Look>,
}

impl Backdrop {
    pub fn new(canvas: HtmlCanvasElement) -> Self {
        Self { canvas, shown: None }
    }

    pub fn show(&mut self, look: Option<Look>) {
        if self.shown != look
            && let Some(surface) = Surface::begin(&self.canvas)
        {
            look.as_ref().inspect(|look| paint(&surface, look));
            self.shown = look;
        }
    }
}

/// Where a photo is on the stage.
pub fn rect_of(image: &ImageBitmap, photo: &glowbench_project::Backdrop) -> Rect {
    let (width, [x, y]) = (f64::from(photo.width_mm), photo.at.map(f64::from));
    Rect::from_center_size((x, y), (width, width * f64::from(image.height()) / f64::from(image.width())))
}

pub fn paint(surface: &Surface, Look { image, rect, inverted, brightness, .. }: &Look) {
    let fill = |color: &str| surface.fill(rect.x0, rect.y0, rect.width(), rect.height(), color);
    let pen = &surface.pen;
    if *inverted {
        fill("#fff");
    }
    let _ = pen.draw_image_with_image_bitmap_and_dw_and_dh(image, rect.x0, rect.y0, rect.width(), rect.height());
    if *inverted {
        let _ = pen.set_global_composite_operation("difference");
        // Not quite white, so that the edge of the paper can still be seen.
        fill("#e8e8e8");
    }
    let _ = pen.set_global_composite_operation("destination-in");
    fill(&format!("rgb(0 0 0 / {brightness})"));
}
