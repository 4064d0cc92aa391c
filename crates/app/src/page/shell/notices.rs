//! Messages at the foot of the stage.

use gloo::timers::callback::Timeout;
use yew::prelude::*;

use crate::state::{Action, Notice, use_store};
use crate::widgets::{Icon, button, icon_button};

const SHOWN_MS: u32 = 7_000;

#[component]
pub fn Notices() -> Html {
    let store = use_store();
    let item = |notice: &Notice| {
        let dismiss = store.sending(Action::Dismiss(notice.text.clone()));
        html! { <Item key={notice.text.clone()} notice={notice.clone()} {dismiss} /> }
    };
    html! { <div class="notices" aria-live="polite">{ for store.notices.iter().rev().take(3).map(item) }</div> }
}

#[derive(Properties, PartialEq)]
struct ItemProps {
    notice: Notice,
    dismiss: Callback<()>,
}

#[component]
fn Item(ItemProps { notice, dismiss }: &ItemProps) -> Html {
    let expire = dismiss.clone();
    use_effect_with(!notice.error && notice.button.is_none(), move |passing| {
        let timer = passing.then(|| Timeout::new(SHOWN_MS, move || expire.emit(())));
        move || drop(timer)
    });
    let action = notice.button.clone().map(|(label, press)| {
        let done = notice.about.as_ref().map(|_| dismiss.clone());
        button(label, Callback::from(move |_| [&press].into_iter().chain(&done).for_each(|callback| callback.emit(()))))
    });
    html! {
        <div class={classes!("notice", notice.error.then_some("error"))} role={notice.error.then_some("alert")}>
            <p>{ &notice.text }</p>
            { action }
            { icon_button(Icon::Close, "Dismiss", dismiss.reform(drop)) }
        </div>
    }
}
