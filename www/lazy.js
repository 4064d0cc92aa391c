// The page's door to the scripts that it loads only when they are needed.

/**
 * @param {HTMLElement} parent
 * @param {string} help JSON
 */
export async function openEditor(parent, help) {
  const { Editor } = await import("./editor.js");
  return new Editor(parent, JSON.parse(help));
}

/** @type {typeof import("./sound.js").listen} */
export async function listen(file, name, onSound) {
  return (await import("./sound.js")).listen(file, name, onSound);
}

/** @type {typeof import("./video.js").record} */
export async function record(canvas, seconds) {
  return (await import("./video.js")).record(canvas, seconds);
}

/** @type {typeof import("./layout-reader.js").readLayout} */
export async function readLayout(file, companions, choices) {
  return (await import("./layout-reader.js")).readLayout(file, companions, choices);
}
