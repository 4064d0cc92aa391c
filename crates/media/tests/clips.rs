//! Sequences, pictures and text, made into clips.

use std::io::Write;

use glowbench_media::fseq::Header;
use glowbench_media::picture::{self, PictureWriter};
use glowbench_media::text;
use glowbench_project::clip::{Clip, Format};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Five frames of six channels, 25 ms apart. Channel `c` of frame `f` is `10 f + c`.
fn frames(frames: std::ops::Range<u8>) -> Vec<u8> {
    frames.flat_map(|frame| (0..6).map(move |channel| 10 * frame + channel)).collect()
}

/// Laid out from Falcon Player's description. It lists `spare` more blocks than it has, as xLights does.
fn version_2(compression: u8, spare: usize, ranges: &[[u8; 6]]) -> Vec<u8> {
    let pack = |bytes: Vec<u8>| match compression {
        1 => ruzstd::encoding::compress_to_vec(&bytes[..], ruzstd::encoding::CompressionLevel::Fastest),
        _ => {
            let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
            packer.write_all(&bytes).and_then(|()| packer.finish()).unwrap()
        }
    };
    let blocks = if compression == 0 { Vec::new() } else { vec![(0_u32, pack(frames(0..2))), (2, pack(frames(2..5)))] };
    let mut index: Vec<_> =
        blocks.iter().flat_map(|(first, block)| [*first, block.len() as u32]).flat_map(u32::to_le_bytes).collect();
    index.resize(index.len() + 8 * spare, 0);
    let (count, fixed) = (index.len() / 8, (32 + index.len() + 6 * ranges.len()) as u16);
    let varying = b"\x06\0spx\0\x13\0mfC:\\Show\\Bells.a\0\0\0\0";
    let packing = [(count >> 8 << 4) as u8 | compression, count as u8, ranges.len() as u8, 0];
    let data = if compression == 0 { frames(0..5) } else { blocks.into_iter().flat_map(|(_, block)| block).collect() };
    let offset = fixed + varying.len() as u16;
    let counts = [6, 0, 0, 0, 5, 0, 0, 0, 25, 0];
    [
        b"PSEQ",
        &offset.to_le_bytes()[..],
        &[1, 2],
        &fixed.to_le_bytes(),
        &counts,
        &packing,
        &[9; 8],
        &index,
        ranges.as_flattened(),
        varying,
        &data,
    ]
    .concat()
}

fn version_1() -> Vec<u8> {
    [&b"PSEQ\x1c\0\0\x01\x1c\0\x06\0\0\0\x05\0\0\0\x19\0\xff\xff\xff\0\x01\x02\0\0"[..], &frames(0..5)].concat()
}

/// The bytes that show in each 25 ms.
fn read(mut file: &[u8]) -> Result<Vec<u8>, String> {
    let clip = Clip::open(Header::read(&mut file)?.convert(file, 100, u32::MAX, drop)?.into())?;
    Ok((0..5).map(|frame| clip.frame(clip.frame_at(frame * 25_000))).collect::<Result<Vec<_>, _>>()?.concat())
}

#[test]
fn every_version_and_compression_gives_the_same_frames() {
    for file in [version_1(), version_2(0, 0, &[]), version_2(1, 0, &[]), version_2(2, 3, &[]), version_2(1, 300, &[])]
    {
        assert_eq!(read(&file), Ok(frames(0..5)));
    }
    assert_eq!(Header::read(&mut &version_2(1, 1, &[])[..]).unwrap().music.as_deref(), Some("Bells.a"));
}

#[test]
fn sparse_ranges_go_to_their_channels_and_the_rest_are_dark() {
    for compression in 0..3 {
        let file = version_2(compression, 0, &[[7, 0, 0, 2, 0, 0], [1, 0, 0, 4, 0, 0]]);
        assert_eq!(read(&file).unwrap()[9..18], [0, 12, 13, 14, 15, 0, 0, 10, 11]);
    }
}

#[test]
fn a_sequence_is_read_only_as_far_as_is_wanted() {
    let whole = version_1();
    let mut file = &whole[..];
    let header = Header::read(&mut file).unwrap();
    let clip = Clip::open(header.convert(&mut file, 2, 2, drop).unwrap().into()).unwrap();
    assert_eq!((file.len(), clip.seconds(), clip.frame(1)), (18, 0.05, Ok(vec![10, 11])));
}

#[test]
fn a_refusal_names_the_cause_and_the_place() {
    let patched = |at: usize, bytes: &[u8]| {
        let mut file = version_2(1, 0, &[]);
        file[at..at + bytes.len()].copy_from_slice(bytes);
        file
    };
    let cases = [
        (version_1()[..50].to_vec(), "cut short at frame 4 of 5"),
        (version_1()[..20].to_vec(), "ends inside its header"),
        (b"<?xml version".to_vec(), "render and save"),
        (patched(7, &[3]), "FSEQ version 3"),
        (patched(20, &[4]), "compression is number 4"),
        (patched(18, &[0]), "time between frames in ms is 0"),
        (patched(22, &[200]), "too short for the blocks and ranges"),
        (patched(10, &[0, 0, 64, 0, 0, 0, 1, 0]), "unpacked size in MB is 262144"),
    ];
    for (file, cause) in cases {
        assert!(read(&file).unwrap_err().contains(cause), "{cause}: {:?}", read(&file));
    }
}

