//! What is around the stage while it fills the window: for a client with a link, or for the designer showing one.

use glowbench_app::Report;
use glowbench_app::show::ShowReport;
use glowbench_project::scenes::Scene;
use yew::prelude::*;

use super::files::{editing_address, leave_viewer};
use crate::services::worker;
use crate::shared::scene_name;
use crate::state::{Action, Selection, use_refresh_on, use_store};
use crate::widgets::{Icon, button, icon_button};

fn is_framed() -> bool {
    let window = gloo::utils::window();
    window.top().ok().flatten().is_none_or(|top| top != window)
}

#[component]
pub fn Presentation() -> Html {
    let store = use_store();
    use_refresh_on(|report| matches!(report, Report::Show(ShowReport::State(_))));
    let (design, playing) = (store.design(), worker::playing_scene());
    let (icon, label) = if store.playing { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
    let scene = |(index, scene): (usize, &Scene)| {
        let (pressed, onclick) = ((scene.key == playing).to_string(), store.sending(Selection::Scene(scene.key)));
        html! { <button type="button" aria-pressed={pressed} {onclick}>{ scene_name(index, scene) }</button> }
    };
    let handle = store.clone();
    html! {
        <>
            <header class="present-head">
                <h1>{ &design.name }</h1>
                if is_framed() {
                    // A frame on someone's page is no place for an editor.
                    <a class="button" href={editing_address()} target="_blank" rel="noopener">{ "Open in the editor" }</a>
                } else {
                    { button("Open in the editor", Callback::from(move |_| leave_viewer(&handle))) }
                }
            </header>
            <footer class="present-foot">
                { icon_button(icon, label, store.sending(Action::Playing(!store.playing))) }
                if design.show.scenes.len() > 1 {
                    <div role="group" aria-label="Scenes">{ for design.show.scenes.iter().enumerate().map(scene) }</div>
                }
            </footer>
        </>
    }
}
