//! Labelled controls. Each is a native element inside its label, so it has a name and works from the keyboard.

use std::ops::RangeInclusive;

use glowbench_project::quantity;
use glowbench_protocol::{Color, ColorOrder};
use web_sys::{File, HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

fn input_of(event: &Event) -> HtmlInputElement {
    event.target_unchecked_into()
}

/// A slider, with `shown` as its value in words.
pub fn slider(
    label: &str,
    value: f32,
    range: RangeInclusive<f32>,
    step: f32,
    shown: String,
    on: Callback<f32>,
) -> Html {
    range_input(label, value, range, step, shown, None, on)
}

/// A slider from 0 to 1, shown as a percentage.
pub fn percent_slider(label: &str, share: f32, on: Callback<f32>) -> Html {
    slider(label, share, 0.0..=1.0, 0.01, super::percent(share), on)
}

/// A slider whose track marks the stretch that is allowed, and which turns red outside it.
pub fn slider_within(
    label: &str,
    value: f32,
    (range, allowed): (RangeInclusive<f32>, RangeInclusive<f32>),
    step: f32,
    shown: String,
    on: Callback<f32>,
) -> Html {
    range_input(label, value, range, step, shown, Some(allowed), on)
}

fn range_input(
    label: &str,
    value: f32,
    range: RangeInclusive<f32>,
    step: f32,
    shown: String,
    allowed: Option<RangeInclusive<f32>>,
    on: Callback<f32>,
) -> Html {
    let (min, max) = range.into_inner();
    let share = |value: f32| ((value - min) / (max - min)).clamp(0.0, 1.0);
    let [from, to] = allowed.as_ref().map_or([0.0, share(value)], |band| [share(*band.start()), share(*band.end())]);
    let band = allowed.map(|allowed| if allowed.contains(&value) { "banded" } else { "banded outside" });
    let oninput = on.reform(|event: InputEvent| input_of(&event).value_as_number() as f32);
    html! {
        <label class={classes!("field", "slider", band)}>
            <span>{ label }</span>
            <input type="range" min={min.to_string()} max={max.to_string()} step={step.to_string()} value={value.to_string()}
                aria-label={label.to_owned()} aria-valuetext={shown.clone()} style={format!("--from:{from};--to:{to}")} {oninput} />
            <span class="value" aria-hidden="true">{ shown }</span>
        </label>
    }
}

/// A box for a number. It reports when the user is done, and goes back to `value` if they left it empty.
pub fn number(label: &str, value: f32, unit: &'static str, on: Callback<f32>) -> Html {
    optional_number(
        label,
        Some(value),
        unit,
        Callback::from(move |typed: Option<f32>| _ = typed.map(|typed| on.emit(typed))),
    )
}

/// A box for a number or nothing. It is a text box, because a browser's number box drops what it does not know, and so makes
/// 15 of "1,5" and 500 of "500 mA".
pub fn optional_number(label: &str, value: Option<f32>, unit: &'static str, on: Callback<Option<f32>>) -> Html {
    let shown = value.map_or(String::new(), |value| ((f64::from(value) * 1_000.0).round() / 1_000.0).to_string());
    let (old, step) = (shown.clone(), on.clone());
    let onchange = move |event: Event| {
        let input = input_of(&event);
        let typed = quantity::read(&input.value(), unit);
        input.set_value(&old);
        input.set_custom_validity(&typed.as_ref().err().map_or(String::new(), ToString::to_string));
        match typed {
            Ok(typed) => on.emit(typed),
            Err(_) => _ = input.report_validity(),
        }
    };
    let onkeydown = move |event: KeyboardEvent| {
        let Some((_, by)) = [("ArrowUp", 1.0), ("ArrowDown", -1.0)].into_iter().find(|(key, _)| *key == event.key())
        else {
            return input_of(&event).set_custom_validity("");
        };
        event.prevent_default();
        step.emit(Some(value.unwrap_or_default() + by));
    };
    html! {
        <label class="field">
            <span>{ label }</span>
            <span class="with-unit" {onkeydown}><Draft value={shown} {onchange} /><span class="unit">{ unit }</span></span>
        </label>
    }
}

/// A box for a line of text.
pub fn text(label: &str, value: &str, on: Callback<String>) -> Html {
    let onchange = on.reform(|event: Event| input_of(&event).value());
    html! { <label class="field"><span>{ label }</span><Draft value={value.to_owned()} {onchange} /></label> }
}

/// A name that is changed where it stands. Its label is only for a screen reader.
pub fn name_box(label: String, value: &str, on: Callback<String>) -> Html {
    let onchange = on.reform(|event: Event| input_of(&event).value());
    html! { <label class="name-box" title="Rename"><span class="unseen">{ label }</span><Draft value={value.to_owned()} {onchange} /></label> }
}

#[derive(Properties, PartialEq)]
struct DraftProps {
    value: String,
    onchange: Callback<Event>,
}

/// An input that is written to only when its value changes, so that a panel that refreshes leaves typing alone.
#[component]
fn Draft(props: &DraftProps) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), props.value.clone()), |(node, value)| {
        node.cast::<HtmlInputElement>().inspect(|input| input.set_value(value));
    });
    html! { <input ref={node} type="text" onchange={&props.onchange} /> }
}