#[test]
fn a_large_picture_is_made_smaller_in_linear_light_without_the_colour_of_clear_pixels() {
    let pixel = |at: usize| match (at % 1_024 < 512, at % 2) {
        (true, 0) => [255; 4],
        (true, _) => [0, 0, 0, 255],
        (false, 0) => [10, 200, 0, 255],
        (false, _) => [255, 0, 255, 0],
    };
    let mut writer = PictureWriter::new([1_024; 2], 1).unwrap();
    writer.push(&(0..1 << 20).flat_map(pixel).collect::<Vec<_>>(), 0).unwrap();
    let clip = Clip::open(writer.finish().unwrap().into()).unwrap();
    assert_eq!(
        (clip.format(), &clip.frame(0).unwrap()[1_020..1_028]),
        (Format::Pixels([512; 2]), &[188, 188, 188, 255, 10, 200, 0, 128][..])
    );
}

#[test]
fn a_picture_that_would_unpack_to_gigabytes_is_refused_by_its_header() {
    let size = picture::size_of(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x75\x30\0\0\x4e\x20\x08\x06\0\0\0").unwrap();
    assert!(picture::check(size, 1).unwrap_err().starts_with("it has 30000 × 20000 pixels"));
    assert!(picture::check([1_000; 2], 251).unwrap_err().starts_with("its 251 frames"));
    assert_eq!([picture::check([8_000; 2], 1), picture::check([1_000; 2], 250)], [Ok(()), Ok(())]);
}

fn drawn(words: &str, rows: u8) -> Option<Vec<String>> {
    let clip = Clip::open(text::draw(words, rows).unwrap()?.into()).unwrap();
    let dots: Vec<_> = clip.frame(0).unwrap().chunks(4).map(|pixel| if pixel[3] > 0 { '#' } else { ' ' }).collect();
    Some(dots.chunks(dots.len() / usize::from(rows)).map(String::from_iter).collect())
}

#[test]
fn five_rows_have_capitals_as_wide_as_each_needs() {
    let expected =
        ["# # ###   #   # #", "# #  #    ## ## #", "###  #    # # # #", "# #  #    #   #  ", "# # ###   #   # #"];
    assert_eq!(drawn("Hi м!", 5).unwrap(), expected);
}

#[test]
fn every_font_has_the_letters_of_europe_and_says_when_it_lacks_one() {
    let letters = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝĄĆČĎĘĚĞİŁŃŇŐŒŘŚŞŠȘȚŤŮŰŹŻŽĀĒĢĪĶĻŅŪĖĮŲБГДЁЖЗИЙЛПФЦЧШЩЪЫЬЭЮЯЄЇЎЂЉЊЋЏ€’–…";
    for rows in [5, 8, 16] {
        for letter in letters.chars().chain(letters.replace('İ', "").to_lowercase().chars()) {
            let glyph = drawn(&letter.to_string(), rows);
            assert!(
                glyph.as_ref().is_some_and(|it| it.concat().contains('#')) && glyph != drawn("?", rows),
                "{letter} in {rows} rows"
            );
        }
        assert_eq!(drawn("OPEN 営業", rows), None);
    }
    assert_ne!(drawn("é", 8), drawn("e", 8));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_sequence_is_refused_or_plays(compression in 0..3_u8, patches: Vec<(prop::sample::Index, u8)>, cut in 0..40_usize) {
        let mut file = version_2(compression, 1, &[[3, 0, 0, 6, 0, 0]]);
        patches.iter().take(3).for_each(|(at, byte)| *at.get_mut(&mut file) = *byte);
        file.truncate(file.len() - cut.saturating_sub(30));
        prop_assert!(read(&file).map_or_else(|why| !why.contains("its content"), |bytes| bytes.len() <= 500));
    }

    #[test]
    fn any_picture_keeps_its_size_or_at_least_fits_a_clip(size in [1..40_000_u32, 1..1_500], frames in 1..20_000_u32) {
        let kept = picture::kept_size(size, frames);
        prop_assert!((1..=size[0]).contains(&kept[0]) && (1..=size[1]).contains(&kept[1]));
        prop_assert!(kept[0] * kept[1] <= 1 << 18 && kept[0] * kept[1] * frames <= 19_000_000);
        prop_assert_eq!(picture::kept_size([size[0] % 400 + 1, 250], 1), [size[0] % 400 + 1, 250]);
    }

    #[test]
    fn any_words_are_drawn_or_left_to_the_browser(words in "[ -ӿ]{0,3}|\\PC{0,40}", rows in prop::sample::select(vec![5, 8, 16])) {
        prop_assert!(drawn(&words, rows).is_none_or(|drawn| drawn.len() == usize::from(rows)));
    }
}
