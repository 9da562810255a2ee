// Loading over a network that fails, is slow or is gone, from a host that deploys meanwhile.

import { once } from "node:events";
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base } from "@playwright/test";
import sirv from "sirv";
import { stampRelease } from "../../scripts/release.js";
import { SITE, button, expect } from "./fixtures.js";

const SCRIPTS = ["site.js", "fdscope.js", "fdscope-full.js", "fdscope-editor.js"];
const LESSON = "lessons/one-shot.fds";
const BLANK = '<!doctype html><title>A post</title><script type="module" src="site/fdscope.js"></script><body>';

/** A copy of the build, whose pages and scripts tell the page that they are of release `name`. */
function makeRelease(folder, name) {
  cpSync(SITE, folder, { recursive: true });
  for (const script of SCRIPTS) appendFileSync(join(folder, script), `;(globalThis.ran ??= {})["${script}"] = "${name}";`);
  appendFileSync(join(folder, LESSON), `# ${name}`);
  for (const page of ["index.html", "post/index.html"].map((file) => join(folder, file))) {
    writeFileSync(page, readFileSync(page, "utf8").replace("<html", `<html data-release="${name}"`));
  }
  stampRelease(folder);
}

const test = base.extend({
  releases: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const root = mkdtempSync(join(tmpdir(), "fdscope-releases-"));
      const releases = {};
      for (const name of ["one", "two", "three", "four"]) {
        makeRelease(join(root, name), name);
        releases[name] = sirv(join(root, name), { dev: true });
      }
      await use(releases);
      rmSync(root, { recursive: true });
    },
    { scope: "worker" },
  ],
  /**
   * Like many hosts, it redirects `index.html` to its folder and lets every answer be cached. `answer(file)` gives the
   * name of the release to serve a file from, an HTTP status, or "drop", and may take its time.
   */
  host: async ({ releases }, use) => {
    const server = createServer(async (request, response) => {
      const { pathname } = new URL(request.url, host.site);
      if (pathname.endsWith("/index.html")) return response.writeHead(308, { location: "./" }).end();
      response.setHeader("cache-control", "max-age=600");
      const answer = await host.answer(pathname.replace("/site/", ""));
      if (answer === "drop") return response.destroy();
      if (typeof answer === "number") return response.writeHead(answer).end();
      if (pathname === "/blank") return response.writeHead(200, { "content-type": "text/html" }).end(BLANK);
      // sirv's tags are made of size and time, which two releases may share.
      delete request.headers["if-none-match"];
      request.url = pathname.replace("/site", "");
      releases[answer](request, response);
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const origin = `http://127.0.0.1:${server.address().port}`;
    const stop = () => server.close().closeAllConnections();
    const host = { site: `${origin}/site/`, blank: `${origin}/blank`, answer: () => "one", stop };
    await use(host);
    stop();
  },
});

test.describe("a failed download", () => {
  /** Adds a widget, and tells whether it comes to play. */
  const plays = (page, attributes = "") =>
    page.evaluate((attributes) => {
      document.body.insertAdjacentHTML("afterbegin", `<fd-scope lesson="one-shot" ${attributes}></fd-scope>`);
      return document.body.firstChild.ready.then(() => true, () => false);
    }, attributes);

  for (const [broken, failure] of [
    ["fdscope-widget.js", 500],
    ["fdscope-widget_bg.wasm", 404],
    ["fdscope-full.js", 404],
    ["fdscope-full_bg.wasm", 503],
    ["fdscope-editor.js", 500],
  ]) {
    test(`of ${broken} is tried again`, async ({ page, host }) => {
      let failures = 2;
      host.answer = (file) => (file === broken && failures-- > 0 ? failure : "one");
      await page.goto(host.blank);
      const editable = !broken.includes("widget");
      expect(await plays(page, editable ? "editable" : "")).toBe(true);
      if (editable) await expect(page.getByLabel("Edit the scenario")).toBeVisible();
    });
  }

  for (const broken of ["fdscope-widget.js", "fdscope-widget_bg.wasm"]) {
    test(`of ${broken} is forgotten once the network is back`, async ({ page, host }) => {
      host.answer = (file) => (file === broken ? "drop" : "one");
      await page.goto(host.blank);
      expect(await plays(page)).toBe(false);
      host.answer = () => "one";
      expect(await plays(page)).toBe(true);
    });
  }

  test("of the full engine leaves the small one to play", async ({ page, host }) => {
    host.answer = (file) => (file === "fdscope-full_bg.wasm" ? 500 : "one");
    await page.goto(host.blank);
    expect(await Promise.all([plays(page, "editable"), plays(page)])).toEqual([false, true]);
    expect(await plays(page)).toBe(true);
  });
});

