//! Long work, such as reading a video or making one. There is one piece at a time, with a bar and a Cancel button.

use std::cell::Cell;

use super::{Action, Notice, Store};

/// What is shown of it.
#[derive(Clone, PartialEq)]
pub struct Progress {
    serial: u32,
    pub title: String,
    pub share: f32,
}

/// The bar shows for as long as this is kept, or until the user cancels.
pub struct Task(Store, u32);

thread_local! {
    static BEGUN: Cell<u32> = const { Cell::new(0) };
}

fn progress_of(store: &Store, serial: u32) -> Option<&Progress> {
    store.task.as_ref().filter(|progress| progress.serial == serial)
}

impl Task {
    /// Tells the user, if another is under way.
    pub fn begin(store: &Store, title: String) -> Option<Self> {
        if let Some(other) = &store.task {
            store.send(Notice::error(format!("{title} has to wait. Try again after this: {}.", other.title)));
            return None;
        }
        let serial = BEGUN.replace(BEGUN.get() + 1);
        store.send(Action::Task(Some(Progress { serial, title, share: 0.0 })));
        Some(Self(store.clone(), serial))
    }

    /// Whether it has not been cancelled.
    pub fn is_wanted(&self) -> bool {
        progress_of(&self.0, self.1).is_some()
    }

    /// A function that takes the share that is done.
    pub fn progress(&self) -> impl Fn(f32) + use<> {
        let (store, serial) = (self.0.clone(), self.1);
        move |share| {
            if let Some(old) = progress_of(&store, serial).filter(|old| share > old.share + 0.01) {
                store.send(Action::Task(Some(Progress { share, ..old.clone() })));
            }
        }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        if self.is_wanted() {
            self.0.send(Action::Task(None));
        }
    }
}
