//! Asks what a picture that was dropped is for.

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::shared::{open_media, open_photo};
use crate::state::{Action, use_store};
use crate::widgets::{Dialog, menu_item};

const QUESTION: Dialog = Dialog("picture");

#[component]
pub fn PictureQuestion() -> Html {
    let store = use_store();
    use_effect_with(store.pictures.is_empty(), |is_empty| if *is_empty { QUESTION.close() } else { QUESTION.open() });
    let answer = |on_the_leds: bool| {
        store.doing(move |store, _| {
            let (store, mut files) = (store.clone(), store.pictures.clone());
            store.send(Action::Pictures(Vec::new()));
            if on_the_leds {
                spawn_local(async move {
                    for file in files {
                        open_media(store.clone(), file, None).await;
                    }
                });
            } else if let Some(file) = files.pop() {
                open_photo(store, file);
            }
        })
    };
    let content = html! {
        <>
            <p>{ store.pictures.iter().map(|file| file.name()).collect::<Vec<_>>().join(", ") }</p>
            <div class="answers">
                { menu_item("On the LEDs", "As a layer of this scene", answer(true)) }
                { menu_item("Behind them", "As the photo or plan of the place", answer(false)) }
            </div>
        </>
    };
    QUESTION.html("Where does the picture go?", Some(store.sending(Action::Pictures(Vec::new()))), content)
}