test.describe("the service worker", () => {
  test.use({ serviceWorkers: "allow" });

  const isControlled = (page) => page.evaluate(() => navigator.serviceWorker.controller?.state === "activated");
  const keptReleases = (page) => page.evaluate(async () => (await caches.keys()).filter((name) => name.startsWith("fdscope ")));

  async function firstVisit(page, host) {
    await page.goto(`${host.site}#v=1&lesson=one-shot`);
    await expect.poll(() => isControlled(page)).toBe(true);
  }

  /** The releases that the page, its scripts and a lesson that it now loads are of. */
  async function releasesIn(page, host) {
    await expect(page.locator(".picture").first()).toBeVisible();
    const lesson = await page.evaluate(async (url) => (await fetch(url)).text(), host.site + LESSON);
    const others = await page.evaluate(() => [document.documentElement.dataset.release, ...Object.values(window.ran)]);
    return [...new Set([...others, lesson.match(/\w+$/)[0]])];
  }

  async function openEditor(page) {
    await button(page, "Edit").click();
    await expect(page.getByLabel("Edit the scenario")).toBeVisible();
  }

  test("shows the site with the host gone, at each form of its address", async ({ page, host }) => {
    await firstVisit(page, host);
    await page.goto(`${host.site}index.html`);
    await expect(page).toHaveURL(host.site);
    host.stop();
    for (const address of ["?from=mail", "index.html", "index.html?a=b/", ""]) {
      await page.goto(`${host.site}${address}#v=1&lesson=one-shot`);
      expect(await releasesIn(page, host)).toEqual(["one"]);
    }
    await openEditor(page);
    await page.goto(`${host.site}post/?from=feed`);
    await page.locator("fd-scope").first().scrollIntoViewIfNeeded();
    expect(await releasesIn(page, host)).toEqual(["one"]);
  });

  test("picks up a new release at once, and keeps it", async ({ page, host }) => {
    await firstVisit(page, host);
    await page.reload();
    host.answer = () => "two";
    await page.reload();
    expect(await releasesIn(page, host)).toEqual(["two"]);
    host.stop();
    await page.reload();
    await openEditor(page);
    expect(await releasesIn(page, host)).toEqual(["two"]);
  });

  for (const slow of ["", "fdscope-full.js"]) {
    test(`keeps to one release while ${slow || "the page"} is slow to come`, async ({ page, host }) => {
      await firstVisit(page, host);
      let arrive;
      const arrival = new Promise((resolve) => (arrive = resolve));
      host.answer = (file) => (file === slow ? arrival : "two");
      await page.reload();
      expect(await releasesIn(page, host)).toEqual(["one"]);
      arrive("two");
      await expect.poll(() => keptReleases(page)).toHaveLength(2);
      await openEditor(page);
      expect(await releasesIn(page, host)).toEqual(["one"]);
      await page.reload();
      expect(await releasesIn(page, host)).toEqual(["two"]);
    });
  }

  test("keeps the release of an open page through deploys and a restart, and drops the rest", async ({ page, context, host }) => {
    await firstVisit(page, host);
    const other = await context.newPage();
    for (const name of ["two", "three", "four"]) {
      host.answer = () => name;
      await other.goto(`${host.site}?${name}#v=1&lesson=one-shot`);
      expect(await releasesIn(other, host)).toEqual([name]);
    }
    await expect.poll(() => keptReleases(page)).toHaveLength(3);
    const session = await context.newCDPSession(page);
    await session.send("ServiceWorker.enable");
    await session.send("ServiceWorker.stopAllWorkers");
    await openEditor(page);
    expect(await releasesIn(page, host)).toEqual(["one"]);
  });

  test("takes no release that is half deployed", async ({ page, host }) => {
    await firstVisit(page, host);
    host.answer = (file) => (file === "fdscope-editor.js" ? "one" : "two");
    await page.reload();
    await openEditor(page);
    expect(await releasesIn(page, host)).toEqual(["one"]);
    host.answer = () => "two";
    await page.reload();
    await openEditor(page);
    expect(await releasesIn(page, host)).toEqual(["two"]);
  });

  for (const early of [LESSON, "post/"]) {
    test(`is not installed if ${early} is of another release, until the next visit`, async ({ page, host }) => {
      host.answer = (file) => (file === early ? "two" : "one");
      await page.goto(host.blank);
      const outcome = await page.evaluate(async () => {
        const { installing } = await navigator.serviceWorker.register("site/offline.js");
        await new Promise((resolve) => (installing.onstatechange = resolve));
        return installing.state;
      });
      expect(outcome).toBe("redundant");
      expect(await keptReleases(page)).toEqual([]);
      host.answer = () => "two";
      await firstVisit(page, host);
    });
  }
});
