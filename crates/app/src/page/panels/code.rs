//! The Code panel: the editor, what is wrong with the code, its exported variables, and its values for an LED.

use glowbench_app::show::ShowRequest;
use glowbench_editor::{LayerField, Selection, ShowEdit};
use glowbench_effects::Inside;
use glowbench_engine::show::{Problem, code_of, name_of};
use glowbench_project::scenes::{Layer, Source};
use wasm_bindgen::JsValue;
use wasm_bindgen::closure::Closure;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::services::lazy::{self, Editor};
use crate::services::worker::send_show;
use crate::shared::{describe, use_playing};
use crate::state::{Notice, Store, use_store, without_backticks};
use crate::widgets::{Icon, button, hint, icon_button};

const STARTER: &str = "\
// Runs once a frame. Exported variables appear in the watcher.
export var t
export function beforeRender(delta) {
  t = time(0.1)
}

// Runs for each pixel. x and y go from 0 to 1.
export function render2D(index, x, y) {
  hsv(t + x * 0.3, 1, wave(y - t))
}
";

fn to_js(problem: Option<&Problem>) -> JsValue {
    let plain = problem.map(|problem| Problem { message: without_backticks(&problem.message), ..problem.clone() });
    plain.and_then(|problem| serde_wasm_bindgen::to_value(&problem).ok()).unwrap_or(JsValue::NULL)
}

/// Loads the editor into `host`.
#[hook]
fn use_editor(store: &Store, host: &NodeRef) -> Option<Editor> {
    let editor = use_state(|| None::<Editor>);
    let (store, setter) = (store.clone(), editor.setter());
    use_effect_with(host.clone(), move |host| {
        let Some(host) = host.cast() else { return };
        spawn_local(async move {
            match lazy::open_editor(&host, &serde_json::to_string(&glowbench_effects::help()).unwrap_or_default()).await
            {
                Ok(editor) => setter.set(Some(editor)),
                Err(_) => {
                    store.send(Notice::error("The editor could not be loaded. Check the connection, and reload."))
                }
            }
        });
    });
    use_effect_with((*editor).clone(), |editor| {
        let editor = editor.clone();
        move || {
            if let Some(editor) = editor {
                editor.destroy();
            }
        }
    });
    (*editor).clone()
}

/// A note for the line of each control that the user has set, since the code's own number for it no longer counts.
fn set_controls(layer: &Layer) -> Vec<(u32, String)> {
    let note = |line: &str| {
        let name = line.split_once("function ")?.1.split('(').next()?.trim();
        let values = || {
            layer.controls.get(name).map(|values| values.iter().map(|value| format!("{value:.2}")).collect::<Vec<_>>())
        };
        let moved = layer.motions.contains_key(name).then(|| "moved by the show".into());
        moved.or_else(|| Some(format!("set to {} in the inspector", values()?.join(", "))))
    };
    (1..)
        .zip(code_of(&layer.source).unwrap_or_default().lines())
        .filter_map(|(number, line)| Some((number, note(line)?)))
        .collect()
}

/// Says whose values stand beside the code.
fn looked_at(store: &Store, inside: Option<&Inside>, is_running: bool) -> Html {
    let Some((strip, led)) = store.strip().zip(store.selection().led()).map(|(strip, (_, led))| (strip, led)) else {
        return hint("Click an LED to see its values beside the code.");
    };
    let doubt = match inside {
        Some(_) if store.layer().is_some_and(|layer| store.design().is_covered(layer.key)) => {
            Some("Another layer covers this one.")
        }
        Some(inside) => (!inside.is_exact).then_some("This effect changes as it draws. Step a frame for exact values."),
        None if store.layer().is_some_and(|layer| !layer.draws_on(strip.key, &strip.group)) => {
            Some("This layer does not draw on it.")
        }
        None => (!is_running).then_some("There are none while this code does not run."),
    };
    html! {
        <>
            <div class="looked-at">
                <h3>{ format!("Values for LED {} of {}", led + 1, strip.name) }</h3>
                { icon_button(Icon::Close, "Hide the values", store.sending(Selection::Rig)) }
            </div>
            { doubt.map(hint) }
        </>
    }
}

