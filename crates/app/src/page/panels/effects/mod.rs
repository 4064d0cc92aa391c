//! The Effects panel: the layers, the scenes and the gallery.

mod gallery;
mod list;

use yew::prelude::*;

use crate::shared::sound_controls;
use crate::state::{Action, use_store};
use crate::widgets::{choice, section};

#[component]
pub fn EffectsPanel() -> Html {
    let store = use_store();
    let speeds = [(0.125, "⅛"), (0.25, "¼"), (0.5, "½"), (1.0, "1"), (2.0, "2"), (4.0, "4")];
    let speeds = speeds.map(|(speed, name)| (speed, format!("{name} ×")));
    html! {
        <div class="effects">
            <div class="effects-side">
                <list::Layers />
                <list::Scenes />
                { section("Playback", choice("Show speed", &store.speed, speeds, store.on(Action::Speed))) }
                { section("Sound", sound_controls(&store)) }
            </div>
            <gallery::Gallery />
        </div>
    }
}
