//! What several panels show or do. Unlike a widget, each of these knows the project.

mod advice;
mod output;
mod parts;
mod photo;
mod playing;
mod sound;
mod viewer;

pub use advice::{Cautions, place_of, standing_advice, use_advice};
pub use output::{bridge_wiring, output_choice, timing_controls};
pub use parts::{color_orders, gain_and_rate, match_screen, part_choice, pwm_choice};
pub use photo::open_photo;
pub use playing::{describe, scene_name, target_name, use_playing};
pub use sound::{listen_to_music, open_music, sound_controls};
pub use viewer::Viewer;
