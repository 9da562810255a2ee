import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { choose, drop, expect, expectPosition, move, test } from "./fixtures.js";

const fixture = (name) => readFileSync(`tests/fixtures/v1/${name}`, "utf8").trim();

/** Opens `body` on another origin, under the policy that the manual gives, in a new profile. */
async function openBlog(browser, site, body, options = {}) {
  const [, given] = readFileSync("docs/embedding.md", "utf8").match(/Content-Security-Policy: (.*)/);
  const policy = `default-src 'none'; ${given.replaceAll("https://HOST", new URL(site).origin)}`;
  const blog = createServer((_, response) => {
    response.writeHead(200, { "content-type": "text/html; charset=utf-8", "content-security-policy": policy });
    response.end(`<!doctype html><title>A blog</title>${body}`);
  }).listen(0, "127.0.0.1");
  await once(blog, "listening");
  const page = await (await browser.newContext(options)).newPage();
  await page.goto(`http://127.0.0.1:${blog.address().port}/`);
  blog.close();
  return page;
}

for (const [kind, text] of [
  ["a lesson"],
  ["a scenario", "pipe(p)\ndup2(p[0], 9)"],
  ["markup", 'title: </script><b>\n\nopen("<!--é", 0)\ndup(1)'],
]) {
  test(`a link and embed code for ${kind} reopen the same step elsewhere`, async ({ page, server, browser, openLesson }) => {
    await openLesson("one-shot");
    if (text) {
      await drop(page, text);
      await expect(page.locator("h1")).toHaveText(/Untitled|script/);
    }
    await page.getByRole("button", { name: "Descriptor tree" }).click();
    const step = await move(page, () => page.keyboard.press("End"));
    const caption = await page.locator(".caption").textContent();
    await page.getByRole("button", { name: "Share" }).click();
    const link = await page.getByLabel("A link to this step").inputValue();
    await page.keyboard.press("Escape");
    await choose(page, "Embed");
    await page.getByLabel("The player, with all its controls").check();
    const code = await page.getByLabel("Code to paste").inputValue();
    const iframe = await page.getByLabel("strips scripts").inputValue();

    const linked = await (await browser.newContext()).newPage();
    await linked.goto(link);
    const [blog, framing] = [await openBlog(browser, server.site, code), await openBlog(browser, server.site, iframe)];
    for (const place of [linked, blog, framing.frameLocator("iframe")]) {
      await expectPosition(place, step);
      await expect(place.locator(".caption")).toHaveText(caption);
      await expect(place.getByRole("button", { name: "Descriptor tree" })).toHaveAttribute("aria-pressed", "true");
      await expect(place.locator("h1 b, .scenario b, .caption b")).toHaveCount(0);
    }
    const still = await openBlog(browser, server.site, code, { javaScriptEnabled: false });
    expect((await still.getByAltText(/returns/).boundingBox()).width).toBeGreaterThanOrEqual(720);
    await Promise.all([linked, blog, framing, still].map((other) => other.context().close()));
  });
}

test("a link and a scenario of the first format open", async ({ page, server }) => {
  await page.goto(server.site + fixture("link.txt"));
  await expect(page.locator("h1")).toHaveText("Kept from the first format");
  await expect(page.locator(".caption")).toContainText("calls pipe(p)");
  await page.goto(server.site);
  await drop(page, fixture("scenario.fds"));
  await expect(page.locator("h1")).toHaveText("Kept from the first format");
  await expect(page.locator(".problems")).toHaveCount(0);
  await page.goto(server.site + fixture("link.txt").slice(0, 60));
  await expect(page.getByRole("alert")).toContainText("damaged");
});

test("every file that has been published is still at its address", async ({ request, server }) => {
  const files = readFileSync("tests/browser/published.txt", "utf8").trim().split("\n");
  for (const file of files) expect((await request.get(server.site + file)).status(), file).toBe(200);
});

test("twenty widgets are independent, with one download", async ({ page, server }) => {
  let downloads = 0;
  page.on("request", (request) => (downloads += request.url().endsWith(".wasm")));
  await page.goto(server.post('<fd-scope lesson="lowest-descriptor" panes=""></fd-scope>'.repeat(20)));
  const steps = await page.locator("fd-scope").evaluateAll(async (widgets) => {
    await Promise.all(widgets.map((widget) => widget.ready));
    widgets.forEach((widget, index) => widget.seek(index));
    return widgets.map((widget) => widget.step);
  });
  expect([steps, downloads]).toEqual([[...Array(20).keys()], 1]);
});

test("the sample post's widgets all play, and what they claim holds", async ({ page, server }) => {
  await page.goto(server.site);
  await page.getByRole("link", { name: "From descriptor to znode" }).click();
  await expect(page.locator("fd-scope:defined")).toHaveCount(5);
  await page.locator("fd-scope").evaluateAll((widgets) => Promise.all(widgets.map((widget) => widget.ready)));
  await expect(page.locator(".picture")).toHaveCount(5);
  await expect(page.locator(".problems")).toHaveCount(0);
});
