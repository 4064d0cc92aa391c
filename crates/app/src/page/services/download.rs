//! Files for the user.

use gloo::file::{Blob, ObjectUrl};
use gloo::timers::callback::Timeout;
use wasm_bindgen::JsCast;
use web_sys::HtmlAnchorElement;

/// Hands bytes to the user as a file.
pub fn download(name: &str, mime: &str, bytes: &[u8]) {
    download_blob(name, Blob::new_with_options(bytes, Some(mime)));
}

/// The same for bytes that the browser has already.
pub fn download_blob(name: &str, content: Blob) {
    let url = ObjectUrl::from(content);
    let Ok(link) = gloo::utils::document().create_element("a") else { return };
    let link: HtmlAnchorElement = link.unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    // The browser reads the blob some time after the click.
    Timeout::new(60_000, move || drop(url)).forget();
}

/// A file name that is safe on every system, from a name that a user chose.
pub fn file_name(name: &str, ending: &str) -> String {
    let words: Vec<_> = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    format!("{}.{ending}", if words.is_empty() { "glowbench".into() } else { words.join("-").to_lowercase() })
}
