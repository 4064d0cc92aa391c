//! The Power panel: what the rig draws, and what the supply and the wiring must be.

mod feed;
mod sheet;

use glowbench_app::Live;
use glowbench_editor::ProjectField;
use glowbench_project::{Design, Strip};
use glowbench_protocol::{Milliamps, Volts};
use glowbench_sim::power::{self, Budget, Watts};
use yew::prelude::*;

use crate::state::use_live;
use crate::state::{Selection, Store, use_store};
use crate::widgets::{button, choice, facts, hint, number, optional_number, percent, section, table, toggle};

fn budget(strip: &Strip) -> Budget {
    Budget::of(strip.part, strip.leds as usize)
}

/// Sums over the strips on the rig's supply; series strings have their own.
fn total(project: &Design, each: impl Fn(Budget) -> Milliamps) -> Milliamps {
    project.strips().filter(|strip| strip.part.electrical.series.is_none()).map(budget).map(each).sum()
}

fn with_watts(project: &Design, current: Milliamps) -> String {
    format!("{current} · {}", Watts::of(Volts(project.supply.volts), current))
}

fn suggestion(project: &Design, current: Milliamps) -> String {
    format!("{} V, {} A", project.supply.volts, power::suggested_supply(current).0 / 1_000.0)
}

#[component]
pub fn PowerPanel() -> Html {
    let (store, live) = (use_store(), use_live());
    html! {
        <div class="columns power">
            <div>{ section("Draw", draw(&store, &live)) }</div>
            <div>{ section("Supply", supply(&store, &live)) }</div>
            <div>{ feed::view(&store) }</div>
            <sheet::Sheet />
        </div>
    }
}

fn draw(store: &Store, live: &Live) -> Html {
    let project = store.design();
    let strip_row = |(strip, status): (&Strip, &glowbench_engine::StripStatus)| {
        let volts = if status.own_supply { feed::series_of(strip).peak() } else { Volts(project.supply.volts) };
        let cell =
            |current| html! { <>{ format!("{current}") }<small>{ Watts::of(volts, current).to_string() }</small></> };
        let lowest = if status.own_supply { "in series".into() } else { status.lowest.to_string() };
        vec![
            html! { <button type="button" class="link" onclick={store.sending(Selection::Strip(strip.key))}>{ &strip.name }</button> },
            cell(status.current),
            cell(status.peak),
            cell(budget(strip).worst),
            html! { <span class={(status.starved > 0).then_some("bad")}>{ lowest }</span> },
        ]
    };
    let rig = [live.status.current, live.status.peak, total(project, |budget| budget.worst)];
    let rig = rig.map(|current| html! { <><b>{ current.to_string() }</b><small>{ Watts::of(Volts(project.supply.volts), current).to_string() }</small></> });
    let rig_row = [html! { <b>{ "Whole rig" }</b> }].into_iter().chain(rig).chain([Html::default()]).collect();
    let rows = std::iter::once(rig_row).chain(project.strips().zip(&live.status.strips).map(strip_row)).collect();
    let table = table(&["Strip", "Now", "Peak", "Full white", "Lowest"], rows);
    html! { <>{ table }{ hint("Full white is at full gain, to which a Gen2 strip returns whenever it loses power.") }</> }
}

fn supply(store: &Store, live: &Live) -> Html {
    let (project, status) = (store.design(), &live.status);
    let supply = &project.supply;
    let limit = match status.ceiling {
        None if supply.limit => "State your supply, and frames are dimmed to stay within it.".into(),
        None => "No limit: make sure that the supply and the wires can carry full white.".into(),
        Some(ceiling) if status.headroom < 1.0 => {
            format!("Dimmed to {} to stay within {ceiling}.", percent(status.headroom))
        }
        Some(ceiling) => format!("Within the limit of {ceiling}."),
    };
    let hours = power::battery_hours(supply.battery_wh, Watts::of(Volts(supply.volts), status.current));
    let logic = [(3.3, "3.3 V".into()), (5.0, "5 V".into())];
    html! {
        <>
            { number("Voltage", supply.volts, "V", store.on(ProjectField::SupplyVolts)) }
            { optional_number("Rated for", supply.amps, "A", store.on(ProjectField::SupplyAmps)) }
            { toggle("Limit the current", supply.limit, store.on(ProjectField::Limit)) }
            { hint(limit) }
            if status.ceiling != supply.ceiling(false) { { hint("That is this computer's limit for real LEDs. Raise it under Hardware.") } }
            { facts([
                ("For this show", suggestion(project, status.demand)),
                ("For full white", suggestion(project, total(project, |budget| budget.worst))),
                ("All dark", with_watts(project, total(project, |budget| budget.idle))),
                ("All asleep", total(project, |budget| budget.asleep.unwrap_or(budget.idle)).to_string()),
            ]) }
            { number("Battery", supply.battery_wh, "Wh", store.on(ProjectField::BatteryWh)) }
            { hours.is_finite().then(|| hint(format!("That lasts {hours:.1} hours at the present draw."))) }
            if store.room.on_bridge {
                { facts([("Data pin", "3.3 V, from the bridge".into())]) }
            } else {
                { choice("Data pin", &supply.logic_volts, logic, store.on(ProjectField::LogicVolts)) }
            }
            { button("Print the wiring sheet", Callback::from(|_| _ = gloo::utils::window().print())) }
        </>
    }
}
