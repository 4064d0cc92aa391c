//! `glowbench decode`, and `play` and `discover` with a port.

use std::process::{Command, Output};

use glowbench_capture::VcdWriter;
use glowbench_protocol::{Encoder, Nanos, StripId, Symbol, Timing};
use serde_json::{Value, json};

/// Runs the command in a folder where `file` holds these bytes.
fn run(file: &[u8], arguments: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("file"), file).unwrap();
    Command::new(env!("CARGO_BIN_EXE_glowbench")).current_dir(&folder).args(arguments.split(' ')).output().unwrap()
}

fn vcd(gap: Nanos) -> Vec<u8> {
    let (mut file, mut encoder) = (Vec::new(), Encoder::new(Timing::UNIVERSAL));
    let mut writer = VcdWriter::new(&mut file).unwrap();
    let (data, reset) = (Symbol::Data(&[0, 255, 0]), Symbol::Reset);
    let set_id = Symbol::Command(glowbench_protocol::Command::SetId(StripId::new(5).unwrap()));
    for symbol in [reset, data, Symbol::Idle(gap), data, reset, set_id, reset] {
        encoder.encode(symbol, |pulse| writer.pulse(pulse).unwrap());
    }
    writer.finish(encoder.now()).unwrap();
    file
}

fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[test]
fn the_json_has_frames_events_and_violations() {
    let output = run(&vcd(Nanos::micros(60)), "decode file --part sk6112mini --json");
    assert!(output.status.success());
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        report["frames"],
        json!([{"start_ns": 300_000, "pixels": ["ff0000"]}, {"start_ns": 390_000, "pixels": ["ff0000"]}])
    );
    assert_eq!(report["events"], json!([{"start_ns": 720_000, "kind": "set_id", "id": 5, "answered": false}]));
    let violation = &report["violations"][0];
    assert_eq!(
        [&violation["rule"], &violation["count"], &violation["first_ns"]],
        [&json!("reset"), &json!(1), &json!(329_050)]
    );
}

#[test]
fn strict_fails_on_bad_timing_only() {
    assert!(run(&vcd(Nanos::micros(300)), "decode file --part sk6112mini --strict").status.success());
    let output = run(&vcd(Nanos::micros(60)), "decode file --part sk6112mini --strict");
    assert!(!output.status.success() && stderr(&output).contains("reset"));
}

#[test]
fn errors_name_the_file_and_the_choices() {
    let output = run(&vcd(Nanos::ZERO), "decode file --part sk6112mini --channel CLK");
    assert_eq!(stderr(&output), "error: file: there is no channel \"CLK\"; choose one of DIN\n");
}

#[test]
fn help_lists_the_parts_and_advice_names_the_flag() {
    let stdout = |output: Output| String::from_utf8(output.stdout).unwrap();
    assert!(stdout(run(b"", "decode --help")).contains("sk6812rgbw"));
    assert!(stdout(run(&vcd(Nanos::ZERO), "decode file --part WS2812B")).ends_with("Try: --part sk6112side\n"));
    assert!(stderr(&run(b"Sample,DIN\n0,0\n8,1\n", "decode file --part ws2812b")).contains("--sample-rate"));
}

const RIG: &[u8] = br#"{"strips": [{"part": "ws2812b", "leds": 300}]}"#;

#[test]
fn the_virtual_bridge_can_be_discovered_and_played_on() {
    let report: Value = serde_json::from_slice(&run(b"", "discover --port virtual --json").stdout).unwrap();
    let mut found: Vec<_> = report["strips"]
        .as_array()
        .unwrap()
        .iter()
        .map(|strip| ["output", "leds", "current_ma"].map(|key| strip[key].as_u64().unwrap()))
        .collect();
    found.sort_unstable();
    assert_eq!(found, [[2, 12, 5], [2, 24, 12]]);
    let output = run(RIG, "play file --port virtual --protocol adalight --frames 2");
    assert!(output.status.success() && stderr(&output).contains("450 mA") && stderr(&output).contains("12 frames/s"));
}

#[test]
fn a_missing_port_gets_advice() {
    let output = run(RIG, "play file --port no-such-port");
    assert!(
        !output.status.success()
            && stderr(&output).contains("no-such-port")
            && stderr(&output).contains("Check the cable")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn play_drives_a_bridge_through_a_serial_port() {
    use glowbench_hardware::VirtualBridge;
    use glowbench_link::Transport;
    use glowbench_protocol::{Color, block_on};
    use std::os::fd::AsRawFd;

    let (device, port) = serial2::SerialPort::pair().unwrap();
    let path = std::fs::read_link(format!("/proc/self/fd/{}", port.as_raw_fd())).unwrap();
    let player =
        std::thread::spawn(move || run(RIG, &format!("play file --port {} --frames 3 --hold", path.display())));
    let (mut bridge, mut buffer) = (VirtualBridge::default(), [0; 4096]);
    while !player.is_finished() {
        let count = device.read(&mut buffer).unwrap_or(0);
        block_on(bridge.write(&buffer[..count])).unwrap();
        device.write_all(&block_on(bridge.read(Nanos::ZERO)).unwrap()).unwrap();
    }
    assert!(player.join().unwrap().status.success());
    bridge.wait_until(Nanos::millis(10_000));
    assert!(bridge.strips()[0].1.iter().any(|&color| color != Color::BLACK));
}
