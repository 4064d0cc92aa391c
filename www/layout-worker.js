// Reads one layout. The JavaScript engine is fetched only if the layout turns out to be a function.

import start, { read } from "./layout.js";

/** @param {File} file */
const bytesOf = (file) => new Uint8Array(new FileReaderSync().readAsArrayBuffer(file));

/** @param {{ file: File, companions: File[], choices: string }} request */
async function answer({ file, companions, choices }) {
  await start();
  /** @type {((script: string, seconds: number) => string) | undefined} */
  let evaluate;
  let bytesWanted = 0;
  const surroundings = {
    /** Files that are opened together have no folders. @param {string} path */
    companion(path) {
      const name = path.split("/").at(-1)?.toLowerCase();
      const found = companions.find((other) => other.name.toLowerCase() === name);
      return found && bytesOf(found);
    },
    /** @type {(script: string, seconds: number, bytes: number) => string} */
    run(script, seconds, bytes) {
      if (!evaluate) {
        bytesWanted = bytes;
        throw new Error("the engine is not loaded");
      }
      postMessage({ runsFor: seconds });
      try {
        return evaluate(script, seconds);
      } finally {
        postMessage({ runsFor: 0 });
      }
    },
  };
  const attempt = () => read(file.name, bytesOf(file), choices, surroundings);
  const outcome = attempt();
  if (!bytesWanted) {
    return outcome;
  }
  evaluate = await (await import("./sandbox.js")).sandbox(bytesWanted);
  return attempt();
}

addEventListener("message", ({ data }) => answer(data).then((json) => postMessage(json), reportError));
