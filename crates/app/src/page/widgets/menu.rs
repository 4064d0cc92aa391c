//! A button that opens a list. It is a native popover, so Escape and a click elsewhere close it.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use super::{Icon, arrow_keys, focus};

#[derive(Properties, PartialEq)]
pub struct MenuProps {
    /// Unique in the page.
    pub id: &'static str,
    pub label: Html,
    #[prop_or_default]
    pub class: Classes,
    /// Makes the content each time that the menu is open. A click on a button in it closes the menu, unless the button
    /// has the class `stay` or is one of a segmented row.
    pub content: Callback<(), Html>,
}

#[component]
pub fn Menu(props: &MenuProps) -> Html {
    let (open, list) = (use_state_eq(|| false), use_node_ref());
    let place = {
        let list = list.clone();
        move |event: MouseEvent| {
            let button = event.target_unchecked_into::<Element>().closest("button").ok().flatten();
            let Some((button, list)) = button.zip(list.cast::<Element>()) else { return };
            let rect = button.get_bounding_client_rect();
            let _ = list.set_attribute(
                "style",
                &format!("--left:{}px;--top:{}px;--above:{}px", rect.left(), rect.bottom(), rect.top()),
            );
            let is_low = 2.0 * rect.top() > gloo::utils::document_element().client_height().into();
            let _ = list.toggle_attribute_with_force("data-upwards", is_low);
        }
    };
    use_effect_with(list.clone(), {
        let open = open.clone();
        move |list| {
            let toggled = move |event: &Event| {
                open.set(js_sys::Reflect::get(event, &"newState".into()).is_ok_and(|state| state == "open"));
            };
            let listener = list.get().map(|list| gloo::events::EventListener::new(&list, "beforetoggle", toggled));
            move || drop(listener)
        }
    });
    let close = |event: MouseEvent| {
        let button =
            event.target_unchecked_into::<Element>().closest("button:not(.stay, .segmented > *)").ok().flatten();
        if let Some(list) = button.and_then(|button| button.closest("[popover]").ok().flatten()) {
            let _ = list.unchecked_ref::<HtmlElement>().hide_popover();
        }
    };
    let (id, is_open) = (props.id, *open);
    let enter = move |event: KeyboardEvent| {
        if is_open && event.key() == "ArrowDown" {
            event.prevent_default();
            focus(&format!("#{id} :is(button:enabled, input)"));
        }
    };
    html! {
        <>
            <button type="button" class={classes!("menu-button", props.class.clone())} popovertarget={props.id} onclick={place} onkeydown={enter}>
                { props.label.clone() }{ Icon::Down.html() }
            </button>
            <div class="menu" id={props.id} popover="auto" ref={list} onclick={close} onkeydown={arrow_keys(".menu")}>
                { open.then(|| props.content.emit(())) }
            </div>
        </>
    }
}

/// A button with a line about it below its name.
pub fn menu_item(name: &'static str, about: impl Into<AttrValue>, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" {onclick}>{ name }<small>{ about.into() }</small></button> }
}
