// Text, pictures, video, live input and sequences on the LEDs.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as h from "./harness.js";
import { ffmpeg, hearts, LOGO, png } from "./made.js";
import * as s from "./show-helpers.js";

const test = h.suite();
const inspector = (page) => page.getByLabel("Inspector", { exact: true });

/** A dark matrix, wired row by row. */
function matrix(width, height) {
  const layout = { matrix: { width, start: "top_left", vertical: false, serpentine: false } };
  return s.paused(h.rig([{ part: "ws2812b", leds: width * height, layout }], { solid: "000000" }));
}

const LETTERS = { "000000": ".", ff0000: "R", "00ff00": "G", "0000ff": "B", ffffff: "W" };
const letters = async (page) => (await s.duties(page)).map((color) => LETTERS[color] ?? "?").join("");
const spells = (page, ...rows) => h.eventually(async () => assert.equal(await letters(page), rows.join("")));

async function add(page, item) {
  await h.press(page, "Add text or picture");
  await page.locator("#media").getByRole("button", { name: item }).click();
}

async function dropOnLeds(page, ...file) {
  await s.drop(page, file);
  await page.getByRole("button", { name: "On the LEDs" }).click();
  await inspector(page).getByRole("heading", { name: file[0] }).waitFor();
}

async function type(page, words) {
  await add(page, /^Text/);
  await h.eventually(async () => assert.equal(await page.evaluate(() => document.activeElement.selectionEnd), 5));
  await page.keyboard.type(words);
}

test("a sign is made through the page: text, then a logo, then a GIF", s.unseen, async (page, shared) => {
  await h.press(page, "File");
  await page.getByRole("button", { name: "New project" }).click();
  await h.enter(page, "Name", "Shop sign");
  await h.enter(page, "Brightness, as a number", 60);
  await h.press(page, "Add");
  await page.getByRole("button", { name: /^Matrix/ }).click();
  await h.enter(page, "Columns", 48);
  await h.openTab(page, "Power");
  await h.press(page, "Inject there");
  await h.openTab(page, "Timeline");
  await page.getByRole("button", { name: "Aurora" }).click();
  await h.enter(page, "Opacity, as a number", 4);
  await type(page, "OPEN");
  await inspector(page).getByLabel("Colour", { exact: true }).fill("#ffd9a0");
  await h.enter(inspector(page), "Speed", 22);
  await page.getByRole("button", { name: "Scene 1" }).click();
  await h.enter(page, "Plays for", 8);
  await h.enter(page, "Comes in over", 0.5);

  await h.press(page, "Append a scene");
  await inspector(page).getByLabel("Transition").selectOption("Wipe");
  await h.enter(page, "Plays for", 3);
  await dropOnLeds(page, "cup.svg", LOGO, "image/svg+xml");
  await h.press(page, "Append a scene");
  await inspector(page).getByLabel("Transition").selectOption("Dissolve");
  await h.enter(page, "Plays for", 4);
  await dropOnLeds(page, "hearts.gif", hearts(), "image/gif");
  await inspector(page).getByText("48 × 16 pixels, 1.0 s").waitFor();

  const file = await s.savedFile(page, "sign");
  const tops = JSON.parse(readFileSync(file)).show.scenes.map(({ layers }) => layers.at(-1).source);
  assert.deepEqual(
    [tops[0].text.words, tops[0].text.font, tops[1].picture.asset.name],
    ["OPEN", { pixel: 16 }, "cup.svg"],
  );
  const matches = s.asTheCommand(file, 12.5);
  for (const seconds of [0.5, 8.25, 9, 11.25, 12.5]) {
    await s.seek(page, seconds);
    await matches(page, seconds);
  }
  await h.press(page, "Share");
  const hash = new URL(await page.getByLabel("Link to this project").inputValue()).hash;
  assert.equal(await page.getByText("leaves out").count(), 0);
  const client = await h.open(shared.browser, shared.site, { hash, init: s.unseen.init });
  await matches(client, 12.5);
  await client.context().close();

  await page.reload();
  await h.openTab(page, "Timeline");
  await s.seek(page, 9);
  await matches(page, 9);
});

