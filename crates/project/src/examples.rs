//! Projects that open with one click.

use glowbench_protocol::parts::{SK6112MINI, SK6112SIDE, SK6803, SK6812RARE, SK6812RGBW, WS2812B};
use glowbench_protocol::{Color, PwmRate};

use crate::scenes::{Layer, Scene, Show, Source};
use crate::show::{Target, TestPattern};
#[allow(deprecated)]
pub use crate::v1::is_untouched;
use crate::{Design, KeyedOutput, Layout, Output, OutputKey, Point, Strip, StripKey, StripOptions, Wiring};

/// A ready-made project.
#[derive(Debug)]
pub struct Example {
    /// Its name.
    pub title: &'static str,
    /// What it shows, in a line.
    pub about: &'static str,
    make: fn() -> Design,
}

impl Example {
    /// A fresh copy.
    pub fn design(&self) -> Design {
        Design { name: self.title.into(), ..(self.make)() }
    }
}

/// Every example. A first visit opens on the first.
pub static EXAMPLES: &[Example] = &[
    Example { title: "Studio wall", about: "A panel, two rings, a ribbon and three fans", make: studio },
    Example { title: "PC with Gen2 fans", about: "Three fans and a strip on one header, told apart by ID", make: pc },
    Example {
        title: "The same PC without IDs",
        about: "What goes wrong: every fan shows the same thing",
        make: no_ids,
    },
    Example { title: "Mixed cable", about: "Gen2 fans and an older strip on one Y-cable", make: mixed },
    Example { title: "Bar", about: "An L-shaped counter in warm white, and three shelves", make: bar },
    Example { title: "1,024 LEDs on one wire", about: "A 32 × 32 panel, held to 32 frames a second", make: panel },
    Example { title: "Tree and cube", about: "Shapes in 3D, to orbit round", make: solids },
    Example { title: "Parts side by side", about: "One dim white on four parts: try the camera view", make: parts },
    Example { title: "One strip", about: "A metre of 60 LEDs, to start from", make: one_strip },
];

impl Design {
    /// Whether it is one of the examples as it came.
    pub fn is_example(&self) -> bool {
        EXAMPLES.iter().any(|example| example.title == self.name && example.design() == *self)
    }
}

