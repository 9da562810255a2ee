// Where room is short or to spare: what must be in sight, and where it lies.

import { allReady, button, drop, expect, inline, move, rest, test } from "./fixtures.js";

const PHONE = { width: 390, height: 664 };
const LAPTOP = { width: 1440, height: 810 };

test.use({ underTheHood: false, reducedMotion: "reduce" });

const overflow = (locator) => locator.evaluate((node) => node.scrollHeight - node.clientHeight);

for (const size of [PHONE, LAPTOP]) {
  test(`at ${size.width} px a practice question and its whole picture are in sight`, async ({ page, server }) => {
    await page.setViewportSize(size);
    for (const view of ["tree", "path", "port", "contract", "zfs"]) {
      await page.goto("about:blank");
      await page.goto(`${server.site}#v=1&practice=${view}&seed=3`);
      await expect(page.locator(".predict")).toBeVisible();
      await expect(page.locator(".predict")).not.toContainText("0 of 0");
      while (!(await page.locator(".asking").count())) await move(page);
      await rest(page);
      expect(await overflow(page.locator(".stage")), view).toBeLessThan(2);
      await expect(page.locator(".options button").last()).toBeInViewport({ ratio: 1 });
    }
  });
}

test("on a phone, Next leads to the input that a program waits for", async ({ page, server }) => {
  await page.setViewportSize(PHONE);
  await page.goto(server.site);
  await drop(page, '#include <stdio.h>\nint main(void) { int n; scanf("%d", &n); printf("%d", 2 * n); }');
  await page.locator("button.next").press("End");
  await expect(page.locator(".caption")).toContainText("waits for input");
  await button(page, "Type input").click();
  const input = page.getByLabel("Input for the program");
  await expect(input).toBeFocused();
  await expect(input).toBeInViewport();
  await page.keyboard.type("21\n");
  await expect(page.locator(".terminal pre")).toContainText("42");
  await expect(button(page, "Type input")).toHaveCount(0);
});

test("a story's buttons keep to one row in a narrow post", async ({ page, server }) => {
  await page.goto(server.post(inline("> One.\ndup(0)\n> Two.", "story")));
  await allReady(page);
  for (const width of [390, 358, 288]) {
    await page.locator("fd-scope").evaluate((widget, width) => (widget.style.width = `${width}px`), width);
    const [depth, next] = [await button(page, "Under the hood").boundingBox(), await button(page, "Next").boundingBox()];
    expect(Math.abs(depth.y - next.y), `at ${width}`).toBeLessThan(3);
  }
});

test("Present gives the picture the whole width", async ({ page, server }) => {
  await page.setViewportSize(LAPTOP);
  await page.goto(`${server.site}#v=1&sample=lecture`);
  await expect(page.locator(".picture")).toBeVisible();
  await rest(page);
  await button(page, "Present").click();
  await expect.poll(async () => (await page.locator(".picture").boundingBox())?.width).toBeGreaterThan(1350);
});

test("a text that has never run is not said to have a picture", async ({ page, server }) => {
  await page.goto(server.site);
  await drop(page, "int main(void) {\n  int n = 1\n  return n;\n}\n");
  await expect(page.locator(".editor .problems")).toBeVisible();
  await expect(page.locator(".editor")).not.toContainText("the picture");
});
