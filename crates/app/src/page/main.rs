//! The page. It edits the project and draws what the worker reports; it holds no protocol logic.

mod advice;
mod bus;
mod capture;
mod files;
mod hardware;
mod inspector;
mod lazy;
mod light;
mod power;
mod rig;
mod shell;
mod show;
mod stage;
mod state;
mod storage;
mod ui;
mod waveform;
mod worker;

fn main() {
    console_error_panic_hook::set_once();
    let root = gloo::utils::document().get_element_by_id("app").expect("index.html has an #app");
    yew::Renderer::<shell::App>::with_root(root).render();
}
