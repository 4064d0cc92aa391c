// Does the long work on pictures, video, sequences, music and GIFs, one request at a time. The browser decodes, and
// `media.js` makes what the show plays. It answers with `{ result }` or `{ error }`, and before that with `{ share }`.

import start, * as media from "./media.js";

const VIDEO = { seconds: 600, fps: 30, side: 640 };
/** Browsers show a frame that claims no more than the first for the second, and GIFs are made to suit them. */
const [HASTY_MICROS, SLOWED_MICROS] = [10_000, 100_000];
const UNREADABLE = "it is not a picture that this browser can read. Try a PNG, JPEG, WebP, SVG or GIF";

let toldAt = 0;
/** @param {number} share */
function progress(share) {
  if (performance.now() > toldAt + 250) {
    toldAt = performance.now();
    postMessage({ share });
  }
}

/** @param {string} why @returns {() => never} */
const refusal = (why) => () => {
  throw new Error(why);
};

/** @param {number} width @param {number} height @param {number} frames */
function writer(width, height, frames) {
  const clip = new media.Pictures(width, height, frames);
  const pen =
    new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true }) ?? refusal(UNREADABLE)();
  return {
    /** @param {CanvasImageSource} image @param {number} untilMicros */
    add(image, untilMicros) {
      pen.clearRect(0, 0, width, height);
      pen.drawImage(image, 0, 0, width, height);
      clip.push(pen.getImageData(0, 0, width, height).data, untilMicros);
    },
    finish: () => ({ content: clip.finish() }),
  };
}

/** @param {ImageBitmap} image */
function still(image) {
  const clip = writer(image.width, image.height, 1);
  clip.add(image, 0);
  return clip.finish();
}

/** @param {ImageDecoder} decoder @param {number} frames */
async function animation(decoder, frames) {
  let [clip, until] = [/** @type {ReturnType<typeof writer> | undefined} */ (undefined), 0];
  for (let frameIndex = 0; frameIndex < frames; frameIndex++) {
    const { image } = await decoder.decode({ frameIndex }).catch(refusal(`its frame ${frameIndex + 1} is damaged`));
    media.checkPicture(image.displayWidth, image.displayHeight, frames);
    clip ??= writer(image.displayWidth, image.displayHeight, frames);
    until += (image.duration ?? 0) > HASTY_MICROS ? (image.duration ?? 0) : SLOWED_MICROS;
    clip.add(image, until);
    image.close();
    progress(frameIndex / frames);
  }
  return clip?.finish();
}

/** @param {File} file */
async function picture(file) {
  const data = new Uint8Array(await file.arrayBuffer());
  media.checkHeader(data, false);
  // The name's ending may be wrong, so the type is told from the first letters.
  const type = { GIF: "image/gif", RIF: "image/webp", "\x89PN": "image/png" }[
    String.fromCharCode(...data.subarray(0, 3))
  ];
  if (type && "ImageDecoder" in globalThis) {
    const decoder = new ImageDecoder({ data, type });
    await Promise.all([decoder.tracks.ready, decoder.completed]).catch(refusal(UNREADABLE));
    const frames = decoder.tracks.selectedTrack?.frameCount ?? 1;
    if (frames > 1) {
      return animation(decoder, frames);
    }
  }
  const clip = still(await createImageBitmap(file).catch(refusal(UNREADABLE)));
  const isStuck = type === "image/gif" && !("ImageDecoder" in globalThis);
  return {
    ...clip,
    note: isStuck ? "This browser gives only a GIF's first frame. Open it in Chrome, over https." : "",
  };
}

/** @param {File} file */
async function video(file) {
  const { BlobSource, CanvasSink, Input, MATROSKA, MP4, QTFF, WEBM } = await import("./codecs.js");
  const input = new Input({ source: new BlobSource(file), formats: [MP4, QTFF, MATROSKA, WEBM] });
  const track = await input.getPrimaryVideoTrack().catch(refusal("it is not an MP4, MOV, WebM or MKV file"));
  const hasSound = Boolean(await input.getPrimaryAudioTrack());
  if (!track && hasSound) {
    return { hasSound };
  }
  if (!track || !(await track.canDecode())) {
    throw new Error("this browser cannot decode its pictures. Save it as H.264 or VP9");
  }
  const first = Math.max(0, await track.getFirstTimestamp());
  const seconds = (await track.computeDuration()) - first;
  if (!(seconds <= VIDEO.seconds)) {
    throw new Error(`it is ${Math.round(seconds)} s long, and a video may be ${VIDEO.seconds} s; cut it shorter`);
  }
  const own = [await track.getDisplayWidth(), await track.getDisplayHeight()];
  media.checkPicture(own[0], own[1], 1);
  const [width, height] = own.map((side) => Math.ceil(side * Math.min(1, VIDEO.side / Math.max(...own))));
  const clip = writer(width, height, Math.ceil(seconds * VIDEO.fps));
  let until = 0;
  const sink = new CanvasSink(track, {
    width,
    height,
    fit: "fill",
    poolSize: 1,
    alpha: await track.canBeTransparent(),
  });
  for await (const { canvas, timestamp, duration } of sink.canvases(first)) {
    // Files round their times to milliseconds.
    if (timestamp - first >= until - 0.002) {
      until = Math.min(seconds, timestamp - first + Math.max(duration, 1 / VIDEO.fps));
      clip.add(canvas, Math.round(1e6 * until));
      progress(until / seconds);
    }
  }
  return { ...clip.finish(), hasSound };
}

/** @param {File} file @param {number} channels */
function sequence(file, channels) {
  const [content, note] = media.readSequence(file, channels, progress);
  return { content, note };
}

/** @param {Float32Array} samples */
function music(samples) {
  const [listener, piece] = [new media.Music(), 1 << 17];
  for (let at = 0; at < samples.length; at += piece) {
    listener.hear(samples.subarray(at, at + piece));
    progress(at / samples.length);
  }
  const [content, beats] = listener.finish();
  return { content, beats };
}

/** @type {media.Gif} */
let gif;

/** @type {Record<string, (...values: any[]) => unknown>} */
const REQUESTS = {
  picture,
  still,
  video,
  sequence,
  music,
  startGif(width, height, fps) {
    gif = new media.Gif(width, height, fps);
  },
  addToGif: (pixels) => gif.push(pixels),
  finishGif: () => gif.finish(),
};

const started = start();
addEventListener("message", async ({ data: [request, ...values] }) => {
  try {
    await started;
    postMessage({ result: await REQUESTS[request](...values) });
  } catch (error) {
    postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
});
