// The timeline, its music, and films of it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import * as h from "./harness.js";
import { piece, wav } from "./made.js";
import * as s from "./show-helpers.js";

const test = h.suite();
const inspector = (page) => page.getByLabel("Inspector", { exact: true });
const grip = (page, name) => page.getByRole("slider", { name, exact: true });
const show = async (page) => (await h.saved(page)).show;

/** Where a time is on the ruler, for a show of this length that is all in view. */
async function onRuler(page, seconds, length) {
  const { x, y, width } = await page.locator(".ruler canvas").boundingBox();
  return [x + (width * seconds) / (1.05 * length), y + 10];
}

async function drag(page, name, seconds, length) {
  const { x, y, width, height } = await grip(page, name).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move((await onRuler(page, seconds, length))[0], y, { steps: 4 });
  await page.mouse.up();
}

async function choose(page, effect) {
  await h.openTab(page, "Effects");
  await page.getByRole("group", { name: "Gallery" }).getByRole("button", { name: effect, exact: true }).click();
  await h.openTab(page, "Timeline");
}

test("a piece to music is made through the page, and each moment has one frame", s.unseen, async (page, shared) => {
  await h.enter(page, "Name", "Piece to music");
  await h.openTab(page, "Timeline");
  await page
    .getByRole("tabpanel")
    .getByLabel("Add music")
    .setInputFiles({ name: "Four chords.mp3", mimeType: "audio/mpeg", buffer: piece() });
  await page.getByRole("button", { name: "120 bpm" }).waitFor();
  // A hand is some pixels off the beat, and the second change is put in the wrong place at first.
  for (const [seconds, effect] of [
    [4.08, "Spectrum"],
    [9.93, "Kaleidoscope"],
    [16.07, "Sunset"],
  ]) {
    await page.mouse.click(...(await onRuler(page, seconds, 20)));
    await h.press(page, "Split");
    await choose(page, effect);
  }
  await drag(page, "End of Scene 2", 8.06, 20);
  await drag(page, "Transition into Scene 3", 8.55, 20);
  await grip(page, "Transition into Scene 3").click();
  await inspector(page).getByLabel("Transition").selectOption("Wipe");
  await page.getByRole("button", { name: "Kaleidoscope" }).click();
  await h.press(page, "Keyframe for Opacity");
  await page.getByRole("group", { name: "What moves Opacity" }).getByLabel("Moved by").selectOption("The sound");
  await h.enter(page, "From, as a number", 20);

  await page.getByRole("button", { name: "Sunset" }).click();
  await s.seek(page, 17);
  await h.press(page, "Keyframe for Opacity");
  await s.seek(page, 19);
  await h.enter(page, "Opacity, as a number", 0);
  await drag(page, "Keyframe 2 of Opacity", 19.55, 20);
  await grip(page, "Keyframe 1 of Opacity").click();
  await page.getByLabel("Easing").selectOption("End slowly");
  for (const mover of ["A wave (LFO)", "Keyframes"]) {
    await page.getByLabel("Moved by").selectOption(mover);
  }

  const file = await s.savedFile(page, "music");
  const { scenes, beats, cycle } = JSON.parse(readFileSync(file)).show;
  assert.equal(beats.length, 40);
  assert.ok(cycle && beats.every((beat, index) => Math.abs(beat - index / 2) < 0.03), `${beats}`);
  const ends = scenes.map((_, index) => scenes.slice(0, index + 1).reduce((sum, scene) => sum + scene.seconds, 0));
  const ramp = scenes[3].layers[0].motions.opacity.keyframes;
  for (const [time, beat] of [
    [ends[0], 8],
    [ends[1], 16],
    [ends[1] + scenes[2].fade_seconds, 17],
    [ends[2], 32],
    [ends[2] + ramp[1].at, 39],
  ]) {
    assert.ok(Math.abs(time - beats[beat]) < 0.01, `${time} for beat ${beat}`);
  }
  assert.deepEqual(
    ramp.map((key) => [key.values[0], key.easing]),
    [
      [1, "out"],
      [0, "linear"],
    ],
  );

  const matches = s.asTheCommand(file, 18);
  for (const seconds of [18, 6.5, 8.25, 1]) {
    await s.seek(page, seconds);
    await matches(page, seconds);
  }
  await s.seek(page, 5);
  await h.press(page, "Play");
  await h.eventually(async () => assert.ok((await page.evaluate(() => moment.position.seconds)) > 5.5));
  await h.press(page, "Pause");
  await h.eventually(async () => assert.equal(await page.evaluate(() => moment.playing), false));
  const stopped = await page.evaluate(() => moment.position.seconds);
  await s.asTheCommand(file, stopped, stopped)(page, stopped);

  await s.seek(page, 6.5);
  await h.press(page, "Share");
  const hash = new URL(await page.getByLabel("Link to this project").inputValue()).hash;
  const client = await h.open(shared.browser, shared.site, { hash, init: s.unseen.init });
  await matches(client, 6.5);
  await client.context().close();
});

