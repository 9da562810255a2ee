// Trunk's post-build hook: bundles the scripts, packs the widget's WebAssembly, and lists the release's files
// for use offline.

import { createHash } from "node:crypto";
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { build } from "esbuild";
import { pack } from "./pack.js";

const folder = process.env.TRUNK_STAGING_DIR ?? "dist";
const ENGINES = ["fdscope-widget", "fdscope-full"];
/** @type {import("esbuild").BuildOptions} */
const OPTIONS = { outdir: folder, allowOverwrite: true, bundle: true, format: "esm", minify: true };

await build({
  ...OPTIONS,
  entryPoints: ["fdscope", "fdscope-editor", "site"].map((name) => `web/js/${name}.js`),
  // These are loaded only when needed.
  external: [...ENGINES, "fdscope-editor"].map((name) => `./${name}.js`),
});
await build({ ...OPTIONS, entryPoints: ENGINES.map((name) => join(folder, `${name}.js`)), inject: ["web/js/decoder.js"] });

// The full module is left as it is, which the browser can compile while it downloads.
const [small, bindings] = ["fdscope-widget_bg.wasm", "fdscope-widget.js"].map((name) => join(folder, name));
const [module, script] = withoutHashes([small, bindings].map((file) => readFileSync(file)));
writeFileSync(small, await pack(module));
writeFileSync(bindings, script);

const everything = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
const files = everything.filter((file) => statSync(join(folder, file)).isFile() && !file.endsWith(".d.ts"));
const hash = files.reduce((hash, file) => hash.update(readFileSync(join(folder, file))), createHash("sha256")).digest("hex");
const release = { hash: hash.slice(0, 16), files: files.map((file) => file.replaceAll(sep, "/")) };
await build({ ...OPTIONS, entryPoints: ["web/js/offline.js"], format: "iife", define: { RELEASE: JSON.stringify(release) } });

/**
 * Each import's name ends in a hash, which cannot be compressed. A number as wide does as well.
 * @param {Buffer[]} files
 */
function withoutHashes(files) {
  /** @type {Map<string, string[]>} */
  const namesakes = new Map();
  /** @param {string} _ @param {string} name @param {string} hash */
  const rename = (_, name, hash) => {
    const hashes = [...new Set([...(namesakes.get(name) ?? []), hash])];
    namesakes.set(name, hashes);
    return name + String(hashes.indexOf(hash)).padStart(hash.length, "0");
  };
  return files.map((file) => Buffer.from(file.toString("latin1").replace(/(__wbg_\w+?_)([0-9a-f]{16})/g, rename), "latin1"));
}
