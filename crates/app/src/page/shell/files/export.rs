//! The Export menu.

use glowbench_app::Report;
use glowbench_app::capture::Export as Pixels;
use glowbench_app::show::{Export, ShowReport, ShowRequest};
use glowbench_engine::show::{code_of, name_of};
use glowbench_project::export::{self, LayoutFormat};
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::film::{self, Format};
use crate::services::download::{download, file_name};
use crate::services::{capture, worker};
use crate::state::{Notice, Store, Task, use_store};
use crate::widgets::{Menu, button, menu_item, named_choice, number, setter, toggle};

/// The time between a sequence's frames, in ms.
const STEPS: [(u8, &str); 3] = [(50, "20 a second"), (25, "40 a second"), (20, "50 a second")];
const SIZES: [(u32, &str); 3] = [(360, "640 × 360"), (720, "1280 × 720"), (1_080, "1920 × 1080")];
const GIF: Format = Format { is_gif: true, seconds: 0.0, fps: 20, rows: 270 };
const VIDEO_FPS: u8 = 30;

fn save_layout(store: &Store, format: LayoutFormat) {
    let named = |ending| file_name(&store.design().name, ending);
    let (name, media_type) = match format {
        // WLED finds it by this name.
        LayoutFormat::Ledmap => ("ledmap.json".into(), "application/json"),
        LayoutFormat::Pixelblaze => (named("map.json"), "application/json"),
        LayoutFormat::Xmodel => (named("xmodel"), "application/octet-stream"),
        _ => (named("csv"), "text/csv"),
    };
    match export::layout(store.design(), format) {
        Ok(file) => {
            download(&name, media_type, file.text.as_bytes());
            if !file.notes.is_empty() {
                store.send(Notice::info(file.notes.join(" ")));
            }
        }
        Err(why) => store.send(Notice::error(format!("Nothing was exported: {why}."))),
    }
}

fn layouts(store: &Store) -> Html {
    let formats = [
        ("WLED ledmap", LayoutFormat::Ledmap),
        ("Pixelblaze map", LayoutFormat::Pixelblaze),
        ("xLights model", LayoutFormat::Xmodel),
        ("Coordinates (.csv)", LayoutFormat::Csv),
    ];
    let item = |(name, format): (&'static str, LayoutFormat)| {
        let store = store.clone();
        button(name, Callback::from(move |_| save_layout(&store, format)))
    };
    html! { <div class="layout-exports"><h3>{ "Where the LEDs are" }</h3>{ for formats.map(item) }</div> }
}

#[component]
pub fn ExportMenu() -> Html {
    let (store, length, step_ms) = (use_store(), use_state(|| None), use_state(|| 25));
    let (rows, tuned, sequence) = (use_state(|| 720), use_state(|| false), use_mut_ref(|| None::<Task>));
    use_effect_with((), {
        let (store, sequence) = (store.clone(), sequence.clone());
        move |()| {
            let subscription = worker::subscribe(move |report, attachment| match report {
                Report::Show(ShowReport::Progress(share)) => {
                    let progress = sequence.borrow().as_ref().map(Task::progress);
                    progress.inspect(|progress| progress(*share));
                }
                Report::Ready => drop(sequence.take()),
                Report::Show(ShowReport::File(Ok((name, ending)))) => {
                    drop((ending == "fseq").then(|| sequence.take()));
                    let bytes = attachment.unchecked_ref::<Uint8Array>().to_vec();
                    download(&file_name(name, ending), "application/octet-stream", &bytes);
                }
                Report::Show(ShowReport::File(Err(why))) => {
                    drop(sequence.take());
                    store.send(Notice::error(format!("Nothing was exported: {why}.")));
                }
                _ => {}
            });
            move || drop(subscription)
        }
    });
    let content = move |()| {
        let ask = |what| Callback::from(move |_| worker::send_show(ShowRequest::Export(what)));
        let seconds = length.unwrap_or(store.design().show.lap_seconds(store.scene_index()) as f32);
        let film = |format| {
            store.doing(move |store, _| spawn_local(film::export(store.clone(), Format { seconds, ..format })))
        };
        let (task, start) = (sequence.clone(), ask(Export::Sequence { seconds, step_ms: *step_ms, tuned: *tuned }));
        let sequence = store.doing(move |store, event| {
            if let Some(begun) = Task::begin(store, "Making the sequence".into()) {
                drop(task.replace(Some(begun)));
                start.emit(event);
            }
        });
        let effect = store
            .layer()
            .filter(|layer| code_of(&layer.source).is_some())
            .map_or("The selected effect", |layer| name_of(&layer.source));
        let output = store.output().map_or("the output", |output| &output.name);
        html! {
            <>
                if let Some(name) = capture::name() {
                    { menu_item("Captured pixels (.csv)", format!("Every frame of {name}"), Callback::from(|_| capture::export(Pixels::Csv))) }
                    { menu_item("Captured pixels (.json)", "The same, as frames for the glowbench command", Callback::from(|_| capture::export(Pixels::Json))) }
                }
                { menu_item("Video (.mp4 or .webm)", "The stage, frame by frame, with the music", film(Format { is_gif: false, fps: VIDEO_FPS, rows: *rows, ..GIF })) }
                { menu_item("GIF", "The same, small and silent, for a message", film(GIF)) }
                { menu_item("Sequence (.fseq)", "The show, for xLights and Falcon Player", sequence) }
                <div class="menu-fields">
                    { number("Length", seconds, "s", setter(&length).reform(Some)) }
                    { named_choice("Video size", &*rows, &SIZES, setter(&rows)) }
                    { named_choice("Sequence frames", &*step_ms, &STEPS, setter(&step_ms)) }
                    { toggle("Sequence with brightness, gamma and current limit", *tuned, setter(&tuned)) }
                </div>
                { menu_item("Pixelblaze pattern (.epe)", format!("{effect}, with its controls as you have them"), ask(Export::Pattern)) }
                { menu_item("Wire (.vcd)", format!("One simulated frame of {output}, for PulseView"), ask(Export::Wire(store.output().map(|output| output.key).unwrap_or_default()))) }
                { layouts(&store) }
            </>
        }
    };
    html! { <Menu id="export" label={html! { "Export" }} {content} /> }
}