#[component]
pub fn CodePanel() -> Html {
    let (store, host) = (use_store(), use_node_ref());
    let (playing, editor) = (use_playing(&store), use_editor(&store, &host));
    let source = store.layer().map(|layer| layer.source.clone());
    let text = source.as_ref().and_then(code_of);

    use_effect_with((editor.clone(), store.cursor().layer), {
        let typed = store.on_layer(store.cursor().layer.unwrap_or_default(), LayerField::Code);
        move |(editor, ..)| {
            let typed = Closure::<dyn Fn(String)>::new(move |text| typed.emit(text)).into_js_value();
            if let Some(editor) = editor {
                editor.connect(&typed);
            }
        }
    });
    use_effect_with((editor.clone(), source.clone()), |(editor, source)| {
        if let Some(editor) = editor {
            editor.show(source.as_ref().and_then(code_of).unwrap_or_default());
        }
    });
    let (error, warnings) =
        (playing.problem().or(playing.slip()), playing.code().map_or(&[][..], |code| &code.warnings));
    use_effect_with(
        (editor.clone(), error.cloned(), warnings.to_vec(), source.clone()),
        |(editor, error, warnings, _)| {
            if let Some(editor) = editor {
                editor.underline(&to_js(error.as_ref()), warnings.iter().map(Some).map(to_js).collect());
            }
        },
    );
    let inside = playing.code().and_then(|code| code.inside.as_ref());
    // A mistake in code that is being typed is only underlined.
    let ran_into = playing.problem().filter(|problem| problem.stopped).or(playing.slip());
    let notes = (inside.map(|inside| inside.lines.clone()), store.layer().map(set_controls), ran_into.cloned());
    use_effect_with((editor.clone(), notes, source.clone()), |(editor, (values, controls, error), _)| {
        if let Some(editor) = editor {
            let [values, controls] = [values, controls]
                .map(|lines| serde_wasm_bindgen::to_value(lines.as_deref().unwrap_or_default()).unwrap_or_default());
            editor.annotate(&values, &controls, &to_js(error.as_ref()));
        }
    });

    let status = match error.or(warnings.first()).cloned() {
        Some(problem) => {
            let still = match playing.problem() {
                Some(_) => {
                    playing.layer().is_some_and(|layer| layer.running).then_some(" · The last good version is playing")
                }
                None => playing.slip().map(|_| " · The effect skips that and plays on"),
            };
            let words = describe(&problem);
            let reveal = move |_| {
                if let Some(editor) = &editor {
                    editor.reveal(&to_js(Some(&problem)));
                }
            };
            html! { <button type="button" class={if error.is_some() { "bad" } else { "doubt" }} onclick={reveal}>{ Icon::Warning.html() }<span>{ words }<small>{ still }</small></span></button> }
        }
        None => html! { <span>{ source.as_ref().map(name_of) }</span> },
    };
    let new = Layer::new(Source::Code { name: "My effect".into(), text: STARTER.into() }).on(store.selected_target());
    let new = store.sending(ShowEdit::AddLayer(store.cursor().scene, new.into()));
    let variables = playing.layer().map_or(&[][..], |layer| &layer.variables);
    html! {
        <div class="code">
            <div class="code-main">
                <div class="code-bar">
                    <div class="code-status" role="status">{ status }</div>
                    if text.is_some() { { button("Restart", Callback::from(|_| send_show(ShowRequest::Restart))) } }
                    { button("New effect", new) }
                </div>
                <div class="editor" hidden={text.is_none()} ref={host} />
                if text.is_none() { { hint("This layer has no code. Choose an effect from the gallery, or start a new one.") } }
            </div>
            <section class="watcher" aria-label="Variables" tabindex="0">
                if text.is_some() { { looked_at(&store, inside, playing.layer().is_some_and(|layer| layer.running) && playing.problem().is_none()) } }
                <h3>{ "Variables" }</h3>
                if variables.is_empty() { { hint("Write export var before a variable to watch it here.") } }
                <dl>{ for variables.iter().map(|(name, value)| html! { <><dt>{ name }</dt><dd>{ value }</dd></> }) }</dl>
                if store.design().show.cycle && store.design().show.scenes.len() > 1 { { hint("The show stays on this scene while you code.") } }
                <p class="hint" id="code-keys">{ "Drag a number, or press Alt+↑ or ↓ on it; Shift is finer. Ctrl+Space completes. Esc, then Tab, leaves the editor." }</p>
            </section>
        </div>
    }
}
