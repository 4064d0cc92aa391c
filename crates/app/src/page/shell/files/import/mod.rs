//! The preview of a layout, in which the user settles what its file cannot say before anything is added.

mod picture;
mod preview;
mod questions;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use preview::Preview;
use web_sys::File;
use yew::prelude::*;

/// A layout, and the files that were opened with it and only serve a layout.
#[derive(PartialEq)]
pub struct Offer {
    pub file: File,
    pub companions: Vec<File>,
}

/// The layouts that wait for their preview, and how many have had it.
#[derive(Default)]
struct Queue {
    waiting: VecDeque<Rc<Offer>>,
    done: usize,
}

enum Change {
    Add(Offer),
    /// The layout with this many before it has had its preview.
    Done(usize),
}

impl Reducible for Queue {
    type Action = Change;
    fn reduce(self: Rc<Self>, change: Change) -> Rc<Self> {
        let (mut waiting, mut done) = (self.waiting.clone(), self.done);
        match change {
            Change::Add(offer) => waiting.push_back(offer.into()),
            Change::Done(number) if number == done => done += usize::from(waiting.pop_front().is_some()),
            Change::Done(_) => {}
        }
        Self { waiting, done }.into()
    }
}

thread_local! {
    static QUEUE: RefCell<Option<UseReducerDispatcher<Queue>>> = const { RefCell::new(None) };
}

/// Shows a layout's preview, after those that are waiting.
pub fn offer(offer: Offer) {
    if let Some(queue) = QUEUE.with_borrow(Clone::clone) {
        queue.dispatch(Change::Add(offer));
    }
}

#[component]
pub fn LayoutPreviews() -> Html {
    let queue = use_reducer(Queue::default);
    use_effect_with(queue.dispatcher(), |queue| {
        QUEUE.set(Some(queue.clone()));
        || QUEUE.set(None)
    });
    let (dispatcher, number) = (queue.dispatcher(), queue.done);
    let preview = |offer: &Rc<Offer>| {
        html! { <Preview key={number} offer={offer.clone()} ondone={move |()| dispatcher.dispatch(Change::Done(number))} /> }
    };
    html! { <>{ for queue.waiting.front().map(preview) }</> }
}
