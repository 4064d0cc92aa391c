//! Undo and redo. Every change to a project goes through here, so none can break a limit.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::Design;
use crate::limits::Refusal;

/// How many steps can be undone.
pub(crate) const DEPTH: usize = 200;

/// Something that has limits.
pub trait Checked {
    /// Refuses it if it breaks one.
    fn check(&self) -> Result<(), Refusal>;
}

impl Checked for Design {
    fn check(&self) -> Result<(), Refusal> {
        Self::check(self)
    }
}

/// A document, with what it was and what was undone.
#[derive(Clone, Debug)]
#[allow(deprecated, reason = "the first release had no parameter, and meant this")]
pub struct History<T = crate::Project> {
    past: VecDeque<Rc<T>>,
    present: Rc<T>,
    future: Vec<Rc<T>>,
    gesture: Option<String>,
}

impl<T: Checked + Clone + PartialEq> History<T> {
    /// With nothing to undo.
    pub fn new(project: T) -> Self {
        Self { past: VecDeque::new(), present: Rc::new(project), future: Vec::new(), gesture: None }
    }

    /// The project as it is now.
    pub fn project(&self) -> &Rc<T> {
        &self.present
    }

    /// Makes a change, unless the result is refused. Changes in a row with the same `gesture`, such as the steps of one
    /// drag, are undone together.
    pub fn edit(&mut self, gesture: Option<String>, change: impl FnOnce(&mut T)) -> Result<(), Refusal> {
        let mut project = T::clone(&self.present);
        change(&mut project);
        project.check()?;
        if project == *self.present {
            return Ok(());
        }
        let before = std::mem::replace(&mut self.present, Rc::new(project));
        if gesture.is_none() || gesture != self.gesture {
            self.past.push_back(before);
            self.past.drain(..self.past.len().saturating_sub(DEPTH));
        }
        self.gesture = gesture;
        self.future.clear();
        Ok(())
    }

    /// Changes every step alike, without making one. It is for what has no limits to break.
    pub fn rewrite(&mut self, change: impl Fn(&mut T)) {
        self.past
            .iter_mut()
            .chain([&mut self.present])
            .chain(&mut self.future)
            .for_each(|step| change(Rc::make_mut(step)));
    }

    /// Whether the next change may join the last step.
    pub fn in_gesture(&self) -> bool {
        self.gesture.is_some()
    }

    /// Makes the next change a step of its own.
    pub fn end_gesture(&mut self) {
        self.gesture = None;
    }

    /// Whether there is a step to undo.
    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    /// Whether there is a step to redo.
    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// Goes back a step.
    pub fn undo(&mut self) {
        self.future.extend(self.past.pop_back().map(|project| std::mem::replace(&mut self.present, project)));
        self.end_gesture();
    }

    /// Goes forward a step.
    pub fn redo(&mut self) {
        self.past.extend(self.future.pop().map(|project| std::mem::replace(&mut self.present, project)));
        self.end_gesture();
    }
}
