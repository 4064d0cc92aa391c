// Writes a film from frames that are handed to it one by one, so that it is the same however long each took.

import { decodeMusic, hire } from "./media-reader.js";

/**
 * @typedef {{ add: (frame: number) => Promise<unknown>, finish: () => Promise<Blob>, close: () => void }} Film
 * @typedef {{ seconds: number, lap: [number, number] }} Position
 */

/** @param {HTMLCanvasElement} canvas @param {number} fps @returns {Promise<Film>} */
export async function openGif(canvas, fps) {
  const [{ ask, dismiss }, { width, height }] = [hire(() => {}), canvas];
  await ask(["startGif", width, height, fps]);
  return {
    add: () => ask(["addToGif", canvas.getContext("2d")?.getImageData(0, 0, width, height).data]),
    finish: async () => new Blob([await ask(["finishGif"])], { type: "image/gif" }),
    close: dismiss,
  };
}

/**
 * Gives the sound of one stretch of the show after another: the music from a position on, round its lap.
 * @param {AudioBuffer} music @param {Position} position
 */
function sounding(music, { seconds, lap }) {
  const { sampleRate } = music;
  const [start, end] = lap.map((time) => Math.round(time * sampleRate));
  let [at, given] = [Math.round(seconds * sampleRate), 0];
  return (/** @type {number} */ until) => {
    const piece = new AudioBuffer({ length: Math.round(until * sampleRate) - given, numberOfChannels: 2, sampleRate });
    for (let filled = 0, length = 0; filled < piece.length; filled += length) {
      length = Math.min(piece.length - filled, end - at);
      for (const channel of [0, 1]) {
        const own = music.getChannelData(Math.min(channel, music.numberOfChannels - 1));
        piece.getChannelData(channel).set(own.subarray(at, at + length), filled);
      }
      at = at + length < end ? at + length : start;
    }
    given += piece.length;
    return piece;
  };
}

/**
 * An MP4 where the browser can make one that every player takes, and otherwise a WebM.
 * @param {HTMLCanvasElement} canvas @param {number} fps @param {Blob | undefined} music @param {Position} position
 * @returns {Promise<Film>}
 */
export async function openVideo(canvas, fps, music, position) {
  const codecs = await import("./codecs.js");
  const sound = music && sounding(await decodeMusic(music), position);
  const picture = { width: canvas.width, height: canvas.height, quality: codecs.QUALITY_VERY_HIGH };
  const mayBeMp4 = !sound || (await codecs.canEncodeAudio("aac"));
  const codec = await codecs.getFirstEncodableVideoCodec(mayBeMp4 ? ["avc", "vp9", "vp8"] : ["vp9", "vp8"], picture);
  if (!codec) {
    throw new Error("this browser cannot encode video. Try a current Chrome, Edge or Firefox, over https");
  }
  const format = codec === "avc" ? new codecs.Mp4OutputFormat() : new codecs.WebMOutputFormat();
  const output = new codecs.Output({ format, target: new codecs.BufferTarget() });
  const video = new codecs.CanvasSource(canvas, { codec, quality: picture.quality });
  const audio = new codecs.AudioBufferSource({ codec: codec === "avc" ? "aac" : "opus", quality: codecs.QUALITY_HIGH });
  output.addVideoTrack(video, { frameRate: fps });
  if (sound) {
    output.addAudioTrack(audio);
  }
  await output.start();
  return {
    add: (frame) => Promise.all([video.add(frame / fps, 1 / fps), sound && audio.add(sound((frame + 1) / fps))]),
    async finish() {
      await output.finalize();
      return new Blob([output.target.buffer ?? ""], { type: format.mimeType });
    },
    close: () => void (output.state === "started" && output.cancel()),
  };
}