test("the piece ships as an example", s.unseen, async (page) => {
  await h.openExample(page, "Piece to music");
  await page.getByRole("button", { name: "120 bpm" }).waitFor();
  await s.seek(page, 4.5);
  await s.asTheCommand("www/examples/music.json", 4.5)(page, 4.5);
});

/** Runs in the page. Puts a sound card that is 2 % fast behind Web Audio's clock, and notes what is played when. */
function listenIn() {
  const { getOutputTimestamp } = AudioContext.prototype;
  const { start } = AudioBufferSourceNode.prototype;
  const { disconnect } = GainNode.prototype;
  let pieces = [];
  AudioContext.prototype.getOutputTimestamp = function () {
    const { contextTime, performanceTime } = getOutputTimestamp.call(this);
    return { contextTime: 1.02 * contextTime, performanceTime };
  };
  AudioBufferSourceNode.prototype.start = function (when, offset, seconds) {
    pieces.push({ context: this.context, when, offset, seconds });
    start.call(this, when, offset, seconds);
  };
  GainNode.prototype.disconnect = function () {
    pieces = [];
    disconnect.call(this);
  };
  /** The place in the music that was leaving the speaker at a time of day. */
  globalThis.heardAt = (time) => {
    const { contextTime, performanceTime } = pieces[0]?.context.getOutputTimestamp() ?? {};
    const then = contextTime + (time - Date.now() + performance.now() - performanceTime) / 1000;
    const piece = pieces.findLast(({ when }) => when <= then);
    return piece && piece.offset + then - piece.when;
  };
}

const tone = (seconds) =>
  wav(
    Float32Array.from({ length: 8000 * seconds }, (_, at) => (at >= 8000 ? 0.5 * Math.sin(at) : 0)),
    8000,
  );

test("the music is the clock, and pause, seek and loop move it with the light", {
  ...s.paused(s.playing(s.solid("0, 1, 0"))),
  init: `(${s.overhear})(); (${listenIn})()`,
}, async (page) => {
  await h.openTab(page, "Timeline");
  await s.drop(page, ["tone.wav", tone(8), "audio/wav"]);
  await page.getByRole("button", { name: "Mute the music" }).waitFor();
  const together = (from, to) =>
    h.eventually(async () => {
      const [{ seconds, played }, heard] = await page.evaluate(() => [moment.position, heardAt(moment.at_ms)]);
      assert.ok(
        played > 3 && seconds > from && seconds < to && Math.abs(seconds - heard) < 1 / 60,
        `${seconds} for ${heard}`,
      );
    });
  await s.seek(page, 2);
  await h.press(page, "Play");
  await together(5, 8);
  await h.press(page, "Pause");
  await h.eventually(async () => assert.equal(await page.evaluate(() => heardAt(Date.now())), undefined));

  await page.keyboard.down("Shift");
  await page.mouse.move(...(await onRuler(page, 1, 8)));
  await page.mouse.down();
  await page.mouse.move(...(await onRuler(page, 2, 8)), { steps: 3 });
  await page.mouse.up();
  await page.keyboard.up("Shift");
  await h.press(page, "Go to the start");
  await h.press(page, "Play");
  await together(0.9, 2.1);
});

test(
  "edges, layers and beats are moved from the keyboard, and a drag is one step of undo",
  s.paused(s.playing(s.solid("1, 0, 0"))),
  async (page) => {
    await h.openTab(page, "Timeline");
    await h.press(page, "Beats");
    await h.enter(page, "Even tempo", 60);
    await page.keyboard.press("Escape");
    for (const key of ["Shift+ArrowRight", "Shift+ArrowRight", "x"]) {
      await grip(page, "Playhead").press(key);
    }
    await grip(page, "End of Scene 1").press("Shift+ArrowRight");
    await grip(page, "Start of Mine").press("Shift+ArrowRight");
    await drag(page, "End of Mine", 9.03, 15);
    const timing = async () =>
      (await show(page)).scenes.map(({ seconds, layers: [{ starts, ends }] }) => [seconds, starts, ends].join());
    await h.eventually(async () => assert.deepEqual(await timing(), ["3,,", "12,1,6"]));
    await s.seek(page, 3.5);
    await s.shows(page, null);
    await page.keyboard.press("Control+z");
    await s.seek(page, 10.5);
    await s.shows(page, "red");

    await grip(page, "Playhead").press("t");
    const [x, y] = await onRuler(page, 14, 15);
    await page.mouse.dblclick(x, y + 35);
    await h.eventually(async () => assert.deepEqual((await show(page)).beats.slice(10), [10, 10.5, 11, 12, 13]));
    await h.press(page, "Zoom the timeline in");
    await page.getByLabel("Scroll the timeline").press("End");
    await grip(page, "End of Scene 1").waitFor({ state: "detached" });
    await choose(page, "Plasma");
    await page.getByLabel("Scroll the timeline").waitFor();
  },
);

