// crates/app/src/media_worker, and the bundle of www/codecs. They exist only in the built site.

declare module "*/media.js" {
  export default function start(): Promise<unknown>;
  export function checkHeader(file: Uint8Array, isPhoto: boolean): void;
  export function checkPicture(width: number, height: number, frames: number): void;
  export function drawText(words: string, rows: number): Uint8Array | undefined;
  export function readSequence(file: Blob, channels: number, progress: (share: number) => void): [Uint8Array, string];
  export class Pictures {
    constructor(width: number, height: number, frames: number);
    push(pixels: Uint8ClampedArray, untilMicros: number): void;
    finish(): Uint8Array;
  }
  export class Music {
    hear(samples: Float32Array): void;
    finish(): [Uint8Array, Float32Array];
  }
  export class Gif {
    constructor(width: number, height: number, fps: number);
    push(pixels: Uint8ClampedArray): void;
    finish(): Uint8Array<ArrayBuffer>;
  }
}

declare module "*/codecs.js" {
  export * from "mediabunny";
}
