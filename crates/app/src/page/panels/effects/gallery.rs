//! The gallery: a moving picture of each effect, to click on.

use std::cell::Cell;
use std::rc::Rc;

use gloo::timers::callback::Interval;
use glowbench_app::Report;
use glowbench_app::show::{ShowReport, ShowRequest};
use glowbench_editor::Message;
use glowbench_effects::gallery::{self, Category, Entry};
use glowbench_engine::show::PREVIEW_SIZE;
use glowbench_project::scenes::Source;
use js_sys::Uint8Array;
use wasm_bindgen::{Clamped, JsCast, JsValue};
use web_sys::{CanvasRenderingContext2d, Element, HtmlCanvasElement, ImageData};
use yew::prelude::*;

use crate::services::worker;
use crate::shared::{MediaMenu, target_name};
use crate::state::use_store;
use crate::widgets::{arrow_keys, counted, segmented, setter};

const PREVIEW_MS: u32 = 50;
const PICTURE_BYTES: usize = 4 * PREVIEW_SIZE.0 * PREVIEW_SIZE.1;
const CATEGORIES: [(Option<Category>, &str); 6] = [
    (None, "All"),
    (Some(Category::Matrices), "Matrices"),
    (Some(Category::Rings), "Rings and fans"),
    (Some(Category::Strips), "Strips"),
    (Some(Category::Shapes), "3D"),
    (Some(Category::Sound), "Sound"),
];

/// Draws the pictures of the cards that are in view.
fn draw(cards: &Element, pictures: &[u8]) -> Option<()> {
    let (window, canvases) = (cards.get_bounding_client_rect(), cards.query_selector_all("canvas").ok()?);
    for canvas in (0..canvases.length()).filter_map(|index| canvases.get(index)) {
        let canvas: HtmlCanvasElement = canvas.unchecked_into();
        let place = canvas.get_bounding_client_rect();
        if place.top() < window.bottom() + place.height() && place.bottom() > window.top() - place.height() {
            let picture = pictures.chunks(PICTURE_BYTES).nth(canvas.get_attribute("data-effect")?.parse().ok()?)?;
            let image = ImageData::new_with_u8_clamped_array(Clamped(picture), PREVIEW_SIZE.0 as u32).ok()?;
            let pen: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
            pen.put_image_data(&image, 0.0, 0.0).ok()?;
        }
    }
    Some(())
}

/// Asks for previews, one set at a time. While the show is paused they stand still too.
#[hook]
fn use_previews(cards: &NodeRef, playing: bool) {
    let latest = use_mut_ref(Vec::new);
    use_effect_with((cards.clone(), playing), move |(cards, playing)| {
        let (cards, playing, waiting) = (cards.clone(), *playing, Rc::new(Cell::new(0_u8)));
        let subscription = worker::subscribe({
            let (latest, waiting) = (latest.clone(), waiting.clone());
            move |report, attachment: &JsValue| {
                if matches!(report, Report::Show(ShowReport::Previews)) {
                    latest.replace(attachment.unchecked_ref::<Uint8Array>().to_vec());
                    waiting.set(0);
                }
            }
        });
        let timer = Interval::new(PREVIEW_MS, move || {
            if gloo::utils::document().hidden() {
                return;
            }
            cards.cast().and_then(|cards| draw(&cards, &latest.borrow()));
            // A request can be lost to a worker that is still starting, so an unanswered one is made again.
            let wanted = playing || latest.borrow().len() < gallery::ALL.len() * PICTURE_BYTES;
            if wanted && waiting.replace((waiting.get() + 1) % 10) == 0 {
                worker::send_show(ShowRequest::Previews);
            }
        });
        move || drop((subscription, timer))
    });
}

#[component]
pub fn Gallery() -> Html {
    let (store, category, cards) = (use_store(), use_state_eq(|| None), use_node_ref());
    use_previews(&cards, store.playing);
    let (target, layer) = store.destination();
    let loose = Some(store.selected_keys().len()).filter(|strips| *strips > 1 && store.selected_group().is_none());
    let chosen = layer.filter(|_| loose.is_none()).map(|layer| &layer.source);
    let place =
        loose.map_or_else(|| target_name(store.design(), Some(&target)), |strips| counted(strips, "selected strip"));
    let is_chosen = |entry: &Entry| matches!(chosen, Some(Source::Gallery(id)) if id == entry.id);
    let shown = gallery::ALL.iter().enumerate().filter(|(_, entry)| category.is_none_or(|only| entry.category == only));
    // The cards are one stop for Tab.
    let stop = shown.clone().find(|(_, entry)| is_chosen(entry)).or(shown.clone().next()).map(|(index, _)| index);
    let card = |(index, entry): (usize, &'static Entry)| {
        let onclick = store.sending(Message::Play(Source::Gallery(entry.id.into())));
        html! {
            <button type="button" key={entry.id} class="card" title={entry.description()} aria-pressed={is_chosen(entry).to_string()}
                tabindex={if stop == Some(index) { "0" } else { "-1" }} {onclick}>
                <canvas width={PREVIEW_SIZE.0.to_string()} height={PREVIEW_SIZE.1.to_string()} data-effect={index.to_string()} aria-hidden="true" />
                { entry.name() }
            </button>
        }
    };
    html! {
        <div class="gallery">
            <div class="gallery-bar">
                { segmented("Made for", &*category, CATEGORIES, setter(&category)) }
                <p class="hint">{ "Plays on " }<b>{ place }</b></p>
                <MediaMenu />
            </div>
            <div class="cards" role="group" aria-label="Gallery" ref={cards} onkeydown={arrow_keys(".cards")}>{ for shown.map(card) }</div>
        </div>
    }
}
