import { readFileSync } from "node:fs";
import { LESSONS, allReady, audit, button, choose, expect, inline, rest, stepsOf, test } from "./fixtures.js";

const SIZES = [{ width: 390, height: 664 }, { width: 1440, height: 810 }];
const COLUMN =
  "<meta name=viewport content='width=device-width'><style>body { max-width: 700px; margin: auto; padding: 12px }</style>";
const MARKED = `stop none
  > One
  fd = open("/etc/passwd", O_RDONLY)
  mark opened
  > Two
  copy = dup(fd)
  > Three
  mark closing
  > Four
  close(fd)`;

for (const size of SIZES) {
  test(`at ${size.width} px every lesson is a figure of one height, close around its drawing`, async ({ page, server }) => {
    await page.setViewportSize(size);
    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.goto(server.post(`${COLUMN}<fd-scope figure lesson="${LESSONS[0]}"></fd-scope>`));
    await allReady(page);
    const faults = await page.locator("fd-scope").evaluate(async (figure, lessons) => {
      const find = (selector) => figure.shadowRoot.querySelector(selector);
      const faults = [];
      for (const lesson of lessons) {
        figure.setAttribute("lesson", lesson);
        await figure.ready;
        const heights = new Set();
        let [top, bottom] = [Infinity, 0];
        for (let isLast = false; !isLast; figure.next()) {
          await window.atRest();
          const drawing = find(".picture").getBBox();
          [top, bottom] = [Math.min(top, drawing.y), Math.max(bottom, drawing.y + drawing.height)];
          heights.add(figure.offsetHeight);
          for (const part of [".stage", ".words"]) {
            if (find(part).scrollHeight > find(part).clientHeight + 2) faults.push(`${lesson}: ${part} is cut at ${figure.step}`);
          }
          if (figure.shadowRoot.querySelectorAll("button, a, input, select").length > 4) faults.push(`${lesson}: controls`);
          isLast = find(".next").hasAttribute("aria-disabled");
        }
        // The output of a script is part of what a figure shows.
        const spare = figure.offsetHeight - (bottom - top) - (find(".dtrace")?.offsetHeight ?? 0);
        if (heights.size > 1 || spare > 180) faults.push(`${lesson}: ${[...heights]}, with ${spare} to spare`);
      }
      return faults;
    }, LESSONS);
    expect(faults).toEqual([]);
  });

  test(`at ${size.width} px nothing shifts: the dialog's code, the manual's, the post`, async ({ page, server, openLesson }) => {
    await openLesson("follow-a-pipe");
    await choose(page, "Embed");
    const bodies = [];
    for (const form of await page.getByRole("radio").all()) {
      await form.check();
      bodies.push(await page.getByLabel("Code to paste").inputValue());
    }
    expect(bodies[0]).toContain("<fd-scope figure");
    bodies.push(...readFileSync("docs/embedding.md", "utf8").match(/^<fd-scope[^]*?<\/fd-scope>/gm));
    await page.setViewportSize(size);

    const { promise: held, resolve: letGo } = withResolvers();
    await page.route("**/fdscope.js", (route) => held.then(() => route.continue()));
    await page.route("**/dup.fds", (route) => route.fulfill({ body: "dup(0)" }));
    await page.route("**/blog", (route) => {
      const script = `<script type="module" src="${server.site}fdscope.js"></script>`;
      const body = `<!doctype html>${COLUMN}${script}${bodies.join("<p>Words</p>")}<p>End</p>`;
      route.fulfill({ contentType: "text/html", body });
    });
    const other = await page.context().newPage();
    await other.setViewportSize(size);
    await other.route("**/fdscope.js", (route) => held.then(() => route.continue()));
    const tops = (tab) => tab.locator("body > p, main > *").evaluateAll((all) => all.map((it) => it.offsetTop));
    await page.goto(`${server.site}blog`, { waitUntil: "commit" });
    await other.goto(`${server.site}post/`, { waitUntil: "commit" });
    await expect(page.getByText("End", { exact: true })).toBeAttached();
    await expect(other.getByText("The fdscope course")).toBeVisible();
    const before = [await tops(page), await tops(other)];
    letGo();
    for (const tab of [page, other]) await allReady(tab);
    expect([await tops(page), await tops(other)]).toEqual(before);
    const cut = (stages) => stages.filter((stage) => stage.scrollHeight > stage.clientHeight + 2).length;
    for (const tab of [page, other]) expect(await tab.locator(".figure .stage").evaluateAll(cut)).toBe(0);
  });
}

