// The editor by itself: what it hands on is what was typed.

import { test as base, expect } from "./fixtures.js";

const test = base.extend({
  /** Opens an editor on `text`, with the caret at the end. */
  openEditor: async ({ page, server }, use) => {
    await use(async (text) => {
      await page.goto(server.post("<main></main><button>Next</button>"));
      const create = async ([site, text]) => {
        const { createEditor } = await import(`${site}fdscope-editor.js`);
        const engine = await import(`${site}fdscope-full.js`);
        await engine.default();
        window.editor = createEditor(document.querySelector("main"), engine, text, (typed) => (window.typed = typed));
        window.editor.go(1000, 1000);
      };
      await page.evaluate(create, [server.site, text]);
    });
  },
});

const list = (page) => page.locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)");
const expectText = (page, text) => expect.poll(() => page.evaluate(() => window.typed)).toBe(text);
const set = (page, text) => page.evaluate((text) => window.editor.set(text), text);

/** Types, and pauses until completions are on offer. */
async function typeAndPause(page, text) {
  await page.keyboard.type(text);
  await expect(list(page)).toBeVisible();
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

for (const line of ["view tree", "close(0) => ok", "du"]) {
  test(`Enter after a pause ends the line "${line}"`, async ({ page, openEditor }) => {
    await openEditor("");
    await typeAndPause(page, line);
    await press(page, "Enter");
    await expectText(page, `${line}\n`);
  });
}

for (const [way, take] of Object.entries({
  "an arrow key and Enter": (page) => press(page, "ArrowDown", "Enter"),
  Tab: (page) => press(page, "Tab"),
  "a click": (page) => list(page).getByRole("option").first().click(),
})) {
  test(`a completion is taken by ${way}`, async ({ page, openEditor }) => {
    await openEditor("");
    await typeAndPause(page, "timer_cr");
    await take(page);
    await expectText(page, "timer_create");
  });
}

test("with no list open, Tab leaves the editor", async ({ page, openEditor }) => {
  await openEditor("dup(0)");
  await press(page, "Tab");
  await expect(page.getByRole("button", { name: "Next" })).toBeFocused();
});

test("Page Down chooses no completion, and typing on declines a chosen one", async ({ page, openEditor }) => {
  await openEditor("");
  await typeAndPause(page, "timer_");
  await press(page, "PageDown", "Enter");
  await typeAndPause(page, "timer_c");
  await press(page, "ArrowDown");
  await typeAndPause(page, "r");
  await press(page, "Enter");
  await expectText(page, "timer_\ntimer_cr\n");
});

test("Enter adds one line with the indent, and deletes nothing", async ({ page, openEditor }) => {
  await openEditor("  fork()  # twice");
  await page.evaluate(() => window.editor.go(1, 9));
  await press(page, "Enter");
  await expectText(page, "  fork()\n    # twice");
  await page.evaluate(() => window.editor.go(1, 8));
  await press(page, "Enter");
  await expectText(page, "  fork(\n  )\n    # twice");
});

test("a text keeps its line endings", async ({ page, openEditor }) => {
  await openEditor("dup(0)\r\ndup(1)");
  await press(page, "Enter", "#");
  await expectText(page, "dup(0)\r\ndup(1)\r\n#");
  await set(page, "dup(0)\ndup(1)\n#");
  await press(page, "!");
  await expectText(page, "dup(0)\ndup(1)\n#!");
});

test("a change from outside leaves the caret where it was", async ({ page, openEditor }) => {
  await openEditor("dup(0)\n# on\ndup(1)");
  await page.evaluate(() => window.editor.go(2, 5));
  await set(page, "dup(0)\n# on\ndup(1)\nclose(3)");
  await press(page, "e");
  await expectText(page, "dup(0)\n# one\ndup(1)\nclose(3)");
});

test("Undo after a change from outside gives back what was typed", async ({ page, openEditor }) => {
  await openEditor("# ");
  // The history joins changes that are close in time.
  await page.clock.setFixedTime(1e12);
  await page.keyboard.type("mine");
  await set(page, "# theirs");
  await press(page, "ControlOrMeta+z");
  await expect(page.getByLabel("Edit the scenario")).toHaveText("# mine");
});

test("a word that is being composed outlasts a change from outside", async ({ page, openEditor }) => {
  await openEditor("dup(0)\n> ");
  const session = await page.context().newCDPSession(page);
  await session.send("Input.imeSetComposition", { text: "にほ", selectionStart: 2, selectionEnd: 2 });
  await expectText(page, "dup(0)\n> にほ");
  await set(page, "dup(1)\n> にほ");
  await session.send("Input.insertText", { text: "日本" });
  await expectText(page, "dup(1)\n> 日本");
});
