import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import {
  LESSONS, audit, button, choose, drop, edit, expect, expectPosition, move, position, rest, saved, stepsOf, test, titleOf,
} from "./fixtures.js";

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing in ${colorScheme}`, async ({ page, server, openLesson }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await page.goto(server.site);
    await expect(page.locator(".picture")).toBeVisible();
    await audit(page);
    const paper = colorScheme === "dark" ? "rgb(20, 24, 31)" : "rgb(255, 255, 255)";
    await expect(page.locator("body")).toHaveCSS("background-color", paper);
    for (const lesson of ["shell-pipeline", "three-queues", "who-wakes", "out-of-descriptors"]) {
      await openLesson(lesson);
      await move(page, () => page.keyboard.press("End"));
      await audit(page);
    }
    await page.getByRole("button", { name: "Edit" }).click();
    await choose(page, "Predict");
    await expect(page.getByLabel("Edit the scenario")).toBeVisible();
    await audit(page);
    for (const dialog of ["Embed", "Export"]) {
      await choose(page, dialog);
      await audit(page);
      await page.keyboard.press("Escape");
    }
    await page.goto(`${server.site}post/`);
    await page.locator("fd-scope").first().evaluate((widget) => widget.ready);
    await audit(page);
  });
}

test("the first screen has a live picture, and the course can be followed by keyboard alone", async ({ page, server }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto(server.site);
  await expect(page.locator(".picture")).toBeInViewport({ ratio: 0.5 });
  const drawn = () => page.locator(".picture").first().innerHTML();
  await expect.poll(drawn).not.toBe(await drawn());
  const press = async (target) => {
    await expect(target).toBeVisible();
    while (!(await target.evaluate((element) => element === document.activeElement))) await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
  };
  await press(page.getByRole("link", { name: "Start the course" }));
  await expect(page.locator("h1")).toHaveText(titleOf("what-is-a-descriptor"));
  while (!(await page.locator(".onward").count())) await move(page);
  await press(page.locator(".onward"));
  await expect(page).toHaveURL(/descriptor-to-znode/);
  await page.goto(server.site);
  await expect(page.getByText(`1 of ${LESSONS.length} done`)).toBeVisible();
});

test("a term explains itself", async ({ page, openLesson }) => {
  await openLesson("descriptor-to-znode");
  await move(page, () => page.keyboard.press("End"));
  const term = page.locator(".told dfn", { hasText: "f_vnode" });
  // Scrolling closes the tip, so it must be over first.
  await term.scrollIntoViewIfNeeded();
  await rest(page);
  await term.hover();
  await expect(page.getByRole("tooltip")).toContainText("pointer to the file itself");
});

test("the editor is loaded when asked for, and colours, completes and marks errors", async ({ page, openLesson }) => {
  const loaded = [];
  page.on("request", (request) => loaded.push(request.url()));
  await openLesson("lowest-descriptor");
  expect(loaded.join()).not.toContain("editor");
  await edit(page, 'opne("a")\n');
  await expect(page.locator(".cm-lintRange-error")).toHaveText("opne");
  await expect(page.locator(".fds-string")).toHaveText('"a"');
  await page.keyboard.type("dup3");
  await expect(page.locator(".cm-tooltip-autocomplete li").first()).toHaveText("dup3(fd, to, flags)");
});

test("a typed call, and a click on a descriptor, act on the state", async ({ page, server }) => {
  await page.goto(server.site);
  await drop(page, "view tree\ndup(0)");
  const box = page.getByLabel("A call to make now");
  await box.fill("clos(1)");
  await box.press("Enter");
  await expect(page.locator(".act")).toContainText("did you mean close");
  await box.fill("dup2(0, 5)");
  await box.press("Enter");
  await expect(page.locator(".caption")).toContainText("calls dup2(0, 5)");
  await page.locator('[data-key="slot:1"]').click();
  await page.locator(".popover .offers button", { hasText: "close" }).click();
  await expect(page.locator(".caption")).toContainText("calls close(");
  const file = await saved(page, () => choose(page, "Save the text"));
  expect(readFileSync(file, "utf8")).toMatch(/^view tree\ndup\(0\)\ndup2\(0, 5\)\nclose\(1\)\n$/);
});

test("a second tab follows the draft, and an opened file replaces none", async ({ page, server, context }) => {
  const other = await context.newPage();
  for (const tab of [page, other]) await tab.goto(`${server.site}#v=1&draft`);
  await page.getByLabel("Edit the scenario").fill("title: Mine\ndup(0)");
  await expect(other.locator("h1")).toHaveText("Mine");
  await drop(page, "title: Dropped\ndup(1)");
  await expect(page.locator("h1")).toHaveText("Dropped");
  await page.goBack();
  await expect(page.locator("h1")).toHaveText("Mine");
  const step = await move(page, () => page.getByRole("button", { name: "Next step" }).click());
  await expect(page).toHaveURL(new RegExp(`step=${step}`));
  await page.reload();
  await expectPosition(page, step);
});

