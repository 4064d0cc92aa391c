//! Makes a clip of a picture's frames. One that is too large to keep whole is made smaller, in linear light.

use glowbench_project::clip::{ClipWriter, Format, MAX_PIXELS};
use glowbench_project::limits::{MAX_ASSET_BYTES, Refusal};
use glowbench_project::palette::to_light;

/// Pixels in a picture that is opened.
pub const MAX_SOURCE_PIXELS: u64 = 64_000_000;
/// Pixels in all the frames of an animation.
pub const MAX_ANIMATION_PIXELS: u64 = 250_000_000;
/// Pixels in all the frames of a clip. Opaque noise, the worst that a video can be, then still fits in an asset.
const KEPT_PIXELS: u64 = MAX_ASSET_BYTES as u64 * 10 / 36;
/// Light is summed in steps of this size, of which even the darkest sRGB value has several.
const FULL: f64 = 65_535.0;

/// The columns and rows of a PNG, JPEG, WebP, GIF, AVIF, BMP or icon, from its header alone.
pub fn size_of(file: &[u8]) -> Option<[u32; 2]> {
    imagesize::blob_size(file)
        .ok()
        .map(|size| [size.width, size.height].map(|side| side.try_into().unwrap_or(u32::MAX)))
}

/// Refuses a picture for the LEDs that would take too long to unpack.
pub fn check(size: [u32; 2], frames: u32) -> Result<(), Refusal> {
    check_within(size, frames, MAX_SOURCE_PIXELS)
}

/// The same for the photo behind them, which may be what the largest phone cameras take.
pub fn check_photo(size: [u32; 2]) -> Result<(), Refusal> {
    check_within(size, 1, MAX_ANIMATION_PIXELS)
}

fn check_within([width, height]: [u32; 2], frames: u32, most: u64) -> Result<(), Refusal> {
    let (pixels, millions) = (u64::from(width) * u64::from(height), |pixels: u64| pixels.div_ceil(1_000_000));
    match pixels.saturating_mul(frames.into()) {
        0 => Err("it has no pixels".into()),
        _ if pixels > most => Err(format!(
            "it has {width} × {height} pixels, and {} million is the most; save it smaller",
            millions(most)
        )),
        all if all > MAX_ANIMATION_PIXELS => Err(format!(
            "its {frames} frames have {} million pixels, and {} million is the most; save it smaller or shorter",
            millions(all),
            millions(MAX_ANIMATION_PIXELS)
        )),
        _ => Ok(()),
    }
}

/// The size at which so many frames are kept.
pub fn kept_size(size: [u32; 2], frames: u32) -> [u32; 2] {
    let most = (KEPT_PIXELS / u64::from(frames.max(1))).clamp(1, MAX_PIXELS.into()) as u32;
    let scale = (f64::from(most) / (f64::from(size[0]) * f64::from(size[1]))).sqrt().min(1.0);
    let [width, height] = size.map(|side| ((f64::from(side) * scale) as u32).clamp(1, most));
    [width.min(most / height), height]
}

/// Takes frames of sRGB and alpha bytes.
#[derive(Debug)]
pub struct PictureWriter {
    clip: ClipWriter,
    from: [usize; 2],
    to: [usize; 2],
    light: [u32; 256],
}

impl PictureWriter {
    /// For about so many frames of one size.
    pub fn new(size: [u32; 2], frames: u32) -> Result<Self, Refusal> {
        check(size, 1)?;
        let (kept, light) =
            (kept_size(size, frames), std::array::from_fn(|byte| (FULL * to_light(byte as u8)).round() as u32));
        let [from, to] = [size, kept].map(|size| size.map(|side| side as usize));
        Ok(Self { clip: ClipWriter::new(Format::Pixels(kept))?, from, to, light })
    }

    /// Adds a frame that shows until a time. A still has one, until 0.
    pub fn push(&mut self, frame: &[u8], until_micros: u64) -> Result<(), Refusal> {
        if self.from == self.to || frame.len() != 4 * self.from[0] * self.from[1] {
            return self.clip.push(frame, until_micros);
        }
        let ([width, height], [columns, rows]) = (self.from, self.to);
        let bin = |at: usize, bins: usize, of: usize| (at as u64 * bins as u64 / of as u64) as usize;
        let column_of: Vec<_> = (0..width).map(|x| bin(x, columns, width)).collect();
        // Red, green and blue light, each times its alpha; then alpha, and the number of pixels.
        let mut sums = vec![[0_u64; 5]; columns * rows];
        for (y, row) in frame.as_chunks::<4>().0.chunks(width).enumerate() {
            let sums = &mut sums[bin(y, rows, height) * columns..];
            for (&[red, green, blue, alpha], &column) in row.iter().zip(&column_of) {
                let [red, green, blue] =
                    [red, green, blue].map(|byte| self.light[usize::from(byte)] * u32::from(alpha));
                sums[column]
                    .iter_mut()
                    .zip([red, green, blue, alpha.into(), 1])
                    .for_each(|(sum, own)| *sum += u64::from(own));
            }
        }
        let pixel = |[red, green, blue, alpha, count]: [u64; 5]| {
            let [red, green, blue] = [red, green, blue].map(|light| self.nearest_byte((light / alpha.max(1)) as u32));
            [red, green, blue, ((alpha + count / 2) / count.max(1)) as u8]
        };
        let small: Vec<_> = sums.into_iter().flat_map(pixel).collect();
        self.clip.push(&small, until_micros)
    }

    fn nearest_byte(&self, light: u32) -> u8 {
        let above = self.light.partition_point(|own| *own < light).clamp(1, 255);
        (above - usize::from(2 * light < self.light[above - 1] + self.light[above])) as u8
    }

    /// The clip's content.
    pub fn finish(self) -> Result<Vec<u8>, Refusal> {
        self.clip.finish()
    }
}
