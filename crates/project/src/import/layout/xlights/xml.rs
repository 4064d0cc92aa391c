//! The elements of an xLights file. Its exports are not always well formed, so they are only tokenised.

use std::borrow::Cow;
use std::collections::BTreeMap;

use xmlparser::{ElementEnd, Token, Tokenizer};

use crate::import::{ImportError, refuse};

const MAX_ELEMENTS: usize = 200_000;

/// Its name and those of its attributes are in lower case.
pub struct Element<'a> {
    pub tag: String,
    /// Its place in the list of elements, unless this is at the top.
    pub parent: Option<usize>,
    attributes: BTreeMap<String, &'a str>,
}

/// Every element, in the order of the file.
pub fn elements(text: &str) -> Result<Vec<Element<'_>>, ImportError> {
    let (mut all, mut open) = (Vec::<Element>::new(), Vec::new());
    // The text is already decoded, so what its declaration says no longer matters.
    let start = if text.trim_start().starts_with("<?xml") { text.find("?>").map_or(0, |end| end + 2) } else { 0 };
    for token in Tokenizer::from_fragment(text, start..text.len()) {
        match token.or_else(|error| refuse(format_args!("the XML is broken at line {}", error.pos().row)))? {
            Token::ElementStart { .. } if all.len() == MAX_ELEMENTS => {
                return refuse("it has more than 200,000 elements");
            }
            Token::ElementStart { local, .. } => {
                all.push(Element {
                    tag: local.to_ascii_lowercase(),
                    parent: open.last().copied(),
                    attributes: BTreeMap::new(),
                });
                open.push(all.len() - 1);
            }
            Token::Attribute { local, value, .. } => {
                if let Some(element) = all.last_mut() {
                    element.attributes.entry(local.to_ascii_lowercase()).or_insert(value.as_str().trim());
                }
            }
            Token::ElementEnd { end: ElementEnd::Empty | ElementEnd::Close(..), .. } => _ = open.pop(),
            _ => {}
        }
    }
    if open.is_empty() { Ok(all) } else { refuse("the file is cut short") }
}

fn entity(name: &str) -> Option<char> {
    let named = [("amp", '&'), ("lt", '<'), ("gt", '>'), ("quot", '"'), ("apos", '\'')];
    match name.strip_prefix('#') {
        Some(code) => {
            char::from_u32(code.strip_prefix('x').map_or(code.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?)
        }
        None => named.into_iter().find(|(known, _)| *known == name).map(|(_, character)| character),
    }
}

/// An ampersand that starts no entity stays as it is.
fn unescape(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (character, rest) =
            piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))).unwrap_or(('&', piece));
        plain.push(character);
        plain.push_str(rest);
    }
    plain
}

impl<'a> Element<'a> {
    /// An attribute, which is empty if it is missing.
    pub fn text(&self, name: &str) -> Cow<'a, str> {
        let value = self.attributes.get(&name.to_ascii_lowercase()).copied().unwrap_or_default();
        if value.contains('&') { unescape(value).into() } else { value.into() }
    }

    pub fn has(&self, name: &str) -> bool {
        !self.text(name).is_empty()
    }

    pub fn is(&self, name: &str, value: &str) -> bool {
        self.text(name).eq_ignore_ascii_case(value)
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.is(name, "true") || self.is(name, "1")
    }

    /// xLights has saved "nan" and decimal commas in its time, and reads on.
    pub fn number(&self, name: &str) -> Option<f64> {
        self.text(name).replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// The attributes that are called `prefix` and then X, Y or Z.
    pub fn three(&self, prefix: &str, default: f64) -> [f64; 3] {
        ["X", "Y", "Z"].map(|axis| self.number(&format!("{prefix}{axis}")).unwrap_or(default))
    }

    /// A list of numbers.
    pub fn numbers(&self, name: &str) -> Vec<f64> {
        let number = |item: &str| item.trim().parse().ok().filter(|number: &f64| number.is_finite()).unwrap_or(0.0);
        self.text(name).split(',').filter(|item| !item.trim().is_empty()).map(number).collect()
    }
}
