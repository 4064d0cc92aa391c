//! Draws words in a pixel font: the X11 "fixed" fonts, which are in the public domain, set proportionally.

use std::convert::Infallible;

use embedded_graphics::image::{ImageDrawable, ImageDrawableExt};
use embedded_graphics::mono_font::{self, MonoFont};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{Dimensions, DrawTarget, Pixel, Point, Size};
use embedded_graphics::primitives::Rectangle;
use glowbench_project::limits::{Refusal, within};
use glowbench_project::media::MAX_TEXT;

use crate::picture::PictureWriter;

/// A font in each of the character sets for western, central, southern, Baltic and south-eastern Europe, Cyrillic and Greek.
macro_rules! in_every_set {
    ($font:ident) => {
        in_every_set!($font: iso_8859_1 iso_8859_15 iso_8859_2 iso_8859_3 iso_8859_9 iso_8859_13 iso_8859_16 iso_8859_5 iso_8859_7)
    };
    ($font:ident: $($set:ident)*) => {
        &[$(&mono_font::$set::$font),*]
    };
}

/// The dots of a letter, as a bit for each row of each column.
struct Columns(Vec<u16>);

impl Dimensions for Columns {
    fn bounding_box(&self) -> Rectangle {
        Rectangle::new(Point::zero(), Size::new(self.0.len() as u32, u16::BITS))
    }
}

impl DrawTarget for Columns {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(&mut self, dots: I) -> Result<(), Infallible> {
        dots.into_iter().for_each(|Pixel(at, dot)| self.0[at.x as usize] |= u16::from(dot.is_on()) << at.y);
        Ok(())
    }
}

/// A letter's columns without the empty ones at its sides, if one of the fonts has it.
fn glyph(fonts: &[&MonoFont<'_>], letter: char) -> Option<Vec<u16>> {
    // Each font gives its question mark for what it lacks.
    let has =
        |font: &&&MonoFont<'_>| letter == '?' || font.glyph_mapping.index(letter) != font.glyph_mapping.index('?');
    let font = fonts.iter().find(has)?;
    let (size, index) = (font.character_size, font.glyph_mapping.index(letter) as u32);
    let in_row = font.image.bounding_box().size.width / size.width;
    let corner = Point::new((index % in_row * size.width) as i32, (index / in_row * size.height) as i32);
    let mut columns = Columns(vec![0; size.width as usize]);
    let Ok(()) = font.image.sub_image(&Rectangle::new(corner, size)).draw(&mut columns);
    let inked = |column: &u16| *column != 0;
    let ink = columns.0.iter().position(inked).zip(columns.0.iter().rposition(inked));
    Some(ink.map_or(vec![0; size.width as usize / 3], |(first, last)| columns.0[first..=last].into()))
}

/// The small fonts have one width for all, in which these can hardly be read.
fn widened(letter: char, rows: u8) -> Option<Vec<u16>> {
    let columns: &[u16] = match (rows, letter) {
        (5, 'M' | 'М' | 'Μ') => &[31, 2, 4, 2, 31],
        (5, 'N' | 'Ν') => &[31, 2, 4, 31],
        (5, 'W') => &[31, 8, 4, 8, 31],
        (5, 'Ж') => &[27, 4, 31, 4, 27],
        (5, 'И') => &[31, 8, 4, 31],
        (5, 'Ф') => &[14, 10, 31, 10, 14],
        (5, 'Ш') => &[31, 16, 31, 16, 31],
        (5, 'Щ') => &[15, 8, 15, 8, 15, 24],
        (5, 'Ы') => &[31, 20, 8, 0, 31],
        (5, 'Ю') => &[31, 4, 14, 17, 14],
        (5, ',') => &[16, 8],
        (8, 'M' | 'М' | 'Μ') => &[126, 4, 24, 4, 126],
        (8, 'N' | 'Ν') => &[126, 4, 24, 32, 126],
        (8, 'W') => &[126, 32, 24, 32, 126],
        _ => return None,
    };
    Some(columns.into())
}

/// What to draw for a letter that the fonts lack, where there is something near enough.
fn plain(letter: char) -> char {
    match letter {
        '‐'..='―' | '−' => '-',
        'Ґ' => 'Г',
        'ґ' => 'г',
        _ if letter.is_whitespace() => ' ',
        _ => letter,
    }
}

/// A clip of some words in white, in the font for 5, 8 or 16 rows; or `None` if that lacks one of their letters.
/// Five rows have room for capitals only.
pub fn draw(words: &str, rows: u8) -> Result<Option<Vec<u8>>, Refusal> {
    within("the length of the text", words.chars().count(), 0..=MAX_TEXT)?;
    let words: String = words.replace('…', "...").chars().map(plain).collect();
    let (fonts, words, gap): (&[_], _, _) = match rows {
        5 => (in_every_set!(FONT_4X6), words.to_uppercase(), 1),
        8 => (in_every_set!(FONT_5X8), words, 1),
        16 => (in_every_set!(FONT_9X15_BOLD), words, 2),
        _ => return Err(format!("there are pixel fonts for 5, 8 and 16 rows, not for {rows}")),
    };
    let Some(glyphs) =
        words.chars().map(|letter| widened(letter, rows).or_else(|| glyph(fonts, letter))).collect::<Option<Vec<_>>>()
    else {
        return Ok(None);
    };
    let mut columns = glyphs.join(&vec![0; gap][..]);
    columns.resize(columns.len().max(1), 0);
    // The tallest font has 15 rows, and looks centred with one above it.
    let dot =
        |row: u8, column: u16| [255, 255, 255, if (column << u8::from(rows == 16)) >> row & 1 == 1 { 255 } else { 0 }];
    let pixels: Vec<_> = (0..rows).flat_map(|row| columns.iter().flat_map(move |column| dot(row, *column))).collect();
    let mut clip = PictureWriter::new([columns.len() as u32, rows.into()], 1)?;
    clip.push(&pixels, 0)?;
    clip.finish().map(Some)
}
