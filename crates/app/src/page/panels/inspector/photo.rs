//! The photo or plan behind the stage.

use glowbench_editor::ProjectField;
use yew::prelude::*;

use crate::shared::open_photo;
use crate::state::{Store, Tool};
use crate::widgets::{button, file_button, hint, measure, percent_slider, toggle};

pub fn view(store: &Store) -> Html {
    let handle = store.clone();
    let choose = file_button("Choose a photo", "image/*", Callback::from(move |file| open_photo(handle.clone(), file)));
    let Some(photo) = &store.design().stage.photo else {
        return html! { <>{ choose }{ hint("Draw the strips over a picture of the place. It shows in the flat view.") }</> };
    };
    let (units, [x, y]) = (store.design().stage.units, photo.at);
    html! {
        <>
            { button("Scale it by two points", store.sending(Tool::Ruler)) }
            { measure("Photo width", Some(photo.width_mm), units.long(), "", store.on(ProjectField::PhotoWidth)) }
            { percent_slider("Photo light", photo.brightness, store.on(ProjectField::PhotoBrightness)) }
            { toggle("Invert, for white paper", photo.inverted, store.on(ProjectField::PhotoInverted)) }
            { toggle("Lock the photo", !photo.unlocked, store.on(ProjectField::PhotoLocked)) }
            if photo.unlocked {
                { measure("Across", Some(x), units.short(), "", store.on(move |x| ProjectField::PhotoAt([x, y]))) }
                { measure("Down", Some(y), units.short(), "", store.on(move |y| ProjectField::PhotoAt([x, y]))) }
                { hint("Drag it on the stage to move it.") }
            }
            <div class="buttons">{ choose }{ button("Remove photo", store.sending(ProjectField::Photo(None))) }</div>
        </>
    }
}