test("the sign ships as an example", s.unseen, async (page) => {
  await h.openExample(page, "Shop sign");
  await page.getByRole("button", { name: "hearts.gif" }).waitFor();
  await s.seek(page, 0.5);
  await s.asTheCommand("www/examples/sign.json", 0.5)(page, 0.5);
  assert.equal(await page.getByRole("alert").count(), 0);
});

test(
  "text is crisp, masks what is below, and takes the browser's font for other letters",
  matrix(9, 5),
  async (page, { site }) => {
    assert.ok(!site.served.slice(site.served.lastIndexOf("index.html")).some((name) => /media|codecs/.test(name)));
    await type(page, "Hi");
    await spells(page, ".W.W.WWW.", ".W.W..W..", ".WWW..W..", ".W.W..W..", ".W.W.WWW.");
    await page.getByRole("button", { name: "Solid test" }).click();
    await inspector(page).getByLabel("Colour").fill("#00ff00");
    await page.getByRole("list", { name: "Layers" }).getByRole("button", { name: "Hi" }).click();
    await page.getByLabel("Masks the layers below").check();
    await spells(page, ".G.G.GGG.", ".G.G..G..", ".GGG..G..", ".G.G..G..", ".G.G.GGG.");
    await page.getByLabel("Words").fill("→");
    await page.getByText("the browser's font").waitFor();
    await h.eventually(async () => assert.match(await letters(page), /^\.+\?.*\.$/));
    await page.getByLabel("Words").press("Control+z");
    await h.eventually(async () => assert.equal(await page.getByLabel("Words").inputValue(), "Hi"));
  },
);

const RED_GREEN = png(
  2,
  2,
  (x) =>
    [
      [255, 0, 0, 255],
      [0, 255, 0, 255],
    ][x],
);

test("a picture is moved and scaled on the stage", matrix(8, 4), async (page) => {
  await dropOnLeds(page, "two.png", RED_GREEN, "image/png");
  await spells(page, "..RRGG..".repeat(4));
  const { x, y, width, height } = await h.stage(page).boundingBox();
  const frame = await h.eventually(async () => {
    const { data, width } = await h.pixels(page.locator("canvas.fixtures"));
    const first = data.findIndex((value, at) => at % 4 === 0 && value > 250 && data[at + 3] > 250) / 4;
    assert.ok(first > 0);
    return [first % width, Math.floor(first / width)];
  });
  // The handle stands 15 pixels off the picture's corner, and is 7 wide.
  const [middle, cell] = [[x + width / 2, y + height / 2], (width / 2 - frame[0] - 18) / 2];
  const pull = async (from, to) => {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 3 });
    await page.mouse.up();
  };
  const corner = [x + frame[0] + 3, y + frame[1] + 3];
  await pull(
    corner,
    corner.map((at, axis) => (at + middle[axis]) / 2),
  );
  await spells(page, "........", "...RG...", "...RG...", "........");
  await pull(middle, [middle[0] - 3 * cell, middle[1] + cell]);
  await spells(page, "........", "........", "RG......", "RG......");
});

