// The readers of layouts and the bundled JavaScript engine, which exist only in the built site.

declare module "*/layout.js" {
  export default function start(): Promise<unknown>;
  export function read(name: string, bytes: Uint8Array, choices: string, surroundings: object): string;
}

declare module "*/sandbox.js" {
  export const sandbox: typeof import("../sandbox/index.js").sandbox;
}

// The bundler copies this file, and gives its address.
declare module "@jitl/quickjs-wasmfile-release-sync/wasm" {
  const address: string;
  export default address;
}
