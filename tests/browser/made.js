// Music and pictures of our own making. The tests bring them to the page, and the examples that ship were made of them.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PNG } from "pngjs";

const RATE = 48_000;
const TAU = 2 * Math.PI;

/** The file with this ending that ffmpeg makes of some bytes. In a pipe, MP3 and MP4 would go without their headers. */
export function ffmpeg(input, ending, ...flags) {
  const folder = mkdtempSync(join(tmpdir(), "glowbench-"));
  try {
    execFileSync("ffmpeg", ["-v", "error", ...flags, join(folder, `made.${ending}`)], { input });
    return readFileSync(join(folder, `made.${ending}`));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** One channel of samples from -1 to 1, as a WAV file. */
export function wav(samples, rate = RATE) {
  const file = Buffer.alloc(44 + 2 * samples.length);
  file.write("RIFF....WAVEfmt \x10\0\0\0\x01\0\x01\0........\x02\0\x10\0data", "latin1");
  for (const [at, value] of Object.entries({ 4: file.length - 8, 24: rate, 28: 2 * rate, 40: 2 * samples.length })) {
    file.writeUInt32LE(value, Number(at));
  }
  for (const [at, sample] of samples.entries()) {
    file.writeInt16LE(Math.round(32_000 * Math.tanh(sample)), 44 + 2 * at);
  }
  return file;
}

/** Twenty seconds at 120 beats a minute, as an MP3. It changes at 4, 8 and 16 s: arpeggio and bass, then claps, then less. */
export function piece() {
  const samples = new Float32Array(20 * RATE);
  let seed = 1;
  const noise = () => {
    seed = (seed * 16_807) % 2_147_483_647;
    return seed / 1_073_741_823 - 1;
  };
  const play = (start, seconds, sound) => {
    for (let at = 0, first = Math.round(start * RATE); at < seconds * RATE && first + at < samples.length; at++) {
      samples[first + at] += sound(at / RATE) * Math.min(1, at / 60, (seconds * RATE - at) / 480);
    }
  };
  const tone = (note, time) => Math.sin(TAU * 440 * 2 ** ((note - 69) / 12) * time);
  const chords = [57, 53, 60, 55].map((root, index) => [root, root + (index ? 4 : 3), root + 7]);
  for (let beat = 0; beat < 40; beat++) {
    const [start, chord] = [beat / 2, chords[(beat >> 2) % 4]];
    play(start, 0.3, (t) => 0.7 * Math.sin(TAU * (48 * t + 2.5 * (1 - Math.exp(-t / 0.025)))) * Math.exp(-t / 0.09));
    for (const note of beat % 4 ? [] : chord) {
      play(start, 2, (t) => 0.05 * (tone(note, t) + tone(note + 0.1, t)) * Math.sin((Math.PI * t) / 2));
    }
    if (beat >= 8 && beat < 32) {
      play(
        start + 0.25,
        0.24,
        (t) => 0.2 * (tone(chord[0] - 24, t) + 0.4 * tone(chord[0] - 12, t)) * Math.exp(-t / 0.2),
      );
      play(start + 0.25, 0.06, (t) => 0.07 * noise() * Math.exp(-t / 0.015));
    }
    for (let step = 0; beat >= 8 && step < 4; step += beat >= 16 && beat < 32 ? 1 : 2) {
      const note = chord[(4 * beat + step) % 3] + (step === 3 ? 24 : 12);
      play(start + step / 8, 0.5, (t) => 0.1 * (tone(note, t) + 0.3 * tone(note + 12, t)) * Math.exp(-t / 0.11));
    }
    if (beat >= 16 && beat < 32 && beat % 2) {
      play(start, 0.2, (t) => 0.25 * noise() * Math.exp(-t / 0.045));
    }
  }
  const flags = ["-i", "-", "-b:a", "64k", "-map_metadata", "-1", "-fflags", "+bitexact"];
  return ffmpeg(wav(samples), "mp3", ...flags);
}

/** A PNG whose pixel at each place is `color(x, y)`: red, green, blue and alpha. */
export function png(width, height, color) {
  const image = new PNG({ width, height });
  for (let at = 0; at < width * height; at++) {
    image.data.set(color(at % width, Math.floor(at / width)), 4 * at);
  }
  return PNG.sync.write(image);
}

/** A cup of coffee, on nothing. */
export const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 16" width="200" height="160">
  <path d="M3 6h12v4a4 4 0 0 1-4 4H7a4 4 0 0 1-4-4z" fill="#ff9a2e"/>
  <path d="M15 7.5h1.5a2 2 0 0 1 0 4H14" fill="none" stroke="#ff9a2e"/>
  <path d="M1 15h16v1H1zM6 0h1v2H6zM5 2h1v2H5zM10 0h1v2h-1zM9 2h1v2H9zM13 1h1v2h-1zM12 3h1v1h-1z" fill="#fff"/>
</svg>`;

/** Three hearts that beat in turn: a GIF of 48 × 16 pixels and 12 frames. */
export function hearts() {
  const pixel = (frame, x, y) => {
    const heart = x >> 4;
    const size = 5.2 + 1.1 * Math.sin((TAU * (frame - 2 * heart)) / 12);
    const [u, v] = [((x % 16) - 7.5) / size, (8.2 - y) / size];
    const color = [
      [255, 40, 90],
      [255, 110, 40],
      [230, 50, 220],
    ][heart];
    return (u * u + v * v - 1) ** 3 <= u * u * v ** 3 ? color : [0, 0, 0];
  };
  const frames = Array.from({ length: 12 * 768 }, (_, at) =>
    pixel(Math.floor(at / 768), at % 48, Math.floor(at / 48) % 16),
  );
  const raw = ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", "48x16", "-r", "12.5", "-i", "-"];
  return ffmpeg(Buffer.from(frames.flat()), "gif", ...raw, "-vf", "split[a][b];[a]palettegen[p];[b][p]paletteuse");
}
