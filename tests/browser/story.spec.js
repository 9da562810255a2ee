import { readFileSync } from "node:fs";
import { audit, button, expect, expectPosition, move, position, rest, stepsOf, test, titleOf } from "./fixtures.js";

test.use({ underTheHood: false, contextOptions: { reducedMotion: "reduce" } });

const press = (page, key) => move(page, () => page.keyboard.press(key));

async function goToQuestion(page, words) {
  while (!(await page.locator(".prompt", { hasText: words }).count())) await move(page);
}

test("a question is answered in the picture, or by a button, and keeps its answer", async ({ page, openLesson }) => {
  await openLesson("lowest-descriptor");
  await goToQuestion(page, "Which slot");
  await page.locator('[data-key="slot:9"]').click();
  await expect(page.locator(".popover")).toContainText("Right");
  await move(page);
  await expect(page.locator(".answer")).toHaveCount(0);
  await goToQuestion(page, "return?");
  await page.locator(".choices").getByRole("button", { name: "12" }).click();
  const verdict = page.locator(".question").getByRole("status");
  await expect(verdict).toHaveText(/No\. The answer: It returns 1$/);
  await move(page);
  await press(page, "ArrowLeft");
  await expect(verdict).toHaveText(/No\. The answer: It returns 1$/);
});

test("a letter answers a question, and Next at an open one reveals the answer", async ({ page, openLesson }) => {
  await openLesson("first-event");
  await goToQuestion(page, "port_get");
  await page.keyboard.press("b");
  await expect(page.locator(".question").getByRole("status")).toContainText("Right");
  await goToQuestion(page, "How many bytes");
  await move(page, () => button(page, "Next").click());
  await expect(page.locator(".answer")).toHaveText("The answer: 2");
});

test("an experiment runs, and both ways out lead back to the lesson's stop", async ({ page, openLesson }) => {
  await openLesson("lowest-descriptor");
  const last = await press(page, "End");
  for (const wayOut of ["To the lesson", "Leave it"]) {
    await page.getByRole("button", { name: "Try it:" }).click();
    await expect(page.locator(".experiment")).toContainText("Close 4 and 10");
    await expect(page.locator(".caption")).toContainText("open again");
    await press(page, "End");
    await expect(page.locator(".caption")).toContainText("the halving found 10");
    await button(page, wayOut).click();
    await expect(page.locator(".experiment")).toHaveCount(0);
    await expect(page.locator(".caption")).toContainText("The rule:");
    await expectPosition(page, last);
  }
});

test("the keyboard picks in the picture, and Escape lets go", async ({ page, openLesson }) => {
  await openLesson("lowest-descriptor");
  const [hint, popover] = [page.locator(".hint"), page.locator(".popover")];
  await page.getByRole("group", { name: "The picture" }).press("Enter");
  await expect(hint).toContainText("Enter picks it");
  const first = await hint.textContent();
  await page.keyboard.press("ArrowDown");
  await expect(hint).not.toHaveText(first);
  await page.keyboard.press("Enter");
  await expect(hint).toContainText(await popover.getAttribute("aria-label"));
  await page.keyboard.press("Escape");
  await expect(popover).toHaveCount(0);
  await page.keyboard.press("Escape");
  await expect(hint).toContainText("Press Enter");
  expect([await position(page), await move(page)]).toEqual([1, 2]);
});

test("a click on a descriptor offers calls beside it, until Escape", async ({ page, openLesson }) => {
  await openLesson("lowest-descriptor");
  await page.locator('[data-key="slot:4"]').click();
  await expect(page.locator(".popover .offers").getByRole("button", { name: "close(4)" })).toBeInViewport({ ratio: 1 });
  await page.keyboard.press("Escape");
  await expect(page.locator(".popover")).toHaveCount(0);
});

test("Space after a click plays, and does not repeat the click", async ({ page, openLesson }) => {
  await openLesson("lowest-descriptor");
  await press(page, "End");
  const stop = await move(page, () => button(page, "Back").click());
  await move(page, () => button(page, "Back").click());
  await page.keyboard.press("Space");
  await expect(button(page, "Pause")).toBeVisible();
  expect(await position(page)).toBeGreaterThanOrEqual(stop - 1);
});

