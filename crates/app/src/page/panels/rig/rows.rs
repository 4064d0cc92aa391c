//! The rows of the rig's list.

use std::collections::{BTreeMap, BTreeSet};

use glowbench_editor::{Message, RigEdit};
use glowbench_project::{KeyedOutput, OutputKey, Strip, StripKey, Wiring};
use yew::prelude::*;

use crate::state::{Selection, State, Store, use_live};
use crate::widgets::{counted, frames_per_second, grouped};

pub fn row(
    class: &'static str,
    name: &str,
    detail: Html,
    (current, stop): (bool, bool),
    onclick: Callback<MouseEvent>,
) -> Html {
    html! {
        <button type="button" class={classes!("row", class)} aria-current={current.then_some("true")} tabindex={if stop { "0" } else { "-1" }} {onclick}>
            <span class="name">{ if name.is_empty() { "Unnamed" } else { name } }</span>
            <span class="detail">{ detail }</span>
        </button>
    }
}

const DRAGGED: &str = "application/x-glowbench-strip";

/// A strip that is dropped on a row takes that row's place.
fn drop_target(dispatcher: UseReducerDispatcher<State>, output: OutputKey, own: Option<StripKey>, row: Html) -> Html {
    let ondragstart = move |event: DragEvent| {
        let _ = event.data_transfer().zip(own).map(|(data, key)| data.set_data(DRAGGED, &key.0.to_string()));
    };
    let ondrop = move |event: DragEvent| {
        if let Some(key) = event.data_transfer().and_then(|data| data.get_data(DRAGGED).ok()?.parse().ok()) {
            dispatcher.dispatch(RigEdit::Rewire { strip: StripKey(key), output, in_place_of: own }.into());
        }
    };
    let ondragover = |event: DragEvent| event.prevent_default();
    html! { <div draggable={own.is_some().to_string()} {ondragstart} {ondragover} {ondrop}>{ row }</div> }
}

pub fn output_rows(store: &Store, selected: &BTreeSet<StripKey>, index: usize, output: &KeyedOutput) -> Html {
    let on_cable = output.wiring != Wiring::Chain;
    let strip = |strip: &Strip| Line {
        key: strip.key,
        name: strip.name.clone(),
        leds: strip.leds,
        asleep: strip.setup.asleep,
        missing: store.room.missing.contains(&strip.key),
        selected: selected.contains(&strip.key),
        is_stop: selected.first() == Some(&strip.key),
    };
    let lines: Vec<_> = output.strips.iter().map(strip).collect();
    let current = store.selection() == Selection::Output(output.key);
    html! { <OutputRows {index} output={output.key} name={output.name.clone()} {on_cable} {current} {lines} dispatcher={store.dispatcher()} /> }
}

/// What a strip's row shows.
#[derive(Clone, PartialEq)]
struct Line {
    key: StripKey,
    name: String,
    leds: u32,
    asleep: bool,
    missing: bool,
    selected: bool,
    /// Whether Tab stops here.
    is_stop: bool,
}

#[derive(Properties, PartialEq)]
struct OutputRowsProps {
    index: usize,
    output: OutputKey,
    name: String,
    on_cable: bool,
    current: bool,
    lines: Vec<Line>,
    dispatcher: UseReducerDispatcher<State>,
}

/// This and [`StripRow`] are drawn again only when their properties change, which keeps an edit quick among 1,000 strips.
#[component]
fn OutputRows(props: &OutputRowsProps) -> Html {
    let &OutputRowsProps { index, output, on_cable, current, ref dispatcher, .. } = props;
    let detail = html! { if props.lines.is_empty() { { "Empty" } } else { { on_cable.then_some("Y-cable · ") }<WireLimit {index} /> } };
    let head = row("head", &props.name, detail, (current, current), select(dispatcher, Selection::Output(output)));
    html! {
        <div class={classes!("output", on_cable.then_some("y-cable"))}>
            { drop_target(dispatcher.clone(), output, None, head) }
            { for props.lines.iter().map(|line| html! { <StripRow {output} {on_cable} line={line.clone()} dispatcher={dispatcher.clone()} /> }) }
        </div>
    }
}

fn select(dispatcher: &UseReducerDispatcher<State>, selection: Selection) -> Callback<MouseEvent> {
    let dispatcher = dispatcher.clone();
    Callback::from(move |_| dispatcher.dispatch(selection.into()))
}

/// With Ctrl, a click adds to the selection or takes from it. Shift adds the rows between as well.
fn select_strips(dispatcher: &UseReducerDispatcher<State>, keys: Vec<StripKey>) -> Callback<MouseEvent> {
    let dispatcher = dispatcher.clone();
    Callback::from(move |event: MouseEvent| {
        let message = match keys[..] {
            [key] if event.shift_key() => Message::ExtendStrips(key),
            _ if event.shift_key() || event.ctrl_key() || event.meta_key() => Message::ToggleStrips(keys.clone()),
            _ => Message::SelectStrips(keys.clone()),
        };
        dispatcher.dispatch(message.into());
    })
}

/// The groups, below the outputs.
pub fn group_rows(store: &Store) -> Html {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for strip in store.design().strips().filter(|strip| !strip.group.is_empty()) {
        groups.entry(&*strip.group).or_default().push(strip.key);
    }
    let (selected, dispatcher) = (store.selected_group(), store.dispatcher());
    let group = |(name, keys): (&str, Vec<StripKey>)| {
        let detail = html! { counted(keys.len(), "strip") };
        row("members", name, detail, (selected == Some(name), false), select_strips(&dispatcher, keys))
    };
    html! { if !groups.is_empty() { <h3>{ "Groups" }</h3>{ for groups.into_iter().map(group) } } }
}

#[derive(Properties, PartialEq)]
struct StripRowProps {
    output: OutputKey,
    on_cable: bool,
    line: Line,
    dispatcher: UseReducerDispatcher<State>,
}

#[component]
fn StripRow(StripRowProps { output, on_cable, line, dispatcher }: &StripRowProps) -> Html {
    let detail = html! {
        <>
            if line.asleep { <span class="badge">{ "asleep" }</span> }
            if line.missing {
                <span class="badge missing" title="It does not answer the bridge">{ "missing" }</span>
            } else if *on_cable {
                <Badge strip={line.key} />
            }
            { grouped(line.leds as usize) }
        </>
    };
    let row =
        row("strip", &line.name, detail, (line.selected, line.is_stop), select_strips(dispatcher, vec![line.key]));
    drop_target(dispatcher.clone(), *output, Some(line.key), row)
}

#[derive(Properties, PartialEq)]
struct WireLimitProps {
    index: usize,
}

#[component]
fn WireLimit(props: &WireLimitProps) -> Html {
    let limit = use_live().status.outputs.get(props.index).map(|output| frames_per_second(output.wire_fps()));
    html! { <span title="The most frames that this wire can carry">{ limit }</span> }
}

#[derive(Properties, PartialEq)]
struct BadgeProps {
    strip: StripKey,
}

/// A strip's dynamic ID.
#[component]
fn Badge(props: &BadgeProps) -> Html {
    match use_live().status.strips.iter().find(|strip| strip.key == props.strip) {
        Some(strip) if !strip.connected => html! { <span class="badge">{ "unplugged" }</span> },
        Some(strip) if strip.id > 0 => html! { <span class="badge">{ format!("ID {}", strip.id) }</span> },
        _ => Html::default(),
    }
}