function pretendMidi() {
  const input = {};
  navigator.requestMIDIAccess = async () => ({ inputs: new Map([["knobs", input]]) });
  globalThis.turn = (...bytes) => input.onmidimessage({ data: Uint8Array.from(bytes) });
}

const DIMMER =
  "var level = 0; export function sliderLevel(v) { level = v } export function render() { rgb(0, 0, level) }";

test("a MIDI knob is learned by turning it", {
  ...s.paused(s.playing(DIMMER)),
  init: `(${s.overhear})(); (${pretendMidi})()`,
}, async (page) => {
  await h.openTab(page, "Timeline");
  await h.press(page, "Keyframe for Level");
  await page.getByLabel("Moved by").selectOption("A MIDI knob");
  await page.getByText("Turn a knob").waitFor();
  await h.eventually(() => page.evaluate(() => [turn(0x90, 60, 100), turn(0xb2, 74, 0)]));
  await page.getByText("Knob 74, channel 3").waitFor();
  await page.evaluate(() => [turn(0xb2, 74, 127), turn(0xb2, 75, 10)]);
  await h.eventually(async () => assert.deepEqual(await s.duties(page), Array(3).fill("0000ff")));
});

const redThenBlue = {
  ...s.playing(),
  show: {
    cycle: true,
    scenes: ["1, 0, 0", "0, 0, 1"].map((color) => ({
      ...s.playing(s.solid(color)).show.scenes[0],
      seconds: 1,
      fade_seconds: 0,
    })),
  },
};
const run = (program, ...flags) => execFileSync(program, ["-v", "error", ...flags], { maxBuffer: 1 << 28 });
const hues = (frames) => frames.map(([red, , blue]) => (red > blue ? "r" : "b")).join("");

test(
  "a video has every frame and the music, a GIF every frame, and either can be cancelled",
  s.paused(redThenBlue),
  async (page) => {
    await s.drop(page, ["tone.wav", tone(2), "audio/wav"]);
    await page.getByRole("button", { name: "Mute the music" }).waitFor();
    const video = await s.fileFrom(page, "Export", "Video", () =>
      page.getByLabel("Video size").selectOption("640 × 360"),
    );
    const { streams, format } = JSON.parse(
      run("ffprobe", "-count_frames", "-show_streams", "-show_format", "-of", "json", video.path),
    );
    assert.match(video.name, /^test-rig\.(mp4|webm)$/);
    assert.deepEqual([streams[0].width, streams[0].nb_read_frames, streams[1].codec_type], [640, "60", "audio"]);
    assert.ok(Math.abs(format.duration - 2) < 0.1, format.duration);
    const means = run("ffmpeg", "-i", video.path, "-vf", "scale=1:1", "-f", "rawvideo", "-pix_fmt", "rgb24", "-");
    assert.equal(hues(Array.from({ length: 60 }, (_, at) => means.subarray(3 * at))), "r".repeat(30) + "b".repeat(30));
    const sound = run("ffmpeg", "-i", video.path, "-f", "s8", "-ac", "1", "-ar", "8000", "-");
    const onset = new Int8Array(sound).findIndex((sample) => sample > 20) / 8000;
    assert.ok(Math.abs(onset - 1) < 1 / 30, `the tone starts at ${onset} s`);

    await h.press(page, "Export");
    await h.enter(page, "Length", 60);
    await page.locator(".menu").getByRole("button", { name: "GIF" }).click();
    await h.eventually(async () => assert.ok((await page.getByRole("progressbar").getAttribute("value")) > 0));
    await h.press(page, "Cancel");
    await page.getByRole("progressbar").waitFor({ state: "detached" });
    const gif = await s.fileFrom(page, "Export", "GIF", () => h.enter(page, "Length", 1.25));
    assert.equal(await page.getByRole("alert").count(), 0);

    writeFileSync(`${gif.path}.json`, JSON.stringify(redThenBlue));
    execFileSync("target/debug/glowbench", [
      "export",
      `${gif.path}.json`,
      ..."--format gif --fps 20 --seconds 1.25 --out".split(" "),
      `${gif.path}.gif`,
    ]);
    for (const frames of [gif.path, `${gif.path}.gif`].map(s.gifFrames)) {
      assert.equal(hues(frames.map((frame) => frame[3])), "r".repeat(20) + "b".repeat(5));
      assert.ok(frames.every(([width, , delay]) => width === 480 && delay === 50));
    }

    await h.press(page, "Remove the music");
    const silent = await s.fileFrom(page, "Export", "Video", () => h.enter(page, "Length", 0.2));
    assert.equal(
      String(
        run("ffprobe", "-count_frames", "-show_entries", "stream=nb_read_frames", "-of", "csv=p=0", silent.path),
      ).trim(),
      "6",
    );
  },
);
