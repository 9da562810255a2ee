// Runs every benchmark. docs/performance.md has the figures.

import { chromium } from "@playwright/test";
import { command } from "./bench/command.js";
import { firstPicture, stepping } from "./bench/page.js";
import { refusals } from "./bench/refusal.js";
import { seeking } from "./bench/seek.js";
import { launchOptions, serve } from "./harness.js";

/** @param {Record<string, Record<string, number>>} rows */
const print = (rows) => console.table(JSON.parse(JSON.stringify(rows, (_, value) => (typeof value === "number" ? +value.toFixed(1) : value))));

const [server, browser] = await Promise.all([serve(), chromium.launch(launchOptions)]);
const post = server.post('<fd-scope lesson="lowest-descriptor"></fd-scope>');
print(await firstPicture(browser, server));
print(await stepping(browser, server));
print(await seeking(browser, post));
await browser.close();
server.close();
print(command());
print(refusals());