test("the focus is in the player after Start the course, and after Next lesson", async ({ page, server }) => {
  await page.goto(server.site);
  await page.getByRole("link", { name: "Start the course" }).press("Enter");
  await expect(page.locator("h1")).toHaveText(titleOf("what-is-a-descriptor"));
  await expect(page.locator(".player.story:focus-within")).toBeVisible();
  await press(page, "End");
  await page.locator(".onward").press("Enter");
  await expect(page.locator("h1")).toHaveText(titleOf("descriptor-to-znode"));
  await expect(page.locator(".player.story:focus-within")).toBeVisible();
  await expectPosition(page, 1);
});

for (const [name, menu] of [["Lessons", "nav#lessons"], ["More", "nav#tools"]]) {
  test(`the arrows move in the menu ${name}, and Escape closes it`, async ({ page, openLesson }) => {
    await openLesson("what-is-a-descriptor");
    const opener = page.locator("header").getByRole("button", { name });
    const items = page.locator(menu).locator("a, button").filter({ visible: true });
    await opener.press("Enter");
    await expect(opener).toHaveAttribute("aria-expanded", "true");
    await page.keyboard.press("ArrowDown");
    await expect(page.locator(`${menu} :focus`)).toBeVisible();
    const place = await items.evaluateAll((all) => all.indexOf(document.activeElement));
    await page.keyboard.press("ArrowDown");
    await expect(items.nth(place + 1)).toBeFocused();
    await page.keyboard.press("ArrowUp");
    await expect(items.nth(place)).toBeFocused();
    await page.keyboard.press("Escape");
    await expect(page.locator(menu)).toBeHidden();
    await expect(opener).toBeFocused();
    expect(await position(page)).toBe(1);
  });
}

test("the browser's Back, and a reload, keep the stop", async ({ page, openLesson }) => {
  await openLesson("lowest-descriptor");
  const last = await press(page, "End");
  await page.locator(".onward").click();
  await expect(page.locator("h1")).toHaveText(titleOf("tree-arithmetic"));
  await page.goBack();
  await expect(page.locator("h1")).toHaveText(titleOf("lowest-descriptor"));
  await expectPosition(page, last);
  await press(page, "ArrowLeft");
  await expect(page).toHaveURL(new RegExp(`stop=${last - 1}\\b`));
  await page.reload();
  await expectPosition(page, last - 1);
});

test("the last lesson leads to the course's end", async ({ page, openLesson }) => {
  await openLesson(readFileSync("core/src/lessons.rs", "utf8").match(/"([\w-]+)",\s*\]\s*\};/)[1]);
  await press(page, "End");
  await page.locator(".onward").click();
  await expect(page.locator("main#finish")).toBeVisible();
  await expect(page).toHaveURL(/#v=1&finish$/);
  await audit(page);
});

test("under the hood is remembered once it is chosen", async ({ page, openLesson }) => {
  await openLesson("lowest-descriptor");
  for (const depth of ["hood", "story"]) {
    await button(page, "Under the hood").click();
    await expect(page.locator(`.player.${depth}`)).toBeVisible();
    await page.goto("about:blank");
    await openLesson("one-shot");
    await expect(page.locator(`.player.${depth}`)).toBeVisible();
  }
});

test("an element tells the story if it is asked to, and takes marks for steps", async ({ page, server }) => {
  const element = (attributes) => `<fd-scope lesson="lowest-descriptor" ${attributes}></fd-scope>`;
  await page.goto(server.post(element("story") + element('step="full"')));
  const [story, plain] = [page.locator("fd-scope").first(), page.locator("fd-scope").last()];
  await expect(story.locator(".story .caption")).toContainText("Descriptors 0 to 11 are open");
  expect(await move(story, () => button(story, "Next").click())).toBe(2);
  await expect(story.locator(".caption")).toContainText("We close 9");
  await button(story, "Under the hood").click();
  await expect(story.locator(".hood .kernel")).toBeVisible();
  await plain.scrollIntoViewIfNeeded();
  await expectPosition(plain, stepsOf("lowest-descriptor").find((step) => step.args.call === "close(9)").step);
  await expect(button(plain, "Under the hood")).toHaveCount(0);
});

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing in a story in ${colorScheme}`, async ({ page, openLesson }) => {
    await page.emulateMedia({ colorScheme });
    for (const lesson of ["follow-a-pipe", "first-event", "three-queues"]) {
      await openLesson(lesson);
      await goToQuestion(page, "?");
      await page.keyboard.press("a");
      await rest(page);
      await audit(page);
    }
    await openLesson("lowest-descriptor");
    await press(page, "End");
    await page.locator('[data-key="slot:4"]').click();
    await expect(page.locator(".popover")).toBeVisible();
    await rest(page);
    await audit(page);
  });
}
