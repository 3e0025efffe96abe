/** `scripts/web/for-browsers.js` makes these modules. */

/** The WebAssembly files, gzipped and in base 64. Any bundler carries such a module along, and any server serves it. */
declare module '#packed/core' {
  export const packed: string;
}
declare module '#packed/highs' {
  export const packed: string;
}
/** The text of `worker.ts`, with all that it imports. */
declare module '#packed/worker' {
  export const packed: string;
}
declare const PACKAGE_VERSION: string;
