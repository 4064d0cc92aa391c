//! Messages at the foot of the stage.

use gloo::timers::callback::Timeout;
use glowbench_app::show::{Export, ShowRequest};
use yew::prelude::*;

use crate::services::{lazy, worker};
use crate::state::{Action, Notice, Progress, use_store};
use crate::widgets::{Icon, button, icon_button};

const SHOWN_MS: u32 = 7_000;

#[component]
pub fn Notices() -> Html {
    let store = use_store();
    let item = |notice: &Notice| {
        let dismiss = store.sending(Action::Dismiss(notice.text.clone()));
        html! { <Item key={notice.text.clone()} notice={notice.clone()} {dismiss} /> }
    };
    let cancel = store.doing(|store, _| {
        store.send(Action::Task(None));
        lazy::cancel_media();
        worker::send_show(ShowRequest::Export(Export::End));
    });
    html! {
        <div class="notices" aria-live="polite">
            <>{ for store.notices.iter().rev().take(3).map(item) }</>
            if let Some(Progress { title, share, .. }) = &store.task {
                <div class="notice"><p>{ title }</p><progress aria-label={title.clone()} value={share.to_string()} />{ button("Cancel", cancel) }</div>
            }
        </div>
    }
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
