//! Labelled controls. Each is a native element inside its label, so it has a name and works from the keyboard.

use glowbench_project::quantity::{self, LengthUnit};
use glowbench_protocol::{Color, ColorOrder};
use web_sys::{File, HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

/// What a field shows for several things whose values differ.
pub const MIXED: &str = "Mixed";

pub(super) fn input_of(event: &Event) -> HtmlInputElement {
    event.target_unchecked_into()
}

/// A box for a number. It reports when the user is done, and goes back to `value` if they left it empty.
pub fn number(label: &str, value: f32, unit: &'static str, on: Callback<f32>) -> Html {
    mixed_number(label, Some(value), unit, on)
}

/// [`number`] for several things, which have no `value` if theirs differ.
pub fn mixed_number(label: &str, value: Option<f32>, unit: &'static str, on: Callback<f32>) -> Html {
    number_field(label, value, unit, MIXED, filtered(&on, |typed| typed))
}

/// A box for a length in millimetres, which is shown in `unit` and may be typed in any. With no length it shows `blank`.
pub fn measure(label: &str, mm: Option<f32>, (unit, each): LengthUnit, blank: &'static str, on: Callback<f32>) -> Html {
    let steps = if each == 1.0 { 10.0 } else { 100.0 };
    let value = mm.map(|mm| (steps * mm / each).round() / steps);
    number_field(label, value, unit, blank, filtered(&on, move |typed: Option<f32>| Some(typed? * each)))
}

/// A box for a number or nothing.
pub fn optional_number(label: &str, value: Option<f32>, unit: &'static str, on: Callback<Option<f32>>) -> Html {
    number_field(label, value, unit, "", on)
}

fn number_field(
    label: &str,
    value: Option<f32>,
    unit: &'static str,
    blank: &'static str,
    on: Callback<Option<f32>>,
) -> Html {
    let shown = value.map_or(String::new(), |value| ((f64::from(value) * 1_000.0).round() / 1_000.0 + 0.0).to_string());
    let step = on.clone();
    let onchange = typed_number(shown.clone(), unit, move |typed| {
        on.emit(typed);
        Ok(())
    });
    let onkeydown = move |event: KeyboardEvent| {
        if let Some((_, by)) = [("ArrowUp", 1.0), ("ArrowDown", -1.0)].into_iter().find(|(key, _)| *key == event.key())
        {
            event.prevent_default();
            step.emit(Some(value.unwrap_or_default() + by));
        }
    };
    html! {
        <label class="field">
            <span>{ label }</span>
            <span class="with-unit" {onkeydown}><Draft value={shown} {blank} {onchange} /><span class="unit">{ unit }</span></span>
        </label>
    }
}

/// Reads a text box as a number, and puts `shown` back until the new value arrives. A browser's own number box drops what it
/// does not know, and so makes 15 of "1,5" and 500 of "500 mA".
pub(super) fn typed_number(
    shown: String,
    unit: &'static str,
    take: impl Fn(Option<f32>) -> Result<(), String> + 'static,
) -> Callback<Event> {
    Callback::from(move |event: Event| {
        let input = input_of(&event);
        let typed = quantity::read(&input.value(), unit).map_err(|why| why.to_string());
        input.set_value(&shown);
        let refusal = typed.and_then(&take).err();
        input.set_custom_validity(refusal.as_deref().unwrap_or_default());
        refusal.inspect(|_| _ = input.report_validity());
    })
}

/// A box for a line of text.
pub fn text(label: &str, value: &str, on: Callback<String>) -> Html {
    mixed_text(label, Some(value), on)
}

#[derive(Properties, PartialEq)]
pub struct LiveTextProps {
    pub label: &'static str,
    pub value: String,
    pub on: Callback<String>,
}

/// A box for text that reports each keystroke. What it has reported may come back late, and then leaves it as it is.
#[component]
pub fn LiveText(LiveTextProps { label, value, on }: &LiveTextProps) -> Html {
    let (node, reported) = (use_node_ref(), use_mut_ref(Vec::<String>::new));
    use_effect_with((node.clone(), value.clone()), {
        let reported = reported.clone();
        move |(node, value)| {
            let (Some(input), mut reported) = (node.cast::<HtmlInputElement>(), reported.borrow_mut()) else { return };
            let own = reported.iter().position(|typed| typed == value);
            let known = own.map_or(reported.len(), |own| own + 1);
            reported.drain(..known);
            if own.is_none() {
                input.set_value(value);
            }
            input.set_default_value(value);
        }
    });
    let oninput = on.reform(move |event: InputEvent| {
        reported.borrow_mut().push(input_of(&event).value());
        input_of(&event).value()
    });
    html! { <label class="field"><span>{ *label }</span><input ref={node} type="text" {oninput} /></label> }
}

/// [`text`] for several things, which have no `value` if theirs differ.
pub fn mixed_text(label: &str, value: Option<&str>, on: Callback<String>) -> Html {
    let (onchange, blank) = (on.reform(|event: Event| input_of(&event).value()), value.map_or(MIXED, |_| ""));
    html! { <label class="field"><span>{ label }</span><Draft value={value.unwrap_or_default().to_owned()} {blank} {onchange} /></label> }
}

/// A name that is changed where it stands. Its label is only for a screen reader.
pub fn name_box(label: String, value: &str, on: Callback<String>) -> Html {
    let onchange = on.reform(|event: Event| input_of(&event).value());
    html! { <label class="name-box" title="Rename"><span class="unseen">{ label }</span><Draft value={value.to_owned()} {onchange} /></label> }
}

#[derive(Properties, PartialEq)]
pub(super) struct DraftProps {
    pub value: String,
    pub onchange: Callback<Event>,
    /// What it shows while it is empty.
    #[prop_or_default]
    pub blank: &'static str,
    /// Its name, where no label is around it.
    #[prop_or_default]
    pub name: Option<String>,
}

/// An input that is written to only when its value changes, so that a panel that refreshes leaves typing alone.
#[component]
pub(super) fn Draft(props: &DraftProps) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), props.value.clone()), |(node, value)| {
        if let Some(input) = node.cast::<HtmlInputElement>() {
            // The default tells the shortcuts whether anything has been typed since.
            input.set_default_value(value);
            input.set_value(value);
        }
    });
    let oninput = |event: InputEvent| input_of(&event).set_custom_validity("");
    let placeholder = Some(props.blank).filter(|blank| !blank.is_empty());
    html! { <input ref={node} type="text" {placeholder} aria-label={props.name.clone()} onchange={&props.onchange} {oninput} /> }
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
    mixed_choice(label, Some(value), options, on)
}

