// The time to the first picture, and of one step.

import { existsSync, readdirSync } from "node:fs";
import { serve } from "../harness.js";
import { median, quantile } from "./figures.js";

/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {{ label: string, folder: string, server: import("../harness.js").Server }} Build */
/** @typedef {import("./figures.js").Table} Table */
/** @typedef {{ step: number, frame: number }} Timing */

/** Runs in the page before all else, and notes when a still and a live picture are first in the DOM and laid out. */
function watchForPicture() {
  const note = () => {
    const picture = (document.querySelector("fd-scope")?.shadowRoot ?? document).querySelector(".picture");
    if (picture?.getBoundingClientRect()) document.body.dataset.shown ??= String(performance.now());
    const poster = document.querySelector(".still");
    if (poster?.getBoundingClientRect()) document.body.dataset.still ??= String(performance.now());
  };
  addEventListener("fdscope-step", note);
  new MutationObserver(note).observe(document, { childList: true, subtree: true });
}

/**
 * @param {Browser} browser
 * @param {Build[]} builds
 */
export async function firstPicture(browser, builds) {
  const empty = await serve("target/empty");
  /** @type {Record<string, string>} */
  const urls = {
    "empty Yew page": empty.post(`<script type="module">import init from "${empty.site}empty.js"; init();</script>`),
    };
  for (const { label, server } of builds) {
    urls[`widget${label}`] = server.post('<fd-scope lesson="lowest-descriptor"></fd-scope>');
    urls[`site${label}`] = server.site;
  }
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
      const { shown, still } = await page.locator("body[data-shown]").evaluate((body) => ({ ...body.dataset }));
      (times[name] ??= []).push(Number(shown));
      if (still) (times[`${name}, its poster`] ??= []).push(Number(still));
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
    const observer = new MutationObserver(() => position() !== before && moved(true));
    /** @type {(has: boolean) => void} */
    let moved = () => {};
    const hasMoved = await new Promise((resolve) => {
      moved = resolve;
      // The last steps may be hidden, so that the counter never reaches its end.
      setTimeout(resolve, 1000, false);
      observer.observe(player, { subtree: true, childList: true, characterData: true });
      player.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true, cancelable: true }));
    });
    observer.disconnect();
    if (!hasMoved) break;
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
 * @param {Browser} browser
 * @param {string} url
 */
async function play(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 810 }, serviceWorkers: "block" });
  await page.goto(url);
  await page.locator(".player:has(.picture)").press("Home");
  await page.waitForTimeout(500);
  const times = await page.evaluate(timeSteps);
  await page.close();
  return times;
}

/**
 * Plays each lesson that every build has, in a page of its own. The builds take turns.
 * @param {Browser} browser
 * @param {Build[]} builds
 */
export async function stepping(browser, builds) {
  const isInAll = (/** @type {string} */ file) => builds.every(({ folder }) => existsSync(`${folder}/lessons/${file}`));
  /** @type {Record<string, Timing[][]>} */
  const places = {};
  for (const file of readdirSync("core/lessons").filter(isInAll)) {
    const lesson = file.replace(".fds", "");
    for (const { label, server } of builds) {
      const post = server.post(`<fd-scope lesson="${lesson}"></fd-scope>`);
      (places[`widget${label}`] ??= []).push(await play(browser, post));
      (places[`site${label}`] ??= []).push(await play(browser, `${server.site}#v=1&lesson=${lesson}`));
    }
  }
  /** @type {Table} */
  const rows = {};
  for (const [place, lessons] of Object.entries(places)) {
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
