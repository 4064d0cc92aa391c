//! The document that users save and share: a rig, where its LEDs are, and what they show.
//!
//! A [`Project`] that came from [`Project::from_json`] or through a [`History`] is within every limit in [`limits`].

mod design;
mod document;
pub mod examples;
pub mod export;
mod history;
pub mod import;
pub mod json;
mod layout;
pub mod limits;
pub mod palette;
pub mod quantity;
mod rig;
mod settings;
pub mod share;
pub mod show;
mod strip;
pub mod text;

pub use design::Design;
pub use document::{FORMAT, Project, ProjectError};
pub use history::History;
pub use layout::{Bounds, Corner, Layout, Placement, Point, has_depth};
pub use rig::{Output, Wiring};
pub use settings::{Photo, Stage, Supply, Tuning};
pub use strip::{Feed, LedSetup, Strip, StripKey};
