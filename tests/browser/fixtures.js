import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { serve } from "../../scripts/harness.js";
import { trackPending } from "./pending.js";

export { expect };

/** The build under test, which ./x names. */
export const SITE = process.env.FDSCOPE_SITE ?? "target/site";

export const LESSONS = readdirSync("core/lessons").map((file) => file.replace(".fds", ""));

export const titleOf = (lesson) => readFileSync(`core/lessons/${lesson}.fds`, "utf8").match(/^(?:\S+@ )?title: (.*)/m)[1];

/** The steps of a lesson or of a text, as the command prints them. */
export function stepsOf(file, input) {
  const json = execFileSync("target/debug/fdscope", ["run", "--json", file], { input, encoding: "utf8", maxBuffer: 1 << 28 });
  return json.trim().split("\n").map((line) => JSON.parse(line));
}

/** The number of the step on screen, or in a story that of the stop. */
export const position = async (page) => Number((await page.locator(".position").textContent()).match(/\d+/)[0]);

/** Waits until the step on screen is `step`. Yew may draw it some time after the key or the click. */
export const expectPosition = (page, step) => expect.poll(() => position(page), { intervals: [5, 20, 50] }).toBe(step);

/** Does `act`, by default a step forwards, and gives the step that it leads to once that is on screen. */
export async function move(page, act = () => page.keyboard.press("ArrowRight")) {
  const before = await position(page);
  await act();
  await expect.poll(() => position(page), { intervals: [5, 20, 50] }).not.toBe(before);
  return position(page);
}

/** Waits until the page has no timer set and no frame asked for: it will do no more until it is touched. */
export const rest = (page) => page.evaluate(() => window.atRest());

/** Steps on until the caption has `words`. */
export async function stepTo(page, words) {
  while (!(await page.locator(".caption").textContent()).includes(words)) await move(page);
}

/** Moves by `act`, and gives the places that the shape `key` passes through, frame by frame. */
export async function follow(page, key, act) {
  await rest(page);
  const watcher = await page.locator(`[data-key="${key}"]`).evaluateHandle((shape) => {
    const places = [shape.getAttribute("transform")];
    new MutationObserver(() => places.push(shape.getAttribute("transform"))).observe(shape, { attributeFilter: ["transform"] });
    return { shape, places };
  });
  await move(page, act);
  await rest(page);
  const { places, connected } = await watcher.evaluate(({ shape, places }) => ({ places, connected: shape.isConnected }));
  expect(connected, `${key} is still the same element`).toBe(true);
  return places.map((place) => place.match(/-?\d+/g).map(Number));
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export async function edit(page, text) {
  await button(page, "Edit").click();
  await page.getByLabel("Edit the scenario").fill(text);
}

/** Drops files on the site. Each is a text, or a name with a text or bytes. */
export async function drop(page, ...files) {
  await expect(page.locator("header")).toBeVisible();
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, content] of files.map((file) => (Array.isArray(file) ? file : ["dropped", file]))) {
      dataTransfer.items.add(new File([Array.isArray(content) ? new Uint8Array(content) : content], name));
    }
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, files);
}

export const inline = (source, attributes = "") =>
  `<fd-scope ${attributes}><script type="text/fds">${source}</script></fd-scope>`;

/** Waits until every widget in the page is on screen. */
export const allReady = async (page) => {
  await page.evaluate(() => customElements.whenDefined("fd-scope").then(() => {}));
  await page.locator("fd-scope").evaluateAll((widgets) => Promise.all(widgets.map((widget) => widget.ready)));
};

/** Picks from the menu of tools. */
export async function choose(page, name) {
  await page.getByRole("button", { name: "More" }).click();
  await page.locator("#tools").getByRole("button", { name }).click();
}

/** Expects axe to find nothing against WCAG 2.1 AA. */
export async function audit(page) {
  // Otherwise axe opens a second page for each audit, to join frames, and describes every node that passes.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ["violations"] });
  const { violations } = await axe.withTags(["wcag2a", "wcag2aa", "wcag21aa"]).analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`))).toEqual([]);
}

/** The path of the file that `act` downloads. */
export async function saved(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  const path = base.info().outputPath(download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

export const test = base.extend({
  // Whether the reader has been under the hood before, so that the site opens there.
  underTheHood: [true, { option: true }],
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await serve(SITE);
      await use(server);
      server.close();
    },
    { scope: "worker" },
  ],
  // Any error in the page fails the test, and so does a request to another origin.
  page: async ({ page, server, underTheHood }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      if (message.type() === "error" && !message.text().includes("404")) faults.push(message.text());
    });
    page.on("request", (request) => {
      const url = new URL(request.url());
      if (url.protocol.startsWith("http") && url.origin !== new URL(server.site).origin) faults.push(url.href);
    });
    await page.addInitScript(trackPending);
    if (underTheHood) {
      await page.context().addInitScript(() => {
        if (location.protocol === "http:") localStorage["fdscope:depth"] ??= "hood";
      });
    }
    await use(page);
    expect(faults).toEqual([]);
  },
  openLesson: async ({ page, server }, use) => {
    await use(async (name) => {
      await page.goto(`${server.site}#v=1&lesson=${name}`);
      // Only the fragment may have changed, and then the last lesson stays until this one is loaded.
      await expect(page.locator("h1")).toHaveText(titleOf(name));
      await expect(page.locator(".picture")).toBeVisible();
    });
  },
});
