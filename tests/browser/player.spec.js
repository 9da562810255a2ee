import { button, expect, expectPosition, follow, move, position, rest, stepTo, stepsOf, test } from "./fixtures.js";

const steps = stepsOf("lowest-descriptor");
const last = steps.length - 1;
const entryOf = (call) => steps.findLast((step) => step.args.call?.startsWith(call)).step;
const start = entryOf("close(9)");

test.beforeEach(({ openLesson }) => openLesson("lowest-descriptor"));

test("stepping back retraces the very pictures of stepping forwards", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  const describe = (groups) => groups.map((group) => group.dataset.key + group.getAttribute("transform") + group.textContent);
  const shapes = () => page.locator(".picture > g").evaluateAll(describe);
  const seen = [];
  for (let i = 0; i < 18; i += 1) {
    await rest(page);
    seen.push({ step: await position(page), picture: await shapes() });
    await expect(page.locator(".caption")).toHaveText(steps[seen[i].step].text);
    await move(page, () => button(page, "Next step").click());
  }
  expect(seen[0].step).toBe(start);
  const search = seen.map(({ step }) => steps[step]).filter((step) => step.func === "fd_find");
  expect(search.map((step) => `${step.probe} ${step.args.fd}`)).toEqual([
    "ascend 0", "ascend 1", "ascend 3", "ascend 7", "descend 7", "descend 7", "descend 9", "return 9",
  ]);
  for (const { step, picture } of seen.reverse()) {
    await button(page, "Previous step").click();
    await expectPosition(page, step);
    await expect.poll(shapes).toEqual(picture);
  }
});

test("the cursor travels between nodes, both ways", async ({ page }) => {
  await stepTo(page, "Node 3 counts");
  const there = await follow(page, "cursor");
  const back = await follow(page, "cursor", () => page.keyboard.press("ArrowLeft"));
  expect(Math.min(there.length, back.length)).toBeGreaterThan(3);
  expect([back[0], back.at(-1)]).toEqual([there.at(-1), there[0]]);
  await page.emulateMedia({ reducedMotion: "reduce" });
  expect(await follow(page, "cursor")).toEqual([there[0], there.at(-1)]);
});

test("the keys", async ({ page }) => {
  const after = (key) => move(page, () => page.keyboard.press(key));
  // There is nothing before the start, so the next key goes on from there.
  await page.keyboard.press("ArrowLeft");
  const second = await after("PageDown");
  expect(second).toBeGreaterThan(start);
  expect(await after("PageUp")).toBe(start);
  expect(await after("ArrowRight")).toBe(second);
  expect(await after("ArrowDown")).toBe(entryOf('open("/etc'));
  expect(await after("ArrowUp")).toBe(start);
  expect(await after("End")).toBe(last);
  expect(await after("Home")).toBe(start);
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keys" })).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await button(page, "Next step").click();
  await page.keyboard.press("Space");
  await expect(button(page, "Pause")).toBeVisible();
  await expect.poll(() => position(page)).toBeGreaterThan(second);
  await page.keyboard.press("Space");
  await expect(button(page, "Play")).toBeVisible();
});

test("dragging the timeline seeks while the button is down", async ({ page }) => {
  const { x, y, width, height } = await page.getByRole("slider").boundingBox();
  const pointAt = (part) => page.mouse.move(x + width * part, y + height / 2);
  const dragTo = (part) => move(page, () => pointAt(part));
  await pointAt(0);
  await page.mouse.down();
  const [quarter, end, back] = [await dragTo(0.25), await dragTo(1), await dragTo(0.6)];
  await page.mouse.up();
  expect([start < quarter, quarter < back, back < end, end]).toEqual([true, true, true, last]);
  await expect(page.locator(".caption")).toHaveText(steps[back].text);
});

