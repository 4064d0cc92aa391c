//! Choosing the photo behind the stage.

use glowbench_project::{Bounds, Photo};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{CanvasRenderingContext2d, File, HtmlCanvasElement, ImageBitmap};
use yew::prelude::*;

use crate::state::{Notice, Store};
use crate::ui::{button, file_button, hint, number, percent_slider};

/// The photo lives in the project, so it is scaled down to this many pixels on its longer side.
const LONGEST_SIDE: f64 = 1_400.0;
const MAX_FILE_MB: f64 = 64.0;

async fn shrink(file: &File) -> Result<String, JsValue> {
    let image: ImageBitmap =
        JsFuture::from(gloo::utils::window().create_image_bitmap_with_blob(file)?).await?.dyn_into()?;
    let scale = (LONGEST_SIDE / f64::from(image.width().max(image.height()))).min(1.0);
    let [width, height] = [image.width(), image.height()].map(|side| (f64::from(side) * scale).ceil());
    let canvas: HtmlCanvasElement = gloo::utils::document().create_element("canvas")?.dyn_into()?;
    canvas.set_width(width as u32);
    canvas.set_height(height as u32);
    let pen: CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or(JsValue::NULL)?.dyn_into()?;
    pen.draw_image_with_image_bitmap_and_dw_and_dh(&image, 0.0, 0.0, width, height)?;
    canvas.to_data_url_with_type_and_encoder_options("image/jpeg", &0.7.into())
}

/// Puts an image file behind the stage.
pub fn open_photo(store: Store, file: File) {
    if file.size() > MAX_FILE_MB * 1e6 {
        return store.notify(Notice::error(format!(
            "{} is larger than the {MAX_FILE_MB} MB that a photo may be.",
            file.name()
        )));
    }
    spawn_local(async move {
        match shrink(&file).await {
            Ok(url) => store.change(move |project| {
                let rig = Bounds::of(&project.positions()).map_or(0.0, |bounds| bounds.size()[0]);
                project.stage.photo =
                    Some(Photo { url: url.into(), width_mm: (1.5 * rig).max(1_000.0).round(), brightness: 0.35 });
            }),
            Err(_) => store.notify(Notice::error(format!(
                "{} is not an image that this browser can read. Try a JPEG or a PNG.",
                file.name()
            ))),
        }
    });
}

pub fn photo_controls(store: &Store) -> Html {
    let handle = store.clone();
    let choose = file_button("Choose a photo", "image/*", Callback::from(move |file| open_photo(handle.clone(), file)));
    let Some(photo) = &store.project().stage.photo else {
        return html! { <>{ choose }{ hint("Lay the strips out over a picture of the place. It shows in the flat view.") }</> };
    };
    let set = |field: fn(&mut Photo) -> &mut f32| {
        store.edit(move |project, value| {
            if let Some(photo) = &mut project.stage.photo {
                *field(photo) = value;
            }
        })
    };
    html! {
        <>
            { number("Photo width", photo.width_mm, "mm", set(|photo| &mut photo.width_mm)) }
            { percent_slider("Photo light", photo.brightness, set(|photo| &mut photo.brightness)) }
            <div class="buttons">{ choose }{ button("Remove photo", store.edit(|project, _| project.stage.photo = None)) }</div>
        </>
    }
}
