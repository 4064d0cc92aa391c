//! The page. It sends the editor messages and draws what the worker reports; it holds no protocol logic.
//!
//! Its modules are floors, from the top: `shell`, `panels`, `shared`, `state`, `widgets` and `services`. Each uses only those
//! below it, and no panel uses another. `crates/xtask/tests/floors.rs` holds them to that.

mod panels;
mod services;
mod shared;
mod shell;
mod state;
mod widgets;

fn main() {
    console_error_panic_hook::set_once();
    wasm_bindgen_futures::spawn_local(async {
        let start = services::startup::start().await.into();
        let root = gloo::utils::document().get_element_by_id("app").expect("index.html has an #app");
        yew::Renderer::<shell::App>::with_root_and_props(root, shell::AppProps { start }).render();
    });
}
