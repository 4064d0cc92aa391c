//! The gallery: a moving picture of each effect, to click on.

use std::cell::Cell;
use std::rc::Rc;

use gloo::timers::callback::Interval;
use glowbench_app::Report;
use glowbench_app::show::{ShowReport, ShowRequest};
use glowbench_effects::gallery::{self, Category, Entry};
use glowbench_engine::show::PREVIEW_SIZE;
use glowbench_project::show::{Layer, Source, Target};
use js_sys::Uint8Array;
use wasm_bindgen::{Clamped, JsCast, JsValue};
use web_sys::{CanvasRenderingContext2d, Element, HtmlCanvasElement, ImageData};
use yew::prelude::*;

use super::{send, target_name};
use crate::state::{Selection, State, use_store};
use crate::ui::{arrow_keys, segmented, setter};
use crate::worker;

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

impl State {
    /// The selected strip, or else the whole rig.
    pub(super) fn selected_target(&self) -> Target {
        self.strip().map_or(Target::Rig, |strip| Target::Strip(strip.key))
    }

    /// Where a chosen effect goes, and the layer that is there: the selected strip's or rig's own, or else the current one.
    fn destination(&self) -> (Target, Option<usize>) {
        match (self.selected_target(), self.layer()) {
            (Target::Rig, Some(layer)) if self.selection != Selection::Rig || layer.target == Target::Rig => {
                (layer.target.clone(), self.layer_index())
            }
            (target, _) => {
                let index = self.scene().layers.iter().rposition(|layer| layer.target == target);
                (target, index)
            }
        }
    }

    /// Plays a source at the destination, raising a layer that could not be seen. The user's own code is covered, never replaced.
    fn play(&mut self, source: Source) {
        let (target, index) = self.destination();
        match index.filter(|&index| !matches!(self.scene().layers[index].source, Source::Code { .. })) {
            Some(index) => {
                let covered = self.project().is_covered(self.scene(), index);
                self.edit_scene(|scene| {
                    let layer = &mut scene.layers[index];
                    layer.hidden = false;
                    if layer.source != source {
                        layer.replace_source(source);
                    }
                    if covered {
                        scene.layers[index..].rotate_left(1);
                    }
                });
                self.select_layer(if covered { usize::MAX } else { index });
            }
            None => self.add_layer(Layer { target, ..Layer::new(source) }),
        }
    }
}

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
                send(ShowRequest::Previews);
            }
        });
        move || drop((subscription, timer))
    });
}

#[component]
pub fn Gallery() -> Html {
    let (store, category, cards) = (use_store(), use_state_eq(|| None), use_node_ref());
    use_previews(&cards, store.playing);
    let (target, index) = store.destination();
    let chosen = index.map(|index| &store.scene().layers[index].source);
    let is_chosen = |entry: &Entry| matches!(chosen, Some(Source::Gallery(id)) if id == entry.id);
    let shown = gallery::ALL.iter().enumerate().filter(|(_, entry)| category.is_none_or(|only| entry.category == only));
    // The cards are one stop for Tab.
    let stop = shown.clone().find(|(_, entry)| is_chosen(entry)).or(shown.clone().next()).map(|(index, _)| index);
    let card = |(index, entry): (usize, &'static Entry)| {
        let onclick = store.set(|state, _| state.play(Source::Gallery(entry.id.into())));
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
                <p class="hint">{ "Plays on " }<b>{ target_name(store.project(), &target) }</b></p>
            </div>
            <div class="cards" role="group" aria-label="Gallery" ref={cards} onkeydown={arrow_keys(".cards")}>{ for shown.map(card) }</div>
        </div>
    }
}
