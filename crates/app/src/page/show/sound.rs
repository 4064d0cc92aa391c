//! Sound for effects, from the microphone or a file. `www/sound.js` does the measuring.

use std::rc::Rc;

use glowbench_app::show::ShowRequest;
use js_sys::Function;
use wasm_bindgen::JsValue;
use wasm_bindgen::closure::Closure;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use super::send;
use crate::lazy;
use crate::state::{Notice, State, Store};
use crate::ui::{button, file_button};

/// A source that is being listened to.
pub struct Listening {
    name: String,
    stop: Function,
}

impl State {
    /// Stops the source that was being listened to.
    fn listen_to(&mut self, source: Option<Listening>) {
        if let Some(old) = std::mem::replace(&mut self.cursor.sound, source.map(Rc::new)) {
            // It only closes things, which cannot fail in a way that the user could mend.
            let _ = old.stop.call0(&JsValue::UNDEFINED);
            send(ShowRequest::Sound(None));
        }
    }
}

/// Listens to a file, or with none to the microphone.
pub fn start_listening(store: Store, file: Option<File>) {
    let name = file.as_ref().map_or_else(|| "Microphone".into(), File::name);
    let on_sound = Closure::<dyn Fn(String)>::new(|json: String| {
        if let Ok(sound) = serde_json::from_str(&json) {
            send(ShowRequest::Sound(Some(sound)));
        }
    });
    spawn_local(async move {
        match lazy::listen(file, &on_sound.into_js_value()).await {
            Ok(stop) => store.update(|state| state.listen_to(Some(Listening { name, stop }))),
            Err(error) => store.notify(Notice::error(lazy::message(error))),
        }
    });
}

pub fn controls(store: &Store) -> Html {
    let handle = store.clone();
    let start = Callback::from(move |file| start_listening(handle.clone(), file));
    let stop = store.set(|state, _| state.listen_to(None));
    html! {
        <div class="buttons sound">
            if let Some(sound) = &store.cursor.sound {
                <span>{ &sound.name }</span>{ button("Stop listening", stop) }
            } else {
                { button("Microphone", start.reform(|_| None)) }{ file_button("Audio file", "audio/*", start.reform(Some)) }
            }
        </div>
    }
}
