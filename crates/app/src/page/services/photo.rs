//! A photo, decoded away from the page's thread and small enough to draw at each step of a drag.

use std::cell::RefCell;

use glowbench_project::AssetKey;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageBitmap, ImageBitmapOptions, ResizeQuality};

use super::assets;

/// The most pixels on its longer side. The asset keeps them all.
const LONGEST_SIDE: f64 = 2_048.0;

thread_local! {
    /// A photo is decoded once to check it, and wanted again at once for the stage.
    static LATEST: RefCell<Option<(AssetKey, ImageBitmap)>> = const { RefCell::new(None) };
}

/// `None` if this browser does not have the asset, or cannot read it.
pub async fn decode(key: AssetKey) -> Option<ImageBitmap> {
    if let Some((_, image)) = LATEST.with_borrow(Clone::clone).filter(|(latest, _)| *latest == key) {
        return Some(image);
    }
    let window = gloo::utils::window();
    let whole = window.create_image_bitmap_with_blob(&assets::content(key).await?);
    let whole: ImageBitmap = JsFuture::from(whole.ok()?).await.ok()?.unchecked_into();
    let (scale, options) =
        ((LONGEST_SIDE / f64::from(whole.width().max(whole.height()))).min(1.0), ImageBitmapOptions::new());
    options.set_resize_width((f64::from(whole.width()) * scale).ceil() as u32);
    options.set_resize_quality(ResizeQuality::Medium);
    let small = window.create_image_bitmap_with_image_bitmap_and_image_bitmap_options(&whole, &options);
    let small: ImageBitmap = JsFuture::from(small.ok()?).await.ok()?.unchecked_into();
    whole.close();
    LATEST.set(Some((key, small.clone())));
    Some(small)
}

/// Whether most of it is white or clear, as a plan is.
pub fn is_paper(image: &ImageBitmap) -> bool {
    const SIDE: f64 = 32.0;
    let pixels = || {
        let canvas: HtmlCanvasElement = gloo::utils::document().create_element("canvas").ok()?.unchecked_into();
        let pen: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        pen.draw_image_with_image_bitmap_and_dw_and_dh(image, 0.0, 0.0, SIDE, SIDE).ok()?;
        Some(pen.get_image_data(0.0, 0.0, SIDE, SIDE).ok()?.data().0)
    };
    let is_white = |pixel: &&[u8]| pixel[3] < 32 || pixel[..3].iter().all(|level| *level > 210);
    pixels().is_some_and(|pixels| pixels.chunks(4).filter(is_white).count() as f64 > 0.6 * SIDE * SIDE)
}