test(
  "every kind of picture gives the same colours, and one that cannot be had is refused",
  matrix(2, 2),
  async (page) => {
    const webp = ffmpeg(RED_GREEN, "webp", "-i", "-", "-lossless", "1");
    const svg =
      '<svg xmlns="http://www.w3.org/2000/svg" width="2" height="2"><path d="M0 0h2v2H0z" fill="red"/><path d="M1 0h1v2H1z" fill="lime"/><foreignObject/></svg>';
    for (const file of [
      ["a.webp", webp, "image/webp"],
      ["a.svg", svg, "image/svg+xml"],
      ["misnamed.jpg", RED_GREEN, "image/jpeg"],
    ]) {
      await dropOnLeds(page, ...file);
      await spells(page, "RGRG");
      await h.press(page, "Undo");
      await spells(page, "....");
    }
    await dropOnLeds(
      page,
      "stripes.jpg",
      ffmpeg(
        png(1600, 1600, (x) => [...Array(3).fill(255 * (x % 2)), 255]),
        "jpg",
        "-i",
        "-",
        "-q",
        "1",
      ),
      "image/jpeg",
    );
    await h.eventually(async () => assert.match((await s.duties(page))[0], /^(7[c-f]|8[0-3]){3}$/));

    const bomb = Buffer.from(RED_GREEN).fill(Buffer.from([0, 0, 0x75, 0x30]), 16, 24);
    for (const [file, cause, answer] of [
      [["bomb.png", bomb, "image/png"], "it has 30000 × 30000 pixels", "On the LEDs"],
      [["bomb 2.png", bomb, "image/png"], "it has 30000 × 30000 pixels", "Behind them"],
      [["cut.png", RED_GREEN.subarray(0, 40), "image/png"], "it is not a picture", "On the LEDs"],
      [["text.mp4", "not a video", "video/mp4"], "it is not an MP4"],
      [["empty.fseq", ""], "this is not an FSEQ"],
    ]) {
      await s.drop(page, file);
      await (answer && page.getByRole("button", { name: answer }).click());
      await page.getByText(`${file[0]} was not opened: ${cause}`).waitFor();
    }
  },
);

test("a video and a sequence play from any moment, and the video offers its sound", matrix(4, 2), async (page) => {
  const colors = "color=red:64x32:30:1[a];color=blue:64x32:30:1[b];[a][b]concat";
  await h.openTab(page, "Timeline");
  await s.drop(page, [
    "clip.mp4",
    ffmpeg("", "mp4", "-f", "lavfi", "-i", colors, "-f", "lavfi", "-i", "sine=d=2"),
    "video/mp4",
  ]);
  await h.press(page, "Use it as the music");
  await page.getByRole("button", { name: "Mute the music" }).waitFor();
  await inspector(page).getByText("64 × 32 pixels, 2.0 s").waitFor();
  for (const [seconds, hue] of [
    [1, "blue"],
    [0.98, "red"],
  ]) {
    await s.seek(page, seconds);
    await s.shows(page, hue);
  }
  await s.seek(page, 1.5);
  const sequence = await s.fileFrom(page, "Export", "Sequence");
  await h.press(page, "Remove the music");
  await page.getByLabel("Visible").uncheck();
  await s.shows(page, null);
  await s.drop(page, ["show.fseq", sequence.bytes]);
  await page.getByText("It was made for clip.mp4").waitFor();
  await s.shows(page, "blue");
  await h.enter(page, "First channel", 2);
  await s.shows(page, "green");
});

/** The webcam sees green and the screen shows red. */
function pretendCameras() {
  globalThis.tracks = [];
  const filming = (fillStyle) => async () => {
    const pen = Object.assign(document.createElement("canvas").getContext("2d"), { fillStyle });
    setInterval(() => pen.fillRect(0, 0, 300, 150), 50);
    const stream = pen.canvas.captureStream();
    tracks.push(...stream.getTracks());
    return stream;
  };
  Object.assign(navigator.mediaDevices, { getUserMedia: filming("lime"), getDisplayMedia: filming("red") });
}

test("the webcam and a screen show while they are wanted, and a link opens neither", {
  ...s.on(matrix(4, 2).project, { moving: true }),
  init: pretendCameras,
}, async (page) => {
  const states = () => page.evaluate(() => tracks.map((track) => track.readyState));
  await add(page, "Webcam");
  await s.shows(page, "green");
  await add(page, "Shared screen");
  await s.shows(page, "red");
  await h.press(page, "Remove the layer");
  await s.shows(page, "green");
  assert.deepEqual(await states(), ["live", "ended"]);
  await h.press(page, "Share");
  await page.goto(await page.getByLabel("Link to this project").inputValue());
  await page.getByRole("button", { name: "Start the webcam" }).waitFor();
  await s.shows(page, null);
  assert.deepEqual(await states(), ["ended", "ended"]);
});
