import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { brotliCompressSync } from "node:zlib";
import { LESSONS, button, choose, drop, expect, expectPosition, move, position, rest, saved, test } from "./fixtures.js";

const rightOption = (page) => page.locator(".options .right");

test("Predict holds the player, takes a double click as one answer, and survives a reload", async ({ page, server }) => {
  await page.goto(server.site);
  await drop(page, "detail calls\nclose(1)\ndup(0)\nclose(7)\nclose(8)");
  await expect(page.locator("h1")).toHaveText("Untitled");
  await choose(page, "Predict");
  await page.keyboard.press("End");
  await expect(page.locator(".options")).toBeVisible();
  await page.locator(".options button").first().dblclick();
  await expect(rightOption(page)).toHaveCount(1);
  const [verdict, step] = [await page.locator(".verdict").textContent(), await position(page)];
  await rest(page);
  await page.reload();
  await expectPosition(page, step);
  await expect(page.locator(".verdict")).toHaveText(verdict);
  await page.keyboard.press("End");
  await expect(rightOption(page)).toHaveCount(0);

  await button(page, "Share").click();
  await page.keyboard.press("a");
  await page.keyboard.press("Escape");
  await expect(page.locator("dialog")).toHaveCount(0);
  await expect(rightOption(page)).toHaveCount(0);
  while (!(await page.locator(".score").count())) await page.keyboard.press("PageDown");
  await expect(page.locator(".score")).toContainText(`You predicted ${verdict.startsWith("✓") ? 1 : 0} of`);
});

test("a link with predict opens at its step", async ({ page, server }) => {
  await page.goto(`${server.site}#v=1&lesson=open-twice-or-dup&step=40&predict`);
  await expect(page.locator(".predict")).toBeVisible();
  await expectPosition(page, 40);
});

test("Present with Predict on shows the narration and the whole picture in every lesson", async ({ page, openLesson }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.emulateMedia({ reducedMotion: "reduce" });
  for (const lesson of LESSONS) {
    await openLesson(lesson);
    await choose(page, "Predict");
    await button(page, "Present").click();
    await page.keyboard.press("End");
    await expect(page.locator(".presenting .narration")).toBeVisible();
    await expect.poll(() => page.locator(".stage").evaluate((stage) => stage.scrollHeight - stage.clientHeight), lesson).toBe(0);
    await button(page, "Leave").click();
  }
});

test("Page Down alone runs through the sample lecture, and Page Up goes back a part", async ({ page, server }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.goto(server.site);
  await page.getByRole("link", { name: "A sample lecture" }).click();
  await button(page, "Present").click();
  await page.keyboard.press("l");
  await expect(page.locator(".pane.left")).toBeVisible();
  const titles = new Set();
  for (let presses = 0; !(await page.locator(".score").count()); presses++) {
    expect(presses).toBeLessThan(150);
    titles.add(await page.locator(".lectern p").textContent());
    await page.keyboard.press("PageDown");
  }
  expect(titles.size).toBe(6);
  await page.keyboard.press("Home");
  await page.keyboard.press("PageUp");
  await expect(page.locator(".caption")).toContainText("two writers take turns");
  await rest(page);
  await page.reload();
  await expect(page.locator(".caption")).toContainText("two writers take turns");
});

test("a homework goes from a teacher's link to a table, in the page and from the command", async ({ page, server, browser }) => {
  await page.goto(server.site);
  await drop(page, 'title: One\nclose(1)\nstart\nask "Which?" => fd\nfd = dup(0)');
  await expect(page.locator("h1")).toHaveText("One");
  await choose(page, "Add to a lecture");
  await button(page, "Begin a new homework").click();
  await page.goto(`${server.site}#v=1&practice=path&seed=3`);
  await choose(page, "Add to a lecture");
  await button(page, "Add to the homework: My homework").click();
  await page.getByRole("link", { name: "Open the whole" }).click();
  await expect(page.locator(".parts li")).toHaveCount(2);
  await button(page, "Share").click();
  const link = await page.getByLabel("A link for your students").inputValue();
  await page.keyboard.press("Escape");

  const files = [];
  for (const [name, answer] of [["=cmd|x", "1"], ["Ré", "3"]]) {
    const student = await (await browser.newContext()).newPage();
    await student.goto(link);
    await student.getByLabel("Your answer").fill(answer);
    await student.keyboard.press("Enter");
    await student.getByRole("button", { name: /^Part 2/ }).click();
    await student.keyboard.press("End");
    await student.locator(".options button").first().click();
    await student.reload();
    await button(student, "Hand in…").click();
    await expect(student.locator("dialog")).toContainText("You have answered 2 of");
    await student.getByLabel("Your name").fill(name);
    files.push(await saved(student, () => button(student, "Save my answers").click()));
    await student.context().close();
  }
  await drop(page, ...files.map((file) => [basename(file), readFileSync(file, "utf8")]));
  await expect(page.locator(".grades tbody th")).toHaveText(["=cmd|x", "Ré"]);
  await expect(page.locator(".grades tbody td:nth-of-type(2)")).toHaveText(["✓", "✗"]);
  const csv = readFileSync(await saved(page, () => button(page, "Save as CSV").click()), "utf8");
  const printed = execFileSync(resolve("target/debug/fdscope"), ["grade", ...files.map((file) => basename(file))], {
    cwd: dirname(files[0]),
    encoding: "utf8",
  });
  expect(csv).toBe(`\ufeff${printed}`);
  expect(printed).toContain(`"'=cmd|x"`);
});

test("every export shows the theme and what was picked", async ({ page, openLesson, browser }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await openLesson("open-twice-or-dup");
  await move(page, () => page.keyboard.press("End"));
  await page.locator('.object[data-key^="file:"]').last().click();
  await button(page, "Open the whole chain").click();
  await choose(page, "Export");
  const save = (name) => saved(page, () => page.getByRole("button", { name }).click());
  for (const name of ["as SVG", "animated SVG"]) {
    const svg = readFileSync(await save(name), "utf8");
    for (const sign of ["#14181f", "uf_info_t", 'stroke="#f28ccb"']) expect(svg, name).toContain(sign);
  }
  const disk = await (await browser.newContext({ colorScheme: "light" })).newPage();
  await disk.goto(pathToFileURL(await save("one HTML file")).href);
  await expect(disk.locator('[data-key^="selected:file:"]')).toBeAttached();
  await expect(disk.locator(".picture")).toContainText("uf_info_t");
  await expect(disk.locator(".player")).toHaveCSS("background-color", "rgb(20, 24, 31)");
  await disk.context().close();
});

test("an animated SVG plays with no script", async ({ page }, info) => {
  const file = info.outputPath("lesson.svg");
  writeFileSync(file, execFileSync("target/debug/fdscope", ["svg", "open-twice-or-dup", "--animate"]));
  expect(brotliCompressSync(readFileSync(file)).length).toBeLessThan(30_000);
  await page.goto(pathToFileURL(file).href);
  const wordsAt = (fraction) =>
    page.evaluate((fraction) => {
      for (const animation of document.getAnimations()) animation.currentTime = fraction * animation.effect.getTiming().duration;
      const shown = [...document.querySelectorAll("text")].filter((text) => getComputedStyle(text).visibility === "visible");
      return shown.map((text) => text.textContent).join(" ");
    }, fraction);
  const [first, last] = [await wordsAt(0), await wordsAt(0.99)];
  expect([first, last].map((words) => [words.includes("Are they the same?"), words.includes("The rule:")])).toEqual([
    [true, false],
    [false, true],
  ]);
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
