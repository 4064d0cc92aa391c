//! What is open, what is selected, and what can be undone. All of it changes only through [`Editor::handle`], whose
//! [`Message`]s refer to things by key: one that arrives late changes the thing that it was meant for, or nothing.
//!
//! The page draws an [`Editor`] and sends it messages. Tests send the same ones, with no browser.

mod editor;
mod fields;
mod message;
mod rig;
mod selection;
mod show;

pub use editor::{Document, Editor, Outcome, ProjectKey};
pub use fields::{LayerField, OutputField, ProjectField, SceneField, StripField};
pub use message::{Edit, Message, RigEdit, ShowEdit};
pub use selection::{Cursor, LedRef, Selection};
