//! Moving the keyboard's focus.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

/// Gives the focus to the first element that matches.
pub fn focus(selector: &str) {
    if let Ok(Some(element)) = gloo::utils::document().query_selector(selector) {
        // An element that cannot take the focus leaves it where it was.
        let _ = element.unchecked_ref::<HtmlElement>().focus();
    }
}

/// A `keydown` handler for the container that `within` selects. The arrows, Home and End move the focus among its
/// buttons, which may be in a row, a column or a grid, and the one that gets it is returned.
pub fn move_among_buttons(within: &str, event: &KeyboardEvent) -> Option<HtmlElement> {
    let from: Element = event.target_dyn_into()?;
    let found = from.closest(within).ok()??.query_selector_all("button:enabled").ok()?;
    let buttons: Vec<HtmlElement> = (0..found.length()).filter_map(|index| found.get(index)?.dyn_into().ok()).collect();
    let (at, count) = (buttons.iter().position(|button| from == **button)?, buttons.len());
    let left = |index: &usize| buttons[*index].get_bounding_client_rect().left().round();
    let to = match event.key().as_str() {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return None,
        "ArrowLeft" => (at + count - 1) % count,
        "ArrowRight" => (at + 1) % count,
        "ArrowUp" => (0..at).rev().find(|index| left(index) == left(&at)).unwrap_or(at),
        "ArrowDown" => (at + 1..count).find(|index| left(index) == left(&at)).unwrap_or(at),
        "Home" => 0,
        "End" => count - 1,
        _ => return None,
    };
    event.prevent_default();
    buttons[to].focus().ok()?;
    Some(buttons[to].clone())
}

/// [`move_among_buttons`] as a callback.
pub fn arrow_keys(within: &'static str) -> Callback<KeyboardEvent> {
    Callback::from(move |event| drop(move_among_buttons(within, &event)))
}
