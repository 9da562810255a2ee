// The time to the first picture, and of one step.

import { readdirSync } from "node:fs";
import { serve } from "../harness.js";
import { median, quantile } from "./figures.js";

/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {import("../harness.js").Server} Server */
/** @typedef {import("./figures.js").Table} Table */
/** @typedef {{ step: number, frame: number }} Timing */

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
 * @param {Server} server
 */
export async function firstPicture(browser, server) {
  const empty = await serve("target/empty");
  const urls = {
    "empty Yew page": empty.post(`<script type="module">import init from "${empty.site}empty.js"; init();</script>`),
    widget: server.post('<fd-scope lesson="lowest-descriptor"></fd-scope>'),
    site: server.site,
  };
  /** @type {Record<string, number[]>} */
  const times = {};
  // The pages take turns, so that a slow spell of the machine slows them all.
  for (let round = 0; round < 21; round += 1) {
    for (const [name, url] of Object.entries(urls)) {
      const page = await browser.newPage({ serviceWorkers: "block" });
      await page.addInitScript(watchForPicture);
      // A new tab is busy at first, and asking it for the result too soon would compete with the load.
      await page.waitForTimeout(300);
      await page.goto(url, { waitUntil: "commit" });
      await new Promise((resolve) => setTimeout(resolve, 800));
      (times[name] ??= []).push(Number(await page.locator("body[data-shown]").getAttribute("data-shown")));
      await page.close();
    }
  }
  empty.close();
  const rows = Object.entries(times).map(([name, all]) => [name, { "first picture ms": median(all) }]);
  return Object.fromEntries(rows);
}

/** Runs in the page: the time until layout of each stop or step of the lesson on screen, and of the longest frame after it. */
async function timeSteps() {
  const root = document.querySelector("fd-scope")?.shadowRoot ?? document;
  const player = /** @type {Element} */ (root.querySelector(".player"));
  const request = requestAnimationFrame;
  const times = [];
  let frame = 0;
  window.requestAnimationFrame = (paint) =>
    request((now) => {
      const began = performance.now();
      paint(now);
      player.getBoundingClientRect();
      frame = Math.max(frame, performance.now() - began);
    });
  const position = () => player.querySelector(".controls .position")?.textContent ?? "";
  // On the site the last Next leads out of the lesson, so only the counter tells the end.
  while (!/\b(\d+) of \1$/.test(position())) {
    const before = position();
    const pressed = performance.now();
    await new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (position() !== before) resolve(observer.disconnect());
      });
      observer.observe(player, { subtree: true, childList: true, characterData: true });
      player.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true, cancelable: true }));
    });
    player.getBoundingClientRect();
    const step = performance.now() - pressed;
    // New shapes are made in the frames after a key, so those are timed too. The next key comes between two.
    frame = 0;
    for (let frames = 0; frames < 4; frames += 1) await new Promise(request);
    await new Promise((resolve) => setTimeout(resolve));
    times.push({ step, frame });
  }
  window.requestAnimationFrame = request;
  return times;
}

/**
 * Plays every lesson three times, each in a page of its own.
 * @param {Browser} browser
 * @param {Server} server
 */
export async function stepping(browser, server) {
  const places = {
    widget: (/** @type {string} */ lesson) => server.post(`<fd-scope lesson="${lesson}"></fd-scope>`),
    site: (/** @type {string} */ lesson) => `${server.site}#v=1&lesson=${lesson}`,
  };
  /** @type {Table} */
  const rows = {};
  for (const [place, url] of Object.entries(places)) {
    /** @type {Timing[][]} */
    const lessons = [];
    for (const file of readdirSync("core/lessons")) {
      const page = await browser.newPage({ viewport: { width: 1440, height: 810 }, serviceWorkers: "block" });
      await page.goto(url(file.replace(".fds", "")));
      const times = [];
      for (let round = 0; round < 3; round += 1) {
        await page.locator(".player:has(.picture)").press("Home");
        await page.waitForTimeout(500);
        times.push(...(await page.evaluate(timeSteps)));
      }
      await page.close();
      lessons.push(times);
    }
    rows[`${place}, all lessons`] = summary([lessons.flat()]);
    rows[`${place}, worst lesson`] = summary(lessons);
  }
  return rows;
}

/** Each figure is that of the lesson in which it is worst. @param {Timing[][]} lessons */
function summary(lessons) {
  /** @param {keyof Timing} part @param {number} share */
  const worst = (part, share) => Math.max(...lessons.map((times) => quantile(times.map((time) => time[part]), share)));
  return { "median step ms": worst("step", 0.5), "95% ms": worst("step", 0.95), "longest frame, 95% ms": worst("frame", 0.95) };
}
