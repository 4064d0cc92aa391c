//! The values that can be set on each kind of thing. Most are named after the field of the design that they replace.
#![allow(missing_docs, reason = "the design's fields have the explanations")]

use std::mem::discriminant;

use glowbench_engine::show::name_of;
use glowbench_project::limits::{MAX_LEDS, MAX_NAME};
use glowbench_project::media::{Fit, Font, Picture};
use glowbench_project::palette::Stop;
use glowbench_project::quantity::Units;
use glowbench_project::scenes::{Layer, Scene, Source};
use glowbench_project::show::{Blend, Mapping, Target, TestPattern};
use glowbench_project::timeline::{Easing, Motion, SHORTEST_SECONDS, Transition};
use glowbench_project::{Asset, Backdrop, Bounds, Design, KeyedOutput, Layout, LedSetup, StripKey, WhiteMode, Wiring};
use glowbench_protocol::{ColorOrder, Part, Spacing, Timing};
use kurbo::{Point, Vec2};
use serde::{Deserialize, Serialize};

use crate::{Outline, Vertex, arrange, cut_for, run, strips, time};

/// Something about the whole project.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ProjectField {
    Name(String),
    /// Whether the scenes take turns.
    Cycle(bool),
    Brightness(f32),
    DimByGain(bool),
    WhiteKelvin(Option<f32>),
    Gamma(f32),
    Dither(bool),
    MatchScreen(bool),
    SupplyVolts(f32),
    /// A rating of 0 is none.
    SupplyAmps(Option<f32>),
    Limit(bool),
    LogicVolts(f32),
    BatteryWh(f32),
    Exposure(f32),
    Diffuser(f32),
    Spread(bool),
    /// A first photo is made a little wider than the rig. A later one takes its place and size.
    Photo(Option<Asset>),
    /// A photo of white paper, which is shown inverted.
    Plan(Asset),
    PhotoWidth(f32),
    PhotoAt([f32; 2]),
    PhotoLocked(bool),
    PhotoInverted(bool),
    /// Scales the photo so that two points on it are so many millimetres apart, and with `true` the strips with it.
    PhotoScale([Point; 2], f32, bool),
    Units(Units),
    PhotoBrightness(f32),
}

impl ProjectField {
    pub(crate) fn set(self, design: &mut Design) {
        let Design { tuning, supply, stage, .. } = design;
        match self {
            Self::Name(name) => design.name = name,
            Self::Cycle(cycle) => design.show.cycle = cycle,
            Self::Brightness(share) => tuning.brightness = share,
            Self::DimByGain(on) => tuning.dim_by_gain = on,
            Self::WhiteKelvin(kelvin) => tuning.white_kelvin = kelvin,
            Self::Gamma(gamma) => tuning.gamma = gamma,
            Self::Dither(on) => tuning.dither = on,
            Self::MatchScreen(on) => design.match_screen = on,
            Self::SupplyVolts(volts) => supply.volts = volts,
            Self::SupplyAmps(amps) => supply.amps = amps.filter(|amps| *amps > 0.0),
            Self::Limit(on) => supply.limit = on,
            Self::LogicVolts(volts) => supply.logic_volts = volts,
            Self::BatteryWh(energy) => supply.battery_wh = energy,
            Self::Exposure(stops) => stage.exposure = stops,
            Self::Diffuser(share) => stage.diffuser = share,
            Self::Spread(on) => stage.spread = on,
            Self::Photo(asset) => design.stage.photo = asset.map(|asset| backdrop(design, asset, false)),
            Self::Plan(asset) => design.stage.photo = Some(backdrop(design, asset, true)),
            Self::PhotoAt(at) => stage.photo.iter_mut().for_each(|photo| photo.at = at),
            Self::PhotoLocked(on) => stage.photo.iter_mut().for_each(|photo| photo.unlocked = !on),
            Self::PhotoInverted(on) => stage.photo.iter_mut().for_each(|photo| photo.inverted = on),
            Self::PhotoScale([from, to], mm, with_strips) => {
                let (Some(photo), factor) = (&mut stage.photo, f64::from(mm) / from.distance(to)) else { return };
                let centre = from.lerp(Point::new(photo.at[0].into(), photo.at[1].into()), factor);
                (photo.at, photo.width_mm) = ([centre.x as f32, centre.y as f32], photo.width_mm * factor as f32);
                let keys: Vec<_> = design.strips().map(|strip| strip.key).filter(|_| with_strips).collect();
                arrange::scale(design, &keys, from, Vec2::splat(factor));
            }
            Self::Units(units) => stage.units = units,
            Self::PhotoWidth(mm) => stage.photo.iter_mut().for_each(|photo| photo.width_mm = mm),
            Self::PhotoBrightness(share) => stage.photo.iter_mut().for_each(|photo| photo.brightness = share),
        }
    }
}

