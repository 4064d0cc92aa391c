//! The editor's state, and what each message does to it.

mod queries;

use std::rc::Rc;

use glowbench_engine::show::title;
use glowbench_project::limits::Refusal;
use glowbench_project::scenes::SceneKey;
use glowbench_project::{Checked, Design, History};
use serde::{Deserialize, Serialize};

use crate::{Cursor, Edit, Message, RigEdit, Selection, ShowEdit};

/// Names a project wherever it is stored, whatever the user calls it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct ProjectKey(pub String);

/// An open project. Undo can go back to another one, so the key is part of each step.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    /// Where it is stored.
    pub key: ProjectKey,
    /// Each edit makes a new one, so the pointer tells whether it has changed.
    pub design: Rc<Design>,
}

impl Checked for Document {
    fn check(&self) -> Result<(), Refusal> {
        self.design.check()
    }
}

/// A project from a link is open.
#[derive(Clone, Debug)]
struct Visit {
    own: History<Document>,
    /// As it came.
    shared: Rc<Design>,
}

/// What the user should be told of a message: why it changed nothing, or perhaps something that they might not notice.
pub type Outcome = Result<Option<String>, Refusal>;

/// See the crate's documentation.
#[derive(Clone, Debug)]
pub struct Editor {
    history: History<Document>,
    visit: Option<Visit>,
    selection: Selection,
    cursor: Cursor,
}

impl Editor {
    /// With nothing to undo. The design must be within its limits.
    pub fn new(key: ProjectKey, design: Design) -> Self {
        let mut cursor = Cursor::default();
        cursor.go_to(&design, 0);
        Self {
            history: History::new(Document { key, design: design.into() }),
            visit: None,
            selection: Selection::Rig,
            cursor,
        }
    }

    /// Carries a message out whole, or refuses it and changes nothing.
    pub fn handle(&mut self, message: Message) -> Outcome {
        let before = self.document().clone();
        let remark = self.carry_out(message)?;
        let design = self.design().clone();
        self.cursor.mend(&before.design, &design);
        self.selection = self.selection.mended(&design, self.cursor);
        Ok(remark)
    }

    fn carry_out(&mut self, message: Message) -> Outcome {
        match message {
            Message::Edit(edit) => return self.edit(edit),
            Message::EndGesture => self.history.end_gesture(),
            Message::Undo => self.step(History::undo),
            Message::Redo => self.step(History::redo),
            Message::Select(selection) => self.select(selection),
            Message::DuplicateSelection | Message::RemoveSelection | Message::ShiftSelection(_) => {
                return self.on_selection(&message).map_or(Ok(None), |edit| self.edit(edit));
            }
            Message::Open(key, design) => self.open(Document { key, design: Rc::new(*design) })?,
            Message::Visit(key, design, scene) => {
                design.check()?;
                self.end_visit();
                let shared = Rc::new(*design);
                let own = std::mem::replace(&mut self.history, History::new(Document { key, design: shared.clone() }));
                self.visit = Some(Visit { own, shared });
                self.start_on(scene);
            }
            Message::KeepVisit => self.open(self.document().clone())?,
            Message::EndVisit => self.end_visit(),
            Message::Follow(key, design) => {
                if let Some(history) = self.history_of(&key) {
                    history.edit(Some("elsewhere".into()), |document| document.design = Rc::new(*design))?;
                }
            }
            Message::Rekey(old, new) => {
                if let Some(history) = self.history_of(&old) {
                    history.rewrite(|document| {
                        if document.key == old {
                            document.key = new.clone();
                        }
                    });
                }
            }
        }
        Ok(None)
    }

    fn edit(&mut self, edit: Edit) -> Outcome {
        let (before, scene, mut made) = (self.design().clone(), self.cursor.scene, None);
        let restyled = if let Edit::Layer(key, _) = edit { Some(key) } else { None };
        let is_test = matches!(edit, Edit::Show(ShowEdit::Test(..)));
        let removes = matches!(edit, Edit::Rig(RigEdit::RemoveStrip(_) | RigEdit::RemoveOutput(_)));
        self.history.edit(edit.gesture(), |document| made = edit.apply(Rc::make_mut(&mut document.design), scene))?;
        match made {
            Some(Selection::Layer(key)) if is_test => self.cursor.go_to_layer(&self.design().clone(), key),
            Some(selection) => self.select(selection),
            None => self.cursor.cue += u32::from(restyled.is_some() && restyled == self.cursor.layer),
        }
        Ok(removes.then(|| stranded(&before, self.design())).flatten())
    }

