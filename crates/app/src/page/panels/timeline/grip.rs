//! What can be taken hold of on the timeline, and what moving it in time does.

use glowbench_editor::{Edit, LayerField, SceneField, TimeEdit};
use glowbench_project::scenes::{LayerKey, SceneKey};
use glowbench_project::timeline::SHORTEST_SECONDS;

use crate::state::{Action, Selection, Store};

/// Those that lie in a scene know when it starts and ends.
#[derive(Clone, PartialEq)]
pub enum Grip {
    Playhead,
    /// One end of the loop, whose other end is here.
    Loop(f64),
    SceneEnd(SceneKey),
    Transition(SceneKey, [f64; 2]),
    LayerStart(LayerKey, [f64; 2]),
    LayerEnd(LayerKey, [f64; 2]),
    /// With its control's name, and its index there.
    Keyframe(LayerKey, [f64; 2], String, usize),
    Beat(usize),
}

impl Grip {
    /// What puts it at a time of the show.
    pub fn moved_to(&self, time: f64) -> Action {
        let inside = |&[start, end]: &[f64; 2]| (time.min(end) - start).max(0.0) as f32;
        let edit = match self {
            Self::Playhead => return Action::Seek(time),
            Self::Loop(other) => {
                let from = time.min(*other);
                return Action::Loop(Some([from, time.max(*other).max(from + f64::from(SHORTEST_SECONDS))]));
            }
            Self::SceneEnd(key) => TimeEdit::MoveEnd(*key, time).into(),
            Self::Transition(key, scene) => Edit::Scene(*key, SceneField::FadeSeconds(inside(scene).min(600.0))),
            Self::LayerStart(key, scene) => {
                Edit::Layer(*key, LayerField::Starts(inside(&[scene[0], scene[1] - f64::from(SHORTEST_SECONDS)])))
            }
            Self::LayerEnd(key, scene) => {
                Edit::Layer(*key, LayerField::Ends((time < scene[1] - 0.01).then(|| inside(scene))))
            }
            Self::Keyframe(key, scene, name, index) => {
                Edit::Layer(*key, LayerField::MoveKeyframe(name.clone(), *index, Some(inside(scene))))
            }
            Self::Beat(index) => TimeEdit::MoveBeat(*index, Some(time as f32)).into(),
        };
        edit.into()
    }

    /// What removes it, if anything does.
    pub fn removed(&self) -> Option<Action> {
        Some(match self {
            Self::Keyframe(key, _, name, index) => {
                Edit::Layer(*key, LayerField::MoveKeyframe(name.clone(), *index, None)).into()
            }
            Self::Beat(index) => TimeEdit::MoveBeat(*index, None).into(),
            Self::Loop(_) => Action::Loop(None),
            _ => return None,
        })
    }

    /// After a click on it, at a time. The inspector then shows a keyframe's value and easing.
    pub fn click(&self, store: &Store, time: f64) {
        match *self {
            Self::Keyframe(key, [_, end], ..) => {
                store.send(Action::Seek(time.min(end - 0.017)));
                store.send(Selection::Layer(key));
            }
            Self::Beat(_) => store.send(Action::Seek(time)),
            Self::SceneEnd(key) | Self::Transition(key, _) => store.send(Selection::Scene(key)),
            Self::LayerStart(key, _) | Self::LayerEnd(key, _) => store.send(Selection::Layer(key)),
            Self::Playhead | Self::Loop(_) => {}
        }
    }
}
