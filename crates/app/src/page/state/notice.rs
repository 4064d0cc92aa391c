//! Messages at the foot of the stage.

use std::rc::Rc;

use glowbench_project::Design;
use yew::prelude::*;

/// Compares projects by identity. Every edit makes a new one, and comparing 100,000 points on each render would be slow.
#[derive(Clone)]
pub struct Same(pub Rc<Design>);

impl PartialEq for Same {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// Parsers quote code as a terminal does. Each such pair of backticks becomes a pair of quotation marks.
pub fn without_backticks(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, (quoted, after))) =
        rest.split_once('`').and_then(|(it, rest)| Some((it, rest.split_once('`')?)))
    {
        plain.extend([before, "“", quoted, "”"]);
        rest = after;
    }
    plain + rest
}

/// A message at the foot of the stage.
#[derive(Clone, PartialEq)]
pub struct Notice {
    pub text: String,
    /// An error stays until it is dismissed; other notices without a button go by themselves.
    pub error: bool,
    pub button: Option<(&'static str, Callback<()>)>,
    /// If set, the notice goes as soon as the project is another.
    pub about: Option<Same>,
}

impl Notice {
    pub fn info(text: impl Into<String>) -> Self {
        Self { text: text.into(), error: false, button: None, about: None }
    }

    pub fn error(text: impl Into<String>) -> Self {
        Self { error: true, ..Self::info(without_backticks(&text.into())) }
    }

    /// Makes it go when its button is pressed, or the project changes.
    pub fn once(self, design: &Rc<Design>) -> Self {
        Self { about: Some(Same(design.clone())), ..self }
    }

    pub fn with_button(self, label: &'static str, press: impl Fn() + 'static) -> Self {
        Self { button: Some((label, Callback::from(move |()| press()))), ..self }
    }
}