fn backdrop(design: &Design, asset: Asset, inverted: bool) -> Backdrop {
    let mut photo = design.stage.photo.clone().unwrap_or_else(|| {
        let ([width, ..], [x, y, _]) =
            Bounds::of(&design.positions()).map(|rig| (rig.size(), rig.centre())).unwrap_or_default();
        let mut photo = Backdrop::new(asset.clone(), (1.5 * width).max(1_000.0).round());
        photo.at = [x.round(), y.round()];
        photo
    });
    (photo.asset, photo.inverted) = (asset, inverted);
    photo
}

/// Something about an output.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum OutputField {
    Name(String),
    Wiring(Wiring),
    Spacing(Spacing),
    Timing(Option<Timing>),
}

impl OutputField {
    pub(crate) fn set(self, output: &mut KeyedOutput) {
        match self {
            Self::Name(name) => output.name = name,
            Self::Wiring(wiring) => output.wiring = wiring,
            Self::Spacing(spacing) => output.spacing = spacing,
            Self::Timing(timing) => output.timing = timing,
        }
    }
}

/// Something about a strip.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum StripField {
    Name(String),
    Group(String),
    Part(&'static Part),
    /// The length follows.
    Leds(u32),
    /// The number of LEDs follows.
    LengthMm(f32),
    /// LEDs a metre. Their number follows, or with `true` the length.
    PerMetre(f32, bool),
    /// So many LEDs on the length that it has. The density follows.
    Spread(u32),
    Diffuser(Option<f32>),
    Order(Option<ColorOrder>),
    SendOrder(Option<ColorOrder>),
    /// The order that its chips were seen to take, which is then also the one that is sent.
    SeenOrder(ColorOrder),
    White(WhiteMode),
    WhiteKelvin(f32),
    Layout(Layout),
    /// A shape together with the number of LEDs that fills it.
    Resize(Layout, u32),
    /// Makes it a run along a line. After this and the next three, the number of LEDs follows the line.
    Outline(Outline),
    /// Replaces the corner with this index.
    Corner(usize, Vertex),
    /// Adds a corner after the one with this index, this share of the way to the next.
    AddCorner(usize, f64),
    /// Removes a corner, unless only two are left.
    RemoveCorner(usize),
    Across(f32),
    Down(f32),
    Depth(f32),
    Degrees(f32),
    PitchMm(f32),
    /// The setup of one LED, or with none of the strip.
    Setup(Option<u32>, LedSetup),
    /// Gives one LED, or with none every LED, the strip's setup again.
    ResetSetup(Option<u32>),
    Injections(Vec<u32>),
    StripOhmsPerM(f32),
    WireM(f32),
    WireMm2(f32),
    SeriesVolts(f32),
    SeriesAc(bool),
}

