//! Building and serving the page.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use crate::steps::say;
use crate::toolchain::{Cross, WASM};
use crate::{firmware, tools, trunk};

/// How hard to optimise.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Build {
    /// What ships: small.
    Release,
    /// Quick to build, with an engine about as fast, but several times the size.
    Preview,
}

impl Build {
    fn profile(self) -> &'static str {
        match self {
            Self::Release => "web",
            Self::Preview => "preview",
        }
    }
}

/// The programs of `crates/app` that `index.html` asks for.
const PAGE: [&str; 6] = ["page", "worker", "capture", "layout", "media", "export"];

fn build_flags<'a>(build: Build, programs: &[&'a str]) -> Vec<&'a str> {
    let flags = ["build", "--locked", "-p", "glowbench-app", "--target", WASM, "--profile", build.profile()];
    flags.into_iter().chain(programs.iter().flat_map(|name| ["--bin", name])).collect()
}

/// A build that [`dist`] will find done, or wait for. It ends with this.
pub struct HeadStart(Child);

impl Drop for HeadStart {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// Starts compiling what ships, in whatever time other work leaves the cores idle. Errors are left for [`dist`] to meet.
pub fn head_start(sh: &Shell) -> Result<Option<HeadStart>> {
    let nice = Cross::ensure(sh, WASM)?.command(sh, "nice").args(["-n", "19", "cargo"]);
    let mut command = Command::from(nice.args(build_flags(Build::Release, &PAGE)));
    Ok(command.stderr(Stdio::null()).spawn().ok().map(HeadStart))
}

/// Compiles programs of `crates/app`, and returns `trunk SUBCOMMAND` to bundle them. Trunk would compile them too, but
/// only one at a time, and only once it has been built itself.
fn compile<'a>(sh: &'a Shell, build: Build, programs: &[&str], subcommand: &str) -> Result<Cmd<'a>> {
    let trunk = trunk::prepare(sh, subcommand, |cross| {
        // Trunk copies this folder into the site.
        sh.create_dir("www/generated")?;
        ["editor", "sandbox", "codecs", "unpack"].into_iter().try_for_each(|bundle| tools::npm_run(sh, bundle))?;
        say("compiling the page");
        Ok(cross.cargo(sh).args(build_flags(build, programs)).run()?)
    })?;
    Ok(trunk.args(["--release", "--cargo-profile", build.profile()]))
}

/// Builds the page, serves it, and rebuilds it when a source changes. `--release` among the flags serves what ships.
pub fn serve(sh: &Shell, flags: &[String]) -> Result<()> {
    let (release, flags): (Vec<_>, Vec<_>) = flags.iter().partition(|flag| *flag == "--release");
    let trunk = compile(sh, if release.is_empty() { Build::Preview } else { Build::Release }, &PAGE, "serve")?;
    // The page only offers the firmware for download, so it need not wait for it. Trunk sees the file arrive.
    let own = sh.clone();
    std::thread::spawn(move || match firmware::build(&own) {
        Ok(()) => say("the bridge's firmware is built"),
        Err(error) => say(&format!("the page has no firmware to offer, because it did not build: {error}")),
    });
    say("bundling the page; open the address that Trunk prints");
    Ok(trunk.args(["--dist", "target/serve"]).args(flags).run()?)
}

/// Writes `dist/`.
pub fn dist(sh: &Shell, build: Build) -> Result<()> {
    let trunk = compile(sh, build, &PAGE, "build")?;
    firmware::build(sh)?;
    trunk.run()?;
    if build == Build::Release {
        pack(sh)?;
        tools::npm_run(sh, "minify")?;
    }
    add_service_worker(sh)?;
    say("the site is in dist/");
    Ok(())
}

/// Compresses what a first visit downloads, for `www/unpack`.
fn pack(sh: &Shell) -> Result<()> {
    let xz = tools::system(sh, &["xz"], &["xz-utils"])?;
    cmd!(sh, "{xz} --force --check=crc32 --lzma2=preset=9,dict=4MiB,pb=0 dist/page_bg.wasm dist/worker_bg.wasm")
        .run()?;
    for script in ["dist/boot.js", "dist/boot-worker.js"] {
        sh.write_file(script, sh.read_file(script)?.replace("_bg.wasm", "_bg.wasm.xz"))?;
    }
    Ok(())
}

/// Builds `crates/app/src/bench`, whose exports the scripts in `tests/bench` time in Chromium.
pub fn bench_page(sh: &Shell) -> Result<()> {
    let trunk = compile(sh, Build::Release, &["bench"], "build")?;
    Ok(trunk.args(["tests/bench/index.html", "--dist", "target/bench"]).run()?)
}

/// Builds the same of an earlier commit, into `released` beside it, for a baseline that meets the same machine.
pub fn released_bench_page(sh: &Shell, commit: &str) -> Result<()> {
    let target = sh.current_dir().join("target");
    let (source, archive) = (target.join(commit), target.join(format!("{commit}.tar")));
    if !sh.path_exists(&source) {
        cmd!(sh, "git archive --prefix {commit}/ --output {archive} {commit}").run()?;
        cmd!(sh, "tar -xf {archive} -C {target}").run()?;
    }
    // In one target folder, cargo would take its crates for ours.
    let trunk = trunk::prepare(sh, "build", |_| Ok(()))?.env("CARGO_TARGET_DIR", source.join("target"));
    // It would also find our cargo configuration above it.
    let trunk = trunk.env("RUSTFLAGS", "");
    let _inside = sh.push_dir(source);
    let trunk =
        trunk.args(["--release", "--cargo-profile", Build::Release.profile(), "tests/bench/index.html", "--dist"]);
    Ok(trunk.arg(target.join("bench/released")).run()?)
}

/// The service worker gets the list of files to keep, and a version that changes when any of them does. Only a page
/// with the marker registers it, so `serve` never shows a stale build.
fn add_service_worker(sh: &Shell) -> Result<()> {
    let _inside = sh.push_dir("dist");
    sh.write_file("index.html", sh.read_file("index.html")?.replace("<html ", "<html data-offline "))?;
    let (mut hasher, mut names) = (DefaultHasher::new(), Vec::new());
    for file in files_under(sh, &sh.current_dir())? {
        sh.read_binary_file(&file)?.hash(&mut hasher);
        names.push(file.strip_prefix(sh.current_dir())?.to_string_lossy().replace('\\', "/"));
    }
    let build = format!("const BUILD = {{ version: \"{:016x}\", files: {names:?} }};\n", hasher.finish());
    Ok(sh.write_file("service-worker.js", build + &sh.read_file("../www/service-worker.js")?)?)
}

/// Every file in a folder and its subfolders, in order.
pub fn files_under(sh: &Shell, folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in sh.read_dir(folder)? {
        files.extend(if entry.is_dir() { files_under(sh, &entry)? } else { vec![entry] });
    }
    Ok(files)
}
