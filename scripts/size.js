// Prints what a page downloads to play one widget, and fails if that is over the limit.

import { readFileSync } from "node:fs";
import { brotliCompressSync } from "node:zlib";

const LIMIT = 250_000;
const FILES = ["fdscope.js", "fdscope-widget.js", "fdscope-widget_bg.wasm", "lessons/lowest-descriptor.fds"];

/** @param {number} bytes */
const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

let total = 0;
for (const file of FILES) {
  const size = brotliCompressSync(readFileSync(new URL(`../dist/${file}`, import.meta.url))).length;
  console.log(`${kB(size).padStart(10)}  ${file}`);
  total += size;
}
console.log(`${kB(total).padStart(10)}  one playing widget, in brotli (limit ${kB(LIMIT)})`);
if (total > LIMIT) {
  console.error("The widget is over its limit.");
  process.exitCode = 1;
}