test("if the core stops, the text is offered for saving", async ({ page, server }) => {
  await page.goto(server.site);
  await drop(page, "title: Precious");
  await expect(page.locator("h1")).toHaveText("Precious");
  await page.evaluate(() => dispatchEvent(new ErrorEvent("error", { error: new WebAssembly.RuntimeError("unreachable") })));
  const file = await saved(page, () => page.getByRole("button", { name: "Save the text" }).click());
  expect(readFileSync(file, "utf8")).toBe("title: Precious");
});

test("paused, the page sets no timer and asks for no frame", async ({ page, openLesson }) => {
  await openLesson("lowest-descriptor");
  const step = await move(page);
  await expect(page).toHaveURL(/step=/);
  await rest(page);
  expect(await position(page)).toBe(step);
});

test("a recording of the real Linux kernel plays when pasted", async ({ page, server }) => {
  test.skip(process.platform !== "linux", "recording needs Linux");
  const text = execFileSync("python3", ["tests/tools/linux-scenario", "7", "300", "--table-only"], { encoding: "utf8" });
  await page.goto(`${server.site}#v=1&lesson=lowest-descriptor`);
  await edit(page, text);
  await expect(page.locator("h1")).toContainText("Recorded on Linux, seed 7");
  await page.locator(".caption").click();
  await page.keyboard.press("End");
  await expect(page.locator(".caption")).toHaveText(stepsOf("-", text).at(-1).text);
  await expect(page.locator(".problems")).toHaveCount(0);
});

test("errors are listed with their places, and the text outlasts a reload and another lesson", async ({ page, server }) => {
  const text = 'opne("/a", 0)\nclose()';
  await page.goto(`${server.site}#v=1&lesson=lowest-descriptor`);
  await edit(page, text);
  await expect(page.locator(".editor .problems li")).toHaveText([/Line 1:1 .*did you mean open/, /Line 2:1 .*takes 1 argument/]);
  await page.reload();
  await expect(page.getByLabel("Edit the scenario")).toHaveText(text.replace("\n", ""));
  await page.getByRole("button", { name: "Lessons" }).click();
  await page.getByRole("link", { name: "Where does EMFILE come from?" }).click();
  await expect(page.locator("h1")).toHaveText(/EMFILE/);
  await page.goBack();
  await page.getByRole("button", { name: "Restore the original" }).click();
  await expect(page.locator(".picture")).toBeVisible();
  await page.getByRole("button", { name: "Bring back my text" }).click();
  await expect(page.getByLabel("Edit the scenario")).toHaveText(text.replace("\n", ""));
});

test("typing runs the new line, and a wrong expectation is shown", async ({ page, server }) => {
  await page.goto(`${server.site}#v=1&draft`);
  await page.getByLabel("Edit the scenario").press("Control+End");
  await page.keyboard.type("dup2(0, 5) => 6");
  await expect(page.locator(".centre .problems")).toHaveText("Line 7:15 expected 6, found 5");
  await expect(page.locator(".caption")).toContainText("calls dup2(0, 5)");
});

