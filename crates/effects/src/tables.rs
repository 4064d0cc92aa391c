//! The look-up tables behind the built-in functions. They come from `libm`, so they are the same on every platform.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use crate::memory::{PROBES, TABLES};

/// A curve is sampled at 1,024 steps from 0 to 1, both ends included, as 3.29 fixed-point numbers.
const CURVE_WORDS: u32 = 1025;
/// Noise tables hold their 256 entries twice, so that the sum of two indices needs no wrapping. Each word has the next
/// entry in its upper half.
const NOISE_WORDS: u32 = 512;
const NOISE: u32 = TABLES + 4 * 4 * CURVE_WORDS;

const _: () = assert!(NOISE + 2 * 4 * NOISE_WORDS <= PROBES);

/// Each table's name in the built-in functions' source, and its address.
pub const ADDRESSES: [(&str, u32); 6] = [
    ("$SINE", TABLES),
    ("$ARCTANGENT", TABLES + 4 * CURVE_WORDS),
    ("$LOGARITHM", TABLES + 2 * 4 * CURVE_WORDS),
    ("$POWER", TABLES + 3 * 4 * CURVE_WORDS),
    ("$SHUFFLE", NOISE),
    ("$SLOPES", NOISE + 4 * NOISE_WORDS),
];

/// The words of the table with this name.
pub fn words(name: &str) -> Vec<i32> {
    let mut from = ADDRESSES.iter().skip_while(|table| table.0 != name).map(|table| (table.1 - TABLES) as usize);
    let (start, end) = (from.next().unwrap_or(BYTES.len()), from.next().unwrap_or(BYTES.len()));
    BYTES[start..end].as_chunks().0.iter().copied().map(i32::from_le_bytes).collect()
}

/// All the tables, to be written at [`TABLES`].
pub static BYTES: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let curves: [fn(f64) -> f64; 4] = [|t| libm::sin(t * TAU), libm::atan, |t| libm::log2(1.0 + t), libm::exp2];
    let mut words = Vec::new();
    for curve in curves {
        words
            .extend((0..CURVE_WORDS).map(|step| (curve(f64::from(step) / 1024.0) * f64::from(1 << 29)).round() as i32));
    }
    for table in [SHUFFLE.map(|entry| i32::from(entry) * 4), GRADIENTS.map(slopes)] {
        words.extend((0..NOISE_WORDS as usize).map(|index| table[index % 256] | table[(index + 1) % 256] << 16));
    }
    words.into_iter().flat_map(i32::to_le_bytes).collect()
});

/// The permutation, and the gradient of each of its entries, of Sean Barrett's `stb_perlin`, which is in the public domain.
const SHUFFLE: [u8; 256] = [
    23, 125, 161, 52, 103, 117, 70, 37, 247, 101, 203, 169, 124, 126, 44, 123, 152, 238, 145, 45, 171, 114, 253, 10,
    192, 136, 4, 157, 249, 30, 35, 72, 175, 63, 77, 90, 181, 16, 96, 111, 133, 104, 75, 162, 93, 56, 66, 240, 8, 50,
    84, 229, 49, 210, 173, 239, 141, 1, 87, 18, 2, 198, 143, 57, 225, 160, 58, 217, 168, 206, 245, 204, 199, 6, 73, 60,
    20, 230, 211, 233, 94, 200, 88, 9, 74, 155, 33, 15, 219, 130, 226, 202, 83, 236, 42, 172, 165, 218, 55, 222, 46,
    107, 98, 154, 109, 67, 196, 178, 127, 158, 13, 243, 65, 79, 166, 248, 25, 224, 115, 80, 68, 51, 184, 128, 232, 208,
    151, 122, 26, 212, 105, 43, 179, 213, 235, 148, 146, 89, 14, 195, 28, 78, 112, 76, 250, 47, 24, 251, 140, 108, 186,
    190, 228, 170, 183, 139, 39, 188, 244, 246, 132, 48, 119, 144, 180, 138, 134, 193, 82, 182, 120, 121, 86, 220, 209,
    3, 91, 241, 149, 85, 205, 150, 113, 216, 31, 100, 41, 164, 177, 214, 153, 231, 38, 71, 185, 174, 97, 201, 29, 95,
    7, 92, 54, 254, 191, 118, 34, 221, 131, 11, 163, 99, 234, 81, 227, 147, 156, 176, 17, 142, 69, 12, 110, 62, 27,
    255, 0, 194, 59, 116, 242, 252, 19, 21, 187, 53, 207, 129, 64, 135, 61, 40, 167, 237, 102, 223, 106, 159, 197, 189,
    215, 137, 36, 32, 22, 5,
];
const GRADIENTS: [u8; 256] = [
    7, 9, 5, 0, 11, 1, 6, 9, 3, 9, 11, 1, 8, 10, 4, 7, 8, 6, 1, 5, 3, 10, 9, 10, 0, 8, 4, 1, 5, 2, 7, 8, 7, 11, 9, 10,
    1, 0, 4, 7, 5, 0, 11, 6, 1, 4, 2, 8, 8, 10, 4, 9, 9, 2, 5, 7, 9, 1, 7, 2, 2, 6, 11, 5, 5, 4, 6, 9, 0, 1, 1, 0, 7,
    6, 9, 8, 4, 10, 3, 1, 2, 8, 8, 9, 10, 11, 5, 11, 11, 2, 6, 10, 3, 4, 2, 4, 9, 10, 3, 2, 6, 3, 6, 10, 5, 3, 4, 10,
    11, 2, 9, 11, 1, 11, 10, 4, 9, 4, 11, 0, 4, 11, 4, 0, 0, 0, 7, 6, 10, 4, 1, 3, 11, 5, 3, 4, 2, 9, 1, 3, 0, 1, 8, 0,
    6, 7, 8, 7, 0, 4, 6, 10, 8, 2, 3, 11, 11, 8, 0, 2, 4, 8, 3, 0, 0, 10, 6, 1, 2, 2, 4, 5, 6, 0, 1, 3, 11, 9, 5, 5, 9,
    6, 9, 8, 3, 8, 1, 8, 9, 6, 9, 11, 10, 7, 5, 6, 5, 9, 1, 3, 7, 0, 2, 10, 11, 2, 6, 1, 3, 11, 7, 7, 2, 1, 7, 3, 0, 8,
    1, 1, 5, 0, 6, 10, 11, 11, 0, 2, 7, 0, 10, 8, 3, 5, 7, 1, 11, 1, 0, 7, 9, 0, 11, 5, 10, 3, 2, 3, 5, 9, 7, 9, 8, 4,
    6, 5,
];

/// One of the twelve directions from a cube's centre to the middle of an edge. Its x, y and z have two bits each, from
/// bits 0, 2 and 14 up.
fn slopes(gradient: u8) -> i32 {
    let (first, second) = (1 - 2 * i32::from(gradient & 1), 1 - i32::from(gradient & 2));
    let [x, y, z] = [[first, second, 0], [first, 0, second], [0, first, second]][usize::from(gradient / 4)];
    x & 3 | (y & 3) << 2 | (z & 3) << 14
}
