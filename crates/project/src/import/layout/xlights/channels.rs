//! Where each model's channels start, which is what orders a show.

use std::collections::BTreeMap;

use super::model::Model;
use super::xml::Element;

/// The file beside a show that lists its controllers, in order.
pub const NETWORKS_FILE: &str = "xlights_networks.xml";
/// With no list of controllers, a universe is taken to hold 170 pixels.
const UNIVERSE: i64 = 510;

const MAX_UNIVERSES: usize = 64_000;

/// What a channel is counted from.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Show,
    /// The first universe at this address, which may be empty.
    Universes(String),
    Controller(String),
    /// The start channel cannot be worked out.
    Unknown,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Start {
    pub origin: Origin,
    /// From 0.
    pub channel: i64,
}

const UNKNOWN: Start = Start { origin: Origin::Unknown, channel: 0 };

/// The show's channels that come before each controller and universe.
#[derive(Default)]
pub struct Networks {
    controllers: BTreeMap<String, i64>,
    /// By address and number. Each is also under the empty address.
    universes: BTreeMap<(String, i64), i64>,
}

impl Networks {
    pub fn new(elements: &[Element]) -> Self {
        let (mut networks, mut before, mut room) = (Self::default(), 0, 0..MAX_UNIVERSES);
        let count =
            |element: &Element, name, most: f64| element.number(name).map(|count| count.clamp(0.0, most) as i64);
        for element in elements {
            if element.tag == "controller" {
                networks.controllers.insert(element.text("Name").into(), before);
            } else if element.tag == "network" {
                let (first, address) = (count(element, "BaudRate", 1e9).unwrap_or(0), element.text("ComPort"));
                // Older files list a range of universes as one network.
                for universe in (first..).take(count(element, "NumUniverses", 1e3).unwrap_or(1) as usize) {
                    if room.next().is_none() {
                        return networks;
                    }
                    for address in [address.chars().take(64).collect(), String::new()] {
                        networks.universes.entry((address, universe)).or_insert(before);
                    }
                    before += count(element, "MaxChannels", 1e9).unwrap_or(0);
                }
            }
        }
        networks
    }
}

enum Written {
    At(Start),
    /// This many channels after the end of a model, or after its start.
    Beside {
        model: usize,
        after_end: bool,
        channels: i64,
    },
}

/// Reads `25`, `>Model:1`, `@Model:1`, `!Controller:1`, `#universe:1` or `#address:universe:1`.
fn written(text: &str, by_name: &BTreeMap<&str, usize>, networks: &Networks) -> Option<Written> {
    let number = |text: &str| text.trim().parse::<i32>().ok().map(i64::from);
    let (base, channel) = text.rsplit_once(':').unwrap_or(("", text));
    let channels = if text.is_empty() { 0 } else { number(channel)? - 1 };
    let at = |known: Option<&i64>, origin, before: i64| match known {
        Some(before) => Written::At(Start { origin: Origin::Show, channel: before + channels }),
        None => Written::At(Start { origin, channel: before + channels }),
    };
    Some(match base.split_at_checked(1).map(|(sign, name)| (sign, name.trim())) {
        None if base.is_empty() => at(None, Origin::Show, 0),
        Some((sign @ (">" | "<" | "@"), name)) => {
            Written::Beside { model: *by_name.get(name)?, after_end: sign != "@", channels }
        }
        Some(("!", name)) => at(networks.controllers.get(name), Origin::Controller(crate::import::shorten(name)), 0),
        Some(("#", place)) => {
            let (address, universe) = place.rsplit_once(':').unwrap_or(("", place));
            let key = (crate::import::shorten(address), number(universe)?);
            at(networks.universes.get(&key), Origin::Universes(key.0.clone()), (key.1 - 1) * UNIVERSE)
        }
        _ => return None,
    })
}

/// The start of each model, given how many channels each has.
pub fn starts(models: &[Model], lengths: &[i64], networks: &Networks) -> Vec<Start> {
    let by_name: BTreeMap<_, _> = models.iter().enumerate().map(|(at, model)| (model.name.as_str(), at)).collect();
    let mut starts: Vec<Option<Start>> = vec![None; models.len()];
    for first in 0..models.len() {
        // The models that wait for the next one's start, each with its distance from that.
        let (mut waiting, mut at) = (Vec::new(), first);
        while starts[at].is_none() {
            // A chain that comes back here finds this, and so ends.
            starts[at] = Some(UNKNOWN);
            match written(&models[at].text("StartChannel"), &by_name, networks) {
                Some(Written::At(start)) => starts[at] = Some(start),
                Some(Written::Beside { model, after_end, channels }) => {
                    waiting.push((at, channels + if after_end { lengths[model] } else { 0 }));
                    at = model;
                }
                None => {}
            }
        }
        let mut start = starts[at].clone().unwrap_or(UNKNOWN);
        for (model, distance) in waiting.into_iter().rev() {
            start.channel += distance;
            starts[model] = Some(start.clone());
        }
    }
    starts.into_iter().flatten().collect()
}
