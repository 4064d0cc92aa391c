//! A number as people type it into a box.

/// Why what was typed cannot be taken.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unclear {
    /// It is no number, or is in another unit.
    #[error("Type a number{}{unit}, such as 12 or 0.5.", if unit.is_empty() { "" } else { " of " })]
    NoNumber {
        /// The box's unit.
        unit: &'static str,
    },
    /// It could be either of these.
    #[error("That could mean {0} or {1}. Type it as one of those.")]
    Either(String, String),
}

/// From here up, a bare figure for a current is as likely to be meant in milliamps.
const DOUBTFUL_AMPS: f32 = 100.0;

/// Reads a number of `unit`, which may follow it, with a decimal point or comma. Amps may be given as mA. Nothing is `None`.
pub fn read(typed: &str, unit: &'static str) -> Result<Option<f32>, Unclear> {
    let typed = typed.trim().to_lowercase().replace('−', "-");
    if typed.is_empty() {
        return Ok(None);
    }
    let milliamps = typed.strip_suffix("ma").filter(|_| unit == "A");
    let with_unit = milliamps.or(typed.strip_suffix(&unit.to_lowercase()));
    let digits = with_unit.unwrap_or(&typed).trim_end();
    let pointed = digits.replace(',', ".");
    let value = pointed.parse().ok().filter(|value: &f32| value.is_finite()).ok_or(Unclear::NoNumber { unit })?;
    if digits.split_once(',').is_some_and(|(_, rest)| rest.len() == 3) && (1.0..1_000.0).contains(&value.abs()) {
        return Err(Unclear::Either(digits.replace(',', ""), pointed));
    }
    if unit == "A" && with_unit.is_none() && value >= DOUBTFUL_AMPS {
        return Err(Unclear::Either(format!("{value} mA"), format!("{value} A")));
    }
    Ok(Some(if milliamps.is_some() { value / 1_000.0 } else { value }))
}