test("detail, the call buttons, and a click on a line", async ({ page }) => {
  await page.getByRole("button", { name: "close(1)" }).click();
  await expectPosition(page, entryOf("close(1)"));
  await button(page, "Previous call").click();
  await expectPosition(page, entryOf('open("/etc'));
  await page.getByLabel("Detail").selectOption("calls");
  await button(page, "Next step").click();
  await expect(page.locator(".caption")).toHaveText(/^Slot 9 now points at .* open\("\/etc\/passwd", O_RDONLY\) returns 9\.$/);
  await page.getByLabel("Detail").selectOption("all");
  await button(page, "Previous step").click();
  await expectPosition(page, entryOf("close(1)") - 2);
  await button(page, "Set-up").click();
  await page.getByRole("button", { name: 'mkfile("/tmp/log"' }).click();
  await expectPosition(page, 0);
});

test("playback runs to the end, and then asks for no timer and no frame", async ({ page }) => {
  await page.getByRole("button", { name: "close(1)" }).click();
  for (const speed of ["1×", "2×"]) await button(page, `Speed: ${speed}`).click();
  await button(page, "Play").click();
  await expect.poll(() => position(page)).toBe(last);
  await expect(button(page, "Play")).toBeVisible();
  await rest(page);
});

test("the kernel pane follows the step, and the inspector a click", async ({ page }) => {
  await stepTo(page, "go right");
  await expect(page.locator(".stack li")).toHaveText(["open", "copen", "falloc", "ufalloc", "ufalloc_file", "fd_find"]);
  await expect(page.locator(".listing [aria-current]")).toContainText("go right");
  await expect(page.getByRole("link", { name: "fio.c" })).toHaveAttribute("href", /os\/fio\.c#fd_find$/);
  await page.locator('[data-key="node:5"]').hover();
  await expect(page.locator(".picture")).toContainText("CSIZE 2, LPARENT 3, RPARENT 7");
  await page.locator('[data-key="node:5"]').click();
  await page.getByRole("button", { name: "uf_file" }).click();
  await page.getByRole("button", { name: "f_vnode" }).click();
  await expect(page.locator(".inspector li", { hasText: "v_count" })).toHaveText(/v_count4$/);
});

test("the ring of focus goes all the way round a player in a post", async ({ page, server }) => {
  await page.goto(server.post('<fd-scope lesson="one-shot"></fd-scope>'));
  await expect(page.locator(".picture")).toBeVisible();
  const player = page.locator(".player");
  await player.press("Home");
  const { x, y, width, height } = await player.boundingBox();
  const patch = (left, top) => page.screenshot({ clip: { x: left, y: top, width: 1, height: 1 } });
  const foot = () => patch(x + width / 2, y + height - 1);
  const ring = await patch(x, y + height / 2);
  expect(await foot()).toEqual(ring);
  await player.blur();
  expect(await foot()).not.toEqual(ring);
});

test("a change of a field stays on one line of the caption", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 810 });
  await stepTo(page, "→");
  const lines = await page.locator(".caption").evaluate((caption) =>
    Array.from({ length: 200 }, (_, wider) => {
      caption.style.width = `${170 + wider}px`;
      return [...caption.querySelectorAll("strong")].find((part) => part.textContent.includes("→")).getClientRects().length;
    }),
  );
  expect(Math.max(...lines)).toBe(1);
});

test("on a phone, a step of the set-up says what it is", async ({ page, server }) => {
  await page.setViewportSize({ width: 390, height: 810 });
  const narration = page.locator(".narration");
  await expect(narration).not.toContainText("set-up");
  await page.goto(`${server.site}#v=1&lesson=lowest-descriptor&step=3`);
  await expect(narration).toHaveText("This step is part of the set-up.");
});

test("a long count of steps leaves the controls on one row", async ({ page, openLesson }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await openLesson("ten-thousand-descriptors");
  await expect(page.locator(".position")).toHaveText(/\d{6} of \d{6}/);
  const [play, speed] = await Promise.all([".play", ".speed"].map((name) => page.locator(name).boundingBox()));
  expect(speed.y).toBe(play.y);
});
