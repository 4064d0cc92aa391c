//! Reads the small files that subcommands take whole.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, ensure};
use glowbench_engine::advice::{Advice, Subject};
use glowbench_project::limits::MAX_FILE_BYTES;
use glowbench_project::media::Font;
use glowbench_project::scenes::Source;
use glowbench_project::{AssetKey, Bundle, Design};

/// Reads and parses a file of at most `limit` bytes. Errors name the file.
pub fn read<T>(path: &Path, limit: usize, parse: impl FnOnce(&[u8]) -> anyhow::Result<T>) -> anyhow::Result<T> {
    let attempt = || {
        let mut bytes = Vec::new();
        File::open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() <= limit, "the file is larger than the limit of {} MB", limit >> 20);
        parse(&bytes)
    };
    attempt().with_context(|| path.display().to_string())
}

/// A saved project, or the short form of a rig.
pub fn project(path: &Path) -> anyhow::Result<Design> {
    read(path, MAX_FILE_BYTES, |bytes| Ok(Design::from_json(bytes)?))
}

/// The same with its assets, to play. Text in a pixel font is drawn afresh, so that a script can change its words.
pub fn playable(path: &Path, bytes: &[u8]) -> anyhow::Result<Bundle> {
    let mut bundle = Bundle::from_json(bytes)?;
    for layer in bundle.design.show.layers_mut() {
        if let Source::Text(text) = &mut layer.source
            && let Font::Pixel(rows) = text.font
            && let Ok(Some(clip)) = glowbench_media::text::draw(&text.words, rows)
        {
            text.drawn.asset.key = AssetKey::of(&clip);
            bundle.contents.insert(text.drawn.asset.key, clip);
        }
    }
    let (design, path) = (&bundle.design, path.display());
    let analysis = design.show.analysis.as_ref().and_then(|analysis| bundle.contents.get(&analysis.asset.key));
    if analysis.is_none() && (design.music.is_some() || design.show.analysis.is_some()) {
        eprintln!(
            "warning: {path}: effects hear nothing, as it has no analysis of its music; choose the music in the page"
        );
    }
    if design.show.layers().any(|layer| matches!(layer.source, Source::Live(_)) && !layer.hidden) {
        eprintln!("warning: {path}: live input shows only in the page");
    }
    for warning in glowbench_engine::show::warnings(&design.show) {
        eprintln!("warning: {path}: {}", printable(&warning));
    }
    Ok(bundle)
}

/// [`playable`] of a file.
pub fn bundle(path: &Path) -> anyhow::Result<Bundle> {
    read(path, MAX_FILE_BYTES, |bytes| playable(path, bytes))
}

/// The index of the output that `--output` names.
pub fn output_index(path: &Path, project: &Design, number: usize) -> anyhow::Result<usize> {
    let outputs = project.outputs.len();
    ensure!((1..=outputs).contains(&number), "{}: there is no output {number}; it has {outputs}", path.display());
    Ok(number - 1)
}

/// Refuses to write over the file that is being read.
pub fn keep(input: &Path, out: &Path) -> anyhow::Result<()> {
    let same = out.canonicalize().is_ok_and(|out| input.canonicalize().is_ok_and(|input| input == out));
    ensure!(!same, "{}: this is the input, and would be overwritten", out.display());
    Ok(())
}

/// A name from a shared project must not steer the terminal.
pub fn printable(name: &str) -> String {
    name.chars().filter(|c| !c.is_control()).collect()
}

/// Prints what is wrong with a project.
pub fn warn(project: &Design, advice: impl IntoIterator<Item = Advice>) {
    for Advice { subject, text } in advice {
        let place = match subject {
            Subject::Rig => None,
            Subject::Output(index) => project.outputs.get(index).map(|output| &output.name),
            Subject::Strip(key) => project.strip(key).map(|strip| &strip.name),
        };
        let place =
            Some(place.unwrap_or(&project.name)).filter(|name| !name.is_empty()).map(|name| format!("{name}: "));
        eprintln!("warning: {}", printable(&format!("{}{text}", place.unwrap_or_default())));
    }
}