    /// The edit that a message about the selection stands for.
    fn on_selection(&self, message: &Message) -> Option<Edit> {
        use Message::{DuplicateSelection, RemoveSelection, ShiftSelection};
        Some(match (message, self.selection, self.selection.strip()) {
            (DuplicateSelection, Selection::Output(key), _) => RigEdit::DuplicateOutput(key).into(),
            (DuplicateSelection, _, Some(key)) => RigEdit::DuplicateStrip(key).into(),
            (RemoveSelection, Selection::Output(key), _) => RigEdit::RemoveOutput(key).into(),
            (RemoveSelection, Selection::Scene(key), _) => ShowEdit::RemoveScene(key).into(),
            (RemoveSelection, Selection::Layer(key), _) => ShowEdit::RemoveLayer(key).into(),
            (RemoveSelection, _, Some(key)) => RigEdit::RemoveStrip(key).into(),
            (&ShiftSelection(later), Selection::Output(key), _) => RigEdit::ShiftOutput(key, later).into(),
            (&ShiftSelection(later), _, Some(key)) => RigEdit::ShiftStrip(key, later).into(),
            _ => return None,
        })
    }

    fn select(&mut self, selection: Selection) {
        let design = self.design().clone();
        match selection {
            Selection::Scene(key) => {
                design.show.scene_index(key).into_iter().for_each(|index| self.cursor.go_to(&design, index))
            }
            Selection::Layer(key) => self.cursor.go_to_layer(&design, key),
            _ => {}
        }
        self.selection = selection;
    }

    /// Keys mean something else in another project.
    fn start_on(&mut self, scene: usize) {
        self.selection = Selection::Rig;
        self.cursor.go_to(&self.design().clone(), scene);
    }

    fn step(&mut self, step: fn(&mut History<Document>)) {
        let key = self.document().key.clone();
        step(&mut self.history);
        if self.document().key != key {
            self.start_on(0);
        }
    }

    fn open(&mut self, new: Document) -> Result<(), Refusal> {
        new.check()?;
        self.end_visit();
        self.history.edit(None, |document| *document = new)?;
        self.start_on(0);
        Ok(())
    }

    fn end_visit(&mut self) {
        if let Some(visit) = self.visit.take() {
            self.history = visit.own;
            self.start_on(0);
        }
    }

    fn history_of(&mut self, key: &ProjectKey) -> Option<&mut History<Document>> {
        let own = self.visit.as_mut().map(|visit| &mut visit.own);
        own.into_iter().chain([&mut self.history]).find(|history| history.project().key == *key)
    }
}

impl Edit {
    /// Returns what it added or moved.
    fn apply(self, design: &mut Design, scene: SceneKey) -> Option<Selection> {
        match self {
            Self::Project(field) => field.set(design),
            Self::Output(key, field) => field.set(design.output_mut(key)?),
            Self::Strip(key, field) => field.set(design, key),
            Self::Scene(key, field) => field.set(design.show.scene_mut(key)?),
            Self::Layer(key, field) => field.set(design.show.layer_mut(key)?),
            Self::Rig(edit) => return edit.apply(design, scene),
            Self::Show(edit) => return edit.apply(design),
        }
        None
    }
}

/// Names the layers that have just lost their strip.
fn stranded(before: &Design, after: &Design) -> Option<String> {
    let layers = after.show.layers().zip(before.show.layers());
    let lost: Vec<_> =
        layers.filter(|(new, old)| new.target != old.target).map(|(new, _)| title(&new.source)).collect();
    let advice = "in Effects, with nothing to draw on. Select";
    match lost[..] {
        [] => None,
        [one] => Some(format!("Its layer \"{one}\" is kept {advice} it to choose another target.")),
        [first, ..] => Some(format!(
            "\"{first}\" and {} more of its layers are kept {advice} one to choose another target.",
            lost.len() - 1
        )),
    }
}
