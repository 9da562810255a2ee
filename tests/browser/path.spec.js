import { expect, follow, move, stepTo, test } from "./fixtures.js";

test("data is one element from the writer's buffer, through the pipe, to the reader's", async ({ page, openLesson }) => {
  await openLesson("follow-a-pipe");
  await stepTo(page, "VTOF");
  const key = await page.locator('[data-key^="message:"]').getAttribute("data-key");
  const written = await follow(page, key);
  await expect(page.locator(".caption")).toContainText("joins the queue");
  await stepTo(page, "fifo_read");
  await move(page);
  const read = await follow(page, key);
  await expect(page.locator(".caption")).toContainText("leaves the queue");
  expect(Math.min(written.length, read.length)).toBeGreaterThan(3);
  expect(read[0], "it is read from where it was put").toEqual(written.at(-1));
  expect(new Set([written[0], read[0], read.at(-1)].map(String)).size).toBe(3);
});

test("an offset's pin slides along the bytes, and its card marks the change", async ({ page, openLesson }) => {
  await openLesson("descriptor-to-znode");
  await stepTo(page, "copies");
  const places = await follow(page, "offset:1");
  expect(places.length).toBeGreaterThan(3);
  expect(places.at(-1)[0]).toBeGreaterThan(places[0][0]);
  await expect(page.locator('[data-key="file:1"]')).toContainText(/(f_offset|Offset)0 ?→ ?5/);
});

test("a click follows a file_t through both processes, and pfiles prints one", async ({ page, openLesson }) => {
  await openLesson("follow-a-pipe");
  await move(page, () => page.keyboard.press("End"));
  await page.locator('[data-key="file:2"]').click();
  await expect(page.locator(".history li")).toHaveText([
    "100 pipe(p)", "100 fork()", "101 dup2(p[1], 1)", "101 closefrom(3)", "100 closefrom(3)", '101 write(1, "hello", 5)',
  ]);
  await expect(page.locator('[data-key="uf_file:101:1:2"] path')).toHaveAttribute("stroke", /followed/);
  await page.locator(".history").getByRole("button", { name: "pipe(p)" }).click();
  await expect(page.locator(".caption")).toContainText("A new file_t, file C");
  await move(page, () => page.keyboard.press("End"));
  await page.locator('[data-key="title:101"]').click();
  await page.getByRole("button", { name: "pfiles" }).click();
  await expect(page.locator(".inspector pre")).toContainText(/^101:.*rlimit: 256.* 1: S_IFIFO/s);
});

test("auto takes an open from the tree to the path, and a tab overrides it", async ({ page, server }) => {
  await page.goto(`${server.site}#v=1&draft`);
  const shown = page.getByRole("group", { name: "View" }).locator('[aria-pressed="true"] .long, .switch[aria-pressed="true"]');
  await stepTo(page, "lowest free slot");
  await expect(shown).toHaveText(["Descriptor tree", "Auto"]);
  await stepTo(page, "The lookup");
  await expect(shown).toHaveText(["File and vnode", "Auto"]);
  await page.getByRole("button", { name: "Descriptor tree" }).click();
  await expect(shown).toHaveText(["Descriptor tree"]);
  await expect(page.locator('[data-key="node:3"]')).toBeVisible();
});
