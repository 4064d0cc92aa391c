//! Adalight and TPM2 against models of what receives them: WLED's parser, and an Arduino that is deaf while it shows.

use std::collections::VecDeque;

use glowbench_engine::Engine;
use glowbench_hardware::{Device, Picture, Probe, Protocol};
use glowbench_link::{Dialect, Transport};
use glowbench_project::scenes::Show;
use glowbench_project::show::TestPattern;
use glowbench_project::{Design, Strip};
use glowbench_protocol::parts::WS2812B;
use glowbench_protocol::{Color, Nanos, block_on};

const BAUD: u32 = 115_200;
/// Outside a frame, these change WLED's baud rate, open its JSON interface and start its Wi-Fi set-up.
const DANGEROUS: [u8; 3] = [0xB7, b'{', b'I'];
const BOTH: [Dialect; 2] = [Dialect::Adalight, Dialect::Tpm2];

#[derive(Clone, Copy, Default, PartialEq)]
enum Kind {
    #[default]
    Wled,
    Arduino,
    Nothing,
    WrongBaud,
}

/// A board at the end of a serial line. Both kinds have no time-out, and WLED does its sums as its source does.
#[derive(Default)]
struct Board {
    kind: Kind,
    now: Nanos,
    line_free_at: Nanos,
    deaf_until: Nanos,
    /// How long USB holds up each of the next writes.
    delays: VecDeque<Nanos>,
    /// The next write stops after this many bytes and fails, or silently loses its first few.
    cut: Option<usize>,
    lose: usize,
    header: Vec<u8>,
    leds_left: u16,
    in_frame: bool,
    pixels: Vec<u8>,
    shown: Vec<Vec<u8>>,
    commands: Vec<u8>,
    said: Vec<u8>,
}

impl Board {
    fn take(&mut self, byte: u8, at: Nanos) {
        if self.in_frame {
            self.pixels.push(byte);
            self.leds_left = self.leds_left.wrapping_sub(self.pixels.len().is_multiple_of(3).into());
            if self.leds_left == 0 && self.pixels.len().is_multiple_of(3) {
                if self.kind == Kind::Arduino {
                    self.deaf_until = at + Nanos::micros(10 * self.pixels.len() as u64 + 1_000);
                }
                self.in_frame = false;
                self.shown.push(std::mem::take(&mut self.pixels));
            }
            return;
        }
        self.header.push(byte);
        let wled = self.kind == Kind::Wled;
        let leds = match self.header[..] {
            [b'A'] | [b'A', b'd'] | [b'A', b'd', b'a', ..] if self.header.len() < 6 => return,
            [0xC9] | [0xC9, 0xDA] | [0xC9, 0xDA, _] if wled => return,
            [b'A', _, _, high, low, check] if check == high ^ low ^ 0x55 => {
                Some(u16::from_be_bytes([high, low]).wrapping_add(1))
            }
            [0xC9, 0xDA, high, low] => Some(u16::from(high) * 256 / 3 + u16::from(low) / 3),
            [b'v'] if wled => {
                self.said.extend(b"WLED 2607201\r\n");
                None
            }
            [b'I' | b'l' | b'L' | b'o' | b'O' | b'{' | 0xB0..=0xB7] if wled => {
                self.commands.push(byte);
                None
            }
            _ => None,
        };
        (self.in_frame, self.leds_left) = (leds.is_some(), leds.unwrap_or(0));
        self.header.clear();
    }
}

impl Transport for Board {
    type Error = &'static str;

    async fn write(&mut self, bytes: &[u8]) -> Result<(), Self::Error> {
        self.line_free_at = self.line_free_at.max(self.now + self.delays.pop_front().unwrap_or_default());
        let (cut, lose) = (self.cut.take(), std::mem::take(&mut self.lose));
        for (index, &byte) in bytes.iter().take(cut.unwrap_or(usize::MAX)).enumerate() {
            self.line_free_at += Nanos(10_000_000_000 / u64::from(BAUD));
            match self.kind {
                Kind::Wled | Kind::Arduino if index >= lose && self.line_free_at >= self.deaf_until => {
                    self.take(byte, self.line_free_at);
                }
                Kind::WrongBaud if byte == b'v' => self.said.extend([0xF8, 0x80, 0x00]),
                _ => {}
            }
        }
        cut.map_or(Ok(()), |_| Err("cut"))
    }

    async fn read(&mut self, deadline: Nanos) -> Result<Vec<u8>, Self::Error> {
        if self.said.is_empty() {
            self.now = self.now.max(deadline);
        }
        Ok(std::mem::take(&mut self.said))
    }

    fn now(&self) -> Nanos {
        self.now
    }
}

fn connect(board: Board, dialect: Dialect) -> Device<Board> {
    block_on(Device::connect(board, Protocol::Serial(dialect, BAUD))).unwrap()
}

fn arduino() -> Board {
    Board { kind: Kind::Arduino, said: b"Ada\n".into(), ..Board::default() }
}

fn picture(leds: usize, probe: Option<Probe>) -> Picture {
    let [r, g, b] = DANGEROUS;
    let mut design = Design::default().uncorrected();
    design.show = Show::of_pattern(TestPattern::Solid(Color::rgb(r, g, b)));
    design.add_strip(None, Strip::new("Strip", &WS2812B, leds as u32));
    let mut engine = Engine::of_design(design);
    engine.step(Nanos::ZERO);
    Picture::of(&engine, probe)
}

