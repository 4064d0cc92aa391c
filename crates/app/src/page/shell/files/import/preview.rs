//! The dialog for one layout.

use std::cell::Cell;
use std::rc::Rc;

use gloo::timers::callback::Timeout;
use glowbench_editor::RigEdit;
use glowbench_project::import::layout::{Choices, Reading, Run};
use glowbench_project::limits::MAX_LEDS;
use glowbench_protocol::parts::WS2812B;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::picture::{Picture, Shown};
use super::{Offer, questions};
use crate::services::{layout, library};
use crate::shell::files::open_project;
use crate::state::{Action, Notice, Store, use_store};
use crate::widgets::{Dialog, button, counted, focus, grouped, hint, setter, warning};

const DIALOG: Dialog = Dialog("import");
/// A file that is refused sooner than this gets only its message.
const PATIENCE_MS: u32 = 600;

/// What the worker made of the file with some answers.
struct Attempt {
    asked: Choices,
    /// The questions to show. A refusal keeps them, so that a wrong answer can be put right.
    used: Choices,
    outcome: Result<Shown, String>,
}

fn leds(reading: &Reading) -> usize {
    reading.runs.iter().map(|run| run.points.len()).sum()
}

fn add(store: &Store, reading: &Reading, mm_per_unit: f32, as_new: bool) {
    if as_new {
        let mut design = library::blank_like(store.design());
        design.name.clone_from(&reading.name);
        open_project(store, design);
    }
    // The programs that write layouts mostly drive this part.
    let part = store.design().strips().next().map_or(&WS2812B, |strip| strip.part);
    let before = store.design().leds();
    store.send(RigEdit::Import(reading.outputs(part, mm_per_unit)));
    if store.design().leds() > before {
        store.send(Action::Reframe);
        store.send(Notice::info(format!("Added {}, with {}.", reading.name, counted(leds(reading), "LED"))));
    }
}

fn strips(runs: &[Run]) -> Html {
    let row = |run: &Run| {
        html! { <li><span class="name">{ &run.name }</span><small>{ &run.group }</small><span>{ grouped(run.points.len()) }</span></li> }
    };
    html! { <ol class="import-strips" tabindex="0" aria-label="Strips, in the order of the wire">{ for runs.iter().map(row) }</ol> }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub offer: Rc<Offer>,
    pub ondone: Callback<()>,
}

/// Reads the file again whenever an answer changes.
#[hook]
fn use_attempt(store: &Store, props: &Props, asked: &Choices) -> UseStateHandle<Option<Attempt>> {
    let attempt = use_state(|| None::<Attempt>);
    let (store, offer, ondone) = (store.clone(), props.offer.clone(), props.ondone.clone());
    let (earlier, set) = (attempt.as_ref().map(|attempt| attempt.used.clone()), attempt.setter());
    use_effect_with(asked.clone(), move |asked| {
        let (asked, is_wanted) = (asked.clone(), Rc::new(Cell::new(true)));
        let (still_wanted, slow) = (is_wanted.clone(), Timeout::new(PATIENCE_MS, || DIALOG.open()));
        spawn_local(async move {
            let (used, outcome) = match layout::read(&offer.file, &offer.companions, &asked).await {
                _ if !still_wanted.get() => return,
                Ok(reading) => (reading.choices.clone(), Ok(Shown(reading.into()))),
                Err((why, None)) if earlier.is_none() => {
                    store.send(Notice::error(format!("{} was not opened: {why}.", offer.file.name())));
                    return ondone.emit(());
                }
                Err((why, guess)) => {
                    let mut used = earlier.unwrap_or_default();
                    (used.leds, used.grid) = (asked.leds.or(guess).or(used.leds), asked.grid.or(used.grid));
                    (used, Err(why))
                }
            };
            set.set(Some(Attempt { asked, used, outcome }));
        });
        move || {
            is_wanted.set(false);
            drop(slow);
        }
    });
    attempt
}

#[component]
pub fn Preview(props: &Props) -> Html {
    let (store, asked, scale) = (use_store(), use_state_eq(Choices::default), use_state_eq(|| None));
    let (attempt, file) = (use_attempt(&store, props, &asked), props.offer.file.name());
    let shown = attempt.as_ref().and_then(|attempt| attempt.outcome.as_ref().ok());
    use_effect_with(attempt.is_some(), |&is_read| {
        if is_read {
            DIALOG.open();
            focus("#import .primary");
        }
    });
    let is_current = attempt.as_ref().is_some_and(|attempt| attempt.asked == *asked);
    let has_room = shown.is_none_or(|Shown(reading)| store.design().leds() + leds(reading) <= MAX_LEDS as usize);
    let import = |as_new: bool| {
        let (store, shown, scale) = (store.clone(), shown.cloned(), *scale);
        move |_| {
            DIALOG.close();
            if let Some(Shown(reading)) = &shown {
                add(&store, reading, scale.unwrap_or(reading.mm_per_unit), as_new);
            }
        }
    };
    let is_ready = is_current && shown.is_some();
    let content = html! {
        <>
            <div class="import-body" aria-busy={(!is_current).to_string()}>
                { match attempt.as_ref().map(|attempt| &attempt.outcome) {
                    Some(Ok(shown)) => html! { <Picture shown={shown.clone()} /> },
                    Some(Err(why)) => html! { <div class="import-blank" role="alert">{ warning(format!("{file} cannot be opened like this: {why}.")) }</div> },
                    None => html! { <div class="import-blank" role="status">{ hint("Reading…") }</div> },
                } }
                <div class="import-side">
                    <div>
                        <h3>{ &file }</h3>
                        if let Some(Shown(reading)) = shown {
                            { hint(reading.kind.clone()) }
                            <p class="import-count">
                                { counted(leds(reading), "LED") }
                                if reading.runs.len() > 1 { { format!(" in {}", counted(reading.runs.len(), "strip")) } }
                            </p>
                        }
                    </div>
                    <div class="group">
                        { attempt.as_ref().map(|attempt| questions::choices(&attempt.used, &asked, &setter(&asked))) }
                        { shown.map(|Shown(reading)| questions::size(reading, *scale, store.design().stage.units, &setter(&scale))) }
                    </div>
                    { shown.filter(|Shown(reading)| reading.runs.len() > 1).map(|Shown(reading)| strips(&reading.runs)) }
                </div>
                if let Some(Shown(reading)) = shown.filter(|Shown(reading)| !reading.notes.is_empty()) {
                    <ul class="import-notes" tabindex="0" aria-label="Left out or guessed">
                        { for reading.notes.iter().map(|note| html! { <li>{ note }</li> }) }
                    </ul>
                }
            </div>
            if !has_room { { warning("A project may hold 100,000 LEDs, so this one has no room for these.") } }
            <footer>
                { button("Cancel", Callback::from(|_| DIALOG.close())) }
                <button type="button" disabled={!is_ready} onclick={import(true)}>{ "Open as a new project" }</button>
                <button type="button" class="primary" disabled={!is_ready || !has_room} onclick={import(false)}>{ "Add to the rig" }</button>
            </footer>
        </>
    };
    DIALOG.html("Import a layout", Some(props.ondone.reform(drop)), content)
}
