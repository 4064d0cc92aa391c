// Listens to the microphone or plays a file, and measures the sound as a Pixelblaze sensor board does.

/** The centres of the sensor board's 32 bands, in hertz. */
const BANDS = [
  37.5, 50, 75, 100, 125, 163, 195, 234, 312, 391, 469, 586, 703, 859, 976, 1170, 1370, 1560, 1800, 2070, 2380, 2730,
  3120, 3590, 4100, 4650, 5310, 6020, 6840, 7770, 8790, 9960,
];
/** The board reports 40 times a second. */
const INTERVAL_MS = 25;

/**
 * Gives the engine's `Sound`.
 * @param {AnalyserNode} analyser
 */
function measure(analyser) {
  const [decibels, samples] = [new Float32Array(analyser.frequencyBinCount), new Float32Array(analyser.fftSize)];
  analyser.getFloatFrequencyData(decibels);
  analyser.getFloatTimeDomainData(samples);
  const binHz = analyser.context.sampleRate / analyser.fftSize;
  const spectrum = decibels.subarray(0, 10_500 / binHz).map((level) => 10 ** (level / 20) || 0);
  const bands = BANDS.map((centre, band) => {
    const low = Math.round(((BANDS[band - 1] ?? 25) + centre) / 2 / binHz);
    const high = Math.round(((BANDS[band + 1] ?? 11_000) + centre) / 2 / binHz);
    return Math.max(0, ...spectrum.subarray(low, Math.max(high, low + 1)));
  });
  const peak = Math.max(...spectrum.subarray(1));
  const energy = samples.reduce((sum, sample) => sum + Math.abs(sample), 0) / samples.length;
  return { bands, energy, peak, peak_hz: peak > 0 ? spectrum.indexOf(peak, 1) * binHz : 0 };
}

/**
 * @param {AudioContext} context
 * @param {Blob} file
 * @param {string} name
 */
async function play(context, file, name) {
  const audio = Object.assign(new Audio(URL.createObjectURL(file)), { loop: true });
  const stop = () => {
    audio.pause();
    URL.revokeObjectURL(audio.src);
  };
  const source = context.createMediaElementSource(audio);
  source.connect(context.destination);
  await audio.play().catch((error) => {
    stop();
    throw new Error(
      error.name === "NotAllowedError"
        ? "Click anywhere on the page first, so that the browser lets it play sound."
        : `${name}: this browser cannot play it. Try an MP3, WAV or Ogg file.`,
    );
  });
  return { source, stop };
}

/** @param {AudioContext} context */
async function microphone(context) {
  // Processing meant for speech would flatten the music.
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  try {
    const stream = await navigator.mediaDevices.getUserMedia({ audio });
    return { source: context.createMediaStreamSource(stream), stop: () => stream.getTracks()[0]?.stop() };
  } catch (error) {
    throw new Error(
      error instanceof DOMException && error.name === "NotAllowedError"
        ? "The microphone is blocked. Allow it in the browser's site settings, or play an audio file."
        : "No microphone could be opened. Plug one in, or play an audio file.",
    );
  }
}

/**
 * Starts listening to a file, or with none to the microphone.
 * @param {Blob | undefined} file
 * @param {string} name
 * @param {(sound: object) => void} onSound
 * @returns {Promise<() => void>} a function that stops it
 */
export async function listen(file, name, onSound) {
  const context = new AudioContext();
  const { source, stop } = await (file ? play(context, file, name) : microphone(context)).catch((error) => {
    context.close();
    throw error;
  });
  const analyser = new AnalyserNode(context, { fftSize: 2048, smoothingTimeConstant: 0 });
  source.connect(analyser);
  const timer = setInterval(() => onSound(measure(analyser)), INTERVAL_MS);
  return () => {
    clearInterval(timer);
    stop();
    context.close();
  };
}