/// Shows a frame, and asserts that the board shows all of it and has taken nothing for a command.
#[track_caller]
fn shows(device: &mut Device<Board>, leds: usize) {
    block_on(device.show(&picture(leds, None), false)).unwrap();
    let board = device.transport();
    let (frame, padding) = board.shown.last().unwrap().split_at_checked(3 * leds).expect("the frame is short");
    assert!(frame == DANGEROUS.repeat(leds) && padding.iter().all(|byte| *byte == 0), "{leds} LEDs");
    assert_eq!(board.commands, b"");
}

#[test]
fn wled_gets_every_led_of_a_tpm2_frame_of_any_length_and_no_command() {
    for leds in (1..=1_100).chain(21_600..=21_845) {
        let mut board = Board::default();
        Dialect::Tpm2.frame(&vec![DANGEROUS; leds]).unwrap().for_each(|byte| board.take(byte, Nanos::ZERO));
        assert!(matches!(&board.shown[..], [frame] if frame.starts_with(&DANGEROUS.repeat(leds))), "{leds}");
        assert!(board.commands.is_empty() && !board.in_frame, "{leds}");
    }
    // The model has the fault: this is the frame without its padding.
    let mut board = Board::default();
    [&[0xC9, 0xDA, 1, 176][..], &DANGEROUS.repeat(144)]
        .concat()
        .into_iter()
        .for_each(|byte| board.take(byte, Nanos::ZERO));
    assert_eq!((board.shown[0].len(), board.commands), (3 * 143, DANGEROUS.into()));

    shows(&mut connect(Board::default(), Dialect::Tpm2), 144);
}

#[test]
fn an_arduino_gets_every_frame_and_the_blackout_although_usb_is_uneven() {
    for leds in [1, 25, 300, 1_000] {
        let mut device = connect(arduino(), Dialect::Adalight);
        device.transport().delays = [0, 1_900].repeat(20).into_iter().map(Nanos::micros).collect();
        (0..20).for_each(|_| shows(&mut device, leds));
        assert_eq!(device.transport().shown.len(), 20);
        block_on(device.show(&picture(leds, Some(Probe::Blackout)), false)).unwrap();
        assert_eq!(device.transport().shown[20..], [vec![0; 3 * leds], vec![0; 3 * leds]]);
    }
}

#[test]
fn the_last_blackout_arrives_whatever_was_lost_before_it() {
    for lose in 1..12 {
        let mut device = connect(arduino(), Dialect::Adalight);
        shows(&mut device, 50);
        // It is part of the way through a frame, and then misses the start of the next.
        b"Ada\x00\x31\x64\xFF\xFF".iter().for_each(|byte| device.transport().take(*byte, Nanos::ZERO));
        device.transport().lose = lose;
        block_on(device.show(&picture(50, Some(Probe::Blackout)), false)).unwrap();
        assert_eq!(device.transport().shown.last(), Some(&vec![0; 150]));
    }
}

#[test]
fn after_a_frame_is_cut_anywhere_the_next_one_is_whole() {
    let cases = [(Kind::Wled, Dialect::Adalight), (Kind::Wled, Dialect::Tpm2), (Kind::Arduino, Dialect::Adalight)];
    for ((kind, dialect), leds) in cases.into_iter().flat_map(|case| [20, 144, 2_500].map(|leds| (case, leds))) {
        for (cut, reconnect) in (1..12).chain([3 * leds]).flat_map(|cut| [(cut, false), (cut, true)]) {
            let mut device = connect(Board { kind, ..Board::default() }, dialect);
            shows(&mut device, leds);
            device.transport().cut = Some(cut);
            assert!(block_on(device.show(&picture(leds, None), false)).is_err());
            if reconnect {
                device = connect(std::mem::take(device.transport()), dialect);
            }
            shows(&mut device, leds);
        }
    }
}

#[test]
fn a_wled_that_restarts_in_the_stream_is_brought_back_in_step() {
    for dialect in BOTH {
        let mut device = connect(Board::default(), dialect);
        shows(&mut device, 400);
        device.transport().said.extend(b"Ada\r\n");
        shows(&mut device, 400);
        [0xC9, 0xDA, 3, 0, 9].into_iter().for_each(|byte| device.transport().take(byte, Nanos::ZERO));
        shows(&mut device, 400);
    }
}

#[test]
fn wled_gives_its_version_and_silence_or_noise_is_reported() {
    let met = |board, dialect| {
        let mut device = connect(board, dialect);
        block_on(device.show(&picture(3, None), false)).unwrap();
        (device.identity(), device.warnings().concat())
    };
    let other = |kind| Board { kind, said: b"ets Jan  8 2013,rst cause:2".into(), ..Board::default() };
    for dialect in BOTH {
        assert_eq!(met(other(Kind::Wled), dialect), (Some("WLED, build 2607201".into()), String::new()));
        assert!(met(other(Kind::Nothing), dialect).1.starts_with("The port opened, but nothing there answers."));
        assert!(met(other(Kind::WrongBaud), dialect).1.ends_with("not legibly. Check the baud rate."));
    }
    assert_eq!(met(arduino(), Dialect::Adalight), (None, String::new()));
}

#[test]
fn no_chatter_from_a_device_upsets_the_stream() {
    for seed in 0..200 {
        let mut random = fastrand::Rng::with_seed(seed);
        let words: [&[u8]; 7] = [b"WLED ", b"Ada", b"\r", b"\n", b"26", b"\xAC", b"\xF0\x9F"];
        let said = (0..random.usize(..60)).flat_map(|_| words[random.usize(..7)]).copied().collect();
        let mut device = connect(Board { said, ..Board::default() }, BOTH[seed as usize % 2]);
        shows(&mut device, 5);
        assert!(device.identity().unwrap().starts_with("WLED, build 26"), "seed {seed}");
    }
}
