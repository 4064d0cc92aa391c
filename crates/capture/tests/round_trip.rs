//! Whatever the controller and the simulated chips put on a wire decodes back to what was meant.

mod common;

use common::*;
use glowbench_capture::BusEventKind;
use glowbench_protocol::parts::{GEN2_FAN, SK6105SIDE, SK6112MINI, SK6112SIDE};
use glowbench_protocol::*;
use glowbench_sim::{StripSpec, Wire};
use proptest::prelude::*;

#[derive(Clone, Debug)]
enum Deed {
    Show(Vec<[u8; 3]>),
    Setup(u32, u32),
    Feedback,
    Check(u8),
    SleepAndWake,
}

fn deed() -> impl Strategy<Value = Deed> {
    prop_oneof![
        prop::collection::vec(any::<[u8; 3]>(), 1..6).prop_map(Deed::Show),
        (any::<u32>(), 1..6u32).prop_map(|(bits, leds)| Deed::Setup(bits, leds)),
        Just(Deed::Feedback),
        (1..6u8).prop_map(Deed::Check),
        Just(Deed::SleepAndWake),
    ]
}

/// What the decoder should report.
#[derive(Default)]
struct Meant {
    spacing: Spacing,
    frames: Vec<Vec<String>>,
    events: Vec<BusEventKind>,
}

impl Meant {
    fn command(&mut self, controller: &mut Controller<Wire>, command: Command) {
        let answered = block_on(controller.command(command)).unwrap();
        self.events.push(BusEventKind::Command { command, answered });
    }

    fn carry_out(&mut self, controller: &mut Controller<Wire>, target: Target, deed: Deed) {
        let select = match target {
            Target::Strip(id) => vec![BusEventKind::Command { command: Command::SpecifyId(id), answered: false }],
            Target::Unaddressed => Vec::new(),
        };
        if !matches!(deed, Deed::Check(_)) {
            self.events.extend(select.clone());
        }
        match deed {
            Deed::Show(pixels) => {
                block_on(controller.show(target, pixels.as_flattened())).unwrap();
                self.frames.push(pixels.iter().map(|[g, r, b]| format!("{r:02x}{g:02x}{b:02x}")).collect());
            }
            Deed::Setup(bits, leds) => {
                let word = SetupWord::from_bits(bits);
                block_on(controller.setup(target, Words::Same(word, leds))).unwrap();
                let [a, b, c] = word.to_bytes();
                self.events.push(BusEventKind::Setup { words: vec![u32::from_be_bytes([0, a, b, c]); leds as usize] });
                self.events.extend(select.into_iter().filter(|_| self.spacing == Spacing::Tight));
            }
            Deed::Feedback => {
                let leds = block_on(controller.feedback(target, drop)).unwrap();
                assert!(leds > 0);
                self.events.push(BusEventKind::Feedback { leds });
            }
            Deed::Check(id) => self.command(controller, Command::CheckId(StripId::new(id).unwrap())),
            Deed::SleepAndWake => {
                let data = [0, 0, 9, 0, 0, 0];
                block_on(controller.sleep(target, &data)).unwrap();
                block_on(controller.wake(target, &data)).unwrap();
                self.frames.extend([vec!["000009".into(), "000000".into()], vec!["000009".into()]]);
                self.events.extend([vec![BusEventKind::Sleep], select, vec![BusEventKind::Wake]].concat());
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_procedure_decodes_back_from_a_file(
        part in prop::sample::select(vec![&SK6112SIDE, &SK6105SIDE, &SK6112MINI, &GEN2_FAN]),
        spacing in prop::sample::select(vec![Spacing::Paused, Spacing::Tight]),
        lengths in prop::collection::vec(2..7usize, 1..4),
        deeds in prop::collection::vec((deed(), 0..3u8), 1..8),
        (seed, sampled) in any::<(u64, bool)>(),
    ) {
        let spec = |&leds| vec![StripSpec { clock_error: -100..=100, ..StripSpec::new(part, leds, seed) }];
        let mut wire = Wire::new(&lengths.iter().map(spec).collect::<Vec<_>>(), Timing::for_parts([part]), seed);
        let (recording, mut meant) = (wire.record(), Meant { spacing, ..Meant::default() });
        block_on(wire.send(&[Symbol::Reset])).unwrap();
        let mut controller = Controller::new(&mut wire).with_spacing(spacing);
        let strips = if lengths.len() > 1 { lengths.len() as u8 } else { 0 };
        (1..=strips).for_each(|id| meant.command(&mut controller, Command::SetId(StripId::new(id).unwrap())));
        // Two strips that took an ID together leave the last one unused.
        prop_assume!(meant.events.iter().all(|event| matches!(event, BusEventKind::Command { answered: true, .. })));
        for (deed, pick) in deeds {
            let id = pick.checked_rem(strips).and_then(|index| StripId::new(index + 1));
            meant.carry_out(&mut controller, id.map_or(Target::Unaddressed, Target::Strip), deed);
        }

        let recording = recording.finish(&mut wire);
        let mut pulses = [recording.trace.sent, recording.trace.replies].concat();
        pulses.sort_by_key(|pulse| pulse.start);
        let wave = Wave { pulses, end: recording.end };
        let capture = read(if sampled { session(12, &wave.samples(12)) } else { wave.vcd() }).unwrap();
        let analysis = analyse(&capture, part.id);
        prop_assert_eq!(analysis.events.iter().map(|event| event.kind.clone()).collect::<Vec<_>>(), meant.events);
        prop_assert_eq!((frames(&analysis), rules(&analysis), analysis.suggested_bits()), (meant.frames, vec![], None));
    }
}
