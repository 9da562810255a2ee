// The two WebAssembly modules. The small one plays scenarios; the full one also has the trace
// importers, the editor's knowledge of the language, and the site.

/** @typedef {typeof import("./fdscope-widget.js")} SmallEngine */
/** @typedef {typeof import("./fdscope-full.js")} FullEngine */

/** @type {Promise<SmallEngine> | undefined} */
let small;
/** @type {Promise<FullEngine> | undefined} */
let full;

const NEEDS = "fdscope needs Safari 16, Firefox 115, Chrome 109 or later, with WebAssembly turned on.";
const isTooOld = () => typeof WebAssembly !== "object" || !CSS.supports("container-type", "inline-size");

/**
 * What to tell the reader when an engine has failed to start.
 * @param {unknown} error
 */
export function whyNoEngine(error) {
  if (isTooOld()) return NEEDS;
  const failed = "fdscope could not load its WebAssembly.";
  return error instanceof WebAssembly.CompileError ? `${failed} ${NEEDS}` : failed;
}

/**
 * @template {{ default: (options: { module_or_path: Response }) => Promise<unknown> }} Engine
 * @param {Promise<Engine>} bindings
 * @param {URL} url
 */
async function start(bindings, url) {
  const [engine, module] = await Promise.all([bindings, fetch(url)]);
  if (isTooOld()) throw new Error(NEEDS);
  await engine.default({ module_or_path: module });
  return engine;
}

const SMALL_URL = new URL("./fdscope-widget_bg.wasm", import.meta.url);
const FULL_URL = new URL("./fdscope-full_bg.wasm", import.meta.url);

/** @param {string} name */
export function lessonUrl(name) {
  // A bundler sees this pattern, and takes every lesson along. Vite's development server loses them.
  const url = new URL(`./lessons/${encodeURIComponent(name)}.fds`, import.meta.url);
  return url.href.endsWith("/undefined") ? new URL(`lessons/${encodeURIComponent(name)}.fds`, SMALL_URL) : url;
}

export const fullEngine = () => (full ??= start(import("./fdscope-full.js"), FULL_URL));

/** Whichever is loaded already. */
export const anyEngine = () => full ?? (small ??= start(import("./fdscope-widget.js"), SMALL_URL));

const SIGN_OF_A_TRACE = /\)\s*(=(3D)?\s*[-\d?]|E(rr|RR)#|argc =|\(sleeping)|<unfinished|S_IF\w+ mode:/;

/**
 * A guess that errs towards yes, since the full engine plays scenarios too.
 * @param {string} text
 */
export const mayBeTrace = (text) => SIGN_OF_A_TRACE.test(text.slice(0, 200_000));

/**
 * A file's text. The core does the same for the site and the command.
 * @param {ArrayBuffer} buffer
 */
export function decode(buffer) {
  const [first, second] = new Uint8Array(buffer);
  const wide = first === 0xff || second === 0 ? "utf-16le" : first === 0xfe || first === 0 ? "utf-16be" : undefined;
  const text = new TextDecoder(wide).decode(buffer);
  const onlyAsciiDecodes = text.includes("\ufffd") && !/[^\0-\x7f\ufffd]/.test(text);
  return !wide && onlyAsciiDecodes ? new TextDecoder("windows-1252").decode(buffer) : text;
}
