//! Links that hold a project: making one, and visiting one without touching the user's own work.

use std::rc::Rc;

use glowbench_project::{Design, History, share};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::state::{Notice, Same, Selection, State, Store, use_store};
use crate::ui::{Menu, button, hint, listen, warning};
use crate::{hardware, storage};

/// A shared project is on the stage. The user's own waits here, and is still the one that is autosaved.
#[derive(Clone)]
pub struct Visit {
    pub own: History<Design>,
    /// The project as it came in the link.
    shared: Rc<Design>,
}

fn forget_link() {
    let window = gloo::utils::window();
    let location = window.location();
    let address = location.pathname().unwrap_or_default() + &location.search().unwrap_or_default();
    // If the link stays in the address bar, a reload only visits it again.
    let _ = window.history().and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&address)));
}

impl State {
    /// The project that belongs in the autosave.
    pub fn own_project(&self) -> &Rc<Design> {
        self.visit.as_ref().map_or(self.project(), |visit| visit.own.project())
    }

    /// Changes to a shared project are the user's work too.
    fn shelve_changes(&self) -> Option<Notice> {
        self.visit
            .as_ref()
            .filter(|visit| visit.shared != *self.project())
            .and_then(|_| storage::shelve(self.project()))
    }

    fn switch_to(&mut self, history: History<Design>) -> History<Design> {
        if let Some(notice) = self.shelve_changes() {
            self.notify(notice);
        }
        (self.opened, self.selection, self.jump) = (self.opened + 1, Selection::Rig, None);
        self.cursor.go_to(0);
        std::mem::replace(&mut self.history, history)
    }

    fn start_visit(&mut self, project: Design, scene: usize) {
        let before = self.switch_to(History::new(project));
        self.cursor.go_to(scene);
        let own = self.visit.take().map_or(before, |visit| visit.own);
        self.visit = Some(Visit { own, shared: self.project().clone() });
    }

    /// Goes back to the user's own project.
    pub fn end_visit(&mut self) {
        if let Some(own) = self.visit.as_ref().map(|visit| visit.own.clone()) {
            self.switch_to(own);
            self.visit = None;
            forget_link();
        }
    }
}

#[hook]
pub fn use_shared_links(store: &Store) {
    let handle = store.clone();
    use_effect_with((), move |()| {
        let fragment = || gloo::utils::window().location().hash().unwrap_or_default();
        let follow = move || match Design::from_fragment(&fragment()) {
            Some(Ok(project)) => {
                hardware::withhold(&handle);
                handle.update(move |state| state.start_visit(project, share::scene_of(&fragment())));
            }
            Some(Err(why)) => handle.notify(Notice::error(format!("The shared project was not opened: {why}."))),
            None => handle.update(State::end_visit),
        };
        follow();
        let listener = listen(&gloo::utils::window(), "hashchange", move |_: &Event| follow());
        move || drop(listener)
    });
    use_effect_with(store.visit.is_some().then(|| store.clone()), |visiting| {
        let keep =
            |store: Store| listen(&gloo::utils::window(), "pagehide", move |_: &Event| drop(store.shelve_changes()));
        let listener = visiting.clone().map(keep);
        move || drop(listener)
    });
}

#[component]
pub fn SharedBanner() -> Html {
    let store = use_store();
    let project = store.project().clone();
    let keep = store.set(move |state, _| {
        // Nothing is shelved for a visit that ends unchanged, and this project is about to be the user's own.
        if let Some(visit) = &mut state.visit {
            visit.shared = project.clone();
        }
        state.open(Design::clone(&project));
    });
    html! {
        if store.visit.is_some() {
            <section class="notice shared" aria-label="Shared project">
                <p>{ "Shared with you: " }<b>{ &store.project().name }</b></p>
                { button("Keep it", keep) }
                { button("Back to my project", store.set(|state, _| state.end_visit())) }
            </section>
        }
    }
}

#[component]
pub fn ShareMenu() -> Html {
    html! { <Menu id="share" label={html! { "Share" }} content={|()| html! { <Link /> }} /> }
}

async fn copy(link: &str) -> bool {
    let window = gloo::utils::window();
    window.is_secure_context() && JsFuture::from(window.navigator().clipboard().write_text(link)).await.is_ok()
}

#[component]
fn Link() -> Html {
    let (store, copied) = (use_store(), use_state_eq(|| false));
    let scene = if store.project().show.cycle { 0 } else { store.scene_index() };
    let link = use_memo((Same(store.project().clone()), scene), |(Same(project), scene)| {
        let address = gloo::utils::window().location().href().unwrap_or_default();
        let page = address.split('#').next().unwrap_or_default();
        project
            .to_fragment()
            .map(|fragment| format!("{page}{fragment}{}", share::scene_suffix(*scene)))
            .map_err(|why| format!("No link: {why}."))
    });
    use_effect_with(link.clone(), {
        let copied = copied.setter();
        move |link| {
            if let Ok(link) = Result::clone(link) {
                spawn_local(async move { copied.set(copy(&link).await) });
            }
        }
    });
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    html! {
        <div class="menu-fields share">
            { match &*link {
                Err(why) => warning(why.clone()),
                Ok(link) => html! {
                    <>
                        <p role="status"><b>{ if *copied { "Link copied" } else { "Copy this link" } }</b></p>
                        <input type="text" readonly=true aria-label="Link to this project" value={link.clone()} {onfocus} />
                        { hint("The whole project is in the link. Nothing is sent to a server.") }
                        if store.project().stage.photo.is_some() { { hint("The photo is left out.") } }
                        if link.len() > 8_000 { { hint("It is long: if a chat program cuts it short, send the project as a file.") } }
                    </>
                },
            } }
        </div>
    }
}
