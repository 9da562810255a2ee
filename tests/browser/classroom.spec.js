import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { button, choose, drop, expect, expectPosition, move, position, saved, test } from "./fixtures.js";

test("Predict holds the player until it is answered, gives the reason, and scores", async ({ page, server }) => {
  await page.goto(server.site);
  await drop(page, "detail calls\nclose(1)\ndup(0)\nclose(7)");
  await expect(page.locator("h1")).toHaveText("Untitled");
  await choose(page, "Predict");
  await expect(page.locator(".waiting")).toBeVisible();
  await page.keyboard.press("End");
  await expect(page.locator(".prompt")).toHaveText("What comes of dup(0)?");
  await button(page.locator(".options"), "1").click();
  await expect(page.locator(".verdict")).toContainText(/Right: 1\. .*lowest free slot/);
  await expect(page.locator(".prompt")).toHaveText("What comes of close(7)?");
  await page.keyboard.press("a");
  await expect(page.locator(".verdict")).toContainText("the answer is: It fails with EBADF");
  await expect(page.locator(".score")).toHaveText("You predicted 1 of 2.");
});

test("a practice link gives everyone the same problem", async ({ page, server }) => {
  await page.goto(`${server.site}#v=1&practice=port&seed=7`);
  await expect(page.locator(".predict")).toBeVisible();
  const text = readFileSync(await saved(page, () => choose(page, "Save the text")), "utf8");
  expect(text).toContain("Practice 7: event ports");
  expect(readFileSync("tests/fixtures/v1/practice-7.txt", "utf8")).toContain(text);
});

test("Present shows picture and caption in large type, and obeys a clicker", async ({ page, openLesson }) => {
  await page.setViewportSize({ width: 1920, height: 1080 });
  await openLesson("lowest-descriptor");
  await page.getByRole("button", { name: "Present" }).click();
  await expect(page.locator("header, .pane")).toHaveCount(0);
  const typeSize = (element) => element.currentCSSZoom * parseFloat(getComputedStyle(element).fontSize);
  expect(await page.locator(".caption").evaluate(typeSize)).toBeGreaterThan(28);
  await expect(page.locator(".caption")).toBeInViewport({ ratio: 1 });
  const first = await position(page);
  await move(page, () => page.keyboard.press("PageDown"));
  expect(await move(page, () => page.keyboard.press("PageUp"))).toBe(first);
  await page.keyboard.press("Escape");
  await expect(page.locator("header")).toBeVisible();
});

const MARKUP = "</script></title><img src=x onerror=alert(1)>";

for (const [kind, text] of [
  ["scenario", `title: ${MARKUP}\n> ${MARKUP}\nview path\ncreat("${MARKUP.replaceAll("/", "")}")`],
  ["trace", `title: ${MARKUP}\nopenat(AT_FDCWD, "${MARKUP}", O_RDONLY) = 3`],
]) {
  test(`every export of a ${kind} opens from disk, and its markup stays text`, async ({ page, server, browser }) => {
    await page.goto(server.site);
    await drop(page, text);
    await expect(page.locator("h1")).toHaveText(MARKUP);
    const step = await move(page, () => page.keyboard.press("End"));
    await choose(page, "Export");
    const save = (name) => saved(page, () => page.getByRole("button", { name }).click());
    const svg = await save("as SVG");
    const png = await save("as PNG");
    const handout = await save("Save the handout");
    const player = await save("one HTML file");
    expect(readFileSync(png).readUInt32BE(16)).toBe(2 * Number(readFileSync(svg, "utf8").match(/ width="(\d+)"/)[1]));
    const disk = await (await browser.newContext({ offline: true })).newPage();
    for (const file of [svg, handout, player]) {
      await disk.goto(pathToFileURL(file).href);
      await expect(disk.locator(file === svg ? "svg" : "h1")).toContainText(file === svg ? "<img" : MARKUP);
      await expect(disk.locator("img, parsererror")).toHaveCount(0);
    }
    await expectPosition(disk, step);
    await move(disk, () => disk.keyboard.press("ArrowLeft"));
    await disk.context().close();
  });
}
