//! The USB serial number: the unique ID of the board's flash chip, since the RP2040 has none of its own.

/// Reads the ID, and writes it into `text` as hexadecimal.
///
/// # Safety
/// The flash cannot be read meanwhile, so nothing else may run: no interrupt, no DMA and no second core.
pub unsafe fn read(text: &mut [u8; 16]) -> &str {
    let mut id = [0; 8];
    // SAFETY: as the caller promises. The boot loader is run again afterwards, which sets the flash up as it was.
    unsafe { rp2040_flash::flash::flash_unique_id(&mut id, true) };
    for (digit, nibble) in text.iter_mut().zip(id.into_iter().flat_map(|byte| [byte >> 4, byte & 15])) {
        *digit = b"0123456789ABCDEF"[usize::from(nibble)];
    }
    str::from_utf8(text).unwrap_or_default()
}
