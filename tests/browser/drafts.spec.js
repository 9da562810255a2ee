// Nothing that is typed is ever lost or changed.

import { button, drop, edit, expect, expectPosition, move, rest, test, titleOf } from "./fixtures.js";

const editor = (page) => page.getByLabel("Edit the scenario");
const ownList = (page) => page.locator("section", { hasText: "Your scenarios" }).locator('a[href*="draft="]');

async function sharedLink(page) {
  await button(page, "Share").click();
  const link = await page.getByLabel("A link to this step").inputValue();
  await page.keyboard.press("Escape");
  return link;
}

test("an edit outlasts Restore the original, a closed editor and a reload", async ({ page, server, openLesson }) => {
  await openLesson("one-shot");
  await edit(page, "title: Mine\ndup(0)");
  await button(page, "Restore the original").dblclick();
  await expect(page.locator("h1")).toHaveText(titleOf("one-shot"));
  await page.reload();
  await button(page, "Edit").click();
  await button(page, "Bring back my text").click();
  await expect(page.locator("h1")).toHaveText("Mine (edited)");
  await button(page, "Restore the original").click();
  await page.goto(server.site);
  await expect(ownList(page)).toHaveText(["Mine"]);
});

test("each dropped file is kept or named, and a double click deletes one draft", async ({ page, server }) => {
  await page.goto(server.site);
  const png = [0x89, 80, 78, 71, 13, 10, 26, 10, 0, 0, 0, 13, 73, 72, 68, 82, 0, 0, 0, 1, 0, 0, 0, 1, 8, 6, 0, 0, 0];
  await drop(page, ["a.fds", "title: A"], ["cat.png", png], ["b.fds", "title: B"], ["c.fds", "title: C"]);
  await expect(page.locator("h1")).toHaveText("A");
  await expect(page.getByRole("alert")).toContainText(/cat.png.*not a text file.*b.fds.*c.fds/);
  await page.goto(server.site);
  await button(page, "Delete A").dblclick();
  await button(page, "Delete B").click();
  await expect(ownList(page)).toHaveText(["C"]);
  await button(page, "Undo the deletion of A").click();
  await expect(ownList(page)).toHaveText(["A", "C"]);
});

test("Undo overwrites no newer draft", async ({ page, server }) => {
  await page.addInitScript(() => (localStorage["fdscope:1:draft:1"] = "title: Old"));
  await page.goto(server.site);
  await button(page, "Delete Old").click();
  await page.evaluate(() => (localStorage["fdscope:1:draft:1"] = "title: New"));
  await button(page, "Undo the deletion of Old").click();
  await expect(ownList(page)).toHaveText(["New", "Old"]);
});

test("two tabs get two drafts, and a stranger is told what a draft's address is", async ({ page, server, context, browser }) => {
  const tabs = [page, await context.newPage()];
  for (const tab of tabs) await tab.goto(server.site);
  for (const tab of tabs) await tab.getByRole("link", { name: "Write your own" }).click();
  for (const [index, tab] of tabs.entries()) await editor(tab).fill(`title: Tab ${index}`);
  for (const [index, tab] of tabs.entries()) await expect(tab.locator("h1")).toHaveText(`Tab ${index}`);
  const stranger = await browser.newPage();
  await stranger.goto(page.url());
  await expect(stranger.getByRole("alert")).toContainText("only the browser that wrote it");
  await stranger.close();
});

test("Share has the text as it was typed, errors and all", async ({ page, openLesson, browser }) => {
  await openLesson("one-shot");
  await edit(page, "dup(0)\nclose(");
  await expect(page.locator(".editor .problems")).toBeVisible();
  const reader = await browser.newPage();
  await reader.goto(await sharedLink(page));
  await expect(editor(reader)).toHaveText("dup(0)close(");
  await reader.close();
});

test("a shared link shows the sender's text, and the reader's own edit is kept", async ({ page, openLesson, context }) => {
  await openLesson("one-shot");
  const step = await move(page);
  const link = await sharedLink(page);
  await edit(page, "title: Mine\ndup(0)\ndup(1)");
  await expect(page.locator("h1")).toHaveText("Mine (edited)");
  await move(page, () => button(page, "Next step").click());
  await rest(page);
  await page.reload();
  await expect(page.locator("h1")).toHaveText("Mine (edited)");

  const tab = await context.newPage();
  await tab.goto(link);
  await expect(tab.locator("h1")).toHaveText(titleOf("one-shot"));
  await expectPosition(tab, step);
  await expect(button(tab, "Open my edit")).toBeVisible();
  await edit(tab, "title: Second");
  await expect(tab.locator("h1")).toHaveText("Second (edited)");
  await tab.getByRole("link", { name: "fdscope" }).click();
  await expect(ownList(tab)).toHaveText(["Mine"]);
});

test("Copied is said only of what was copied", async ({ page, openLesson }) => {
  await page.addInitScript(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await openLesson("one-shot");
  await button(page, "Share").click();
  await button(page, "Copy").click();
  await expect(page.getByRole("alert")).toContainText("copy it yourself");
  await expect(button(page, "Copied")).toHaveCount(0);
});

for (const [words, refuse] of [
  ["is full", () => (Storage.prototype.setItem = () => { throw new DOMException("", "QuotaExceededError"); })],
  [
    "does not let",
    () => Object.defineProperty(window, "localStorage", { get() { throw new DOMException("", "SecurityError"); } }),
  ],
]) {
  test(`a typed call that cannot be stored says that storage ${words}`, async ({ browser, server }) => {
    const page = await browser.newPage({ viewport: { width: 1440, height: 810 } });
    await page.addInitScript(refuse);
    await page.goto(`${server.site}#v=1&new`);
    await button(page, "Edit").click();
    await expect(page.getByRole("alert")).toHaveCount(0);
    await page.getByLabel("A call to make now").fill("dup2(0, 5)");
    await page.keyboard.press("Enter");
    await expect(page.getByRole("alert")).toContainText(words);
    await expect(button(page, "Save it as a file")).toBeVisible();
    await page.close();
  });
}
