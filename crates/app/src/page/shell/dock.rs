//! The panels below the stage.

use web_sys::Element;
use yew::prelude::*;

use crate::panels::{bus, capture, code, effects, hardware, light, power, timeline, waveform};
use crate::state::{Action, Tab, use_store};
use crate::widgets::{Icon, focus, icon_button, move_among_buttons, setter};

/// Moves the keyboard's focus to a tab, from where Tab leads into its panel.
pub fn focus_tab(tab: Tab) {
    focus(&format!("#tab-{}", tab.title()));
}

fn panel(tab: Tab) -> Html {
    match tab {
        Tab::Effects => html! { <effects::EffectsPanel /> },
        Tab::Timeline => html! { <timeline::TimelinePanel /> },
        Tab::Code => html! { <code::CodePanel /> },
        Tab::Waveform => html! { <waveform::WaveformPanel /> },
        Tab::Bus => html! { <bus::BusPanel /> },
        Tab::Light => html! { <light::LightPanel /> },
        Tab::Power => html! { <power::PowerPanel /> },
        Tab::Hardware => html! { <hardware::HardwarePanel /> },
        Tab::Capture => html! { <capture::CapturePanel /> },
    }
}

/// The dock's share of the window's height, in percent: the least, the usual and the most.
const HEIGHT: [f64; 3] = [20.0, 39.0, 75.0];

#[component]
pub fn Dock() -> Html {
    let store = use_store();
    let height = use_state_eq(|| HEIGHT[1]);
    let last_open = use_mut_ref(|| Tab::ALL[0]);
    let current = store.tab.unwrap_or(*last_open.borrow());
    *last_open.borrow_mut() = current;

    // On a phone the rig and the inspector take turns with the panels.
    let column = use_state_eq(|| None);
    use_effect_with((store.tab, column.setter()), |(_, column)| column.set(None));
    let side = |name: &'static str| {
        let onclick = setter(&column).reform(move |_| Some(name));
        html! { <button type="button" class="column-tab" aria-pressed={(*column == Some(name)).to_string()} {onclick}>{ name }</button> }
    };

    let tab = |&tab: &Tab| {
        let column = column.setter();
        let onclick = store.sending(tab).reform(move |_| column.set(None));
        html! {
            <button type="button" role="tab" id={format!("tab-{}", tab.title())} aria-selected={(store.tab == Some(tab)).to_string()}
                tabindex={if tab == current { "0" } else { "-1" }} {onclick}>
                { tab.title() }
            </button>
        }
    };
    let (icon, label) =
        if store.tab.is_some() { (Icon::Down, "Fold the panel") } else { (Icon::Up, "Unfold the panel") };
    html! {
        <section class="dock" aria-label="Panels" data-column={*column} style={store.tab.map(|_| format!("height:{}dvh", *height))}>
            if store.tab.is_some() { { grip(&height) } }
            <div class="dock-bar">
                { side("Rig") }{ side("Inspector") }
                <div role="tablist" aria-label="Panels" onkeydown={next_tab}>{ for Tab::ALL.iter().map(tab) }</div>
                { icon_button(icon, label, store.sending(Action::Tab(store.tab.xor(Some(current))))) }
            </div>
            if let Some(tab) = store.tab {
                <div class="dock-panel" role="tabpanel" aria-labelledby={format!("tab-{}", tab.title())}>{ panel(tab) }</div>
            }
        </section>
    }
}

fn next_tab(event: KeyboardEvent) {
    if let Some(tab) = move_among_buttons("[role=tablist]", &event) {
        tab.click();
    }
}

fn grip(height: &UseStateHandle<f64>) -> Html {
    let (now, setter) = (**height, height.setter());
    let resize = Callback::from(move |percent: f64| setter.set(percent.clamp(HEIGHT[0], HEIGHT[2])));
    let by_key = resize.reform(move |event: KeyboardEvent| match event.key().as_str() {
        "ArrowUp" => now + 4.0,
        "ArrowDown" => now - 4.0,
        _ => now,
    });
    let grab =
        |event: PointerEvent| _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
    let drag = move |event: PointerEvent| {
        if event.target_unchecked_into::<Element>().has_pointer_capture(event.pointer_id()) {
            resize.emit(
                100.0
                    - 100.0 * f64::from(event.client_y()) / f64::from(gloo::utils::document_element().client_height()),
            );
        }
    };
    html! {
        <div class="grip" role="separator" tabindex="0" aria-label="Panel height" aria-valuenow={format!("{now:.0}")}
            onpointerdown={grab} onpointermove={drag} onkeydown={by_key} />
    }
}
