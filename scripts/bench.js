// Runs the benchmark that is named, or all of them. docs/performance.md has the methods and the figures.

import { command } from "./bench/command.js";
import { programs } from "./bench/programs.js";
import { scale } from "./bench/scale.js";

/** @typedef {import("./bench/figures.js").Table} Table */

/** @param {"firstPicture" | "stepping" | "seeking"} name */
async function inBrowser(name) {
  // Loaded here, so that the command's benchmarks need nothing from npm.
  const { chromium } = await import("@playwright/test");
  const { launchOptions, serve } = await import("./harness.js");
  const { firstPicture, stepping } = await import("./bench/page.js");
  const { seeking } = await import("./bench/seek.js");

  const benchmark = { firstPicture, stepping, seeking }[name];
  const builds = [{ label: "", folder: "dist", server: await serve("dist") }];
  const beside = process.env.FDSCOPE_BESIDE;
  if (beside) builds.push({ label: " (beside)", folder: beside, server: await serve(beside) });
  const browser = await chromium.launch(launchOptions);
  const table = await benchmark(browser, builds);
  await browser.close();
  for (const { server } of builds) server.close();
  return table;
}

/** @type {Record<string, () => Table | Promise<Table>>} */
const BENCHMARKS = {
  picture: () => inBrowser("firstPicture"),
  step: () => inBrowser("stepping"),
  seek: () => inBrowser("seeking"),
  command,
  scale,
  c: programs,
};

/** @param {Table} table */
function print(table) {
  for (const row of Object.values(table)) {
    for (const [column, value] of Object.entries(row)) {
      if (typeof value === "number") row[column] = Number(value.toFixed(1));
    }
  }
  console.table(table);
}

const chosen = process.argv[2];
for (const name of chosen ? [chosen] : Object.keys(BENCHMARKS)) {
  console.log(name);
  print(await BENCHMARKS[name]());
}
