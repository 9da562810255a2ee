import { readFileSync } from "node:fs";
import { allReady, audit, button, expect, move, stepTo, test } from "./fixtures.js";

const script = (page) => page.getByRole("textbox", { name: "Script in D" });
const output = (page) => page.getByRole("log", { name: "Output of the script" });

async function watch(page) {
  await page.getByRole("button", { name: "More" }).click();
  await button(page, "Watch it with DTrace").click();
}

test("output grows with the steps, leads back to them, and is part of the address", async ({ page, openLesson }) => {
  await openLesson("open-twice-or-dup");
  await watch(page);
  await script(page).fill('#pragma D option quiet\nsyscall::read:return { printf("got %d\\n", arg0); }');
  await expect(output(page)).toHaveText("");
  await button(page, "Next output").click();
  await expect(output(page)).toHaveText(/^got \d+\n$/);
  const caption = await page.locator(".caption").textContent();
  await page.keyboard.press("End");
  await expect(output(page)).toHaveText(/(got \d+\n){2}/);
  await output(page).locator(".piece").first().click();
  await expect(page.locator(".caption")).toHaveText(caption);
  await audit(page);
  await page.waitForTimeout(600);
  await page.reload();
  await expect(script(page)).toHaveValue(/got %d/);
  await expect(output(page)).toHaveText(/^got \d+\n$/);
});

test("probes are completed, and an error keeps the text and leads to its place", async ({ page, openLesson }) => {
  await openLesson("open-twice-or-dup");
  await watch(page);
  await script(page).fill("");
  await script(page).pressSequentially("fbt::fd_fi");
  await button(page, "fbt::fd_find:return").click();
  await script(page).pressSequentially("\n{ trace(curthread->t_proc_p); }");
  await expect(page.locator(".dtrace-problem")).toContainText("the model has no field t_proc_p; did you mean t_procp?");
  await button(page, "Line 2").click();
  expect(await script(page).evaluate((area) => area.value.slice(area.selectionStart))).toBe("curthread->t_proc_p); }");
  await expect(script(page)).toHaveValue(/^fbt::fd_find:return\n/);
});

test("a trace is told that no script can watch it", async ({ page, openLesson }) => {
  await openLesson("shell-pipeline");
  await watch(page);
  await expect(page.getByText("Make a scenario of this trace first")).toBeVisible();
});

test.describe("in a story", () => {
  test.use({ underTheHood: false });

  test("on a phone the choices of a question show above the script", async ({ page, openLesson }) => {
    await page.setViewportSize({ width: 390, height: 664 });
    await openLesson("following-a-pipe");
    await stepTo(page, "Now the process forks");
    await expect(button(page, "2")).toBeInViewport({ ratio: 1 });
  });

  test("the lesson's script follows the pipe, and an address lights its object", async ({ page, openLesson }) => {
    await openLesson("following-a-pipe");
    await stepTo(page, "notes the address");
    await expect(output(page)).not.toContainText("writes");
    const picture = () => page.locator(".stage .picture").innerHTML();
    const before = await picture();
    await output(page).locator(".address").first().hover();
    await expect.poll(picture).not.toBe(before);
    await move(page);
    await expect(output(page)).toContainText("own note");
    await stepTo(page, "belongs to one thread");
    await expect(output(page)).toContainText("global only");
  });
});

for (const width of [390, 1440]) {
  test(`the post loses the pipe and then finds it, at ${width} px`, async ({ page, server }) => {
    await page.setViewportSize({ width, height: 800 });
    await page.goto(`${server.site}post/dtrace.html`);
    await allReady(page);
    for (const [id, writes] of [["lost", 1], ["found", 2]]) {
      const figure = page.locator(`#${id}`);
      for (const stop of [2, 3]) {
        await figure.getByRole("button", { name: "Next" }).click();
        await expect(figure.locator(".position")).toHaveText(`${stop} of 3`);
      }
      await expect(figure.locator(".address")).toHaveCount(writes);
    }
  });
}

test("a stored link opens with its program, its schedule and its script", async ({ page, server }) => {
  await page.goto(server.site + readFileSync("tests/fixtures/later/link.txt", "utf8").trim());
  await expect(script(page)).toHaveValue(/syscall::write:entry/);
  await page.keyboard.press("End");
  await expect(output(page)).toHaveText("101c100p");
});

test("Tab takes the first completion, and an error marks the old output", async ({ page, openLesson }) => {
  await openLesson("open-twice-or-dup");
  await watch(page);
  await script(page).fill("BEGIN { trace(7); }\n");
  await expect(output(page)).toContainText("7");
  await script(page).pressSequentially("syscall::wr");
  await expect(button(page, "syscall::write:entry")).toBeVisible();
  await page.keyboard.press("Tab");
  await page.keyboard.type(" { a");
  await expect(script(page)).toHaveValue("BEGIN { trace(7); }\nsyscall::write:entry { a");
  await expect(page.getByText("Earlier output")).toBeVisible();
});

test("a script stays with its text, goes into the saved file, and can be removed", async ({ page, openLesson, server }) => {
  await openLesson("open-twice-or-dup");
  await watch(page);
  await script(page).fill("/* mine */ BEGIN { trace(7); }");
  await expect(output(page)).toContainText("7");
  await page.goto(server.site);
  await page.goto(`${server.site}#v=1&lesson=open-twice-or-dup`);
  await expect(script(page)).toHaveValue(/mine/);

  await page.getByRole("button", { name: "More" }).click();
  const [saved] = await Promise.all([page.waitForEvent("download"), button(page, "Save the text").click()]);
  expect(readFileSync(await saved.path(), "utf8")).toMatch(/\/\* dtrace\n.*mine.*\n\*\/\n$/);
  await button(page, "Remove").click();
  await expect(script(page)).toHaveCount(0);
  await button(page, "Bring back the script").click();
  await expect(script(page)).toHaveValue(/mine/);
});

test("an exported page plays with its script", async ({ page, openLesson }, testInfo) => {
  await openLesson("open-twice-or-dup");
  await watch(page);
  await script(page).fill("BEGIN { trace(7); }");
  await page.getByRole("button", { name: "More" }).click();
  await page.getByRole("button", { name: /^Export/ }).click();
  const [saved] = await Promise.all([page.waitForEvent("download"), button(page, "Save as one HTML file").click()]);
  await saved.saveAs(testInfo.outputPath("page.html"));
  await page.goto(`file://${testInfo.outputPath("page.html")}`);
  await expect(output(page)).toContainText("7");
  await expect(page.locator(".controls")).toBeInViewport({ ratio: 1 });
});

test("a widget follows its attribute", async ({ page, server }) => {
  await page.goto(server.post('<fd-scope lesson="open-twice-or-dup"></fd-scope>'));
  await allReady(page);
  await page.locator("fd-scope").evaluate((widget) => widget.setAttribute("dtrace", "BEGIN { trace(7); }"));
  await expect(output(page)).toContainText("7");
});

test("a stored script opens with its draft, and a dropped one replaces it", async ({ page, server }) => {
  await page.addInitScript(() => {
    localStorage["fdscope:1:draft:7"] = "dup(0)";
    localStorage["fdscope:script:fdscope:1:draft:7"] = "BEGIN { trace(7); }";
  });
  await page.goto(`${server.site}#v=1&draft=7`);
  await expect(output(page)).toContainText("7");
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["BEGIN { trace(88); }"], "mine.d"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  await expect(output(page)).toContainText("88");
});
