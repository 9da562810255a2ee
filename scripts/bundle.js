// Trunk's post-build hook: bundles the scripts, adds the poster and the fonts, and lists the release's files for use offline.

import { copyFileSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { stampRelease } from "./release.js";

const folder = process.env.TRUNK_STAGING_DIR ?? "dist";
const ENGINES = ["fdscope-widget", "fdscope-full"];
const FONTS = { inter: "inter", mono: "jetbrains-mono" };
const BROWSERS = ["safari16", "firefox115", "chrome109"];
/** @type {import("esbuild").BuildOptions} */
const OPTIONS = { outdir: folder, allowOverwrite: true, bundle: true, format: "esm", minify: true, target: BROWSERS };

/**
 * @param {string} file
 * @param {(text: string) => string} change
 */
function rewrite(file, change) {
  writeFileSync(join(folder, file), change(readFileSync(join(folder, file), "utf8")));
}

/** The module that `web/js/lessons.d.ts` declares. @type {import("esbuild").Plugin} */
const lessons = {
  name: "lessons",
  setup(bundler) {
    const cases = readdirSync(join(folder, "lessons")).sort().map((file) => {
      const [name, path] = [basename(file, ".fds"), `./lessons/${file}`].map((text) => JSON.stringify(text));
      return `case ${name}: return new URL(${path}, import.meta.url);`;
    });
    const contents = `export function knownLessonUrl(name) { switch (name) { ${cases.join("\n")} } }`;
    bundler.onResolve({ filter: /^\.\/lessons\.js$/ }, ({ path }) => ({ path, namespace: "lessons" }));
    bundler.onLoad({ filter: /./, namespace: "lessons" }, () => ({ contents }));
  },
};

await build({
  ...OPTIONS,
  entryPoints: ["fdscope", "fdscope-editor", "site"].map((name) => `web/js/${name}.js`),
  plugins: [lessons],
});
// A user's bundler must leave the import of a computed address to the browser. Minifying drops such comments.
rewrite("fdscope.js", (text) => text.replace(/\bimport\((?!")/g, "$&/* webpackIgnore: true */ /* @vite-ignore */"));
await build({ ...OPTIONS, entryPoints: ["web/js/offline.js"], format: "iife" });
await build({ ...OPTIONS, entryPoints: ENGINES.map((name) => join(folder, `${name}.js`)) });

// The engine itself draws the page's poster. Node takes its script for a module only as a `data:` address.
const bindings = readFileSync(join(folder, "fdscope-full.js"), "base64");
/** @type {import("../web/js/engines.js").FullEngine} */
const engine = await import(`data:text/javascript;base64,${bindings}`);
engine.initSync({ module: readFileSync(join(folder, "fdscope-full_bg.wasm")) });
rewrite("index.html", (page) => page.replace('<template id="first-screen">', (opening) => opening + engine.poster()));

mkdirSync(join(folder, "fonts"), { recursive: true });
for (const [name, family] of Object.entries(FONTS)) {
  const home = `node_modules/@fontsource-variable/${family}`;
  copyFileSync(`${home}/files/${family}-latin-wght-normal.woff2`, join(folder, "fonts", `${name}.woff2`));
  copyFileSync(`${home}/LICENSE`, join(folder, "fonts", `${name}-license.txt`));
}

stampRelease(folder);
