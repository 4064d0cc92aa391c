//! What runs a module: the browser's own engine on `wasm32`, and wasmi everywhere else.

#[cfg(not(target_arch = "wasm32"))]
mod native;
#[cfg(target_arch = "wasm32")]
mod web;

#[cfg(not(target_arch = "wasm32"))]
pub use native::Instance;
#[cfg(target_arch = "wasm32")]
pub use web::Instance;

/// A running module. Errors are the engine's own words. Addresses must lie inside the memory.
pub trait Machine: Sized {
    /// Starts a module, with `extra_pages` more memory than it asks for.
    fn start(wasm: &[u8], extra_pages: u32) -> Result<Self, String>;
    /// Calls the module's `run`.
    fn run(&mut self, arguments: [i32; 4]) -> Result<i32, String>;
    fn read(&self, address: u32, bytes: &mut [u8]);
    fn write(&mut self, address: u32, bytes: &[u8]);

    fn word(&self, address: u32) -> i32 {
        let mut bytes = [0; 4];
        self.read(address, &mut bytes);
        i32::from_le_bytes(bytes)
    }

    fn bytes(&self, address: u32, length: usize) -> Vec<u8> {
        let mut bytes = vec![0; length];
        self.read(address, &mut bytes);
        bytes
    }

    fn set_words(&mut self, address: u32, words: impl IntoIterator<Item = i32>) {
        self.write(address, &words.into_iter().flat_map(i32::to_le_bytes).collect::<Vec<_>>());
    }
}
