//! Choosing the photo behind the stage.

use glowbench_editor::ProjectField;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use crate::services::{assets, photo};
use crate::state::{Notice, Store};

/// Puts an image file behind the stage.
pub fn open_photo(store: Store, file: File) {
    spawn_local(async move {
        let checked = async {
            let asset = assets::add(&file, "a photo").await?;
            let unreadable = "it is not an image that this browser can read. Try a JPEG or a PNG";
            photo::decode(asset.key).await.map(|_| asset).ok_or(unreadable.to_owned())
        };
        match checked.await {
            Ok(asset) => store.send(ProjectField::Photo(Some(asset))),
            Err(why) => store.send(Notice::error(format!("{} was not opened: {why}.", file.name()))),
        }
    });
}
