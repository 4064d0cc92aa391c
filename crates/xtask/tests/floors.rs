//! The page is built in floors, and imports point down only. `docs/architecture.md` says what each floor holds.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// From the bottom, each with the names that it must not know.
const FLOORS: [(&str, &[&str]); 6] = [
    ("services", &["yew"]),
    ("widgets", &["glowbench_app", "glowbench_editor", "glowbench_engine", "Design", "Strip", "services"]),
    ("state", &[]),
    ("shared", &[]),
    ("panels", &[]),
    ("shell", &[]),
];

/// Every path in some code, with each branch of a `use` spelt out. Macros are searched too, and comments and strings are not.
fn paths(tokens: TokenStream, start: &[String], found: &mut Vec<Vec<String>>) {
    let (mut path, mut continues) = (start.to_vec(), true);
    for token in tokens {
        match token {
            TokenTree::Punct(punct) if punct.as_char() == ':' => {
                continues |= punct.spacing() == proc_macro2::Spacing::Joint;
                continue;
            }
            TokenTree::Group(group) if continues && group.delimiter() == Delimiter::Brace => {
                paths(group.stream(), &std::mem::replace(&mut path, start.to_vec()), found);
            }
            TokenTree::Group(group) => paths(group.stream(), &[], found),
            TokenTree::Ident(name) => {
                if !continues {
                    found.push(std::mem::replace(&mut path, start.to_vec()));
                }
                path.push(name.to_string());
            }
            _ => {}
        }
        continues = false;
    }
    found.push(path);
}

/// What is wrong with a file of the page, given its module's path.
fn faults(module: &[&str], source: &str) -> Vec<String> {
    let height = |name: &str| FLOORS.iter().position(|(floor, _)| *floor == name);
    let Some(floor) = height(module[0]) else { return vec![format!("{} is on no floor", module.join("::"))] };
    let mut found = Vec::new();
    paths(source.parse().unwrap(), &[], &mut found);
    let fault = |path: &Vec<String>| {
        let path: Vec<_> = path.iter().map(String::as_str).collect();
        let ups = path.iter().take_while(|name| **name == "super").count();
        let target = match path[..] {
            ["crate", ..] => path[1..].to_vec(),
            ["super", ..] => [&module[..module.len().saturating_sub(ups)], &path[ups..]].concat(),
            _ => Vec::new(),
        };
        let why = match target[..] {
            _ if path.iter().any(|name| FLOORS[floor].1.contains(name)) => "which its floor must not know",
            [other, ..] if height(other) > Some(floor) => "which is above it",
            ["panels", other, ..] if module[0] == "panels" && module.get(1) != Some(&other) => "which is another panel",
            _ => return None,
        };
        Some(format!("{} uses {}, {why}", module.join("::"), path.join("::")))
    };
    found.iter().filter_map(fault).collect()
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

fn crates() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

#[test]
fn every_import_of_the_page_points_down() {
    let page = crates().join("app/src/page");
    let mut files = files_under(&page);
    files.retain(|file| file.extension().is_some_and(|ending| ending == "rs") && *file != page.join("main.rs"));
    let check = |file: &PathBuf| {
        let module = file.strip_prefix(&page).unwrap().with_extension("");
        let module: Vec<_> = module.iter().map(|name| name.to_str().unwrap()).filter(|name| *name != "mod").collect();
        faults(&module, &fs::read_to_string(file).unwrap())
    };
    assert!(files.len() > 50);
    assert_eq!(files.iter().flat_map(check).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_editor_has_no_browser_in_it() {
    let manifest = fs::read_to_string(crates().join("editor/Cargo.toml")).unwrap();
    assert!(!["yew", "gloo", "web-sys", "js-sys", "wasm-bindgen"].iter().any(|name| manifest.contains(name)));
}

#[test]
fn each_way_of_breaking_the_floors_is_noticed() {
    for (module, source, why) in [
        ("state", "use crate::shell::Tab;", "above"),
        ("panels::rig", "use crate::{widgets::hint, panels::{rig::a, stage::b}};", "another panel"),
        ("panels::rig::rows", "use super::super::stage;", "another panel"),
        ("panels::code", "fn f() { html! { <crate::shell::Dock /> } }", "above"),
        ("services::local", "fn f(on: yew::Callback<()>) {}", "must not know"),
        ("widgets::menu", "use glowbench_project::Design;", "must not know"),
        ("extras", "", "no floor"),
    ] {
        let found = faults(&module.split("::").collect::<Vec<_>>(), source);
        assert!(matches!(&found[..], [one] if one.contains(why)), "{source}: {found:?}");
    }
    assert_eq!(faults(&["panels", "rig", "rows"], "use super::row; use crate::shared::x; // crate::shell"), [""; 0]);
}
