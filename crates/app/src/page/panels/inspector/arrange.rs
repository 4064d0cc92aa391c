//! Lining up, mirroring and repeating the selected strips. It is also the keyboard's route to what the stage's handles do.

use glowbench_editor::{Repetition, StripsEdit, extent_of_all};
use kurbo::Axis::{Horizontal, Vertical};
use kurbo::{Rect, Vec2};
use yew::prelude::*;

use crate::state::{Same, Store, use_store};
use crate::widgets::{Icon, button, icon_button, measure, number, segmented, setter};

pub fn view(store: &Store) -> Html {
    let strips = store.selected_keys().len();
    let tool = |(icon, label, least, edit): (Icon, &'static str, usize, StripsEdit)| {
        icon_button(icon, label, (strips >= least).then(|| store.on_strips(move |_| edit.clone())))
    };
    let lining_up = [
        (Icon::AlignLeft, "Align left", 2, StripsEdit::Align(Horizontal, 0.0)),
        (Icon::AlignCentre, "Align centres", 2, StripsEdit::Align(Horizontal, 0.5)),
        (Icon::AlignRight, "Align right", 2, StripsEdit::Align(Horizontal, 1.0)),
        (Icon::AlignTop, "Align top", 2, StripsEdit::Align(Vertical, 0.0)),
        (Icon::AlignMiddle, "Align middles", 2, StripsEdit::Align(Vertical, 0.5)),
        (Icon::AlignBottom, "Align bottom", 2, StripsEdit::Align(Vertical, 1.0)),
        (Icon::SpaceAcross, "Distribute sideways", 3, StripsEdit::Distribute(Horizontal)),
        (Icon::SpaceDown, "Distribute vertically", 3, StripsEdit::Distribute(Vertical)),
    ];
    let flipping = [
        (Icon::FlipAcross, "Mirror left and right", 1, StripsEdit::Mirror(Horizontal)),
        (Icon::FlipDown, "Mirror top and bottom", 1, StripsEdit::Mirror(Vertical)),
        (Icon::Reverse, "Reverse the direction", 1, StripsEdit::Reverse),
    ];
    html! {
        <>
            if strips > 1 { <div class="icon-row">{ for lining_up.map(tool) }</div> }
            <Placing key={format!("{:?}", store.selected_keys().first())}>{ for flipping.map(tool) }</Placing>
        </>
    }
}

#[derive(Properties, PartialEq)]
struct PlacingProps {
    /// Buttons to go beside the one that opens the repeat's fields.
    children: Html,
}

#[component]
fn Placing(props: &PlacingProps) -> Html {
    let (store, repeating) = (use_store(), use_state_eq(|| false));
    let subject = (Same(store.design().clone()), store.selected_keys().clone());
    let extent = *use_memo(subject, |(Same(design), keys)| extent_of_all(design, keys).unwrap_or_default());
    let open = !*repeating;
    html! {
        <>
            <div class="icon-row">
                { props.children.clone() }
                <button type="button" aria-expanded={repeating.to_string()} onclick={setter(&repeating).reform(move |_| open)}>{ "Repeat…" }</button>
            </div>
            if *repeating { <Repeat {extent} done={setter(&repeating).reform(|()| false)} /> }
            if store.selected_keys().len() > 1 { { frame(&store, extent) } }
        </>
    }
}

/// The box around several strips.
fn frame(store: &Store, extent: Rect) -> Html {
    let (units, centre) = (store.design().stage.units, extent.center());
    let place = |label, now: f64, way: [f32; 3]| {
        let set = store.on_strips(move |mm: f32| StripsEdit::Move(way.map(|share| share * (mm - now as f32))));
        measure(label, Some(now as f32), units.short(), "", set)
    };
    let size = |label, now: f64, stretch: fn(f64) -> Vec2| {
        let set =
            store.on_strips(move |mm: f32| StripsEdit::Scale(extent.origin(), stretch(f64::from(mm).abs() / now)));
        (now >= 1.0).then(|| measure(label, Some(now as f32), units.long(), "", set))
    };
    html! {
        <>
            { place("Across", centre.x, [1.0, 0.0, 0.0]) }
            { place("Down", centre.y, [0.0, 1.0, 0.0]) }
            { size("Width", extent.width(), |by| Vec2::new(by, 1.0)) }
            { size("Height", extent.height(), |by| Vec2::new(1.0, by)) }
            { number("Turn by", 0.0, "°", store.on_strips(move |degrees: f32| StripsEdit::Turn(centre, degrees.into()))) }
        </>
    }
}

#[derive(Properties, PartialEq)]
struct RepeatProps {
    extent: Rect,
    done: Callback<()>,
}

#[component]
fn Repeat(RepeatProps { extent, done }: &RepeatProps) -> Html {
    let store = use_store();
    let (row, radius) = (Repetition::step_for(*extent), (extent.size().max_side() / 10.0).ceil() * 10.0);
    let (is_row, times, way) = (use_state_eq(|| true), use_state_eq(|| None), use_state_eq(|| None));
    let count = times.unwrap_or(if *is_row { 3.0 } else { 6.0_f32 });
    let now = way.unwrap_or(if *is_row { row } else { Vec2::new(0.0, radius) });
    let labels = if *is_row { ["Step across", "Step down"] } else { ["Centre across", "Centre down"] };
    let (set_kind, set_way, unit) = (is_row.setter(), setter(&way), store.design().stage.units.short());
    let choose = set_way.reform(move |is_row| {
        set_kind.set(is_row);
        None
    });
    let (how, done) = (if *is_row { Repetition::Row(now) } else { Repetition::Circle(now) }, done.clone());
    let repeat = store.on_strips(move |_| {
        done.emit(());
        StripsEdit::Repeat(count.round() as u32, how)
    });
    html! {
        <div class="group inset">
            { segmented("Repeat", &*is_row, [(true, "In a row"), (false, "In a circle")], choose) }
            { number("In all", count, "times", setter(&times).reform(Some)) }
            { measure(labels[0], Some(now.x as f32), unit, "", set_way.reform(move |mm: f32| Some(Vec2::new(mm.into(), now.y)))) }
            { measure(labels[1], Some(now.y as f32), unit, "", set_way.reform(move |mm: f32| Some(Vec2::new(now.x, mm.into())))) }
            { button("Make the copies", repeat) }
        </div>
    }
}
