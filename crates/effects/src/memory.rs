//! The layout of a module's memory, shared by the code generator, the built-in functions and the host.
//!
//! In order: system cells, the effect's global variables, look-up tables, array descriptors, and then three areas
//! whose size depends on the pixel count: the map, the colours and the arrays' elements.
//!
//! Every value is 32 bits. An array or a function is a *handle*: a number near -32,500 with its last bit set, which
//! indexes a table. Handles are checked at each use, so a forged one can reach only the effect's own arrays.

pub const PAGE: u32 = 1 << 16;

macro_rules! cells {
    ($($(#[$doc:meta])* $cell:ident = $name:literal,)*) => {
        /// A word that both the host and the built-in functions know.
        #[derive(Clone, Copy)]
        pub enum Cell { $($(#[$doc])* $cell,)* }
        /// The cells under their names in the built-in functions' source.
        pub const CELLS: &[(&str, Cell)] = &[$(($name, Cell::$cell),)*];
    };
}

cells! {
    Fuel = "$fuel",
    /// A [`Stop`], and then its place and two details.
    Stop = "$stop",
    StopTrail = "$stopTrail",
    StopA = "$stopA",
    StopB = "$stopB",
    /// The same for the first call that was abandoned.
    Slip = "$slipped",
    SlipTrail = "$slipTrail",
    SlipA = "$slipA",
    SlipB = "$slipB",
    /// Set while a call is being abandoned, so that every function on the way returns at once.
    Abandoning = "$abandoning",
    /// The state of `random`.
    Seed = "$seed",
    /// The pixel that is being drawn, in the form of [`Cell::Colors`].
    RedGreen = "$redGreen",
    BlueWhite = "$blueWhite",
    PixelCount = "pixelCount",
    Dimensions = "$dimensions",
    /// The address of x, y and z for each pixel.
    Map = "$map",
    /// The address of red, green, blue and white for each pixel, in 16 bits each.
    Colors = "$colors",
    HeapNext = "$heapNext",
    HeapEnd = "$heapEnd",
    /// The number of arrays so far.
    Arrays = "$arrays",
    /// The address and the size in bytes of the palette that the effect set.
    Palette = "$palette",
    PaletteBytes = "$paletteBytes",
    /// The address and the size in bytes of the palette that the user chose over the effect's own, if any.
    ChosenPalette = "$chosenPalette",
    ChosenPaletteBytes = "$chosenPaletteBytes",
    /// Seven words: year, month, day, hour, minute, second, weekday.
    Clock = "$clock",
    PlaylistPosition = "$playlistPosition",
    PlaylistLength = "$playlistLength",
    /// The position that the effect asked for, plus one.
    PlaylistRequest = "$playlistRequest",
}

impl Cell {
    pub const fn address(self) -> u32 {
        8 + 4 * self as u32
    }
}

/// Where `random` starts for a seed. Any two seeds are far apart in its sequence.
pub fn first_random(seed: u32) -> i32 {
    0x2f6_e2b1 ^ seed.wrapping_mul(0x85EB_CA6B) as i32
}

/// The time in milliseconds, as an `f64`.
pub const NOW: u32 = 0;
pub const BUILTIN_GLOBALS: u32 = 128;
pub const CLOCK: u32 = 480;
pub const GLOBALS: u32 = 512;
pub const TABLES: u32 = 16_384;
pub const MAX_GLOBALS: usize = (TABLES - GLOBALS) as usize / 4;
pub const PALETTE: u32 = PAGE - 1024;
/// Room for a batch's vectors.
pub const SCRATCH: u32 = PALETTE - 64;
/// For each probe, its last value and how often it has had one.
pub const PROBES: u32 = SCRATCH - 8 * MAX_PROBES as u32;
pub const MAX_PROBES: usize = 3_000;
/// The bytes past the arrays that a batch may read.
pub const HEAP_SLACK: u32 = 64;

/// For each array, the address of its elements and their number. One more, always empty, stands for any non-array.
pub const DESCRIPTORS: u32 = PAGE;
pub const MAX_ARRAYS: u32 = 65_535;
pub const FIXED_END: u32 = DESCRIPTORS + (MAX_ARRAYS + 1) * 8;

/// Array `n` has the handle `ARRAY_HANDLES + 8 * n`.
pub const ARRAY_HANDLES: i32 = 0x8123_0001_u32 as i32;
/// The function in table slot `n` has the handle `FUNCTION_HANDLES + 8 * n`.
pub const FUNCTION_HANDLES: i32 = 0x8101_0001_u32 as i32;

/// The number in a handle. Anything that is no such handle gives a number past any table.
pub fn handle_index(value: i32, base: i32) -> u32 {
    (value.wrapping_sub(base) as u32).rotate_right(3)
}

/// Every function takes a hidden last argument, its *trail*: the caller's site above the depth of calls.
pub const DEPTH_BITS: u32 = 9;
pub const MAX_DEPTH: i32 = 256;

/// What went wrong. As on a controller, [`Stop::Index`] and [`Stop::NotFunction`] are only *slips*: the host's call, or
/// the pixel, is abandoned there. The others end the run with a trap.
#[derive(Clone, Copy)]
pub enum Stop {
    Fuel = 1,
    Depth,
    /// Details: the supposed array and the index.
    Index,
    NotFunction,
    /// Detail: the length asked for.
    Memory,
}

pub const STOPS: [(&str, Stop); 5] = [
    ("$OUT_OF_FUEL", Stop::Fuel),
    ("$TOO_DEEP", Stop::Depth),
    ("$BAD_INDEX", Stop::Index),
    ("$NOT_A_FUNCTION", Stop::NotFunction),
    ("$OUT_OF_MEMORY", Stop::Memory),
];