/// [`choice`] among values whose texts are fixed.
pub fn named_choice<T: Copy + PartialEq + 'static>(
    label: &str,
    value: &T,
    options: &'static [(T, &str)],
    on: Callback<T>,
) -> Html {
    let index = options.iter().position(|(option, _)| option == value);
    select(
        label,
        options.iter().map(|(_, text)| (*text).into()).collect(),
        index,
        on.reform(|index: usize| options[index].0),
    )
}

fn select(label: &str, texts: Vec<String>, index: Option<usize>, on: Callback<usize>) -> Html {
    html! { <label class="field"><span>{ label }</span><Select {texts} {index} {on} /></label> }
}

/// [`choice`] for several things, which have no `value` if theirs differ.
pub fn mixed_choice<T: Clone + PartialEq + 'static>(
    label: &str,
    value: Option<&T>,
    options: impl IntoIterator<Item = (T, String)>,
    on: Callback<T>,
) -> Html {
    let (values, mut texts): (Vec<T>, Vec<String>) = options.into_iter().unzip();
    texts.extend(value.is_none().then(|| MIXED.into()));
    let index = value.map_or(Some(values.len()), |value| values.iter().position(|option| option == value));
    select(label, texts, index, filtered(&on, move |index: usize| values.get(index).cloned()))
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

/// A callback that passes on only what `keep` makes something of.
fn filtered<T: 'static, U: 'static>(on: &Callback<U>, keep: impl Fn(T) -> Option<U> + 'static) -> Callback<T> {
    let on = on.clone();
    Callback::from(move |value| keep(value).into_iter().for_each(|value| on.emit(value)))
}
