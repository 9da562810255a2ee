import { execFileSync } from "node:child_process";
import AxeBuilder from "@axe-core/playwright";
import { LESSONS, expect, move, position, stepsOf, test } from "./fixtures.js";

async function edit(page, text) {
  await page.getByRole("button", { name: "Edit" }).click();
  await page.getByLabel("Edit the scenario").fill(text);
}

/** Runs in the page: text that is too small, clipped, or on top of other text, as really drawn. */
function proofread() {
  const picture = document.querySelector(".picture");
  const [frame, scale] = [picture.getBoundingClientRect(), picture.getScreenCTM().a];
  const faults = document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [];
  const texts = [...picture.querySelectorAll("text")].filter((text) => text.textContent.trim());
  const boxes = texts.map((text) => text.getBoundingClientRect());
  texts.forEach((text, i) => {
    const a = boxes[i];
    if (text.getAttribute("font-size") * scale < 11.99) faults.push(`small: ${text.textContent}`);
    if (a.left < frame.left - 1 || a.right > frame.right + 1) faults.push(`clipped: ${text.textContent}`);
    // A text's box is taller than its letters.
    const covers = (b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 5 && b.top < a.bottom - 5;
    if (boxes.slice(0, i).some(covers)) faults.push(`overlapping: ${text.textContent}`);
  });
  return faults;
}

for (const width of [360, 1440]) {
  for (const lesson of LESSONS) {
    test(`${lesson} plays to its end at ${width} px`, async ({ page, openLesson }) => {
      await page.setViewportSize({ width, height: 810 });
      await page.emulateMedia({ reducedMotion: "reduce" });
      await openLesson(lesson);
      const next = page.getByRole("button", { name: "Next step" });
      await expect(next).not.toHaveAttribute("aria-disabled");
      for (let step = await position(page); ; step = await move(page)) {
        await expect.poll(() => page.evaluate(proofread), `${lesson}, step ${step}`).toEqual([]);
        if (await next.getAttribute("aria-disabled")) break;
      }
      await expect(page.getByText("Try it:").filter({ visible: true })).toHaveCount(1);
    });
  }
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing in ${colorScheme}`, async ({ page, openLesson }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await openLesson("out-of-descriptors");
    await page.keyboard.press("End");
    await page.getByRole("button", { name: "Edit" }).click();
    const { violations } = await new AxeBuilder({ page }).withTags(["wcag2a", "wcag2aa", "wcag21aa"]).analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    await expect(page.locator("body")).toHaveCSS("background-color", colorScheme === "dark" ? "rgb(20, 24, 31)" : "rgb(255, 255, 255)");
  });
}

test("a recording of the real Linux kernel plays when pasted", async ({ page, server }) => {
  test.skip(process.platform !== "linux", "recording needs Linux");
  const text = execFileSync("python3", ["tests/tools/linux-scenario", "7", "300", "--table-only"], { encoding: "utf8" });
  await page.goto(server.site);
  await edit(page, text);
  await expect(page.locator("h1")).toContainText("Recorded on Linux, seed 7");
  await page.locator(".caption").click();
  await page.keyboard.press("End");
  await expect(page.locator(".caption")).toHaveText(stepsOf("-", text).at(-1).text);
  await expect(page.locator(".problems")).toHaveCount(0);
});

test("errors are listed with their places, and the text outlasts a reload and another lesson", async ({ page, server }) => {
  const text = 'opne("/a", 0)\nclose()';
  await page.goto(server.site);
  await edit(page, text);
  await expect(page.locator(".editor .problems li")).toHaveText([/Line 1:1 .*did you mean open/, /Line 2:1 .*takes 1 argument/]);
  await page.reload();
  await expect(page.getByLabel("Edit the scenario")).toHaveValue(text);
  await page.getByRole("button", { name: "Lessons" }).click();
  await page.getByRole("link", { name: "Where does EMFILE come from?" }).click();
  await expect(page.getByLabel("Edit the scenario")).toHaveValue(/EMFILE/);
  await page.goBack();
  await page.getByRole("button", { name: "Restore the original" }).click();
  await expect(page.locator(".picture")).toBeVisible();
  await page.getByRole("button", { name: "Bring back my text" }).click();
  await expect(page.getByLabel("Edit the scenario")).toHaveValue(text);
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
  await page.goto(server.site);
  await edit(page, `title: ${markup}\n> ${markup} [a](javascript:alert(1))\ncreat("${markup}")`);
  for (const place of ["h1", ".told", ".caption"]) await expect(page.locator(place)).toContainText(markup);
  await expect(page.locator("img, .told a")).toHaveCount(0);
});

test("100,000 calls load, and any of them can be reached", async ({ page, server }) => {
  await page.goto(server.site);
  await edit(page, `title: Long\n${"close(1)\ndup(0)\n".repeat(500)}repeat 99000 as i {\ndup2(0, i % 200)\n}`);
  await expect(page.locator(".position")).toHaveText(/of \d{6}/);
  await page.locator(".caption").click();
  await page.keyboard.press("End");
  await expect(page.locator(".caption")).toHaveText("dup2(0, 199) returns 199.");
  expect(await page.locator(".scenario li").count()).toBeLessThan(200);
});