test("markup stays text", async ({ page, server }) => {
  const markup = "<img src=x onerror=alert(1)>";
  await page.goto(`${server.site}#v=1&lesson=lowest-descriptor`);
  await edit(page, `title: ${markup}\n> ${markup} [a](javascript:alert(1))\ncreat("${markup}")`);
  for (const place of ["h1", ".told", ".caption"]) await expect(page.locator(place)).toContainText(markup);
  await expect(page.locator("img, .told a")).toHaveCount(0);
});

test("100,000 calls load, and any of them can be reached", async ({ page, server }) => {
  await page.goto(`${server.site}#v=1&lesson=lowest-descriptor`);
  await edit(page, `title: Long\n${"close(1)\ndup(0)\n".repeat(500)}repeat 99000 as i {\ndup2(0, i % 200)\n}`);
  await expect(page.locator(".position")).toHaveText(/of \d{6}/);
  await page.locator(".caption").click();
  await page.keyboard.press("End");
  await expect(page.locator(".caption")).toHaveText("dup2(0, 199) returns 199.");
  expect(await page.locator(".scenario li").count()).toBeLessThan(200);
});

for (const width of [390, 1440]) {
  test(`until the engine comes, a poster stands where the first screen will, at ${width} px`, async ({ page, server }) => {
    await page.setViewportSize({ width, height: 800 });
    let release;
    const held = new Promise((resolve) => (release = resolve));
    await page.route("**/*.wasm", (route) => held.then(() => route.continue()));
    await page.goto(server.site, { waitUntil: "commit" });
    const still = page.locator(".still svg:visible");
    await expect(still).toHaveAttribute("aria-label", /descriptor table/);
    await page.evaluate(() => document.fonts.ready);
    const labels = await still.locator("text").allTextContents();
    const before = [await page.locator("h1").boundingBox(), await still.boundingBox()];
    release();
    await expect(page.locator(".picture")).toBeVisible();
    await expect(still).toHaveCount(0);
    expect(await page.locator(".picture text").allTextContents()).toEqual(expect.arrayContaining(labels));
    const after = [await page.locator("h1").boundingBox(), await page.locator(".picture").boundingBox()];
    after.forEach((box, index) => expect(Math.abs(box.y - before[index].y)).toBeLessThan(4));
  });
}

test("a file that is dropped on the poster opens once the engine has come", async ({ page, server }) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route("**/*.wasm", (route) => held.then(() => route.continue()));
  await page.goto(server.site, { waitUntil: "commit" });
  await expect(page.locator(".still")).toBeVisible();
  await drop(page, "title: Early\ndup(0)");
  release();
  await expect(page.locator("h1")).toHaveText("Early");
});

test("Edit takes the keyboard", async ({ page, openLesson }) => {
  await openLesson("open-twice-or-dup");
  await button(page, "Edit").click();
  await expect(page.locator(".cm-content")).toBeFocused();
});

test.describe("in a story", () => {
  test.use({ underTheHood: false });

  test("a double click on the way to the next lesson stops at its start", async ({ page, openLesson }) => {
    await openLesson("what-is-a-descriptor");
    await page.keyboard.press("End");
    await page.locator(".onward").click();
    await expect(page.locator(".position")).toHaveText(/^1 of/);
    await page.locator(".next").dispatchEvent("click", { detail: 2 });
    await rest(page);
    await expect(page.locator(".position")).toHaveText(/^1 of/);
  });

  test("Next checks an answer that was typed", async ({ page, server }) => {
    await page.goto(`${server.site}#v=1&sample=homework`);
    await page.getByLabel("Your answer").pressSequentially("3");
    await button(page, "Next").click();
    await expect(page.locator(".verdict")).toContainText("Right");
  });
});
