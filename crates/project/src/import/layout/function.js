// Runs inside the sandbox, and gives JSON: the map, or what went wrong. Maps assign to variables that they never
// declare, so this must not be strict.
function (source, pixelCount, maxLeds) {
  const { stringify } = JSON;
  const run = eval;
  const quiet = () => {};
  // The same file must give the same map. This is the Park-Miller generator.
  let seed = 20231;
  Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  Object.assign(globalThis, { pixelCount, console: { log: quiet, info: quiet, warn: quiet, error: quiet } });

  try {
    // Unlike brackets, an assignment allows a semicolon and helper functions after the map.
    const loaded = run(`globalThis["the map"] = ${source}\n;globalThis["the map"]`);
    const map = typeof loaded === "function" ? loaded(pixelCount) : loaded;
    if (!Array.isArray(map)) {
      return "{}";
    }
    return map.length > maxLeds ? '{"tooMany": true}' : stringify(map);
  } catch (error) {
    const line = /<input>:(\d+)/.exec(error?.stack)?.[1];
    return stringify({ error: String(error?.message ?? error ?? "out of memory").slice(0, 200), line: Number(line) });
  }
}
