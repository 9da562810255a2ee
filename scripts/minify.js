// Trunk's post-build hook: minifies the widget's two scripts, which every embedding page downloads.

import { join } from "node:path";
import { build } from "esbuild";

const folder = process.env.TRUNK_STAGING_DIR ?? "dist";

await build({
  entryPoints: ["fdscope.js", "fdscope-widget.js"].map((file) => join(folder, file)),
  outdir: folder,
  allowOverwrite: true,
  format: "esm",
  minify: true,
});
