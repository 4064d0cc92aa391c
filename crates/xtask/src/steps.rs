//! The named steps of a task, and what they say as they go.

use anyhow::{Result, bail};
use xshell::Shell;

/// A part of a task that can be run alone by its name.
pub type Step = (&'static str, fn(&Shell) -> Result<()>);

pub fn run_named(sh: &Shell, steps: &[Step], wanted: &[String]) -> Result<()> {
    let names: Vec<_> = steps.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        bail!("there is no step \"{unknown}\"; choose from {}", names.join(", "));
    }
    for (name, step) in steps.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|want| want == name)) {
        say(name);
        let start = std::time::Instant::now();
        step(sh)?;
        say(&format!("{name} took {:.0?}", start.elapsed()));
    }
    Ok(())
}

pub fn say(what: &str) {
    eprintln!("\n==> {what}");
}
