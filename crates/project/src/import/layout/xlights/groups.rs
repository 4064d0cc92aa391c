//! A model may be in many groups, and a strip in one. Each gets the smallest of its own, which says the most about it.

use std::collections::{BTreeMap, BTreeSet};

use super::xml::Element;
use crate::import::layout::Draft;
use crate::import::shorten;

pub fn assign(elements: &[Element], draft: &mut Draft) {
    let runs = &mut draft.reading.runs;
    let by_name: BTreeMap<_, _> = runs.iter().enumerate().map(|(at, run)| (run.name.clone(), at)).collect();
    let group = |element: &Element| {
        let members: BTreeSet<_> =
            element.text("models").split(',').map(shorten).filter(|name| !name.is_empty()).collect();
        let strips: Vec<_> = members.iter().filter_map(|name| by_name.get(name).copied()).collect();
        (shorten(&element.text("name")), strips, members.len())
    };
    let mut groups: Vec<_> = elements.iter().filter(|element| element.tag == "modelgroup").map(group).collect();
    groups.retain(|(name, ..)| !name.is_empty());
    // A group of one groups nothing, and one of other groups or of submodels cannot be kept whole.
    groups.sort_by_key(|(_, strips, members)| (strips.len() < 2, strips.len() < *members, strips.len()));
    let (mut partly, mut dropped) = (Vec::new(), Vec::new());
    for (name, mut strips, members) in groups {
        strips.retain(|strip| runs[*strip].group.is_empty());
        strips.iter().for_each(|strip| runs[*strip].group.clone_from(&name));
        match strips.len() {
            0 => dropped.push(name),
            kept if kept < members => partly.push(name),
            _ => {}
        }
    }
    draft.note_about("A strip is in one group only, its smallest. Groups that lose some members", partly);
    draft.note_about("Groups left out, as their members are in smaller groups or are not whole pixel models", dropped);
}
