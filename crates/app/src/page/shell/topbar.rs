//! The bar across the top.

use glowbench_editor::Message;
use glowbench_engine::advice::Advice;
use yew::prelude::*;

use super::examples::Examples;
use super::files::{ExportMenu, FileMenu, ShareMenu};
use super::{help, keys};
use crate::panels::hardware::ConnectButton;
use crate::shared::{place_of, use_advice};
use crate::state::use_live;
use crate::state::{Action, use_store};
use crate::widgets::{Icon, Menu, counted, frames_per_second, icon_button};

#[component]
pub fn Topbar() -> Html {
    let store = use_store();
    let (icon, label) = if store.playing { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
    let step = {
        let store = store.clone();
        Callback::from(move |_| keys::step(&store))
    };
    html! {
        <header class="topbar">
            <h1><img src="icon.svg" alt="" width="24" height="24" /><span>{ "Glowbench" }</span></h1>
            <FileMenu />
            <Examples />
            { icon_button(Icon::Undo, "Undo", store.can_undo().then(|| store.sending(Message::Undo))) }
            { icon_button(Icon::Redo, "Redo", store.can_redo().then(|| store.sending(Message::Redo))) }
            <div class="transport">
                { icon_button(icon, label, store.sending(Action::Playing(!store.playing))) }
                { icon_button(Icon::Step, "Step one frame", step) }
                <Readout />
                <Warnings />
            </div>
            { icon_button(Icon::Screen, "Present", store.sending(Action::Presenting(true))) }
            <ShareMenu />
            <ExportMenu />
            { icon_button(Icon::Help, "Shortcuts and tour", Callback::from(|_| help::HELP.open())) }
            <help::Help />
            <ConnectButton />
        </header>
    }
}

/// The slowest output's rate and limit, and the rig's current.
#[component]
fn Readout() -> Html {
    let (store, live) = (use_store(), use_live());
    let outputs = live.status.outputs.iter().zip(&live.fps);
    let Some((slowest, &fps)) = outputs.max_by_key(|(output, _)| output.frame_time) else { return Html::default() };
    html! {
        <p class="readout">
            <b>{ if store.playing { frames_per_second(fps) } else { "Paused".into() } }</b>
            if store.design().leds() > 0 {
                <span class="limit" title="The most frames that the slowest wire can carry">{ format!("wire limit {}", frames_per_second(slowest.wire_fps())) }</span>
            }
            <span title="The current from the supply">
                { live.status.current.to_string() }{ (live.status.headroom < 1.0).then_some(" (limited)") }
            </span>
        </p>
    }
}

#[component]
fn Warnings() -> Html {
    let (store, all) = (use_store(), use_advice());
    if all.is_empty() {
        return Html::default();
    }
    let label = html! { <>{ Icon::Warning.html() }{ counted(all.len(), "warning") }</> };
    let content = move |()| {
        let row = |Advice { subject, text }: &Advice| {
            let (place, selection) = place_of(store.design(), *subject).unwrap_or_default();
            html! { <button type="button" onclick={store.sending(selection)}>{ place }<small>{ text }</small></button> }
        };
        all.iter().take(50).map(row).collect::<Html>()
    };
    html! { <Menu id="warnings" class="caution" {label} {content} /> }
}