impl StripField {
    pub(crate) fn set(self, design: &mut Design, key: StripKey) {
        let mut options = design.options(key);
        let Some(strip) = design.strip_mut(key) else { return };
        let (leds, length, spacing, sold_pitch) =
            (strip.leds, strip.length_mm(), strip.spacing_mm(), 1_000.0 / strip.per_metre());
        match self {
            Self::Name(name) => strip.name = name,
            Self::Group(group) => return strips::group(design, &[key], group.trim()),
            Self::Part(part) => strip.set_part(part),
            Self::Leds(leds) if matches!(strip.layout, Layout::Matrix { .. }) => {
                return Self::Resize(strip.layout.clone(), leds).set(design, key);
            }
            Self::Leds(leds) => return run::resize(design, key, leds, spacing),
            Self::LengthMm(mm) => return run::resize(design, key, cut_for(mm.into(), sold_pitch), sold_pitch),
            Self::PerMetre(density, keeps_leds) => {
                let pitch = 1_000.0 / density;
                return run::resize(design, key, if keeps_leds { leds } else { cut_for(length.into(), pitch) }, pitch);
            }
            Self::Spread(leds) => return run::resize(design, key, leds, length / leds as f32),
            Self::Diffuser(share) => options.diffuser = share,
            Self::Order(order) => strip.order = order,
            Self::SendOrder(order) => strip.send_order = order,
            Self::SeenOrder(order) => (strip.order, strip.send_order) = (Some(order), None),
            Self::White(mode) => options.white = mode,
            Self::WhiteKelvin(kelvin) => options.white_kelvin = kelvin,
            Self::Layout(layout) if discriminant(&layout) == discriminant(&strip.layout) => strip.layout = layout,
            Self::Layout(layout) => {
                (strip.layout, options.mirrored, options.reversed) = (layout, false, false);
                design.set_outline(key, None);
            }
            Self::Resize(layout, leds) => return resize_matrix(design, key, layout, leds),
            Self::Outline(outline) => return run::fit(design, key, &outline),
            Self::Corner(index, new) => {
                return run::reshape(design, key, |line| {
                    line.0.iter_mut().skip(index).take(1).for_each(|old| *old = new)
                });
            }
            Self::AddCorner(index, share) => return run::reshape(design, key, |line| line.split(index, share)),
            Self::RemoveCorner(index) => {
                return run::reshape(design, key, |Outline(corners)| {
                    if corners.len() > 2 && index < corners.len() {
                        corners.remove(index);
                    }
                });
            }
            Self::Across(mm) => strip.place.at[0] = mm,
            Self::Down(mm) => strip.place.at[1] = mm,
            Self::Depth(mm) => strip.place.at[2] = mm,
            Self::Degrees(degrees) => strip.place.degrees = degrees,
            Self::PitchMm(mm) => return run::resize(design, key, leds, mm),
            Self::Setup(None, setup) => strip.setup = setup,
            Self::Setup(Some(led), setup) if setup != strip.setup => _ = strip.led_setups.insert(led, setup),
            Self::Setup(Some(led), _) | Self::ResetSetup(Some(led)) => _ = strip.led_setups.remove(&led),
            Self::ResetSetup(None) => strip.led_setups.clear(),
            Self::Injections(leds) => strip.feed.injections = leds,
            Self::StripOhmsPerM(ohms) => strip.feed.strip_ohms_per_m = ohms,
            Self::WireM(metres) => strip.feed.wire_m = metres,
            Self::WireMm2(area) => strip.feed.wire_mm2 = area,
            Self::SeriesVolts(volts) => strip.feed.series_volts = volts,
            Self::SeriesAc(ac) => strip.feed.series_ac = ac,
        }
        design.set_options(key, options);
    }
}

/// It grows from its first LED.
fn resize_matrix(design: &mut Design, key: StripKey, layout: Layout, leds: u32) {
    let first = |design: &Design| {
        let strip = design.strip(key).filter(|strip| strip.leds <= MAX_LEDS)?;
        design.positions_of(strip).first().copied()
    };
    let (before, Some(strip)) = (first(design), design.strip_mut(key)) else { return };
    (strip.layout, strip.leds) = (layout, leds);
    if let Some((before, after)) = before.zip(first(design)) {
        arrange::shift(design, &[key], [0, 1, 2].map(|axis| before[axis] - after[axis]));
    }
}

/// Something about a scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum SceneField {
    Name(String),
    Seconds(f32),
    /// A cut that is given time becomes a fade.
    FadeSeconds(f32),
    Transition(Transition),
}

impl SceneField {
    pub(crate) fn set(self, scene: &mut Scene) {
        match self {
            Self::Name(name) => scene.name = name,
            Self::Seconds(seconds) => scene.seconds = seconds,
            Self::FadeSeconds(seconds) => {
                scene.fade_seconds = seconds;
                if scene.transition == Transition::Cut && seconds > 0.0 {
                    scene.transition = Transition::Fade;
                }
            }
            Self::Transition(transition) => scene.transition = transition,
        }
    }
}

