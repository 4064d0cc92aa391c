//! `play` on a pseudo-terminal, with a stand-in for WLED at the other end.
#![cfg(unix)]

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::{Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use tempfile::TempDir;

const PROJECT: &str = r#"{"format": 1, "outputs": [{"strips": [{"key": 1, "part": "ws2812b", "leds": 2}]}],
    "supply": {"amps": 2}, "show": {"scenes": [{"layers": [{"source": {"pattern": {"solid": "102030"}}}]}]}}"#;
const HEADER: &[u8] = b"Ada\0\x01\x54";

#[test]
fn play_locks_its_port_names_the_device_and_the_limit_and_ends_dark_when_interrupted() {
    let pty = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&pty).and_then(|()| unlockpt(&pty)).unwrap();
    let (port, folder) = (ptsname(&pty, Vec::new()).unwrap().into_string().unwrap(), TempDir::new().unwrap());
    fs::write(folder.path().join("show.json"), PROJECT).unwrap();
    let play = || {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glowbench"));
        command.args(["play", "show.json", "--protocol", "adalight", "--port", &port]).current_dir(&folder);
        command
    };
    let player = play().stderr(Stdio::piped()).spawn().unwrap();

    let (mut wled, mut heard, mut byte) = (File::from(pty), Vec::new(), [0]);
    while !heard.ends_with(&[HEADER, b"\x10\x20\x30\x10\x20\x30"].concat()) {
        wled.read_exact(&mut byte).unwrap();
        heard.extend(byte);
        if byte == *b"v" {
            wled.write_all(b"WLED 2607201\r\n").unwrap();
        }
    }
    let second = play().args(["--frames", "1"]).output().unwrap();
    let complaint = String::from_utf8(second.stderr).unwrap();
    assert!(!second.status.success() && complaint.contains("Close the program"), "{complaint}");

    kill_process(Pid::from_child(&player), Signal::INT).unwrap();
    // On Linux the end of a pseudo-terminal's data is an error.
    wled.read_to_end(&mut heard).ok();
    assert!(heard.ends_with(&[HEADER, &[0; 6]].concat()));
    let first = player.wait_with_output().unwrap();
    let said = String::from_utf8(first.stderr).unwrap();
    assert!(first.status.success(), "{said}");
    assert!(said.contains("(WLED, build 2607201), with at most 2.00 A, the supply that the project states"), "{said}");
}

#[test]
fn the_supply_flag_holds_a_project_that_turns_its_limit_off() {
    let folder = TempDir::new().unwrap();
    let project = PROJECT.replace(r#""amps": 2"#, r#""amps": 50, "limit": false"#).replace("102030", "ffffff");
    fs::write(folder.path().join("show.json"), project).unwrap();
    let pty = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&pty).and_then(|()| unlockpt(&pty)).unwrap();
    let port = ptsname(&pty, Vec::new()).unwrap().into_string().unwrap();
    let flags = ["--protocol", "adalight", "--frames", "1", "--hold", "--supply", "37mA"];
    let mut command = Command::new(env!("CARGO_BIN_EXE_glowbench"));
    let output =
        command.args(["play", "show.json", "--port", &port]).args(flags).current_dir(&folder).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.contains("your supply"), "{said}");
    let mut heard = Vec::new();
    File::from(pty).read_to_end(&mut heard).ok();
    // Two LEDs at full white draw 72 mA.
    let (start, colors) = heard.split_at(heard.len() - 6);
    assert!(start.ends_with(HEADER) && colors.iter().all(|byte| (110..=128).contains(byte)), "{colors:?}");
}
