// The time to the first picture, and of one step.

import { readdirSync } from "node:fs";
import { serve } from "../harness.js";

/** @typedef {import("@playwright/test").Browser} Browser */

/**
 * @param {number[]} values
 * @param {number} share
 */
export const quantile = (values, share) => [...values].sort((a, b) => a - b)[Math.floor((values.length - 1) * share)];

/** Runs in the page before all else, and notes when a picture is first in the DOM and laid out. */
function watchForPicture() {
  const note = () => {
    const picture = (document.querySelector("fd-scope")?.shadowRoot ?? document).querySelector(".picture");
    if (picture?.getBoundingClientRect()) document.body.dataset.shown ??= String(performance.now());
  };
  addEventListener("fdscope-step", note);
  new MutationObserver(note).observe(document, { childList: true, subtree: true });
}

/**
 * @param {Browser} browser
 * @param {{ site: string, post: (body: string) => string }} server
 */
export async function firstPicture(browser, server) {
  const empty = await serve("target/empty");
  const urls = {
    "empty Yew page": empty.post(`<script type="module">import init from "${empty.site}empty.js"; init();</script>`),
    widget: server.post('<fd-scope lesson="lowest-descriptor"></fd-scope>'),
    site: server.site,
  };
  /** @type {Record<string, Record<string, number>>} */
  const rows = {};
  for (const [name, url] of Object.entries(urls)) {
    const times = [];
    for (let round = 0; round < 11; round += 1) {
      const page = await browser.newPage({ serviceWorkers: "block" });
      await page.addInitScript(watchForPicture);
      await page.goto(url);
      times.push(Number(await page.locator("body[data-shown]").getAttribute("data-shown")));
      await page.close();
    }
    rows[name] = { "first picture ms": quantile(times, 0.5) };
  }
  empty.close();
  return rows;
}

/** Runs in the page: the time of each step of a lesson, from the key until it is laid out. @param {string} lesson */
async function timeSteps(lesson) {
  const widget = /** @type {import("../../web/js/fdscope.js").FdScope} */ (document.querySelector("fd-scope"));
  widget.setAttribute("lesson", lesson);
  await widget.ready;
  const times = [];
  while (widget.step < widget.steps - 1) {
    await new Promise(requestAnimationFrame);
    const shown = new Promise((resolve) => widget.addEventListener("fdscope-step", resolve, { once: true }));
    const pressed = performance.now();
    widget.shadowRoot?.querySelector(".player")?.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
    await shown;
    widget.getBoundingClientRect();
    times.push(performance.now() - pressed);
  }
  return times;
}

/**
 * @param {Browser} browser
 * @param {string} post A page with a widget.
 */
export async function stepping(browser, post) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 810 } });
  await page.goto(post);
  /** @type {number[][]} */
  const lessons = [];
  for (const file of readdirSync("core/lessons")) lessons.push(await page.evaluate(timeSteps, file.replace(".fds", "")));
  await page.close();
  const worst = (/** @type {number} */ share) => Math.max(...lessons.map((times) => quantile(times, share)));
  const over = lessons.filter((times) => quantile(times, 0.5) > 8 || quantile(times, 0.95) > 16).length;
  return {
    "all lessons": { "median step ms": quantile(lessons.flat(), 0.5), "95% ms": quantile(lessons.flat(), 0.95), "lessons over target": over },
    "worst lesson": { "median step ms": worst(0.5), "95% ms": worst(0.95) },
  };
}