fn rig(outputs: impl IntoIterator<Item = (&'static str, Wiring, Vec<Strip>)>) -> Design {
    let mut design = Design::default();
    for ((name, wiring, strips), key) in outputs.into_iter().zip((1..).map(OutputKey)) {
        design.outputs.push(KeyedOutput::new(key, Output { wiring, ..Output::new(name) }));
        for strip in strips {
            design.add_strip(Some(key), strip);
        }
    }
    design
}

fn effect(id: &str, target: Target) -> Layer {
    Layer::new(Source::Gallery(id.into())).on(target)
}

fn playing<const N: usize>(layers: [Layer; N], design: Design) -> Design {
    Design { show: Show::of_layers(layers), ..design }
}

fn fans(places: [Point; 3]) -> Vec<Strip> {
    let fan = |(name, at)| Strip {
        group: "Fans".into(),
        ..Strip::new(name, &SK6112SIDE, 32).shaped(Layout::Fan { hub: 8 }, at, 13.0)
    };
    ["Fan A", "Fan B", "Fan C"].into_iter().zip(places).map(fan).collect()
}

const FAN_ROW: [Point; 3] = [[-130.0, 0.0, 0.0], [0.0; 3], [130.0, 0.0, 0.0]];

fn studio() -> Design {
    let wave: Vec<_> =
        (0..=48).map(|i| i as f32).map(|i| [-470.0 + 16.0 * i, 158.0 + 22.0 * (i * 0.33).sin(), 0.0]).collect();
    let (layout, place) = Layout::path_through(&wave, 64);
    let ribbon = Strip { layout, place, ..Strip::new("Ribbon", &SK6112MINI, 64) };
    let ring = |name, leds| Strip {
        group: "Rings".into(),
        ..Strip::new(name, &SK6112MINI, leds).shaped(Layout::Ring, [-350.0, -50.0, 0.0], 14.0)
    };
    let mut panel = Strip::new("Panel", &SK6112MINI, 28 * 15).shaped(Layout::matrix(28), [60.0, -50.0, 0.0], 17.0);
    panel.feed.injections = vec![139, 279, 419];
    rig([
        ("Wall", Wiring::Chain, vec![panel]),
        ("Accents", Wiring::Chain, vec![ring("Outer ring", 54), ring("Inner ring", 32), ribbon]),
        ("Fan header", Wiring::YCable, fans([-128.0, 0.0, 128.0].map(|y| [410.0, y, 0.0]))),
    ])
}

fn header(wiring: Wiring, strip: Strip) -> Design {
    let mut strips = fans(FAN_ROW);
    strips.push(strip.shaped(Layout::Line, [0.0, 100.0, 0.0], 12.8));
    let fan = |id, key| effect(id, Target::Strip(StripKey(key)));
    let layers = [fan("orbit", 1), fan("pinwheel", 2), fan("hearth", 3), fan("comets", 4)];
    playing(layers, rig([("ARGB header", wiring, strips)]))
}

fn pc() -> Design {
    header(Wiring::YCable, Strip::new("Case strip", &SK6112MINI, 30))
}

fn no_ids() -> Design {
    header(Wiring::YCableWithoutIds, Strip::new("Case strip", &SK6112MINI, 30))
}

fn mixed() -> Design {
    header(Wiring::YCable, Strip::new("Gen1 strip", &SK6812RARE, 30))
}

fn bar() -> Design {
    const PITCH_MM: f32 = 1_000.0 / 60.0;
    // Each end of a strip is half a pitch beyond its LED.
    let corners =
        [[-2_000.0 + PITCH_MM / 2.0, 900.0, 0.0], [2_000.0, 900.0, 0.0], [2_000.0, -1_100.0 + PITCH_MM / 2.0, 0.0]];
    let (layout, place) = Layout::path_through(&corners, 360);
    let mut counter = Strip { layout, place, ..Strip::new("Counter", &SK6812RGBW, 360) };
    counter.feed.injections = vec![119, 239, 359];
    let shelf = |(name, y)| {
        let mut shelf = Strip::new(name, &SK6812RGBW, 150).shaped(Layout::Line, [-500.0, y, 0.0], PITCH_MM);
        (shelf.group, shelf.feed.injections) = ("Shelves".into(), vec![149]);
        shelf
    };
    let shelves = [("Top shelf", -1_050.0), ("Middle shelf", -650.0), ("Low shelf", -250.0)].map(shelf);
    let mut design = rig([("Front", Wiring::Chain, vec![counter]), ("Back wall", Wiring::Chain, shelves.into())]);
    for key in (1..=4).map(StripKey) {
        let diffuser = Some(if key.0 == 1 { 1.0 } else { 0.5 });
        design.set_options(key, StripOptions { white_kelvin: 3_200.0, diffuser, ..StripOptions::default() });
    }
    let scene = |name: &str, brightness, accent| {
        let mut white = effect("white", Target::Rig);
        let controls = [("inputNumberKelvin", 3_200.0), ("sliderBrightness", brightness)];
        white.controls = controls.map(|(name, value)| (name.into(), vec![value])).into();
        let layers = vec![white, effect(accent, Target::Group("Shelves".into()))];
        Scene { name: name.into(), layers, ..Scene::default() }
    };
    design.stage.exposure = 1.5;
    design.show.scenes.clear();
    design.show.insert_scene(0, scene("Evening", 1.0, "aurora"));
    design.show.insert_scene(1, scene("Late", 0.15, "gradient"));
    design
}

fn panel() -> Design {
    let mut panel = Strip::new("Panel", &WS2812B, 1_024).shaped(Layout::matrix(32), [0.0; 3], 10.0);
    panel.feed.injections = (1..=8).map(|point| point * 128 - 1).collect();
    playing([effect("sunset", Target::Rig)], rig([("Output 1", Wiring::Chain, vec![panel])]))
}

fn solids() -> Design {
    let mut tree = Strip::new("Tree", &SK6812RARE, 400).shaped(Layout::Cone { turns: 11.0 }, [-300.0, 0.0, 0.0], 16.7);
    let mut cube = Strip::new("Cube", &SK6812RARE, 343).shaped(Layout::Cube, [250.0, 100.0, 0.0], 50.0);
    tree.feed.injections = vec![133, 266, 399];
    cube.feed.injections = (1..=7).map(|plane| plane * 49 - 1).collect();
    let layers = [("helix", 1), ("light-sheets", 2)].map(|(id, key)| effect(id, Target::Strip(StripKey(key))));
    playing(layers, rig([("Output 1", Wiring::Chain, vec![tree]), ("Output 2", Wiring::Chain, vec![cube])]))
}

fn parts() -> Design {
    let row = |name, part, y| Strip::new(name, part, 12).shaped(Layout::Line, [0.0, y, 0.0], 33.0);
    let mut slow = row("SK6112 at 1.25 kHz", &SK6112MINI, -30.0);
    slow.setup.word.pwm = PwmRate::Hz1250;
    let strips = vec![
        row("SK6112 at 20 kHz", &SK6112MINI, -90.0),
        slow,
        row("SK6812 at 1 kHz", &SK6812RARE, 30.0),
        row("SK6803 at 4 kHz", &SK6803, 90.0),
    ];
    Design {
        show: Show::of_pattern(TestPattern::Solid(Color::rgb(96, 96, 96))),
        // The differences between the parts are its point.
        match_screen: false,
        ..rig([("Output 1", Wiring::Chain, strips)])
    }
}

fn one_strip() -> Design {
    rig([("Output 1", Wiring::Chain, vec![Strip::new("Strip", &SK6112MINI, 60)])])
}
