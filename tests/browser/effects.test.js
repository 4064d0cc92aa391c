import assert from "node:assert/strict";
import {
  enter,
  eventually,
  openExample,
  openTab,
  pixels,
  press,
  ready,
  rig,
  rigRow,
  saved,
  stage,
  suite,
} from "./harness.js";
import { drop, on, playing, shows, solid } from "./show-helpers.js";

const test = suite();
const editor = (page) => page.getByRole("textbox", { name: "Effect code" });
const card = (page, name) => page.getByRole("group", { name: "Gallery" }).getByRole("button", { name, exact: true });
const layers = async (page) => (await saved(page)).show.scenes[0].layers;

async function retype(page, code) {
  await editor(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(code);
}

test(
  "the gallery moves, and a click plays an effect without losing the user's code",
  on(playing(solid("0, 0, 1")), { moving: true }),
  async (page) => {
    assert.ok((await page.locator(".card").count()) >= 30);
    const picture = async () => (await pixels(card(page, "Aurora").locator("canvas"))).data;
    await eventually(async () => assert.ok((await picture()).some((byte) => byte > 100)));
    const first = await picture();
    await eventually(async () => assert.notDeepEqual(await picture(), first));

    await card(page, "Hearth").click();
    await card(page, "Solid Colour").click();
    await page.getByLabel("Colour", { exact: true }).fill("#00ff00");
    await shows(page, "green");
    await page.getByLabel("Blend").selectOption("Add");
    await page.getByLabel("Colour", { exact: true }).fill("#ffff00");
    await shows(page, "white");
    await page.getByLabel("Visible").uncheck();
    await shows(page, "blue");

    await rigRow(page, "Strip 1").click();
    await card(page, "Tide").click();
    await eventually(async () =>
      assert.deepEqual(
        (await layers(page)).map((layer) => layer.target),
        ["rig", "rig", { strip: 1 }],
      ),
    );
  },
);

const still = { reducedMotion: "reduce" };
test("a new strip is not left dark, and with the rig selected an effect plays on all of it", still, async (page) => {
  const targets = async () => (await layers(page)).map((layer) => layer.target.strip ?? layer.target);
  await openExample(page, "PC with Gen2 fans");
  await page.getByRole("heading", { name: "Comets · Case strip" }).waitFor();
  await press(page, "Add");
  await page.getByRole("button", { name: "A PC fan" }).click();
  await eventually(async () => assert.deepEqual(await targets(), [1, 2, 3, 4, 5]));
  await press(page, "Back to the rig");
  await card(page, "Tide").click();
  await eventually(async () => assert.deepEqual(await targets(), [1, 2, 3, 4, 5, "rig"]));
  assert.equal(await page.getByRole("list", { name: "Layers" }).getByText("Covered").count(), 5);
  await rigRow(page, "Fan A").click();
  await card(page, "Caustics").click();
  await eventually(async () => assert.deepEqual(await targets(), [2, 3, 4, 5, "rig", 1]));
});

const scenes = { scenes: ["1, 0, 0", "0, 0, 1"].map((color) => playing(solid(color)).show.scenes[0]) };
test("a link opens on the scene that it was shared from", on({ ...playing(), show: scenes }), async (page) => {
  await page.getByRole("button", { name: "Scene 2" }).click();
  await press(page, "Share");
  await page.goto(await page.getByLabel("Link to this project").inputValue());
  await page.reload();
  await page.getByText("Shared with you").waitFor();
  await shows(page, "blue");
});

const EVERY_CONTROL = `
  var level = 1, hue = 0, saturation = 1, value = 1, shift = 0, lit = 1, presses = 0
  export function sliderLevel(v) { level = v }
  export function hsvPickerTint(h, s, v) { hue = h; saturation = s; value = v }
  export function inputNumberShift(v) { shift = v }
  export function toggleLit(on) { lit = on }
  export function triggerPressMe() { presses++ }
  export function showNumberPresses() { return presses }
  export function gaugeHalf() { return level / 2 }
  export function render(index) { hsv(hue + shift / 3, saturation, value * level * lit) }`;

test(
  "every kind of control reaches the effect, and is kept over a reload",
  on(playing(EVERY_CONTROL)),
  async (page) => {
    await shows(page, "red");
    await page.getByLabel("Tint").fill("#00ff00");
    await shows(page, "green");
    await enter(page, "Shift", 1);
    await shows(page, "blue");
    await press(page, "Press me");
    await page.getByText("1.0000").waitFor();
    await page.getByLabel("Lit", { exact: true }).uncheck();
    await shows(page, null);
    await page.getByLabel("Lit", { exact: true }).check();
    await page.getByRole("slider", { name: "Level" }).fill("0.9");
    await eventually(async () =>
      assert.ok(Math.abs((await page.getByLabel("Half").getAttribute("value")) - 0.45) < 0.001),
    );
    await page.reload();
    await shows(page, "blue");
    await press(page, "Reset");
    await shows(page, "red");
  },
);

const PAINTS = "setPalette([0, 1, 0, 0, 1, 1, 0, 0])\nexport function render(index) { paint(0.6) }";

test("a palette can be picked, and its gradient edited", on(playing(PAINTS)), async (page) => {
  await shows(page, "red");
  await page.getByLabel("Position of colour 2", { exact: true }).fill("0.5");
  await page.getByLabel("Colour 2", { exact: true }).fill("#0000ff");
  await shows(page, "blue");
  await press(page, "Remove this colour");
  await shows(page, "red");
  await press(page, "Forest");
  await press(page, "Add a colour");
  await eventually(async () => assert.equal((await layers(page))[0].palette.length, 5));
  await press(page, "The effect's own");
  await shows(page, "red");
});

test("scenes are added, chosen and played in turn", on(playing(solid("1, 0, 0")), { moving: true }), async (page) => {
  const scenes = page.getByRole("list", { name: "Scenes" }).getByRole("button");
  await press(page, "Add a scene");
  await enter(page, "Comes in over", 0.2);
  await card(page, "Solid Colour").click();
  await page.getByLabel("Colour", { exact: true }).fill("#0000ff");
  await shows(page, "blue");
  await scenes.first().click();
  await shows(page, "red");
  await enter(page, "Plays for", 0.5);
  await page.getByLabel("Play in turn").check();
  await shows(page, "blue");
  await scenes.last().getByLabel("Playing").waitFor();
});

const turns = { cycle: true, scenes: scenes.scenes.map((scene) => ({ ...scene, seconds: 1, fade_seconds: 0 })) };
test(
  "a number that is being typed stays with its scene while another plays",
  on({ ...playing(), show: turns }, { moving: true }),
  async (page) => {
    const rows = page.getByRole("list", { name: "Scenes" }).getByRole("button");
    await rows.first().click();
    await page.getByLabel("Comes in over").fill("0.25");
    await rows.last().getByLabel("Playing").waitFor();
    await page.keyboard.press("Enter");
    await eventually(async () =>
      assert.deepEqual(
        (await saved(page)).show.scenes.map((scene) => scene.fade_seconds),
        [0.25, 0],
      ),
    );
    assert.equal(await rows.first().getAttribute("aria-current"), "true");
  },
);

test(
  "code outlives its strip, and can be given another",
  on(playing({ ...scenes.scenes[1].layers[0], target: { strip: 1 } })),
  async (page) => {
    await rigRow(page, "Strip 1").click();
    await press(page, "Duplicate");
    await rigRow(page, "Strip 1").click();
    await press(page, "Remove");
    await page.getByText('Its layer "Mine" is kept').waitFor();
    await page.getByRole("button", { name: "No target" }).click();
    await page.getByLabel("Draws on").selectOption("Whole rig");
    await press(page, "Move the layer up");
    await shows(page, "blue");
  },
);

test(
  "a new project lights the white emitter, and the probe shows it",
  on({ ...rig([{ part: "ws2812b", leds: 3 }], "ruler"), format: 2 }),
  async (page) => {
    await card(page, "White").click();
    await enter(page, "Kelvin", 3000);
    await rigRow(page, "Strip 1").click();
    await page.getByLabel("Part").selectOption("SK6812RGBW");
    await enter(page, "Temperature", "3000 K");
    await stage(page).press("]");
    await page.getByText(/^#0.0.0.ff$/).waitFor();
    await press(page, "Edit the strip");
    await page.getByLabel("White mode").selectOption("None");
    await stage(page).press("]");
    await page.getByText(/^#[c-f].....00$/).waitFor();
  },
);

test("a test pattern covers the scene and leaves it whole", on(playing(solid("0, 1, 0"))), async (page) => {
  await press(page, "Ruler");
  await press(page, "Solid");
  await page.getByLabel("Colour", { exact: true }).fill("#0000ff");
  await shows(page, "blue");
  await press(page, "End the test");
  await shows(page, "green");
});

test(
  "typing changes the light, and a mistake is underlined while the last good code plays",
  on(playing({}), { moving: true }),
  async (page, { site }) => {
    site.served.length = 0;
    await openTab(page, "Code");
    await retype(page, `export var answer = [6 * 7]\n${solid("0, 1, 0")}`);
    assert.ok(site.served.includes("editor.js"), "the editor is loaded only now");
    await shows(page, "green");
    await page.getByLabel("Variables").getByText("[42]").waitFor();

    await retype(page, `\n${solid("bleu, 0, 0")}`);
    await page.getByText("Line 2: “bleu” is not defined").first().waitFor();
    assert.equal(await page.locator(".cm-lintRange-error").textContent(), "bleu");
    await shows(page, "green");

    await retype(page, "");
    await page.keyboard.type("perlinR");
    await page.getByText("sharp ridges").waitFor();
  },
);

test("a runaway effect stops with its line, and a reload is no trap", on(playing(solid("1, 0, 0"))), async (page) => {
  await openTab(page, "Code");
  for (const [code, cause] of [
    ["function f() { f() } f()", "calls are nested"],
    ["array(30000)", "out of memory"],
    ["while (true) {}", "this takes too long"],
  ]) {
    await retype(page, `export function render(index) { rgb(1, 1, 1)\n${code} }`);
    await page.locator(".code-status").getByText(`Stopped at line 2: ${cause}`).waitFor();
    await shows(page, null);
  }
  await page.reload();
  await ready(page);
  await page.getByText("Stopped at line 2").first().waitFor();
  await openTab(page, "Code");
  await retype(page, solid("0, 0, 1"));
  await shows(page, "blue");
});

const DEEPEST = [
  `x = ${"!".repeat(480)}1`,
  `x = 1${" + index".repeat(480)}`,
  `x = ${"abs(".repeat(95)}1${")".repeat(95)}`,
  `${"x = ".repeat(480)}1`,
  `${"if (index == 9) x = 1; else ".repeat(470)}x = 2`,
];
const deep = DEEPEST.map((code) => `export function render(index) { ${code}; rgb(0, 1, 0) }`);

test("the deepest nesting that is allowed fits the browser's stack", on(playing(...deep)), async (page) => {
  await shows(page, "green");
  assert.deepEqual(await page.getByText(/engine stopped|nested/).allTextContents(), []);
});

/** Half a second of a tone, as a WAV file. */
function tone(hertz) {
  const samples = Int16Array.from({ length: 8000 }, (_, at) => 16000 * Math.sin((2 * Math.PI * hertz * at) / 16000));
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const format = words(16, 0x10001, 16000, 32000, 0x100002);
  const parts = ["RIFF", words(16036), "WAVEfmt ", format, "data", words(16000), samples.buffer];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

const HEARS_1_KHZ = `export var frequencyData, maxFrequency, energyAverage
  export function render(index) {
    var heard = abs(maxFrequency - 1000) < 30 && frequencyData[14] > 10 * frequencyData[4] && energyAverage > 0.1
    rgb(!heard, heard, 0)
  }`;

test("an audio file reaches the sensor variables", on(playing(HEARS_1_KHZ), { moving: true }), async (page) => {
  await drop(page, ["tone.wav", tone(1000), "audio/wav"]);
  await shows(page, "green");
  await page.getByRole("button", { name: "Remove the music" }).first().click();
  await shows(page, "red");
  await drop(page, ["broken.mp3", "not sound", "audio/mpeg"]);
  await page.getByText("broken.mp3 was not opened: this browser cannot play it").waitFor();
});

/** The first request for the microphone is refused, and the second hears a tone. */
function pretendMicrophone() {
  let asked = 0;
  navigator.mediaDevices.getUserMedia = async () => {
    if (asked++ === 0) {
      throw new DOMException("", "NotAllowedError");
    }
    const context = new AudioContext();
    const [oscillator, sink] = [
      new OscillatorNode(context, { frequency: 1000 }),
      context.createMediaStreamDestination(),
    ];
    oscillator.connect(sink);
    oscillator.start();
    return sink.stream;
  };
}

test("the microphone is heard, and a refusal is explained", {
  ...on(playing(HEARS_1_KHZ), { moving: true }),
  init: pretendMicrophone,
}, async (page) => {
  const microphone = page.getByRole("button", { name: "Microphone" }).first();
  await microphone.click();
  await page.getByText("The microphone is blocked").waitFor();
  await microphone.click();
  await shows(page, "green");
});

test(
  "a likely mistake is underlined with its fix, and the effect plays",
  on(playing(solid("0, 0, 1"))),
  async (page) => {
    await openTab(page, "Code");
    await retype(page, "export function render(index) {\n  rgb(255, 0, 0)\n}");
    await page.getByRole("button", { name: /^Line 2: .*divide by 255/ }).waitFor();
    assert.equal(
      await page
        .locator(".cm-lintRange-warning")
        .allInnerTexts()
        .then((parts) => parts.join("")),
      "rgb(255, 0, 0)",
    );
    await retype(page, "export function render(index) { rgb(1, 0, 0) }");
    await page.locator(".cm-lint-marker-warning").waitFor({ state: "detached" });
  },
);
