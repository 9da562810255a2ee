// Prints what a page downloads to play one widget.

import { readFileSync } from "node:fs";
import { brotliCompressSync, gzipSync } from "node:zlib";

/** In bytes of brotli. It is a goal, so passing it is said and fails nothing. */
const CEILING = 300_000;
const FILES = ["fdscope.js", "fdscope-widget.js", "fdscope-widget_bg.wasm", "lessons/lowest-descriptor.fds"];

/** @param {number} bytes */
const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

/**
 * @param {string} brotli
 * @param {string} gzip
 * @param {string} what
 */
const printRow = (brotli, gzip, what) => console.log(`${brotli.padStart(10)}${gzip.padStart(10)}  ${what}`.trimEnd());

const total = { brotli: 0, gzip: 0 };
printRow("brotli", "gzip", "");
for (const file of FILES) {
  const bytes = readFileSync(new URL(`../dist/${file}`, import.meta.url));
  const brotli = brotliCompressSync(bytes).length;
  const gzip = gzipSync(bytes).length;
  printRow(kB(brotli), kB(gzip), file);
  total.brotli += brotli;
  total.gzip += gzip;
}
printRow(kB(total.brotli), kB(total.gzip), `one playing widget (ceiling: ${kB(CEILING)} of brotli)`);
if (total.brotli > CEILING) console.warn(`warning: the widget is ${kB(total.brotli - CEILING)} over its ceiling`);
