//! The byte stream to a device. `www/ports.js` hides the differences between Web Serial and WebUSB.

use glowbench_app::hardware::{Connection, advice};
use glowbench_hardware::VirtualBridge;
use glowbench_link::Transport;
use glowbench_protocol::Nanos;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./ports.js")]
extern "C" {
    #[derive(Clone)]
    pub type Stream;
    #[wasm_bindgen(catch)]
    async fn open(ticket: &str, baud: u32) -> Result<Stream, JsValue>;
    #[wasm_bindgen(catch, method)]
    async fn write(this: &Stream, bytes: Uint8Array) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, method)]
    async fn read(this: &Stream, millis: f64) -> Result<Uint8Array, JsValue>;
    /// Never fails.
    #[wasm_bindgen(method)]
    pub async fn close(this: &Stream);
}

pub enum Port {
    Real(Stream),
    Virtual(Box<VirtualBridge>),
}

impl Port {
    /// The error says what to do.
    pub async fn open(connection: &Connection) -> Result<Self, String> {
        match connection {
            Connection::Port { ticket, protocol, .. } => {
                open(ticket, protocol.baud()).await.map(Self::Real).map_err(|e| advice(&e))
            }
            Connection::Virtual => Ok(Self::Virtual(Box::default())),
        }
    }
}

pub fn clock() -> Nanos {
    Nanos((crate::now_ms() * 1e6) as u64)
}

impl Transport for Port {
    type Error = String;

    async fn write(&mut self, bytes: &[u8]) -> Result<(), String> {
        match self {
            Self::Real(stream) => stream.write(bytes.into()).await.map_err(|error| advice(&error)),
            Self::Virtual(bridge) => {
                bridge.wait_until(clock());
                bridge.write(bytes).await.map_err(|never| match never {})
            }
        }
    }

    async fn read(&mut self, deadline: Nanos) -> Result<Vec<u8>, String> {
        match self {
            Self::Real(stream) => {
                let bytes = stream.read((deadline - clock()).seconds() * 1e3).await;
                bytes.map(|bytes| bytes.to_vec()).map_err(|error| advice(&error))
            }
            Self::Virtual(bridge) => bridge.read(deadline).await.map_err(|never| match never {}),
        }
    }

    fn now(&self) -> Nanos {
        if let Self::Virtual(bridge) = self { bridge.now() } else { clock() }
    }
}
