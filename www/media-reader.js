// Turns a user's files and words into what a show plays. Whatever is long is done by a worker, which Cancel ends.

/** A drawing has no pixels of its own, and gets at most this many on its longer side. */
const SVG_PIXELS = 512;
const MUSIC = { seconds: 1200, rate: 48_000 };
/** The rows and the most columns with which a browser's font is drawn. */
const LETTERS = { rows: 32, columns: 8192 };

/** @typedef {{ content?: Uint8Array, note?: string, hasSound?: boolean, beats?: Float32Array, seconds?: number }} Made */

let stop = () => {};

/** Ends the work that is under way. */
export const cancel = () => stop();

/** Starts a worker. `ask` gives the answer to one request. @param {(share: number) => void} onProgress */
export function hire(onProgress) {
  const worker = new Worker("media-worker.js", { type: "module" });
  /** @type {Promise<never>} */
  const ended = new Promise((_, reject) => {
    stop = () => reject(new Error("it was cancelled"));
    worker.onerror = () => reject(new Error("the browser ran out of memory, or could not fetch the reader"));
  });
  ended.catch(() => worker.terminate());
  /** @type {(request: unknown[], moved?: Transferable[]) => Promise<any>} */
  const ask = (request, moved = []) => {
    worker.postMessage(request, moved);
    const answered = new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) =>
        "share" in data
          ? onProgress(data.share)
          : "error" in data
            ? reject(new Error(data.error))
            : resolve(data.result);
    });
    return Promise.race([answered, ended]);
  };
  return { ask, dismiss: () => worker.terminate() };
}

/** As an image, a drawing runs no script and fetches nothing. @param {File} file @param {number} leds */
async function drawing(file, leds) {
  const [image, reader] = [new Image(), new FileReader()];
  // From a blob's address, one that holds HTML could not be read back, and many editors write such.
  reader.readAsDataURL(new Blob([file], { type: "image/svg+xml" }));
  await new Promise((resolve) => reader.addEventListener("loadend", resolve));
  image.src = String(reader.result);
  await image.decode().catch(() => {
    throw new Error("it is not an SVG drawing that this browser can read");
  });
  const own = [image.naturalWidth || SVG_PIXELS, image.naturalHeight || SVG_PIXELS];
  // By a whole number where it can be, so that what was drawn on a grid stays on one.
  const most = SVG_PIXELS / Math.max(...own);
  const scale = own[0] * own[1] === leds ? 1 : Math.floor(most) || most;
  const [width, height] = own.map((side) => Math.max(1, Math.round(side * scale)));
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  return canvas.transferToImageBitmap();
}

/** @param {Blob} file @returns {Promise<number>} */
function lengthOf(file) {
  const audio = Object.assign(new Audio(URL.createObjectURL(file)), { preload: "metadata" });
  return new Promise((resolve) => {
    audio.onloadedmetadata = audio.onerror = () => {
      URL.revokeObjectURL(audio.src);
      resolve(audio.duration);
    };
  });
}

/** Music at the one rate at which it is measured, played and exported. @param {Blob} file */
export async function decodeMusic(file) {
  const refuseIfLong = (/** @type {number} */ seconds) => {
    if (Number.isFinite(seconds) && seconds > MUSIC.seconds) {
      throw new RangeError(`it is longer than the ${MUSIC.seconds / 60} minutes that a project's music may be`);
    }
  };
  // Unpacked, an hour takes over a gigabyte. Not every file says how long it is.
  refuseIfLong(await lengthOf(file));
  const music = await new OfflineAudioContext(1, 1, MUSIC.rate).decodeAudioData(await file.arrayBuffer()).catch(() => {
    throw new Error("this browser cannot play it. Try an MP3, WAV or Ogg file");
  });
  refuseIfLong(music.duration);
  return music;
}

/** @param {AudioBuffer} music */
function inOneChannel(music) {
  const sum = new Float32Array(music.length);
  for (let channel = 0; channel < music.numberOfChannels; channel++) {
    const [own, share] = [music.getChannelData(channel), 1 / music.numberOfChannels];
    for (let at = 0; at < own.length; at++) {
      sum[at] += own[at] * share;
    }
  }
  return sum;
}

/**
 * @param {"picture" | "drawing" | "video" | "sequence" | "music"} kind
 * @param {File} file
 * @param {number} count the rig's channels for a sequence, and otherwise the layer's LEDs
 * @param {(share: number) => void} onProgress
 * @returns {Promise<Made>}
 */
export async function readMedia(kind, file, count, onProgress) {
  const { ask, dismiss } = hire(onProgress);
  try {
    if (kind === "music") {
      const music = await decodeMusic(file);
      const samples = inOneChannel(music);
      return { ...(await ask(["music", samples], [samples.buffer])), seconds: music.duration };
    }
    return await ask(kind === "drawing" ? ["still", await drawing(file, count)] : [kind, file, count]);
  } finally {
    dismiss();
  }
}

/** The words in white, cut to their ink, with a little room above and below. @param {string} words @param {string} family */
function lettering(words, family) {
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(1, 1).getContext("2d"));
  const isGeneric = ["sans-serif", "serif", "monospace", "cursive"].includes(family);
  const font = (/** @type {number} */ size) =>
    `600 ${size}px ${isGeneric ? family : JSON.stringify(family)}, sans-serif`;
  pen.font = font(100);
  // Measured with a capital, so that small letters are not blown up.
  const [tall, wide] = [pen.measureText(`H${words}`), pen.measureText(words)];
  const left = Math.max(0, wide.actualBoundingBoxLeft);
  const width = left + Math.max(wide.width, wide.actualBoundingBoxRight, 1);
  const height = 1.12 * (tall.actualBoundingBoxAscent + tall.actualBoundingBoxDescent) || 100;
  const scale = Math.min(LETTERS.rows / height, LETTERS.columns / width);
  Object.assign(pen.canvas, {
    width: Math.max(1, Math.floor(width * scale)),
    height: Math.max(1, Math.round(height * scale)),
  });
  Object.assign(pen, { font: font(100 * scale), fillStyle: "white" });
  pen.fillText(words, left * scale, (tall.actualBoundingBoxAscent + 0.054 * height) * scale);
  return pen.getImageData(0, 0, pen.canvas.width, pen.canvas.height);
}

/** @type {Promise<typeof import("./media.js")> | undefined} */
let loaded;

/** For work that is too short to need a worker. */
function load() {
  loaded ??= import("./media.js").then((media) => media.default().then(() => media));
  return loaded;
}

/** Refuses a photo that would unpack to gigabytes. @param {Blob} file */
export async function checkPhoto(file) {
  (await load()).checkHeader(new Uint8Array(await file.arrayBuffer()), true);
}

/**
 * A clip of some words: in the pixel font for so many rows if that has all their letters, and otherwise in a family.
 * @param {string} words @param {number} rows @param {string} family
 * @returns {Promise<[Uint8Array, boolean]>} with whether it is in the pixel font
 */
export async function drawText(words, rows, family) {
  const [media, composed] = [await load(), words.normalize()];
  const crisp = rows > 0 && media.drawText(composed, rows);
  if (crisp) {
    return [crisp, true];
  }
  const { width, height, data } = lettering(composed, family);
  const clip = new media.Pictures(width, height, 1);
  clip.push(data, 0);
  return [clip.finish(), false];
}
