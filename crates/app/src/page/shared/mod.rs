//! What several panels show or do. Unlike a widget, each of these knows the project.

mod advice;
mod hardware;
mod media;
mod output;
mod parts;
mod photo;
mod playing;
mod sound;
mod viewer;

pub use advice::{Cautions, place_of, standing_advice, use_advice};
pub use hardware::{DIM, allowed_by, own_supply, relay_code, trouble, use_hardware};
pub use media::{MEDIA_FILES, MediaMenu, USUAL_SCROLL, add_network_input, focus_words, open_media, start_live, write};
pub use output::{bridge_wiring, output_choice, timing_controls};
pub use parts::{color_orders, gain_and_rate, match_screen, part_choice, pwm_choice};
pub use photo::open_photo;
pub use playing::{
    control_label, describe, describe_slip, scene_name, scene_time, target_name, use_playing, values_now,
};
pub use sound::{music_controls, open_music, sound_controls};
pub use viewer::Viewer;
