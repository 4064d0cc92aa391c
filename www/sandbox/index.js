// Runs a stranger's JavaScript in QuickJS, compiled to WebAssembly. The browser never evaluates it, and it is handed
// nothing but its own text, so it cannot reach the page, its storage or the network.

import variant from "@jitl/quickjs-wasmfile-release-sync";
import wasm from "@jitl/quickjs-wasmfile-release-sync/wasm";
import { newQuickJSWASMModuleFromVariant, newVariant } from "quickjs-emscripten-core";

const PAGE_BYTES = 1 << 16;
/** What the engine's module asks for at the start. */
const FIRST_PAGES = 256;
/** Well inside the browser's own stack. */
const STACK_BYTES = 128 << 10;

/**
 * Gives a function that evaluates one script to a string, or throws "time" or "memory". Nothing is freed, as the worker
 * ends after that.
 * @param {number} bytes the most memory that the engine may have
 */
export async function sandbox(bytes) {
  // The engine's own count misses most of what it allocates in this build, so the limit is on its whole memory.
  const wasmMemory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: bytes / PAGE_BYTES });
  const wasmLocation = new URL(wasm, import.meta.url).href;
  const engine = await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory, wasmLocation }));
  return (/** @type {string} */ script, /** @type {number} */ seconds) => {
    const deadline = performance.now() + 1000 * seconds;
    const isLate = () => performance.now() > deadline;
    try {
      const context = engine.newRuntime({ interruptHandler: isLate, maxStackSizeBytes: STACK_BYTES }).newContext();
      return context.getString(context.evalCode(script, "sandbox", { type: "global" }).unwrap());
    } catch {
      throw isLate() ? "time" : "memory";
    }
  };
}
