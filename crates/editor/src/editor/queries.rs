//! What the page asks the editor in order to draw it.

use std::rc::Rc;

use glowbench_project::scenes::{Layer, Scene};
use glowbench_project::show::{Source, Target};
use glowbench_project::{Design, KeyedOutput, Strip};

use super::{Document, Editor};
use crate::{Cursor, LedRef, Selection, ShowEdit};

impl Editor {
    /// The project that is on the stage.
    pub fn document(&self) -> &Document {
        self.history.project()
    }

    /// Its design.
    pub fn design(&self) -> &Rc<Design> {
        &self.document().design
    }

    /// Whether it came in a link, and has not been kept.
    pub fn is_visiting(&self) -> bool {
        self.visit.is_some()
    }

    /// The user's own project, which waits while another is visited.
    pub fn own(&self) -> &Document {
        self.visit.as_ref().map_or(self.document(), |visit| visit.own.project())
    }

    /// The projects that hold the user's work: their own, and a visited one once they have changed it.
    pub fn work(&self) -> impl Iterator<Item = &Document> {
        let changed = self.visit.as_ref().filter(|visit| !Rc::ptr_eq(&visit.shared, self.design()));
        [self.own()].into_iter().chain(changed.map(|_| self.document()))
    }

    /// Whether there is a step to undo.
    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    /// Whether there is a step to redo.
    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    /// Whether the next edit may join the last step.
    pub fn in_gesture(&self) -> bool {
        self.history.in_gesture()
    }

    /// What is selected. It always exists.
    pub fn selection(&self) -> Selection {
        self.selection
    }

    /// Where the user is in the show. That always exists too.
    pub fn cursor(&self) -> Cursor {
        self.cursor
    }

    /// The selected strip, or that of the selected LED.
    pub fn strip(&self) -> Option<&Strip> {
        self.design().strip(self.selection.strip()?)
    }

    /// The selected LED, or else the first of the selected strip, output or rig.
    pub fn led_or_first(&self) -> Option<LedRef> {
        let first = || self.output()?.strips.first().or(self.design().strips().next());
        self.selection.led().or_else(|| Some((self.strip().or_else(first)?.key, 0)))
    }

    /// The output that the selection is on, or else the first.
    pub fn output(&self) -> Option<&KeyedOutput> {
        self.design().outputs.get(self.output_index())
    }

    /// The place of [`Self::output`] in the list.
    pub fn output_index(&self) -> usize {
        let index = match self.selection {
            Selection::Output(key) => self.design().output_index(key),
            other => other.strip().and_then(|key| self.design().locate(key)).map(|(output, _)| output),
        };
        index.unwrap_or(0)
    }

    /// The place of the cursor's scene in the list.
    pub fn scene_index(&self) -> usize {
        self.design().show.scene_index(self.cursor.scene).unwrap_or(0)
    }

    /// The cursor's scene.
    pub fn scene(&self) -> &Scene {
        &self.design().show.scenes[self.scene_index()]
    }

    /// The cursor's layer.
    pub fn layer(&self) -> Option<&Layer> {
        self.design().show.layer(self.cursor.layer?)
    }

    /// The selected strip, or else the whole rig.
    pub fn selected_target(&self) -> Target {
        self.selection.strip().map_or(Target::Rig, Target::Strip)
    }

    /// Where a chosen effect goes, and the layer that is there: the selected strip's or rig's own, or else the cursor's.
    pub fn destination(&self) -> (Target, Option<&Layer>) {
        match (self.selected_target(), self.layer()) {
            (Target::Rig, Some(layer @ Layer { target: Some(target), .. }))
                if self.selection != Selection::Rig || *target == Target::Rig =>
            {
                (target.clone(), Some(layer))
            }
            (target, _) => {
                let layer = self.scene().layers.iter().rfind(|layer| layer.target.as_ref() == Some(&target));
                (target, layer)
            }
        }
    }

    /// The edit that plays a source at [`Self::destination`].
    pub fn play(&self, source: Source) -> ShowEdit {
        let (target, layer) = self.destination();
        ShowEdit::Play { scene: self.cursor.scene, layer: layer.map(|layer| layer.key), target, source }
    }
}
