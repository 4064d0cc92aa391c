//! What a writer probably meant: warnings about code that runs, and advice for names that other languages have.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use oxc_span::Span;

use super::names::is_slip;
use crate::error::Fault;
use crate::ir::{Global, Unit};
use crate::{builtins, fixed};

/// No colour is meant to be this far past 1.
const OUT_OF_SCALE: f64 = 10.0;
/// The built-in functions whose last argument is usually left out.
const LAST_IS_OPTIONAL: [&str; 3] = ["paint", "perlin", "arrayReduce"];

/// The parameters of each built-in function that takes a fixed number.
static PARAMETERS: LazyLock<BTreeMap<&str, &str>> = LazyLock::new(|| {
    let fixed = builtins::help().into_iter().filter(|help| !help.name.starts_with("arrayReplace"));
    fixed.filter_map(|help| Some((help.name, help.parameters?))).collect()
});

/// A call by name, which may turn out to be of a built-in function.
pub struct Call {
    pub name: String,
    pub span: Span,
    /// The value of each argument that is written as a number.
    pub arguments: Vec<Option<f64>>,
}

impl Call {
    /// What is odd about it, if it calls the built-in function of its name.
    pub fn warning(&self, unit: &Unit) -> Option<Fault> {
        unit.globals.get(&self.name)?.callee().filter(|id| *id < unit.first)?;
        let message = self.wrong_count().or_else(|| self.wrong_scale())?;
        Some(Fault { span: self.span, message })
    }

    fn wrong_count(&self) -> Option<String> {
        let (name, given) = (&*self.name, self.arguments.len());
        let parameters = PARAMETERS.get(name)?;
        let wanted: Vec<&str> = parameters.split(", ").filter(|parameter| !parameter.is_empty()).collect();
        if given > wanted.len() {
            return Some(format!("this has more arguments than `{name}({parameters})` takes: remove the others"));
        }
        let missing =
            wanted.get(given).filter(|_| given + usize::from(LAST_IS_OPTIONAL.contains(&name)) < wanted.len())?;
        let fix = match name {
            "time" => "`time(0.1)`, which repeats every 6.5 seconds".into(),
            "random" | "prng" => format!("`{name}(1)` for a number from 0 to 1"),
            _ => format!("`{name}({parameters})`"),
        };
        Some(format!("`{missing}` is missing, so it counts as 0: write {fix}"))
    }

    fn wrong_scale(&self) -> Option<String> {
        let scales = match &*self.name {
            "rgb" | "rgbw" => "by 255",
            "hsv" | "hsv24" => "degrees by 360, and percentages by 100",
            _ => return None,
        };
        let value = self.arguments.iter().flatten().find(|value| **value >= OUT_OF_SCALE)?;
        Some(format!("`{}` takes numbers from 0 to 1, not {value}: divide {scales}", self.name))
    }
}

/// For a number that is written larger than any can be.
pub fn too_large(span: Span, value: f64) -> Fault {
    let wrapped = (fixed::to_f64(fixed::literal(value)) * 100.0).round() / 100.0;
    let message =
        format!("numbers end at 32,767, so this wraps round to {wrapped}: use a larger unit, such as seconds");
    Fault { span, message }
}

/// A function that the effect declares under a slip of this name, and where.
pub fn misspelling<'a>(unit: &'a Unit, of: &str) -> Option<(&'a str, Span)> {
    unit.globals.iter().filter(|(name, _)| is_slip(name, of)).find_map(|(name, global)| {
        let Global::Function(id) = global else { return None };
        // A number at the end marks one of several, which some other function chooses among.
        let is_numbered = name.strip_prefix(of).is_some_and(|rest| !rest.is_empty() && rest.parse::<u8>().is_ok());
        let function = unit.functions.get(id.checked_sub(unit.first)?).filter(|_| !is_numbered)?;
        Some((&**name, Span::sized(function.site, ("function ".len() + name.len()) as u32)))
    })
}

/// For a `beforeRender` that nothing will call. `exported` has the names that the host will find.
pub fn unheard_before_render(unit: &Unit, exported: &[&str]) -> Option<Fault> {
    const NAME: &str = "beforeRender";
    let (name, span) =
        misspelling(unit, NAME).filter(|(name, _)| !exported.contains(&NAME) && !unit.mentioned.contains(*name))?;
    Some(Fault { span, message: format!("nothing calls `{name}`: write `export function {NAME}(delta)`") })
}

/// What to write in place of a name from Arduino, or of a coordinate that only some render functions are given.
pub fn instead_of(name: &str) -> Option<&'static str> {
    Some(match name {
        "millis" | "micros" => CLOCK,
        "delay" | "sleep" | "setTimeout" => {
            "an effect cannot wait. Add up `delta` in `beforeRender(delta)`, and act when there is enough"
        }
        "sign" => "write `(v > 0) - (v < 0)`",
        "x" | "y" => "take it as a parameter, as in `render2D(index, x, y)`. Along a strip, use `index / pixelCount`",
        "z" => "take it as a parameter, as in `render3D(index, x, y, z)`",
        _ => return None,
    })
}

const CLOCK: &str = "use `time(0.1)`, which runs from 0 to 1, or add up `delta` in `beforeRender(delta)`";

/// The same for a member of one of JavaScript's or Arduino's objects.
pub fn instead_of_member(object: &str, member: &str) -> Option<String> {
    let advice = match (object, member) {
        ("Math", "random") => "write `random(1)`".into(),
        ("Math", _) => format!("write `{member}` alone"),
        ("console" | "Serial", _) => "write `export var` before a variable, and watch it under Variables".into(),
        ("Date" | "performance", _) => CLOCK.into(),
        _ => return None,
    };
    Some(format!("the language has no `{object}`: {advice}"))
}
