use glowbench_effects::{Effect, Fit, PixelMap, Program, Sound, gallery};

fn maps() -> [PixelMap; 3] {
    let points: Vec<_> = (0..64_u8).map(|n| [n % 4, n / 4 % 4, n / 16].map(f32::from)).collect();
    let flat: Vec<_> = (0..64_u8).map(|n| [n % 8, n / 8, 0].map(f32::from)).collect();
    [PixelMap::strip(64), PixelMap::new(&flat, false, Fit::Fill), PixelMap::new(&points, true, Fit::Fill)]
}

#[test]
fn every_effect_lights_up_and_moves_on_every_kind_of_layout() {
    assert!(gallery::ALL.len() >= 30);
    for entry in gallery::ALL {
        assert_eq!(entry.name().to_lowercase().replace(' ', "-"), entry.id);
        let program = Program::compile(entry.source).unwrap();
        for map in maps() {
            let mut effect = Effect::new(&program, &map).unwrap();
            let frames: Vec<_> = (0..12).map(|n| effect.render(f64::from(n) * 310.0).unwrap().to_vec()).collect();
            assert!(frames.iter().flatten().flatten().any(|&byte| byte > 60), "{} is dark", entry.id);
            assert_eq!(
                frames.iter().all(|frame| *frame == frames[0]),
                ["solid-colour", "white"].contains(&entry.id),
                "{}",
                entry.id
            );
        }
    }
}

#[test]
fn every_control_shows_its_position_and_survives_both_ends() {
    for entry in gallery::ALL {
        let program = Program::compile(entry.source).unwrap();
        assert!(!program.controls().is_empty(), "{}", entry.id);
        for map in [PixelMap::strip(1), maps()[1].clone()] {
            let mut effect = Effect::new(&program, &map).unwrap();
            for (step, end) in [0.0, 1.0, 1.0, 0.0].into_iter().enumerate() {
                for control in program.controls() {
                    effect.control(&control.name, &[end; 3]).unwrap();
                    assert_eq!(effect.control_position(&control.name).unwrap()[0], end, "{}", control.name);
                }
                effect.set_sound(&Sound { bands: [end as f32; 32], ..Sound::default() });
                effect.render(step as f64 * 1e6).unwrap_or_else(|error| panic!("{}: {error}", entry.id));
            }
        }
    }
}

#[test]
fn every_effect_draws_its_known_frames() {
    let frozen: Vec<_> = include_str!("gallery-frames.txt").lines().filter(|line| !line.starts_with('#')).collect();
    let drawn = |entry: &gallery::Entry| {
        let program = Program::compile(entry.source).unwrap();
        maps().iter().fold(entry.id.to_owned(), |line, map| {
            let mut effect = Effect::new(&program, map).unwrap();
            let leds: Vec<_> = (0..12).flat_map(|n| effect.render(f64::from(n) * 250.0).unwrap().to_vec()).collect();
            let hash = leds
                .iter()
                .flatten()
                .fold(0x811C_9DC5, |hash, &byte| u32::wrapping_mul(hash ^ u32::from(byte), 0x0100_0193));
            let [red, green, blue] = leds[11 * 64 + 19];
            format!("{line} {hash:08x} {red:02x}{green:02x}{blue:02x}")
        })
    };
    let changed: Vec<_> = gallery::ALL.iter().map(drawn).filter(|line| !frozen.contains(&line.as_str())).collect();
    assert_eq!((changed, gallery::ALL.len()), (Vec::<String>::new(), frozen.len()));
}

#[test]
fn every_effect_has_the_colours_of_the_first_release() {
    let released: Vec<_> = include_str!("gallery-colours.txt").lines().skip(1).collect();
    assert_eq!(released.len(), gallery::ALL.len());
    for line in released {
        let mut words = line.split(' ');
        let source = gallery::find(words.next().unwrap()).unwrap().source;
        let mut effect = Effect::new(&Program::compile(source).unwrap(), &maps()[1]).unwrap();
        let leds: Vec<_> = (0..240).flat_map(|n| effect.render(f64::from(n) * 500.0).unwrap().to_vec()).collect();
        // That release had another field of the same kind of noise.
        let allowed = if source.contains("perlin") { 8.0 } else { 1.0 };
        for (channel, mean) in words.enumerate() {
            let now = leds.iter().map(|led| f64::from(led[channel])).sum::<f64>() / leds.len() as f64;
            assert!((now - mean.parse::<f64>().unwrap()).abs() <= allowed, "{line}: {now}");
        }
    }
}
