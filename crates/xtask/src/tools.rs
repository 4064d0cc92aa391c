//! Programs that the tasks need. Those that we build are cached outside the checkout, so a clean clone reuses them.

use std::path::PathBuf;
use std::sync::Once;

use anyhow::{Result, bail};
use xshell::{Cmd, Shell, cmd};

use crate::steps::say;

/// `$XDG_CACHE_HOME/glowbench`, or `~/.cache/glowbench`.
pub fn cache_dir() -> PathBuf {
    let home = || std::env::home_dir().unwrap_or_else(std::env::temp_dir).join(".cache");
    std::env::var_os("XDG_CACHE_HOME").map_or_else(home, PathBuf::from).join("glowbench")
}

/// Where `cargo install` puts our tools.
pub fn bin_dir() -> PathBuf {
    cache_dir().join("tools/bin")
}

/// Where the programs of one of our environments from conda-forge are.
pub fn conda_bin_dir(environment: &str) -> PathBuf {
    cache_dir().join("conda").join(environment).join("bin")
}

/// What a command prints, or nothing if it fails.
pub fn output(command: Cmd<'_>) -> String {
    command.quiet().ignore_stderr().read().unwrap_or_default()
}

/// Whether this is Debian and we are root.
pub fn can_apt(sh: &Shell) -> bool {
    sh.path_exists("/etc/debian_version") && output(cmd!(sh, "id -u")) == "0"
}

fn apt_update(sh: &Shell) -> Result<()> {
    static UPDATED: Once = Once::new();
    let mut result = Ok(());
    UPDATED.call_once(|| result = cmd!(sh, "apt-get update -qq").run());
    Ok(result?)
}

/// Whether this release of Debian has the package.
pub fn apt_offers(sh: &Shell, package: &str) -> Result<bool> {
    apt_update(sh)?;
    Ok(!output(cmd!(sh, "apt-cache show {package}")).is_empty())
}

/// Installs Debian packages.
pub fn apt(sh: &Shell, packages: &[&str]) -> Result<()> {
    say(&format!("installing {}", packages.join(", ")));
    apt_update(sh)?;
    // `serve` installs while the page is up, when Ctrl+C is likely, and an interrupted dpkg refuses all work until it is
    // repaired. `setsid` lets the installation finish, and the next task waits for it.
    let install = cmd!(
        sh,
        "setsid --wait apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=600 {packages...}"
    );
    Ok(install.env("DEBIAN_FRONTEND", "noninteractive").run()?)
}

/// Makes an environment of ready-built programs from conda-forge. Returns `false` if that fails or `micromamba` is not on
/// `PATH`, and the caller takes its slower way.
pub fn conda(sh: &Shell, environment: &str, packages: &[&str]) -> bool {
    let Some(micromamba) = find(&["micromamba"]).filter(|_| cfg!(unix)) else { return false };
    say(&format!("fetching {environment} from conda-forge"));
    let prefix = cache_dir().join("conda").join(environment);
    let create =
        cmd!(sh, "{micromamba} create --quiet --yes --prefix {prefix} --override-channels --channel conda-forge");
    create.args(packages).run().is_ok()
}

/// The first of these programs that is on `PATH`.
fn find(programs: &[&str]) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    let names = programs.iter().flat_map(|program| ["", ".exe", ".cmd"].map(|ending| format!("{program}{ending}")));
    names.flat_map(|name| std::env::split_paths(&path).map(move |dir| dir.join(&name))).find(|file| file.is_file())
}

/// Finds one of `programs`, and installs these Debian packages to get it if it must.
pub fn system(sh: &Shell, programs: &[&str], packages: &[&str]) -> Result<PathBuf> {
    if find(programs).is_none() && sh.path_exists("/etc/debian_version") {
        if can_apt(sh) {
            apt(sh, packages)?;
        } else if find(&["sudo"]).is_some() {
            say(&format!("installing {} (sudo may ask for your password)", packages.join(", ")));
            cmd!(sh, "sudo apt-get install -y --no-install-recommends {packages...}").run()?;
        }
    }
    match find(programs) {
        Some(program) => Ok(program),
        None => {
            bail!("{} is needed and is not on PATH: install {} and run this again", programs[0], packages.join(" and "))
        }
    }
}

/// The browser for tests and benchmarks: `$CHROMIUM`, or one on `PATH`.
pub fn chromium(sh: &Shell) -> Result<PathBuf> {
    let on_path = || system(sh, &["chromium", "chromium-browser", "google-chrome"], &["chromium", "fonts-inter"]);
    std::env::var_os("CHROMIUM").map_or_else(on_path, |path| Ok(path.into()))
}

/// Installs the packages of `package-lock.json`, unless they are there already.
pub fn node_modules(sh: &Shell) -> Result<()> {
    let npm = system(sh, &["npm"], &["nodejs", "npm"])?;
    let (lock, stamp) = (sh.read_file("package-lock.json")?, "node_modules/.installed-lock");
    if sh.read_file(stamp).ok().as_ref() != Some(&lock) {
        say("installing the npm packages");
        cmd!(sh, "{npm} ci --no-audit --no-fund").run()?;
        sh.write_file(stamp, lock)?;
    }
    Ok(())
}

/// Runs a script of `package.json`.
pub fn npm_run(sh: &Shell, script: &str) -> Result<()> {
    node_modules(sh)?;
    Ok(sh.cmd(system(sh, &["npm"], &["nodejs", "npm"])?).args(["run", "--silent", script]).run()?)
}

/// `node`, with our packages installed and `$CHROMIUM` set.
pub fn node(sh: &Shell) -> Result<Cmd<'_>> {
    node_modules(sh)?;
    Ok(sh.cmd("node").env("CHROMIUM", chromium(sh)?))
}

/// Whether this version of a program is in the cache or on `PATH`.
pub fn has(sh: &Shell, program: &str, version: &str) -> bool {
    let places = [bin_dir().join(program), conda_bin_dir(program).join(program), program.into()];
    places.iter().any(|path| output(sh.cmd(path).arg("--version")).ends_with(version))
}

/// Builds a program into the cache, unless that version is at hand. `source` tells `cargo install` where it comes from.
pub fn install(sh: &Shell, program: &str, version: &str, source: &[&str]) -> Result<()> {
    if has(sh, program, version) {
        return Ok(());
    }
    say(&format!("building {program} {version} (once)"));
    let root = cache_dir().join("tools");
    let install = cmd!(sh, "cargo install --locked --debug --force --quiet --root {root} {source...}");
    // An unoptimised build with no debug information and no checks is ready several times sooner, and fast enough.
    let bare = ["DEBUG", "DEBUG_ASSERTIONS", "OVERFLOW_CHECKS", "INCREMENTAL"];
    Ok(install.envs(bare.map(|setting| (format!("CARGO_PROFILE_DEV_{setting}"), "false"))).run()?)
}
