//! Small pieces that every panel is made of.

mod canvas;
mod chart;
mod dialog;
mod fields;
mod focus;
mod icon;
mod menu;
mod slider;

pub use canvas::{Surface, css_value, listen, local_point, on_resize, wheel_zoom};
pub use chart::Chart;
pub use dialog::Dialog;
pub use fields::{
    LiveText, MIXED, choice, color, file_button, measure, mixed_choice, mixed_number, mixed_text, name_box,
    named_choice, number, optional_number, segmented, text, toggle,
};
pub use focus::{arrow_keys, focus, move_among_buttons};
pub use icon::{Icon, icon_button, toggle_button};
pub use menu::{Menu, menu_item};
pub use slider::{Reading, percent_slider, slider, slider_within};
use yew::prelude::*;

/// The light, on each of the screen's primaries, that normal exposure shows as fully bright. A 12 mA LED gives about this.
pub const WHITE_MCD: f32 = 2_500.0;

/// A titled group of controls.
pub fn section(title: &str, content: Html) -> Html {
    html! { <section class="group"><h3>{ title }</h3>{ content }</section> }
}

/// A line of explanation.
pub fn hint(text: impl Into<AttrValue>) -> Html {
    html! { <p class="hint">{ text.into() }</p> }
}

/// A line about something that is wrong.
pub fn warning(text: impl Into<AttrValue>) -> Html {
    html! { <p class="warning">{ Icon::Warning.html() }<span>{ text.into() }</span></p> }
}

/// A button with a word on it.
pub fn button(label: impl Into<AttrValue>, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" {onclick}>{ label.into() }</button> }
}

/// Names and their values.
pub fn facts(rows: impl IntoIterator<Item = (&'static str, String)>) -> Html {
    let row = |(name, value): (&'static str, String)| html! { <><dt>{ name }</dt><dd>{ value }</dd></> };
    html! { <dl class="facts">{ for rows.into_iter().map(row) }</dl> }
}

/// A table with a heading for each column.
pub fn table(headings: &[&'static str], rows: Vec<Vec<Html>>) -> Html {
    let row = |cells: Vec<Html>| html! { <tr>{ for cells.into_iter().map(|cell| html! { <td>{ cell }</td> }) }</tr> };
    html! {
        <table>
            <thead><tr>{ for headings.iter().map(|heading| html! { <th scope="col">{ *heading }</th> }) }</tr></thead>
            <tbody>{ for rows.into_iter().map(row) }</tbody>
        </table>
    }
}

/// `1,024`.
pub fn grouped(number: usize) -> String {
    if number < 1_000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1_000), number % 1_000) }
}

/// `1 LED` or `1,024 LEDs`.
pub fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// `40 %`, for 0.4.
pub fn percent(share: f32) -> String {
    format!("{:.0} %", share * 100.0)
}

/// `1.25 kHz`.
pub fn kilohertz(hz: u32) -> String {
    format!("{} kHz", f64::from(hz / 10) / 100.0)
}

/// A rate, with decimals only where it is low.
pub fn frames_per_second(fps: f64) -> String {
    format!("{fps:.*} fps", usize::from(fps > 0.0 && fps < 10.0))
}

/// A CSS colour.
pub fn rgb([red, green, blue]: [u8; 3]) -> String {
    format!("rgb({red} {green} {blue})")
}

/// The CSS colour of light with these duties, which are linear.
pub fn duty_color(duties: [u8; 3]) -> String {
    rgb(glowbench_sim::light::LinearRgb(duties.map(f32::from)).to_srgb(255.0))
}

/// A callback that sets a component's own state.
pub fn setter<T: 'static>(state: &UseStateHandle<T>) -> Callback<T> {
    let setter = state.setter();
    Callback::from(move |value| setter.set(value))
}
