//! A fixture's parameters, and the values that are written in terms of them.

use std::cell::Cell;
use std::collections::BTreeMap;

use serde_json::Value;

use super::expression::evaluate;
use crate::import::layout::json::label;
use crate::import::layout::space::Vector;
use crate::import::{ImportError, excerpt, refuse};

const MAX_EXPRESSION_BYTES: usize = 4_096;

/// The work that a fixture may still ask for, in about the time that a character of an expression takes. Instances of
/// instances multiply, so the size of the file is no bound.
pub struct Budget(Cell<usize>);

impl Budget {
    pub fn new() -> Self {
        Self(Cell::new(40_000_000))
    }

    /// For one value or component, with this many characters.
    pub fn spend(&self, characters: usize) -> Result<(), ImportError> {
        let Some(left) = self.0.get().checked_sub(characters + 16) else {
            return refuse("its components repeat too often to be worked out");
        };
        self.0.set(left);
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub budget: &'a Budget,
    pub parameters: &'a BTreeMap<&'a str, String>,
    /// Which repeat of a component this is, and of how many.
    pub instance: Option<(usize, usize)>,
}

/// The items of a list, but for the nulls that a trailing comma leaves in LX.
pub fn items<'a>(object: &'a Value, key: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
    object[key].as_array().into_iter().flatten().filter(|item| !item.is_null())
}

impl Scope<'_> {
    /// A field as text, with each `$name` or `${name}` filled in.
    pub fn text(&self, object: &Value, key: &str) -> Result<String, ImportError> {
        let written = label(object.get(key));
        self.budget.spend(written.len())?;
        let mut pieces = written.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let piece = piece.strip_prefix('{').unwrap_or(piece);
            let (name, rest) = piece.split_at(piece.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(piece.len()));
            text += &match (name, self.instance, self.parameters.get(name)) {
                ("instance", Some((instance, _)), _) => instance.to_string(),
                ("instances", Some((_, instances)), _) => instances.to_string(),
                (_, _, Some(value)) => value.clone(),
                _ => return refuse(format_args!("{} names {}, which is no parameter", excerpt(key), excerpt(name))),
            };
            text += rest.strip_prefix('}').unwrap_or(rest);
            if text.len() > MAX_EXPRESSION_BYTES {
                return refuse(format_args!("{} is longer than 4,096 characters", excerpt(key)));
            }
        }
        self.budget.spend(text.len())?;
        Ok(text)
    }

    pub fn number(&self, object: &Value, key: &str) -> Result<Option<f64>, ImportError> {
        match &object[key] {
            Value::Null => Ok(None),
            Value::Number(number) => Ok(number.as_f64()),
            written => match evaluate(&self.text(object, key)?) {
                None => {
                    refuse(format_args!("{} is {}, which has no value", excerpt(key), excerpt(&label(Some(written)))))
                }
                value => Ok(value),
            },
        }
    }

    /// LX works in single precision, and then drops the fraction.
    pub fn count(&self, object: &Value, key: &str) -> Result<Option<usize>, ImportError> {
        Ok(self.number(object, key)?.map(|count| count as f32 as usize))
    }

    pub fn is_enabled(&self, object: &Value) -> Result<bool, ImportError> {
        self.budget.spend(0)?;
        Ok(self.number(object, "enabled")? != Some(0.0))
    }

    /// Three fields, each `default` if it is missing.
    pub fn three(&self, object: &Value, keys: [&str; 3], default: Vector) -> Result<Vector, ImportError> {
        let [a, b, c] = [0, 1, 2].map(|at| Ok::<_, ImportError>(self.number(object, keys[at])?.unwrap_or(default[at])));
        Ok([a?, b?, c?])
    }

    pub fn vector(&self, object: &Value) -> Result<Vector, ImportError> {
        self.three(object, ["x", "y", "z"], [0.0; 3])
    }

    /// The parameters of a fixture that `component` names. Those that it does not set have their defaults.
    pub fn parameters_of<'f>(
        &self,
        file: &'f Value,
        component: &Value,
    ) -> Result<BTreeMap<&'f str, String>, ImportError> {
        let parameter = |(name, definition): (&'f String, &Value)| {
            self.budget.spend(name.len())?;
            let (object, key) = if component[name].is_null() { (definition, "default") } else { (component, &**name) };
            let limit = |key: &str, otherwise: f64| definition[key].as_f64().unwrap_or(otherwise);
            let number = || self.number(object, key).map(Option::unwrap_or_default);
            let within = |value: f64| value.max(limit("min", f64::MIN)).min(limit("max", f64::MAX)).to_string();
            let value = match definition["type"].as_str().unwrap_or_default() {
                "string" => self.text(object, key)?,
                "int" => within(f64::from(number()? as f32).trunc()),
                "boolean" => (number()? != 0.0).to_string(),
                _ => within(number()?),
            };
            Ok((name.as_str(), value))
        };
        file["parameters"].as_object().into_iter().flatten().map(parameter).collect()
    }
}
