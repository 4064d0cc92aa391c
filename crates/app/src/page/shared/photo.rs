//! Choosing the photo behind the stage.

use glowbench_editor::ProjectField;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use crate::services::{assets, lazy, photo};
use crate::state::{Notice, Selection, Store, Tool};

/// Puts an image file behind the stage.
pub fn open_photo(store: Store, file: File) {
    spawn_local(async move {
        let checked = async {
            let asset = assets::add(&file, "a photo").await?;
            assets::check_room(&store.design().clone(), &asset).await?;
            lazy::check_photo(&file).await.map_err(lazy::message)?;
            let unreadable = "it is not an image that this browser can read. Try a JPEG or a PNG";
            let image = photo::decode(asset.key).await.ok_or(unreadable.to_owned())?;
            Ok::<_, String>(if photo::is_paper(&image) {
                ProjectField::Plan(asset)
            } else {
                ProjectField::Photo(Some(asset))
            })
        };
        match checked.await {
            Ok(field) => {
                store.send(field);
                store.send(Selection::Rig);
                let scale = store.sending(Tool::Ruler);
                let offer = Notice::info("To draw on it in real lengths, give it a scale.");
                store.send(offer.with_button("Mark two points", move || scale.emit(())).once(store.design()));
            }
            Err(why) => store.send(Notice::error(format!("{} was not opened: {why}.", file.name()))),
        }
    });
}
