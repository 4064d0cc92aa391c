//! Pictures and sequences into `glowbench render`, and sequences out of `glowbench export`.

use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

/// What it prints, or its error.
fn run(folder: &TempDir, arguments: &str) -> Result<String, String> {
    let output =
        Command::new(env!("CARGO_BIN_EXE_glowbench")).current_dir(folder).args(arguments.split(' ')).output().unwrap();
    let [out, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if output.status.success() { Ok(out) } else { Err(error) }
}

fn frames(folder: &TempDir, arguments: &str) -> Value {
    serde_json::from_str::<Value>(&run(folder, &format!("render {arguments} --json")).unwrap()).unwrap()["frames"]
        .take()
}

/// Red and green above blue and white.
const QUARTERS: [u8; 12] = [255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255];

#[test]
fn a_picture_lands_one_to_one_on_a_map_of_its_size_and_is_averaged_on_a_smaller_one() {
    let svg = r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><path d="M0 0h2v2H0z" fill="#fff"/>
        <path d="M0 0h1v1H0z" fill="red"/><path d="M1 0h1v1H1z" fill="lime"/><path d="M0 1h1v1H0z" fill="blue"/></svg>"##;
    let folder =
        folder(&[("a.svg", svg.as_bytes()), ("map.json", br#"{"width": 2, "height": 2, "map": [3, 2, 0, 1]}"#)]);
    for name in ["a.png", "A.WEBP", "a.gif"] {
        image::save_buffer(folder.path().join(name), &QUARTERS, 2, 2, image::ColorType::Rgb8).unwrap();
    }
    std::fs::copy(folder.path().join("a.png"), folder.path().join("misnamed.jpg")).unwrap();
    for name in ["a.png", "A.WEBP", "a.gif", "a.svg", "misnamed.jpg"] {
        assert_eq!(
            frames(&folder, &format!("{name} --frames 1")),
            json!([["ff0000", "00ff00", "0000ff", "ffffff"]]),
            "{name}"
        );
        let wound = frames(&folder, &format!("{name} --map map.json --frames 1"));
        assert_eq!(wound, json!([["0000ff", "ffffff", "00ff00", "ff0000"]]), "{name}");
        assert_eq!(frames(&folder, &format!("{name} --pixels 2 --frames 1")), json!([["800080", "80ff80"]]), "{name}");
    }
}

#[test]
fn a_gif_keeps_its_delays_and_what_its_frames_leave_standing() {
    let mut file = Vec::new();
    let mut gif = gif::Encoder::new(&mut file, 2, 1, &[255, 0, 0, 0, 255, 0]).unwrap();
    for (left, pixels, delay) in [(0, &[0, 0][..], 20), (1, &[1], 0)] {
        let frame = gif::Frame {
            left,
            width: pixels.len() as u16,
            height: 1,
            delay,
            buffer: pixels.into(),
            ..Default::default()
        };
        gif.write_frame(&frame).unwrap();
    }
    drop(gif);
    let (folder, first, second) = (folder(&[("a.gif", &file)]), ["ff0000", "ff0000"], ["ff0000", "00ff00"]);
    assert_eq!(frames(&folder, "a.gif --fps 10 --frames 4"), json!([first, first, second, first]));
    assert_eq!(frames(&folder, "a.gif --fps 10 --frames 1 --start 0.5"), json!([second]));
}

#[test]
fn a_picture_that_is_too_large_or_no_picture_is_refused_by_name() {
    let bomb = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x75\x30\0\0\x75\x30\x08\x06\0\0\0";
    let folder = folder(&[("bomb.png", bomb), ("empty.png", b""), ("a.svg", b"<svg"), ("a.fseq", b"PSEQ")]);
    let cases = [
        ("bomb.png", "30000 × 30000"),
        ("empty.png", "not a PNG"),
        ("a.svg", "SVG"),
        ("a.fseq", "ends inside its header"),
    ];
    for (name, cause) in cases {
        let error = run(&folder, &format!("render {name}")).unwrap_err();
        assert!(error.starts_with(&format!("error: {name}: ")) && error.contains(cause), "{error}");
    }
}

#[test]
fn an_exported_sequence_plays_as_its_project_does_from_any_start() {
    let scenes = ["fireworks", "comets"]
        .map(|id| json!({"seconds": 1, "fade_seconds": 0.5, "layers": [{"source": {"gallery": id}}]}));
    let strips = json!([{"key": 1, "part": "ws2812b", "leds": 20}]);
    let project =
        json!({"format": 2, "outputs": [{"strips": strips}], "show": {"cycle": true, "scenes": scenes}}).to_string();
    let folder = folder(&[("a.json", project.as_bytes())]);
    assert_eq!(run(&folder, "export a.json --format fseq --out a.fseq"), Ok("Wrote a.fseq with 80 frames\n".into()));
    let whole = frames(&folder, "a.json --fps 40 --frames 80");
    assert_ne!(whole[50], whole[51]);
    assert_eq!(frames(&folder, "a.fseq --fps 40 --frames 80"), whole);
    for file in ["a.json", "a.fseq"] {
        assert_eq!(frames(&folder, &format!("{file} --fps 8 --start 1.25 --frames 2")), json!([whole[50], whole[55]]));
    }
    assert!(run(&folder, "export a.json --format gif --fps 60 --out a.gif").unwrap_err().contains("from 0.1 to 50"));
}

#[test]
fn a_script_can_change_the_words_of_a_sign() {
    let drawn = json!({"asset": {"key": "0".repeat(64)}, "size": [1, 5]});
    let layers = json!([{"source": {"text": {"words": "T", "font": {"pixel": 5}, "drawn": drawn}}}]);
    let layout = json!({"matrix": {"width": 3, "start": "top_left", "vertical": false, "serpentine": false}});
    let strips = json!([{"key": 1, "part": "ws2812b", "leds": 15, "layout": layout}]);
    let project =
        json!({"format": 2, "outputs": [{"strips": strips}], "show": {"scenes": [{"layers": layers}]}}).to_string();
    let lit = frames(&folder(&[("a.json", project.as_bytes())]), "a.json --frames 1")[0].take();
    let dots: String = lit.as_array().unwrap().iter().map(|color| if color == "ffffff" { '#' } else { ' ' }).collect();
    assert_eq!(dots, ["###", " # ", " # ", " # ", " # "].concat());
}