/// Something about a layer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum LayerField {
    /// The name of the user's own effect.
    Name(String),
    /// Its code. Typing in an effect of the gallery makes it the user's own.
    Code(String),
    /// Another test pattern, for a layer that shows one.
    Pattern(TestPattern),
    Target(Option<Target>),
    Mapping(Mapping),
    Blend(Blend),
    Hidden(bool),
    /// The arguments of the controls with these names, of which the opacity is one. One that has keyframes gets them as a
    /// keyframe, so many seconds into its scene.
    Controls(Vec<(String, Vec<f64>)>, f32),
    /// What moves the control with this name.
    Motion(String, Option<Motion>),
    /// Moves the keyframe of a control that has this index, or with no time removes it.
    MoveKeyframe(String, usize, Option<f32>),
    Easing(String, usize, Easing),
    Starts(f32),
    Ends(Option<f32>),
    Fit(Fit),
    /// Another picture or sequence, with the layer's settings as they are.
    Source(Source),
    /// What a text says, in which font, and how that looks.
    Words(String, Font, Picture),
    Scroll(f32),
    Mask(bool),
    FirstChannel(u32),
    Palette(Vec<Stop>),
    /// Gives its effect other random numbers.
    Reseed,
    /// Forgets its controls and its palette.
    Reset,
}

impl LayerField {
    pub(crate) fn set(self, layer: &mut Layer) {
        match (self, &mut layer.source) {
            (Self::Name(new), Source::Code { name, .. }) => *name = new,
            (Self::Code(new), Source::Code { text, .. }) => *text = new.into(),
            (Self::Code(text), source) => {
                let name = format!("My {}", name_of(source)).chars().take(MAX_NAME).collect();
                *source = Source::Code { name, text: text.into() };
            }
            (Self::Pattern(new), Source::Pattern(pattern)) => *pattern = new,
            (Self::Words(words, font, drawn), Source::Text(text)) => {
                (text.words, text.font, text.drawn) = (words, font, drawn)
            }
            (Self::Scroll(speed), Source::Text(text)) => text.scroll = speed,
            (Self::Mask(on), Source::Text(text)) => text.mask = on,
            (Self::FirstChannel(channel), Source::Sequence(sequence)) => sequence.first_channel = channel,
            (
                Self::Name(_)
                | Self::Pattern(_)
                | Self::Words(..)
                | Self::Scroll(_)
                | Self::Mask(_)
                | Self::FirstChannel(_),
                _,
            ) => {}
            (Self::Source(new), source) => *source = new,
            (Self::Fit(fit), _) => layer.fit = fit,
            (Self::Starts(seconds), _) => {
                layer.starts = layer.ends.map_or(seconds, |ends| seconds.min((ends - SHORTEST_SECONDS).max(0.0)));
            }
            (Self::Ends(seconds), _) => layer.ends = seconds.map(|ends| ends.max(layer.starts + SHORTEST_SECONDS)),
            (Self::Target(target), _) => layer.target = target,
            (Self::Mapping(mapping), _) => layer.mapping = mapping,
            (Self::Blend(blend), _) => layer.blend = blend,
            (Self::Hidden(hidden), _) => layer.hidden = hidden,
            (Self::Controls(controls, at), _) => {
                controls.into_iter().for_each(|(name, values)| time::set_control(layer, &name, values, at));
            }
            (Self::Motion(name, Some(motion)), _) => _ = layer.motions.insert(name, motion),
            (Self::Motion(name, None), _) => _ = layer.motions.remove(&name),
            (Self::MoveKeyframe(name, index, to), _) => time::move_keyframe(layer, &name, index, to),
            (Self::Easing(name, index, easing), _) => {
                time::keyframes(layer, &name, index).into_iter().for_each(|all| all[index].easing = easing);
            }
            (Self::Palette(stops), _) => layer.palette = stops,
            (Self::Reseed, _) => layer.seed = layer.seed.wrapping_add(1),
            (Self::Reset, _) => layer.replace_source(layer.source.clone()),
        }
    }
}
