//! One corner of a run.

use glowbench_editor::{Edit, Outline, StripField, Vertex};
use glowbench_project::Strip;
use kurbo::Point;
use yew::prelude::*;

use crate::state::{Selection, Store};
use crate::widgets::{Icon, button, counted, hint, icon_button, measure, toggle};

pub fn view(store: &Store, strip: &Strip, index: usize) -> Html {
    let outline = Outline::of(store.design(), strip).unwrap_or_default();
    let (Some(&own), Some(rounded)) = (outline.0.get(index), outline.rounded(index)) else { return Html::default() };
    let (key, corners, units, Point { x, y }) = (strip.key, outline.0.len(), store.design().stage.units, own.at);
    let go = |to: usize| (to < corners).then(|| store.sending(Selection::Corner((key, to))));
    let set = store.on_strip(key, move |vertex| StripField::Corner(index, vertex));
    let put = set.reform(move |at| Vertex { at, ..own });
    let edit = |field| store.sending(Edit::Strip(key, field));
    html! {
        <section class="group">
            <div class="stepper">
                <p>{ format!("Corner {} of {corners} on {}", index + 1, strip.name) }</p>
                { icon_button(Icon::Minus, "Previous corner", go(index.wrapping_sub(1))) }
                { icon_button(Icon::Plus, "Next corner", go(index + 1)) }
            </div>
            { measure("Across", Some(x as f32), units.short(), "", put.reform(move |mm: f32| Point::new(mm.into(), y))) }
            { measure("Down", Some(y as f32), units.short(), "", put.reform(move |mm: f32| Point::new(x, mm.into()))) }
            { toggle("Curved", own.is_curved(), set.reform(move |on| if on { rounded } else { Vertex::sharp(own.at) })) }
            { hint(format!("The strip is {}, with {}.", units.describe(strip.length_mm()), counted(strip.leds as usize, "LED"))) }
            <div class="buttons">
                { button("Add a corner", edit(StripField::AddCorner(index.min(corners - 2), 0.5))) }
                if corners > 2 { { button("Remove this one", edit(StripField::RemoveCorner(index))) } }
                { button("Edit the strip", store.sending(Selection::Strip(key))) }
            </div>
        </section>
    }
}
