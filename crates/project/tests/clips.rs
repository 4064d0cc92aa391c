//! What a show is played from: its limits, its files and its links.

use glowbench_project::clip::{Clip, ClipWriter, Format};
use glowbench_project::media::Picture;
use glowbench_project::scenes::{Layer, Show, Source};
use glowbench_project::soundtrack::{Reading, Soundtrack};
use glowbench_project::{Asset, AssetKey, Bundle, Design, share};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;

const TIMED: &str = include_str!("fixtures/format-2-timed.json");

fn clip() -> Vec<u8> {
    let mut writer = ClipWriter::new(Format::Pixels([2, 1])).unwrap();
    [1, 2, 2, 3].into_iter().zip(1..).for_each(|(byte, frame)| writer.push(&[byte; 8], 40_000 * frame).unwrap());
    writer.finish().unwrap()
}

fn showing(contents: &[Vec<u8>]) -> Bundle {
    let layer = |content: &Vec<u8>| {
        Layer::new(Source::Picture(Picture::new(Asset::new("a.png", "", content), [1; 2], 0.0).into()))
    };
    let mut bundle = Bundle::from(Design::default());
    bundle.design.show = Show::of_layers(contents.iter().map(layer));
    bundle.contents.extend(contents.iter().map(|content| (AssetKey::of(content), content.clone())));
    bundle
}

#[test]
fn a_show_with_all_that_can_be_timed_opens_whole_and_its_clips_with_it() {
    let bundle = Bundle::from_json(TIMED.as_bytes()).unwrap();
    let value = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    let saved = value(&bundle.to_json());
    assert_eq!([&saved["show"], &saved["assets"]], [&value(TIMED)["show"], &value(TIMED)["assets"]]);
    let content = |role| bundle.contents[&bundle.design.assets().find(|it| it.0 == role).unwrap().1.key][..].into();
    let (picture, sequence) = (Clip::open(content("animation")).unwrap(), Clip::open(content("sequence")).unwrap());
    assert_eq!((picture.seconds(), picture.frame(1)), (0.2, Ok(vec![0, 255, 0, 255, 9, 9, 9, 0])));
    assert_eq!((sequence.format(), sequence.frame(0)), (Format::Channels(3), Ok(vec![1, 2, 3])));
    let reading = Soundtrack::open(content("analysis of the music")).unwrap().reading(0);
    assert_eq!(
        (reading.bands[0], (reading.energy * 1e3).round(), reading.peak_hz, reading.peaks[3]),
        (1.0, 500.0, 440.0, 0.2)
    );
}

#[test]
fn a_link_carries_what_fits_and_cannot_name_what_it_does_not_carry() {
    let noise = |bytes: usize| {
        let mut random = fastrand::Rng::with_seed(bytes as u64);
        Vec::from_iter(std::iter::repeat_with(|| random.u8(..)).take(bytes))
    };
    let contents = [noise(500_000), clip(), noise(600_000), noise(205_000)];
    let (fragment, carried) = showing(&contents).to_fragment().unwrap();
    let opened = Bundle::from_fragment(&fragment).unwrap().unwrap();
    let keys: Vec<_> = opened.design.assets().map(|(_, asset)| asset.key).collect();
    assert_eq!(
        keys,
        [AssetKey::of(&contents[0]), AssetKey::of(&contents[1]), AssetKey::MISSING, AssetKey::of(&contents[3])]
    );
    assert_eq!((opened.contents.into_keys().collect::<Vec<_>>(), carried.len()), (carried, 3));
}

#[test]
fn a_link_s_moment_survives_what_follows_it() {
    for rest in ["", ".", "&view", ")."] {
        assert_eq!(share::moment_of(&format!("#project=x{}{rest}", share::moment_suffix(12.25))), Some(12.25));
    }
    assert_eq!(["#project=x", "#project=x&at=-1", "#project=x&at=inf"].map(share::moment_of), [None; 3]);
}

#[test]
fn timing_that_cannot_be_played_is_refused_by_its_place() {
    let keyframe = |at| json!({"at": at, "values": [0]});
    let wave = json!({"follows": {"signal": {"wave": ["sine", 0]}, "low": [0], "high": [1]}});
    let cases = [
        (json!({"starts": 2, "ends": 1}), "its end in seconds is 1, but must be from 2"),
        (
            json!({"motions": {"opacity": {"keyframes": [keyframe(2), keyframe(1)]}}}),
            "opacity: a time is 1, but must be from 2",
        ),
        (json!({"motions": {"opacity": {"keyframes": []}}}), "opacity: the number of keyframes is 0"),
        (json!({"motions": {"size": wave}}), "size: the wave's length in seconds is 0"),
    ];
    for (layer, cause) in cases {
        let file = json!({"format": 2, "outputs": [], "show": {"scenes": [{"layers": [layer]}]}}).to_string();
        let error = Design::from_json(file.as_bytes()).unwrap_err().to_string();
        assert!(error.starts_with(&format!("scene 1: layer 1: {cause}")), "{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_clip_is_refused_or_gives_frames_of_its_size(at: prop::sample::Index, patch in prop::collection::vec(any::<u8>(), 0..3), micros: u64) {
        let mut content = clip();
        let at = at.index(content.len());
        content.splice(at..=at, patch);
        if let Ok(clip) = Clip::open(content.into()) && let Ok(frame) = clip.frame(clip.frame_at(micros)) {
            prop_assert!(matches!(clip.format(), Format::Pixels([width, height]) if frame.len() == (4 * width * height) as usize));
        }
    }

    #[test]
    fn a_soundtrack_keeps_each_magnitude_within_a_fifth_of_a_decibel(exponent in -14.0..0.0_f32, cut in 1..40_usize) {
        let mut reading = Reading::default();
        reading.bands[31] = exponent.exp2();
        let content = Soundtrack::write(&[reading; 2]);
        let kept = Soundtrack::open(content[..].into()).unwrap().reading(1);
        prop_assert!((20.0 * (kept.bands[31] / reading.bands[31]).log10()).abs() < 0.2 && kept.energy == 0.0);
        prop_assert!(Soundtrack::open(content[..content.len() - cut].into()).is_err());
    }
}
