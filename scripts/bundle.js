// Trunk's post-build hook: bundles the scripts, and packs the WebAssembly that embedding pages download.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { pack } from "./pack.js";

const folder = process.env.TRUNK_STAGING_DIR ?? "dist";
const ENGINES = ["fdscope-widget"];

await build({
  entryPoints: [
    { in: "web/js/fdscope.js", out: "fdscope" },
    ...ENGINES.map((name) => ({ in: join(folder, `${name}.js`), out: name })),
  ],
  external: ENGINES.map((name) => `./${name}.js`),
  outdir: folder,
  allowOverwrite: true,
  bundle: true,
  format: "esm",
  minify: true,
});

for (const name of ENGINES) {
  const file = join(folder, `${name}_bg.wasm`);
  writeFileSync(file, pack(readFileSync(file)));
}
