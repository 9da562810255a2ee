// The two WebAssembly modules. The small one plays scenarios; the full one also has the C
// compiler, the trace importers, ZFS below the znode, DTrace, the editor's knowledge of the language, and the site.

import { knownLessonUrl } from "./lessons.js";

/** @typedef {typeof import("./fdscope-widget.js")} SmallEngine */
/** @typedef {typeof import("./fdscope-full.js")} FullEngine */

// Bundlers take along a file that is named in just this form. `downloadPlayer` replaces these strings, so each is here once.
const SMALL_SCRIPT = new URL("./fdscope-widget.js", import.meta.url);
const SMALL_MODULE = new URL("./fdscope-widget_bg.wasm", import.meta.url);
const FULL_SCRIPT = new URL("./fdscope-full.js", import.meta.url);
const FULL_MODULE = new URL("./fdscope-full_bg.wasm", import.meta.url);
const EDITOR_SCRIPT = new URL("./fdscope-editor.js", import.meta.url);

/** The pauses before a failed load is tried again, in milliseconds. */
const BACK_OFF = [250, 1000];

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
 * @template T
 * @param {(again: boolean) => Promise<T>} attempt
 */
async function retry(attempt) {
  let result = attempt(false);
  for (const pause of BACK_OFF) {
    result = result.catch(() => new Promise((resolve) => setTimeout(resolve, pause)).then(() => attempt(true)));
  }
  return result;
}

/**
 * A load that its callers share. One that fails is forgotten, so the next caller starts afresh.
 * @template T
 * @param {() => Promise<T>} load
 */
function shared(load) {
  const loader = {
    /** The load that is under way, or has succeeded. @type {Promise<T> | undefined} */
    current: undefined,
    /** @returns {Promise<T>} */
    get: () =>
      (loader.current ??= load().catch((error) => {
        loader.current = undefined;
        throw error;
      })),
  };
  return loader;
}

/** @param {URL} url */
function scriptLoader(url) {
  let address = url.href;
  // scripts/bundle.js tells other bundlers to leave this import alone.
  const attempt = () =>
    import(address).catch((error) => {
      // A browser remembers that an import failed, and does not ask for that address again.
      if (url.protocol !== "data:") address = `${url.href}${url.search ? "&" : "?"}retry=${Date.now()}`;
      throw error;
    });
  return shared(() => retry(attempt));
}

/**
 * @param {URL} scriptUrl
 * @param {URL} moduleUrl
 */
function engineLoader(scriptUrl, moduleUrl) {
  const bindings = scriptLoader(scriptUrl);
  return shared(async () => {
    if (isTooOld()) throw new Error(NEEDS);
    // The two download side by side. If this one fails, the first attempt below meets the failure.
    const first = fetch(moduleUrl);
    first.catch(() => {});
    const engine = await bindings.get();
    // The HTTP cache may hold the bad answer.
    await retry((again) => engine.default({ module_or_path: again ? fetch(moduleUrl, { cache: "reload" }) : first }));
    return engine;
  });
}

const small = engineLoader(SMALL_SCRIPT, SMALL_MODULE);
const full = engineLoader(FULL_SCRIPT, FULL_MODULE);

/** @type {() => Promise<FullEngine>} */
export const fullEngine = full.get;

/**
 * The full one if it has been asked for and does not fail, or else the small one.
 * @returns {Promise<SmallEngine | FullEngine>}
 */
export const anyEngine = () => full.current?.catch(small.get) ?? small.get();

/** @type {() => Promise<typeof import("./fdscope-editor.js")>} */
export const loadEditor = scriptLoader(EDITOR_SCRIPT).get;

/**
 * The folder that this script was loaded from, with its final slash. It is told by a neighbour's address, since
 * webpack turns a bare `import.meta.url` into a path on the author's disk.
 */
export const siteUrl = () => EDITOR_SCRIPT.href.replace(/[^/]*$/, "");

/** @param {string} name */
export const lessonUrl = (name) => knownLessonUrl(name) ?? new URL(`${siteUrl()}lessons/${encodeURIComponent(name)}.fds`);

const SIGN_OF_A_TRACE = /\)\s*(=(3D)?\s*[-\d?]|E(rr|RR)#|argc =|\(sleeping)|<unfinished|S_IF\w+ mode:/;

const SIGN_OF_A_PROGRAM = /^\s*(\/\/@|#@|#!|#\s*include\b)|\bmain\s*\(/m;
// Whatever turns on the pool. A test holds this to the core's tables.
const SIGN_OF_ZFS = new RegExp(
  [
    /\bview\s+zfs\b/,
    /\b(sync|fsync|fdatasync|zfs_\w+|drop_caches|crash|corrupt|dnode_t|blkptr_t|dbuf_t|arcstat|dva_state|ncache_t)\s*\(/,
    /\b(tx_open_txg|spa_last_synced_txg|ds_prev_snap_txg|zl_itx_list|zh_log|z_unlinkedobj)\b/,
  ]
    .map((part) => part.source)
    .join("|"),
);
const LIKE_A_PROGRAM = /[;{]\s*$|^\s*[a-z./(][\w./-]*(\s+[^\s=(]|=\S|\s*$)|\s[|<]\s/m;

/**
 * For a text that is no sound scenario: whether the full engine may find it to be C or shell lines.
 * @param {string} text
 */
export const mayBeProgram = (text) => LIKE_A_PROGRAM.test(text.slice(0, 200_000));

/**
 * A guess that errs towards yes, since the full engine plays scenarios too.
 * @param {string} text
 */
export const needsFullEngine = (text) =>
  SIGN_OF_A_TRACE.test(text.slice(0, 200_000)) ||
  SIGN_OF_A_PROGRAM.test(text) ||
  SIGN_OF_ZFS.test(text) ||
  text.includes("/* dtrace");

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
