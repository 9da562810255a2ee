import { expect, expectPosition, inline, position, rest, stepsOf, test } from "./fixtures.js";

const SOURCE = '\n  fd = open("/etc/passwd", O_RDONLY)\n  dup2(fd, 9)\n';

test("its properties, methods and event", async ({ page, server }) => {
  const steps = stepsOf("-", SOURCE);
  await page.goto(server.post(inline(SOURCE, 'detail="all" view="tree"')));
  const seen = await page.locator("fd-scope").evaluate(async (widget) => {
    const caption = () => widget.shadowRoot.querySelector(".caption").textContent;
    const event = () =>
      new Promise((resolve) => {
        document.addEventListener("fdscope-step", ({ detail }) => resolve({ detail, caption: caption() }), { once: true });
      });
    await widget.ready;
    const seen = { source: widget.source, steps: widget.steps, moves: [widget.step] };
    const moves = [
      () => widget.next(),
      () => widget.seek(9),
      () => widget.previous(),
      () => (widget.step = 1e9),
      () => widget.seek(-3),
    ];
    for (const move of moves) {
      move();
      seen.moves.push(widget.step);
    }
    widget.seek(5);
    seen.sought = await event();
    widget.play();
    seen.played = (await event()).detail.step;
    widget.pause();
    widget.source = "close(0)";
    await widget.ready;
    return { ...seen, restarted: [widget.step, caption()] };
  });
  expect(seen).toEqual({
    source: SOURCE,
    steps: steps.length,
    moves: [0, 1, 9, 8, steps.length - 1, 0],
    sought: { detail: steps[5], caption: steps[5].text },
    played: 6,
    restarted: [0, stepsOf("-", "close(0)")[0].text],
  });
});

test("its attributes", async ({ page, server }) => {
  const src = "some/folder/lessons/growing-the-table.fds";
  await page.goto(server.post(`<fd-scope src="${src}" step="4" from="2" to="6" panes="kernel" theme="dark"></fd-scope>`));
  await expectPosition(page, 4);
  await expect(page.locator("h2")).toHaveText(["In the kernel", "Values"]);
  await expect(page.locator(".player")).toHaveCSS("background-color", "rgb(20, 24, 31)");
  await page.locator(".player").press("End");
  await expectPosition(page, 6);
  await page.locator(".player").press("Home");
  await expectPosition(page, 2);
  await page.locator("fd-scope").evaluate((widget) => {
    widget.style.setProperty("--fds-paper", "rgb(1, 2, 3)");
    widget.setAttribute("lesson", "tree-arithmetic");
  });
  await expect(page.locator(".player")).toHaveCSS("background-color", "rgb(1, 2, 3)");
  await expect(page.locator(".caption")).toHaveText(stepsOf("tree-arithmetic")[4].text);
});

test("widgets are independent, share one download, and take keys only with the focus", async ({ page, server }) => {
  const binaries = [];
  page.on("request", (request) => request.url().endsWith(".wasm") && binaries.push(request.url()));
  await page.goto(server.post(inline(SOURCE).repeat(3) + inline("opne(1)") + '<fd-scope lesson="none"></fd-scope>'));
  const widgets = page.locator("fd-scope");
  const outcomes = await widgets.evaluateAll((all) => {
    const outcome = (widget) => widget.ready.then(() => "ok", (error) => error.message);
    return Promise.all(all.map(outcome));
  });
  const problems = ["1:1: there is no call `opne`; did you mean `open`?", 'Cannot load the lesson "none" (404).'];
  expect(outcomes).toEqual(["ok", "ok", "ok", ...problems]);
  await expect(widgets.nth(3).getByRole("alert")).toContainText("did you mean");
  await page.keyboard.press("ArrowRight");
  await widgets.nth(1).locator(".player").press("ArrowRight");
  expect(await widgets.evaluateAll((all) => all.map((widget) => widget.step))).toEqual([0, 1, 0, 0, 0]);
  expect(binaries).toHaveLength(1);
});

test("far down a page it shows its children, and loads nothing until it is near", async ({ page, server }) => {
  const requests = [];
  page.on("request", (request) => requests.push(request.url().split("/").pop()));
  const widget = '<fd-scope lesson="lowest-descriptor"><p>A still picture</p></fd-scope>';
  await page.goto(server.post(`<p style="height: 5000px"></p>${widget}`));
  await expect(page.locator("fd-scope:defined")).toBeAttached();
  await rest(page);
  await expect(page.getByText("A still picture")).toBeVisible();
  expect(requests.filter((name) => name.includes("widget"))).toEqual([]);
  await page.evaluate(() => scrollTo(0, 6000));
  await expect(page.locator(".picture")).toBeVisible();
  await expect(page.getByText("A still picture")).toBeHidden();
});

test("off the screen, a playing widget sets no timer, and it goes on when it is back", async ({ page, server }) => {
  await page.goto(server.post('<fd-scope lesson="lowest-descriptor" autoplay></fd-scope><div style="height:5000px"></div>'));
  await expect(page.getByRole("button", { name: "Pause" })).toBeVisible();
  await page.evaluate(() => scrollTo(0, 4000));
  await rest(page);
  // It has not come to rest by playing to its end.
  await expect(page.getByRole("button", { name: "Pause" })).toBeVisible();
  const step = await position(page);
  await page.evaluate(() => scrollTo(0, 0));
  await expect.poll(() => position(page)).toBeGreaterThan(step);
});

test("a file reads the same however it was saved, in a widget and on the site", async ({ page, server }) => {
  const text = "title: Café\r\n\x1b[1mdup2(0,\u00a09)\x1b[0m";
  for (const bytes of [Buffer.from(`\ufeff${text}`), Buffer.from(`\ufeff${text}`, "utf16le"), Buffer.from(text, "latin1")]) {
    await page.goto(server.post(`<fd-scope src="data:;base64,${bytes.toString("base64")}"></fd-scope>`));
    await expect(page.locator(".caption")).toContainText("calls dup2(0, 9)");
    await page.goto(server.site);
    const button = page.getByRole("button", { name: "Open a trace" }).first();
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button.click()]);
    await chooser.setFiles({ name: "saved.fds", mimeType: "text/plain", buffer: bytes });
    await expect(page.locator("h1")).toHaveText("Café");
    await expect(page.locator(".caption")).toContainText("calls dup2(0, 9)");
  }
});

test("the last source wins, and a widget comes back after it was removed", async ({ page, server }) => {
  await page.goto(server.post(""));
  const seen = await page.evaluate(async () => {
    const widget = document.body.appendChild(document.createElement("fd-scope"));
    widget.source = "repeat 90000 {\ndup2(0, 5)\n}";
    const overtaken = widget.ready;
    await new Promise((resolve) => setTimeout(resolve, 200));
    widget.source = "close(1)";
    widget.seek(2);
    await Promise.all([overtaken, widget.ready]);
    const before = [widget.step, widget.steps];
    widget.remove();
    await new Promise((resolve) => setTimeout(resolve));
    const emptied = widget.shadowRoot.querySelector(".player") === null;
    await document.body.appendChild(widget).ready;
    return { before, emptied, after: [widget.step, widget.steps] };
  });
  const place = [2, stepsOf("-", "close(1)").length];
  expect(seen).toEqual({ before: place, emptied: true, after: place });
});
