import { readFileSync } from "node:fs";
import { allReady, audit, button, drop, expect, follow, inline, move, stepTo, test } from "./fixtures.js";

const shape = (page, key) => page.locator(`.stage [data-key="${key}"]`);

test.describe("in a story", () => {
  test.use({ underTheHood: false });

  test("the reader can ask at each step of a sync what would survive", async ({ page, openLesson }) => {
    await openLesson("one-byte");
    await button(page, "What would survive?").click();
    await expect(page.locator(".survival")).toContainText("Every file would be as it is now");
    await stepTo(page, "writes the indirect block");
    await expect(page.locator(".survival")).toContainText("Txg 8 has no uberblock yet");
    await expect(page.locator(".survival li")).toHaveText(["/tmp/notes would lose its latest changes."]);
    await audit(page);
    await stepTo(page, "Last, the uberblock");
    await expect(page.locator(".survival")).toContainText("Every file would be as it is now");
  });

  test("fsync moves a note from memory to the log on the disk", async ({ page, openLesson }) => {
    await openLesson("what-fsync-buys");
    await stepTo(page, "a note of each write");
    const places = await follow(page, "itx:3");
    expect(places.at(-1)[0]).toBeGreaterThan(places[0][0] + 100);
  });

  test("the buttons make experiments, and a block says why it is kept", async ({ page, openLesson }) => {
    await openLesson("one-byte");
    const act = async (name, call) => {
      await button(page, name).dblclick();
      await expect(page.locator(".experiment")).toContainText(call);
      await page.keyboard.press("End");
    };
    await act("Snapshot", 'zfs_snapshot("snap1")');
    await shape(page, "block:17:0:1:5").click();
    await expect(page.locator(".popover")).toContainText("shares it with snapshot snap1");
    await act("Damage a block", "corrupt(3, 0, 1)");
    await expect(shape(page, "block:17:0:1:5")).toContainText("damaged");
    await act("Cut the power", "crash()");
    await act("Sync now", "sync()");
    await button(page, "Leave it").click();
    await expect(shape(page, "block:17:0:1:5")).not.toContainText("damaged");
  });

  test("on a phone the buttons fit", async ({ page, openLesson }) => {
    await page.setViewportSize({ width: 360, height: 664 });
    await openLesson("one-byte");
    for (const each of await page.locator(".pool-bar button").all()) await expect(each).toBeInViewport({ ratio: 1 });
  });
});

test("a znode leads to the view, which offers the line that it needs", async ({ page, server }) => {
  await page.goto(server.site);
  await drop(page, 'title: Mine\nview path\nfd = creat("/tmp/f")\nwrite(fd, "hi", 2)\n');
  await expect(page.locator("h1")).toHaveText("Mine");
  await expect(page.locator(".pool-bar")).toHaveCount(0);
  await move(page, () => page.keyboard.press("End"));
  await page.locator(".stage [data-key]", { hasText: /^znode/ }).click();
  await button(page, "Go below the znode").click();
  await button(page, "Add the line view zfs").click();
  await expect(page.locator(".pool-bar")).toBeVisible();
  await move(page, () => page.keyboard.press("End"));
  await expect(shape(page, "block:17:0:0:5")).toContainText('"hi"');
});

test("every name that turns on the pool brings a widget the full module", async ({ page, server }) => {
  const table = readFileSync("core/src/scenario/calls/zfs.rs", "utf8");
  const names = [...table.matchAll(/(?:def|function)\("(\w+)"/g)].map(([, name]) => `${name}()`);
  const fields = readFileSync("core/src/inspect/fields.rs", "utf8").match(/POOL:.*?\n {4}\}/s)[0];
  const roots = [...fields.matchAll(/^ {8}(\w+):/gm)].map(([, name]) => `x = ${name}`);
  expect([names.length, roots.length]).toEqual([16, 6]);
  for (const line of [...names, ...roots, "view zfs"]) {
    const asked = page.waitForRequest(/_bg\.wasm/);
    await page.goto(server.post(inline(line)), { waitUntil: "commit" });
    expect((await asked).url(), line).toContain("fdscope-full");
    await page.goto("about:blank");
  }
});

for (const width of [390, 1440]) {
  test(`the post's figures play whole at ${width} px`, async ({ page, server }) => {
    await page.setViewportSize({ width, height: 800 });
    await page.goto(`${server.site}post/zfs.html`);
    await allReady(page);
    await expect(page.locator("fd-scope")).toHaveCount(5);
    for (const figure of await page.locator("fd-scope").all()) {
      await expect(figure.locator(".problems")).toHaveCount(0);
      const stops = Number((await figure.locator(".position").textContent()).match(/of (\d+)/)[1]);
      for (let stop = 2; stop <= stops; stop++) {
        await figure.getByRole("button", { name: "Next" }).click();
        await expect(figure.locator(".position")).toHaveText(`${stop} of ${stops}`);
        expect(await figure.locator(".stage").evaluate((stage) => stage.scrollHeight - stage.clientHeight)).toBeLessThan(3);
      }
    }
  });
}
