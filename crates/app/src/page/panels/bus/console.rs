//! Sends one command by hand.

use glowbench_app::Request;
use glowbench_engine::{BusAction, Manual};
use glowbench_protocol::parts::SK6112MINI;
use glowbench_protocol::{Color, Command, FeedbackMode, SetupWord, StripId};
use yew::prelude::*;

use super::act;
use crate::services::worker;
use crate::shared::gain_and_rate;
use crate::state::{Action, use_store};
use crate::widgets::{choice, color, hint, section, setter, toggle};

/// Everything that can be sent: its name, what it does, and the thing itself for this ID.
fn repertoire(id: StripId) -> [(&'static str, &'static str, Manual); 11] {
    [
        ("Check_ID", "The strip with this ID answers.", Manual::Command(Command::CheckId(id))),
        (
            "Set_ID",
            "The quickest strip without an ID answers, and takes this one.",
            Manual::Command(Command::SetId(id)),
        ),
        ("Clean_ID", "This strip forgets its ID; 0 makes all forget.", Manual::Command(Command::CleanId(id))),
        (
            "Specify_ID",
            "Only this strip takes what you send next; 0 selects all.",
            Manual::Command(Command::SpecifyId(id)),
        ),
        ("Feedback (Th50)", "Each listening LED answers with one pulse.", Manual::Feedback),
        ("Setup (Th20)", "Each listening LED takes this word.", Manual::Setup(SetupWord::POWER_ON)),
        ("Frame", "Each listening LED shows this colour.", Manual::Fill(Color::rgb(255, 96, 16))),
        ("Sleep", "A dark frame and the sleep byte.", Manual::Sleep),
        ("Wake", "One pulse, which wakes a strip that sleeps from its first LED.", Manual::Wake),
        ("High reset", "A 40 µs pulse, which only Gen2 chips take as a reset.", Manual::HighReset),
        ("Reset", "The line low for the reset time.", Manual::Reset),
    ]
}

#[component]
pub fn Console() -> Html {
    let store = use_store();
    let (index, id, release) =
        (use_state(|| 0), use_state(|| StripId::ZERO.next().unwrap_or_default()), use_state(|| true));
    let (word, fill) = (use_state(SetupWord::default), use_state(|| Color::rgb(255, 96, 16)));
    let all = repertoire(*id);
    let (_, about, manual) = all[*index];
    let (manual, options) = match manual {
        Manual::Command(command) => {
            let ids = (0..=15).filter_map(StripId::new).map(|id| (id, id.to_string()));
            let listens = command.expects_answer().then(|| toggle("Release the line", *release, setter(&release)));
            let manual = if *release || listens.is_none() { manual } else { Manual::CommandWithoutRelease(command) };
            (manual, html! { <>{ choice("Strip ID", &*id, ids, setter(&id)) }{ listens }</> })
        }
        Manual::Setup(_) => {
            let (now, set): (_, Callback<SetupWord>) = (*word, setter(&word));
            let mode = move |on| SetupWord {
                feedback: if on { FeedbackMode::FixedId } else { FeedbackMode::CurrentClass },
                ..now
            };
            let fixed_id = toggle("Report fixed ID", now.feedback == FeedbackMode::FixedId, set.reform(mode));
            (
                Manual::Setup(now),
                html! { <>{ gain_and_rate(store.strip().map_or(&SK6112MINI, |strip| strip.part), now, &set) }{ fixed_id }</> },
            )
        }
        Manual::Fill(_) => (Manual::Fill(*fill), color("Colour", *fill, setter(&fill))),
        _ => (manual, Html::default()),
    };
    let send = act(store.output().map(|output| output.key).unwrap_or_default(), move |()| BusAction::Send(manual));
    let handle = store.clone();
    // A playing controller would paint over the result, or repair it, before anyone saw it.
    let onclick = move |_| {
        worker::send(&Request::Play(false));
        handle.send(Action::Playing(false));
        send.emit(());
    };
    let names = all.iter().map(|(name, ..)| (*name).to_owned()).enumerate();
    let content = html! {
        <>
            { choice("Command", &*index, names, setter(&index)) }
            { options }
            { hint(about) }
            <button type="button" {onclick}>{ if store.playing { "Pause and send" } else { "Send" } }</button>
        </>
    };
    html! { <div>{ section("Send by hand", content) }</div> }
}
