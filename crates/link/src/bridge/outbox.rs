//! The bytes that wait to go to the host.

use crate::message::{Capabilities, Reply};
use crate::packet::{self, HEADER, TRAILER};

const SIZE: usize = 256;
/// The longest [`Reply`] in postcard's encoding.
const MAX_REPLY: usize = 24;

pub struct Outbox {
    buffer: [u8; SIZE],
    len: usize,
}

impl Outbox {
    pub const fn new() -> Self {
        Self { buffer: [0; SIZE], len: 0 }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    /// Whether any reply would fit.
    pub fn has_room(&self) -> bool {
        self.len + packet::framed_len(MAX_REPLY) <= SIZE
    }

    /// Adds a reply as a packet. Ask [`Self::has_room`] first.
    pub fn push(&mut self, sequence: u8, reply: Reply) {
        self.push_message(sequence, &reply);
    }

    /// Adds [`Reply::Hello`], with the capabilities behind it.
    pub fn push_hello(&mut self, sequence: u8, capabilities: Option<Capabilities>) {
        match capabilities {
            Some(capabilities) => self.push_message(sequence, &(Reply::Hello, capabilities)),
            None => self.push(sequence, Reply::Hello),
        }
    }

    fn push_message(&mut self, sequence: u8, message: &impl serde::Serialize) {
        let mut packet = [0; HEADER + MAX_REPLY + TRAILER];
        let len = postcard::to_slice(message, &mut packet[HEADER..][..MAX_REPLY]).map_or(0, |message| message.len());
        self.len += packet::frame(sequence, &mut packet[..HEADER + len + TRAILER], &mut self.buffer[self.len..]);
    }

    /// Holds just these bytes, which are no packet.
    pub fn replace(&mut self, bytes: &[u8]) {
        self.buffer[..bytes.len()].copy_from_slice(bytes);
        self.len = bytes.len();
    }

    pub fn drop_first(&mut self, count: usize) {
        self.buffer.copy_within(count.min(self.len)..self.len, 0);
        self.len = self.len.saturating_sub(count);
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }
}