/// A switch.
pub fn toggle(label: &str, checked: bool, on: Callback<bool>) -> Html {
    let onchange = on.reform(|event: Event| input_of(&event).checked());
    html! { <label class="field toggle"><span>{ label }</span><input type="checkbox" role="switch" {checked} {onchange} /></label> }
}

/// A colour well.
pub fn color(label: &str, value: Color, on: Callback<Color>) -> Html {
    let oninput = on.reform(move |event: InputEvent| input_of(&event).value().parse().unwrap_or(value));
    let value = format!("#{}", value.hex(ColorOrder::RGB));
    html! { <label class="field"><span>{ label }</span><input type="color" {value} {oninput} /></label> }
}

/// A drop-down list of values, each with its text.
pub fn choice<T: Clone + PartialEq + 'static>(
    label: &str,
    value: &T,
    options: impl IntoIterator<Item = (T, String)>,
    on: Callback<T>,
) -> Html {
    let (values, texts): (Vec<T>, Vec<String>) = options.into_iter().unzip();
    let index = values.iter().position(|option| option == value);
    let on = on.reform(move |index: usize| values[index].clone());
    html! { <label class="field"><span>{ label }</span><Select {texts} {index} {on} /></label> }
}

#[derive(Properties, PartialEq)]
struct SelectProps {
    texts: Vec<String>,
    index: Option<usize>,
    on: Callback<usize>,
}

#[component]
fn Select(props: &SelectProps) -> Html {
    let node = use_node_ref();
    // The `selected` attribute stops counting once the user has chosen, so undo would not show.
    let (select, wanted) = (node.clone(), props.index.map_or(-1, |index| index as i32));
    use_effect(move || {
        if let Some(select) = select.cast::<HtmlSelectElement>().filter(|select| select.selected_index() != wanted) {
            select.set_selected_index(wanted);
        }
    });
    let on = props.on.clone();
    let onchange = move |event: Event| {
        let index = event.target_unchecked_into::<HtmlSelectElement>().selected_index();
        if let Ok(index) = usize::try_from(index) {
            on.emit(index);
        }
    };
    html! { <select ref={node} {onchange}>{ for props.texts.iter().map(|text| html! { <option>{ text }</option> }) }</select> }
}

/// A row of buttons of which one is pressed.
pub fn segmented<T: Clone + PartialEq + 'static>(
    label: &'static str,
    value: &T,
    options: impl IntoIterator<Item = (T, &'static str)>,
    on: Callback<T>,
) -> Html {
    let button = |(option, text): (T, &'static str)| {
        let pressed = (option == *value).to_string();
        html! { <button type="button" aria-pressed={pressed} onclick={on.reform(move |_| option.clone())}>{ text }</button> }
    };
    html! { <div class="segmented" role="group" aria-label={label}>{ for options.into_iter().map(button) }</div> }
}

/// A button that asks for a file.
pub fn file_button(label: &str, accept: &'static str, on: Callback<File>) -> Html {
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            on.emit(file);
        }
        // Otherwise choosing the same file again would be no change.
        input.set_value("");
    };
    html! { <label class="button">{ label }<input class="unseen" type="file" {accept} {onchange} /></label> }
}
