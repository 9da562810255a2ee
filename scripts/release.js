// Names a release, so that `web/js/offline.js` can tell its files from those of another.

import { createHash } from "node:crypto";
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";

const NOT_KEPT = /\.d\.ts$|^offline\.js$|^release\.json$/;
const STAMP = /<meta name="fdscope-release" content="\w+">/;

/** @param {string | Buffer} content */
const sha256 = (content) => createHash("sha256").update(content).digest("hex");

/**
 * Lists the files in `release.json` with their hashes, and puts the release's name into each page.
 * @param {string} folder
 */
export function stampRelease(folder) {
  const everything = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => file.replaceAll(sep, "/"));
  const kept = everything.filter((file) => statSync(join(folder, file)).isFile() && !NOT_KEPT.test(file)).sort();
  const pages = kept.filter((file) => file.endsWith(".html"));
  /** @param {string} page */
  const unstamped = (page) => readFileSync(join(folder, page), "utf8").replace(STAMP, "");
  /** @param {string} file */
  const hash = (file) => sha256(pages.includes(file) ? unstamped(file) : readFileSync(join(folder, file)));
  const files = Object.fromEntries(kept.map((file) => [file, hash(file)]));
  const name = sha256(JSON.stringify(files)).slice(0, 16);
  for (const page of pages) {
    const stamped = unstamped(page).replace("</title>", `$&<meta name="fdscope-release" content="${name}">`);
    if (!STAMP.test(stamped)) throw new Error(`${page} needs a <title>, after which the release is named.`);
    writeFileSync(join(folder, page), stamped);
  }
  writeFileSync(join(folder, "release.json"), JSON.stringify({ name, files }));
}