function withResolvers() {
  let resolve;
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}

test("marks bound a figure, and its link opens the same stop on the site", async ({ page, server, context }) => {
  await page.goto(server.post(inline(MARKED, 'figure from="opened" to="closing"')));
  await expect(page.locator(".caption")).toHaveText("Two");
  await audit(page);
  await button(page, "Next").click();
  await expect(page.locator(".position")).toHaveText("2 of 2");
  const site = await context.browser().newPage();
  await site.goto(await page.getByRole("link", { name: "Explore" }).getAttribute("href"));
  await expect(site.locator(".caption")).toHaveText("Three");
  await site.close();

  const closing = stepsOf("-", MARKED).find((step) => step.text.includes("calls close")).step;
  const seekEach = (figure) => ["closing", 1e9].map((goal) => (figure.seek(goal), figure.step));
  const steps = await page.locator("fd-scope").evaluate(seekEach);
  expect(steps).toEqual([closing, closing]);
});

test("words in the post light an object, and go to a mark", async ({ page, server }) => {
  const words = '<fd-ref object="file_t(fd)" step="opened">the file</fd-ref> <fd-ref for="it" object="copy">the copy</fd-ref>';
  await page.goto(server.post(`<p>${words}</p>${inline(MARKED, 'figure id="it" view="path"')}`));
  await allReady(page);
  await expect(page.getByText("the file", { exact: true })).not.toHaveCSS("color", "rgb(0, 0, 0)");
  await page.getByRole("button", { name: "the file" }).press("Enter");
  await expect(page.locator(".caption")).toHaveText("Two");
  await expect(page.locator('[data-key^="named:file:"]')).toBeAttached();
  await button(page, "Next").click();
  await page.getByText("the copy").hover();
  await expect(page.locator('[data-key^="named:fd:"]')).toBeAttached();
  await page.mouse.move(0, 0);
  await expect(page.locator('[data-key^="named:"]')).toHaveCount(0);
});

test("a widget fills a centring parent, takes none of its text's style, and is not cut in print", async ({ page, server }) => {
  const style = "display:flex; flex-direction:column; align-items:center; width:600px; word-break:break-all; text-shadow:1px 1px";
  const hosts = [style, "display:flex; width:500px"].map((each) => `<div style="${each}">${inline(MARKED)}</div>`);
  await page.goto(server.post(hosts.join("")));
  await allReady(page);
  expect(await page.locator(".player").evaluateAll((all) => all.map((player) => player.offsetWidth))).toEqual([600, 500]);
  await expect(page.locator(".caption").first()).toHaveCSS("word-break", "normal");
  await expect(page.locator(".caption").first()).toHaveCSS("text-shadow", "none");
  await page.emulateMedia({ media: "print" });
  await expect(page.locator("fd-scope").first()).toHaveCSS("break-inside", "avoid");
});

test("autoplay waits until the widget is on the screen", async ({ page, server }) => {
  await page.goto(server.post(`<div style="height:900px"></div>${inline("dup(0)", "autoplay")}`));
  await allReady(page);
  await rest(page);
  const step = () => page.locator("fd-scope").evaluate((widget) => widget.step);
  expect(await step()).toBe(0);
  await page.evaluate(() => scrollTo(0, 900));
  await expect.poll(step).toBeGreaterThan(0);
});

