//! Sound for effects as it happens: from the microphone, or a file that is too long to be the music.
//! `www/sound.js` does the measuring.

use std::cell::RefCell;

use glowbench_app::show::ShowRequest;
use js_sys::Function;
use wasm_bindgen::JsValue;
use wasm_bindgen::closure::Closure;
use web_sys::Blob;

use super::lazy;
use super::worker::send_show;

thread_local! {
    /// What stops the source that is being listened to.
    static STOP: RefCell<Option<Function>> = const { RefCell::new(None) };
}

/// Listens to a file with this name, or with none to the microphone, in place of what was being listened to.
pub async fn listen(file: Option<Blob>, name: &str) -> Result<(), String> {
    let on_sound = Closure::<dyn Fn(JsValue)>::new(|sound| {
        send_show(ShowRequest::Sound(serde_wasm_bindgen::from_value(sound).ok()))
    });
    let new = lazy::listen(file, name, &on_sound.into_js_value()).await.map_err(lazy::message)?;
    stop();
    STOP.set(Some(new));
    Ok(())
}

pub fn stop() {
    if let Some(stop) = STOP.take() {
        // It only closes things, which cannot fail in a way that the user could mend.
        let _ = stop.call0(&JsValue::UNDEFINED);
        send_show(ShowRequest::Sound(None));
    }
}
