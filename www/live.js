// What the room gives a show as it plays: the webcam, a shared screen and MIDI knobs.

/** The most pixels on a picture's longer side, and the least time from one to the next. */
const [SIDE, INTERVAL_MS] = [320, 30];
const CONTROL_CHANGE = 0xb0;

/** @param {unknown} error */
const isRefusal = (error) => error instanceof DOMException && ["NotAllowedError", "SecurityError"].includes(error.name);

/** Gives each frame of a track. In a hidden tab, as when another window is shared, only the first way keeps up. */
async function* framesOf(/** @type {MediaStreamTrack} */ track) {
  /** @type {any} */
  const Processor = Reflect.get(globalThis, "MediaStreamTrackProcessor");
  if (Processor) {
    for await (const frame of new Processor({ track }).readable) {
      yield { image: frame, size: [frame.displayWidth, frame.displayHeight] };
      frame.close();
    }
    return;
  }
  const video = Object.assign(document.createElement("video"), { muted: true, srcObject: new MediaStream([track]) });
  for (await video.play(); track.readyState === "live"; await new Promise((next) => setTimeout(next, INTERVAL_MS))) {
    yield { image: video, size: [video.videoWidth, video.videoHeight] };
  }
}

/**
 * @param {boolean} isScreen
 * @param {(width: number, height: number, pixels?: Uint8Array) => void} onPicture given no pixels once it has ended
 * @returns {Promise<() => void>} a function that ends it
 */
export async function watch(isScreen, onPicture) {
  const open = async () => navigator.mediaDevices[isScreen ? "getDisplayMedia" : "getUserMedia"]({ video: true });
  const stream = await open().catch((error) => {
    const [refused, failed] = isScreen
      ? ["No screen was shared.", "This browser cannot share a screen."]
      : ["The webcam is blocked. Allow it in the browser's site settings.", "No webcam could be opened. Plug one in."];
    throw new Error(isRefusal(error) ? refused : failed);
  });
  const [track] = stream.getVideoTracks();
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(1, 1).getContext("2d"));
  const pass = async () => {
    let last = Number.NEGATIVE_INFINITY;
    for await (const { image, size } of framesOf(track)) {
      if (performance.now() >= last + INTERVAL_MS && Math.min(...size) > 0) {
        last = performance.now();
        const [width, height] = size.map((side) => Math.ceil(side * Math.min(1, SIDE / Math.max(...size))));
        Object.assign(pen.canvas, { width, height });
        pen.imageSmoothingQuality = "medium";
        pen.drawImage(image, 0, 0, width, height);
        onPicture(width, height, new Uint8Array(pen.getImageData(0, 0, width, height).data.buffer));
      }
    }
  };
  pass()
    .catch(console.warn)
    .then(() => onPicture(0, 0));
  return () => track.stop();
}

/**
 * Listens to every MIDI device, also to those that are plugged in later. Unless it `mayAsk`, it does so only where the
 * user has allowed that before.
 * @param {boolean} mayAsk
 * @param {(channel: number, controller: number, position: number) => void} onKnob
 * @returns {Promise<boolean>} whether it listens
 */
export async function listenToMidi(mayAsk, onKnob) {
  const isAllowed = async () => (await navigator.permissions.query({ name: "midi" })).state === "granted";
  if (!mayAsk && !(await isAllowed().catch(() => false))) {
    return false;
  }
  const access = await (async () => navigator.requestMIDIAccess())().catch((error) => {
    throw new Error(
      isRefusal(error)
        ? "MIDI is blocked. Allow it in the browser's site settings."
        : "This browser has no MIDI. Try Chrome or Edge.",
    );
  });
  const listen = () => {
    for (const input of access.inputs.values()) {
      input.onmidimessage = ({ data }) => {
        if (data?.length === 3 && (data[0] & 0xf0) === CONTROL_CHANGE) {
          onKnob((data[0] & 0x0f) + 1, data[1], data[2] / 127);
        }
      };
    }
  };
  access.onstatechange = listen;
  listen();
  return true;
}
