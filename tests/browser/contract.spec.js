import { expect, follow, move, stepTo, test } from "./fixtures.js";

test("a listener's pin slides along its queue, and back", async ({ page, openLesson }) => {
  await openLesson("listener-positions");
  await stepTo(page, "gets a copy");
  const there = await follow(page, "pin:1");
  await expect(page.locator(".caption")).toContainText("moves on to #3");
  const back = await follow(page, "pin:1", () => page.keyboard.press("ArrowLeft"));
  expect(Math.min(there.length, back.length)).toBeGreaterThan(3);
  expect(there.at(-1)[0]).toBeGreaterThan(there[0][0]);
  expect([back[0], back.at(-1)]).toEqual([there.at(-1), there[0]]);
});

test("the arrow that holds a contract moves from its dying owner to the regent", async ({ page, openLesson }) => {
  await openLesson("inherit-and-adopt");
  await stepTo(page, "is ending");
  const places = await follow(page, "owns:3");
  await expect(page.locator(".caption")).toContainText("inherits it");
  expect(places.length).toBeGreaterThan(3);
});

test("pointing at an event says why it stays, and ctwatch prints it", async ({ page, openLesson }) => {
  await openLesson("three-queues");
  await move(page, () => page.keyboard.press("End"));
  await page.locator('[data-key^="queued:"]', { hasText: "#3" }).first().hover();
  await expect(page.locator('[data-key="footer:0"]')).toContainText("#3 is still here because it is critical");
  await page.getByRole("button", { name: "ctwatch" }).click();
  await expect(page.locator(".inspector pre")).toContainText("process 102 exited");
});

test("a long chain of fields wraps between its names", async ({ page, openLesson }) => {
  await openLesson("three-queues");
  const broken = await page.locator(".scenario .code span").evaluateAll((spans) =>
    spans.flatMap((span) => [...span.childNodes]).flatMap((node) =>
      [...node.textContent.matchAll(/\w+/g)].filter(({ 0: name, index }) => {
        const range = new Range();
        range.setStart(node, index);
        range.setEnd(node, index + name.length);
        return range.getClientRects().length > 1;
      }).map(([name]) => name),
    ),
  );
  await expect(page.locator(".scenario")).toContainText("contract_t(2).ct_events.ctq_events.cte_id");
  expect(broken).toEqual([]);
});