test("an iframe fits its height, has its theme, and takes no paste", async ({ page, server }) => {
  for (const size of [{ width: 700, height: 760 }, { width: 360, height: 760 }]) {
    await page.setViewportSize(size);
    await page.goto(`${server.site}#v=1&lesson=three-queues&embed&theme=dark`);
    await expect(page.locator(".next")).toBeInViewport({ ratio: 1 });
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(760);
  }
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(20, 24, 31)");
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "dup(0)");
    const opened = new Promise((resolve) => addEventListener("fdscope-open", () => resolve()));
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    return opened;
  });
  await rest(page);
  await expect(page).toHaveURL(/three-queues.*embed/);
});

test("an editable widget keeps its picture and its editor in place, and goes to the changed line", async ({ page, server }) => {
  await page.goto(server.post(inline("dup(0)\ndup(1)\n", 'editable panes=""')));
  const editor = page.getByLabel("Edit the scenario");
  await editor.press("Control+End");
  const top = () => editor.evaluate((box) => box.getBoundingClientRect().top + scrollY);
  const before = await top();
  await page.keyboard.type("close(");
  await expect(page.locator(".errors")).toContainText("3:");
  await expect(page.locator(".picture")).toBeVisible();
  await page.keyboard.type("4)");
  await expect(page.locator(".caption")).toContainText("calls close(4)");
  await expect(page.locator(".errors")).toBeEmpty();
  expect(await top()).toBe(before);
});

test("a scenario may come late, a step before its lesson, and the element may change documents", async ({ page, server }) => {
  await page.goto(server.post("<fd-scope></fd-scope><iframe style='width:800px;height:700px'></iframe>"));
  await expect(page.getByRole("alert")).toContainText("Give <fd-scope>");
  await page.locator("fd-scope").evaluate((widget) => (widget.innerHTML = '<script type="text/fds">dup2(0, 9)</script>'));
  await expect(page.locator(".caption")).toContainText("calls dup2(0, 9)");

  const step = await page.evaluate(async () => {
    const widget = document.body.appendChild(document.createElement("fd-scope"));
    widget.step = 12;
    await new Promise((resolve) => setTimeout(resolve, 100));
    widget.setAttribute("lesson", "one-shot");
    await widget.ready;
    await document.querySelector("iframe").contentDocument.body.appendChild(widget).ready;
    return widget.step;
  });
  expect(step).toBe(12);
  const frame = page.frameLocator("iframe");
  await expect(frame.locator(".player")).toHaveCSS("display", "grid");
  await button(frame, "Next step").click();
  await expect(frame.locator(".position")).not.toContainText("step 12 ");
});

test("a script that runs while the scenario is still arriving waits for all of it", async ({ page, server }) => {
  await page.goto(server.post(""));
  const seen = await page.evaluate(async () => {
    await customElements.whenDefined("fd-scope");
    document.open();
    document.write('<!doctype html><body><fd-scope><script type="text/fds">dup(0)\ndup2(0, 1');
    const [widget, sources] = [document.querySelector("fd-scope"), []];
    const ready = widget.ready.then(() => sources.push(widget.source));
    await new Promise((resolve) => setTimeout(resolve, 1500));
    document.write("7)</script></fd-scope>");
    document.close();
    await ready;
    return sources;
  });
  expect(seen).toEqual(["dup(0)\ndup2(0, 17)"]);
});

test("a widget that could not load tries again", async ({ browser, server }) => {
  const page = await browser.newPage();
  await page.route("**/*.wasm", (route) => route.abort());
  await page.goto(server.post(inline("dup(0)")));
  await expect(button(page, "Try again")).toBeVisible();
  await page.unrouteAll();
  await button(page, "Try again").click();
  await expect(page.locator(".picture")).toBeVisible();
  await page.close();
});
