import { expect, follow, move, stepTo, test } from "./fixtures.js";

test("an event is one element from its source, through both lists, to the thread", async ({ page, openLesson }) => {
  await openLesson("first-event");
  await stepTo(page, "fires");
  const card = await page.locator('[data-key="event:1"]').elementHandle();
  const queued = await follow(page, "event:1");
  await expect(page.locator(".caption")).toContainText("joins the tail");
  await stepTo(page, "leaves the waiters");
  const aside = await follow(page, "event:1");
  const taken = await follow(page, "event:1");
  await expect(page.locator(".caption")).toContainText("is spent");
  for (const places of [queued, aside, taken]) expect(new Set(places.map(String)).size).toBeGreaterThan(3);
  expect(queued.at(-1)[0]).toBeGreaterThan(queued[0][0]);
  expect(aside.at(-1)[1]).toBeGreaterThan(aside[0][1]);
  expect(taken.at(-1)[0]).toBeGreaterThan(taken[0][0]);
  expect(await card.evaluate((element) => element.isConnected)).toBe(true);
  await expect(page.locator('[data-key^="source:0:"]')).toContainText("spent");
});

test("waiters stand in their real order, and a quirk has its note", async ({ page, openLesson }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await openLesson("who-wakes");
  await stepTo(page, "wants 3 and joins");
  await expect(page.locator(".caption .note")).toContainText("Quirk.");
  const top = async (name) => (await page.locator('[data-key^="thread:"]', { hasText: name }).boundingBox()).y;
  await expect.poll(async () => (await top("bulk")) < (await top("old"))).toBe(true);
  await move(page);
  await expect(page.locator(".caption .note")).toHaveCount(0);
});
