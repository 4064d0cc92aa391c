// Has one layout at a time read by a worker of its own, and ends that worker when it is done or takes too long.

/** What a worker gets beyond a function's own limit, to stop it and to report. */
const GRACE_SECONDS = 3;

let cancel = () => {};

/**
 * @param {File} file
 * @param {File[]} companions
 * @param {string} choices JSON
 * @returns {Promise<string>} JSON
 */
export function readLayout(file, companions, choices) {
  cancel();
  const worker = new Worker("layout-worker.js", { type: "module" });
  let timer = 0;
  /** @type {Promise<string>} */
  const outcome = new Promise((resolve, reject) => {
    const fail = (/** @type {string} */ why) => () => reject(new Error(why));
    cancel = fail("another file was opened");
    worker.onerror = fail(
      "the browser ran out of memory, or could not fetch the reader. Reload the page and try again",
    );
    worker.onmessage = ({ data }) => {
      clearTimeout(timer);
      if (typeof data === "string") {
        resolve(data);
      } else if (data.runsFor) {
        // QuickJS cannot be interrupted inside some of its own functions.
        const why = `the Pixelblaze map function was stopped after ${data.runsFor} seconds. Save its points as JSON`;
        timer = setTimeout(fail(why), 1000 * (data.runsFor + GRACE_SECONDS));
      }
    };
  });
  worker.postMessage({ file, companions, choices });
  return outcome.finally(() => {
    clearTimeout(timer);
    worker.terminate();
  });
}
