// Plays the project's music where the show is, and tells how much of it has been heard, so that the light can follow.

import { decodeMusic } from "./media-reader.js";

/** How far ahead laps are scheduled, so that they join to the sample even if the page is busy. */
const AHEAD_SECONDS = 2;
/** What the audio thread needs to start on time. */
const LEAD_SECONDS = 0.01;
/** News of a leap that is fresher than this starts the music on that very spot, and the light waits for it. */
const FRESH_SECONDS = 0.1;

/**
 * The engine's `Position`, with the time of day at which it held and the show's speed.
 * @typedef {{ seconds: number, lap: [number, number], leaps: number, played: number }} Position
 * @typedef {{ position: Position, at_ms: number, speed: number }} Moment
 */

export class Music {
  #context = new AudioContext({ sampleRate: 48_000 });
  #buffer;
  /** @type {{ name: string, output: GainNode, start: number, played: number, next: number, from: number } | undefined} */
  #run;

  /** @param {AudioBuffer} buffer */
  constructor(buffer) {
    this.#buffer = buffer;
  }

  /** @param {Blob} file */
  static async open(file) {
    return new Music(await decodeMusic(file));
  }

  /** Whether the browser is waiting for the user to touch the page before it plays any sound. */
  isBlocked() {
    return this.#context.state !== "running" && !navigator.userActivation?.hasBeenActive;
  }

  /**
   * Plays on, or starts again if the show has gone elsewhere.
   * @param {Moment} moment
   * @returns {number | undefined} what `played` is for the sound that is leaving the speaker now
   */
  follow({ position: { seconds, lap, leaps, played }, at_ms, speed }) {
    const [context, name, [start, end]] = [this.#context, JSON.stringify([leaps, lap, speed]), lap];
    if (context.state !== "running") {
      this.stop();
      return void (this.isBlocked() || context.resume());
    }
    if (this.#run?.name !== name) {
      this.stop();
      const age = (Date.now() - at_ms) / 1000;
      const since = played < FRESH_SECONDS && age < FRESH_SECONDS ? -Math.min(played, seconds) : age * speed;
      const from = seconds + since < end ? seconds + since : start + ((seconds + since - start) % (end - start));
      const [output, now] = [new GainNode(context), context.currentTime + LEAD_SECONDS];
      output.connect(context.destination);
      this.#run = { name, output, start: now, played: played + since, next: now, from };
    }
    const run = this.#run;
    for (; run.next < context.currentTime + AHEAD_SECONDS; run.from = start) {
      // A start that has been missed must not put the rest of the lap off.
      const missed = Math.max(0, context.currentTime - run.next) * speed;
      if (run.from + missed < Math.min(end, this.#buffer.duration)) {
        const source = new AudioBufferSourceNode(context, { buffer: this.#buffer, playbackRate: speed });
        source.connect(run.output);
        source.start(run.next + missed / speed, run.from + missed, end - run.from - missed);
      }
      run.next += (end - run.from) / speed;
    }
    const { contextTime = 0, performanceTime = 0 } = context.getOutputTimestamp();
    const heard = contextTime + (performance.now() - performanceTime) / 1000;
    return performanceTime ? run.played + (heard - run.start) * speed : undefined;
  }

  stop() {
    this.#run?.output.disconnect();
    this.#run = undefined;
  }

  close() {
    this.#context.close();
  }
}
