// Trunk's post-build hook: bundles the scripts, adds the fonts, and lists the release's files for use offline.

import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, readdirSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { build } from "esbuild";

const folder = process.env.TRUNK_STAGING_DIR ?? "dist";
const ENGINES = ["fdscope-widget", "fdscope-full"];
const FONTS = { inter: "inter", mono: "jetbrains-mono" };
const BROWSERS = ["safari16", "firefox115", "chrome109"];
/** @type {import("esbuild").BuildOptions} */
const OPTIONS = { outdir: folder, allowOverwrite: true, bundle: true, format: "esm", minify: true, target: BROWSERS };

await build({
  ...OPTIONS,
  entryPoints: ["fdscope", "fdscope-editor", "site"].map((name) => `web/js/${name}.js`),
  // These are loaded only when needed.
  external: [...ENGINES, "fdscope-editor"].map((name) => `./${name}.js`),
});
await build({ ...OPTIONS, entryPoints: ENGINES.map((name) => join(folder, `${name}.js`)) });

mkdirSync(join(folder, "fonts"), { recursive: true });
for (const [name, family] of Object.entries(FONTS)) {
  const home = `node_modules/@fontsource-variable/${family}`;
  copyFileSync(`${home}/files/${family}-latin-wght-normal.woff2`, join(folder, "fonts", `${name}.woff2`));
  copyFileSync(`${home}/LICENSE`, join(folder, "fonts", `${name}-license.txt`));
}

const everything = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
const files = everything.filter((file) => statSync(join(folder, file)).isFile() && !file.endsWith(".d.ts"));
const hash = createHash("sha256");
for (const file of files) hash.update(readFileSync(join(folder, file)));
const release = { hash: hash.digest("hex").slice(0, 16), files: files.map((file) => file.replaceAll(sep, "/")) };
await build({ ...OPTIONS, entryPoints: ["web/js/offline.js"], format: "iife", define: { RELEASE: JSON.stringify(release) } });
