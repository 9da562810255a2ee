import { allReady, audit, button, choose, drop, expect, inline, move, test } from "./fixtures.js";

const LEAK = 'openat(AT_FDCWD, "/etc/<b>x", O_RDONLY) = FD\n';

test("a trace of 100,000 lines is dropped, sought in and searched", async ({ page, server }) => {
  const round = (i) =>
    `7 openat(AT_FDCWD, "/data/${i}.db", O_RDONLY) = 3\n7 read(3, "abc", 9) = 3\n7 getpid() = 7\n7 close(3) = 0\n`;
  await page.goto(server.site);
  await drop(page, Array.from({ length: 25_000 }, (_, i) => round(i)).join(""));
  await expect(page.locator(".trace")).toContainText("100000 calls: 75000 modelled, 25000 with no bearing. Mismatches: 0.");
  await expect(page.locator(".trace")).toContainText("those of illumos. The trace never leaves your browser.");
  await move(page, () => page.keyboard.press("End"));
  await expect(page.locator(".caption")).toHaveText("In process 7, close(3) returns 0.");
  await page.getByLabel("Search the trace").fill("/12345.db fd 3 pid 7");
  await page.getByRole("button", { name: "Line 49381" }).click();
  await expect(page.locator(".caption")).toContainText("/data/12345.db");
  await page.getByRole("button", { name: "Make a scenario" }).click();
  await expect(page.locator("h1")).toHaveText("From line 49381 of a trace");
  await expect(page.locator(".scenario")).toContainText('p7: open("/data/12345.db", O_RDONLY)');
  await expect(page.locator(".problems")).toHaveCount(0);
});

test("findings, mismatches and unknown lines are listed, and markup in them stays text", async ({ page, server }) => {
  await page.goto(server.site);
  const leaks = [3, 4, 5, 6, 7, 8].map((fd) => LEAK.replace("= FD", `= ${fd}`));
  await drop(page, `<img src=x>\n${leaks.join("")}close(8) = 0\ndup(0) = 9`);
  await expect(page.locator(".problems")).toContainText("Line 9:1 the call returns 9, but 8 is lower and free");
  await expect(page.locator(".trace details")).toContainText("1: <img src=x>");
  await page.keyboard.press("End");
  await page.getByLabel("How it comes about").getByRole("button").first().click();
  await expect(page.locator(".caption")).toContainText("/etc/<b>x");
  await expect(page.locator("img, .player b")).toHaveCount(0);
});

const HANG = `10 pipe2([3, 4], 0) = 0
10 clone(child_stack=NULL, flags=SIGCHLD) = 11
11 close(4) = 0
10 close(3) = 0
10 write(4, "b", 1) = 1
10 wait4(-1,  <unfinished ...>
11 read(3, "b", 4096) = 1
11 read(3,  <unfinished ...>
`;
const PHONE = { width: 390, height: 664 };
const card = (page) => page.getByLabel("Findings");

for (const underTheHood of [false, true]) {
  test.describe(underTheHood ? "under the hood" : "in a story", () => {
    test.use({ underTheHood, viewport: PHONE, colorScheme: underTheHood ? "dark" : "light" });

    test("a phone opens on the finding, whose steps can be watched", async ({ page, server }) => {
      await page.goto(server.site);
      await drop(page, HANG);
      await expect(card(page).locator(".verdict")).toBeInViewport({ ratio: 1 });
      await expect(page.getByLabel("Who waits for whom").locator(".waiter")).toHaveCount(2);
      await expect(card(page)).toContainText("What to change:");
      await audit(page);
      await button(page, "Line 8").click();
      await expect(button(page, "Line 8")).toHaveAttribute("aria-current", "step");
      await expect(page.locator(".call.now")).toContainText("11: read(3");
      const [folded, stage] = [await card(page).boundingBox(), await page.locator(".stage-area").boundingBox()];
      expect(folded.y + folded.height).toBeLessThanOrEqual(stage.y);
      await button(page, "Explain").click();
      await expect(card(page)).toContainText("What to change:");
    });
  });
}

test("an embedded trace warns its author, and shows its reader the finding", async ({ page, server }) => {
  await page.goto(server.site);
  await drop(page, HANG);
  await expect(card(page)).toBeVisible();
  await choose(page, "Embed");
  await expect(page.getByRole("dialog").getByRole("note")).toContainText("The whole trace is inside this code");
  const code = await page.getByLabel("Code to paste").inputValue();
  await page.setViewportSize(PHONE);
  await page.goto(server.post(code.slice(code.indexOf("<div>"))));
  await expect(page.locator(".figure .verdict")).toBeInViewport({ ratio: 1 });
  await button(page, "Explain").click();
  await expect(page.getByLabel("Who waits for whom")).toBeVisible();
});

test("a finding becomes a scenario that ends with the same hang", async ({ page, server }) => {
  await page.goto(server.site);
  await drop(page, HANG);
  await button(page, "Edit it as a scenario").click();
  await expect(page.locator(".scenario")).toContainText("p11: read(3, buf, 64)");
  await expect(card(page)).toHaveCount(0);
  await page.keyboard.press("End");
  await expect(page.getByLabel("Who waits for whom").locator(".waiter")).toHaveCount(2);
  await expect(page.locator(".problems")).toHaveCount(0);
  await page.keyboard.press("Home");
  await expect(button(page, "Explain")).toBeVisible();
});

test("the small module tells of a hang in words", async ({ page, server }) => {
  await page.goto(server.post(inline("pipe(p)\nread(p[0], buf, 1)")));
  await allReady(page);
  await page.locator(".player").press("End");
  await expect(page.getByRole("note")).toContainText("What to change:");
});

test("a range is picked on the rows or typed, and a bad one gets a message", async ({ page, server }) => {
  await page.goto(server.site);
  await drop(page, HANG);
  for (const [line, end] of [[3, "Start here"], [5, "End here"]]) {
    await move(page, () => page.getByTitle(`Go to line ${line}`).click());
    await button(page, end).click();
  }
  await expect(page.locator(".number.marked")).toHaveText(["3", "4", "5"]);
  for (const [typed, message] of [["3x", "“3x” is not the number of a line."], ["58", "The trace ends at line 8."]]) {
    await page.getByLabel("From line").fill(typed);
    await button(page, "Make a scenario").click();
    await expect(page.locator(".act .tip")).toHaveText(message);
  }
  await page.getByLabel("From line").fill("4 ");
  await button(page, "Make a scenario").click();
  await expect(page.locator("h1")).toHaveText("From line 4 of a trace");
});

test("the loader's calls are one row, which opens", async ({ page, server }) => {
  await page.goto(server.site);
  const loading = 'openat(AT_FDCWD, "/lib/libc.so.6", O_RDONLY|O_CLOEXEC) = 3\nclose(3) = 0\n'.repeat(200);
  await drop(page, `execve("/bin/x", ["x"], 0x7f00) = 0\n${loading}dup(0) = 3\n`);
  await expect(page.locator(".scenario li")).toHaveText([/execve/, /loading libraries/, /dup/]);
  await page.getByRole("button", { name: "loading libraries" }).click();
  await expect(page.locator(".call.now")).toContainText("libc.so.6");
});

test("a long run can be cancelled", async ({ page, server }) => {
  await page.goto(server.site);
  await drop(page, "repeat 1000000 {\nfd = dup(0)\nclose(fd)\n}");
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(page.locator(".problems")).toHaveText("The run was cancelled.");
});

test("a widget loads the importers only for a trace", async ({ page, server }) => {
  const loaded = [];
  page.on("request", (request) => request.url().endsWith(".wasm") && loaded.push(request.url().split("/").pop()));
  await page.goto(server.post('<fd-scope lesson="lowest-descriptor"></fd-scope>'));
  await expect(page.locator(".picture")).toBeVisible();
  expect(loaded).toEqual(["fdscope-widget_bg.wasm"]);
  await page.locator("fd-scope").evaluate((widget) => (widget.source = "close(1)\t= 0\ndup(0)\t= 1"));
  await expect(page.locator(".trace")).toContainText("2 calls");
  expect(loaded).toEqual(["fdscope-widget_bg.wasm", "fdscope-full_bg.wasm"]);
});

/** Runs in the page: the hints that are wider than their boxes. */
function clippedHints(inputs) {
  const pen = document.createElement("canvas").getContext("2d");
  const clipped = (input) => {
    const { fontSize, fontFamily, paddingLeft, paddingRight } = getComputedStyle(input);
    pen.font = `${fontSize} ${fontFamily}`;
    return pen.measureText(input.placeholder).width > input.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight);
  };
  return inputs.filter(clipped).map((input) => input.placeholder);
}

for (const [text, label] of [["close(0) = 0", "From line"], ["close(0)", "A call to make now"]]) {
  test(`the hints beside \`${text}\` fit their boxes`, async ({ page, server }) => {
    await page.goto(server.site);
    await drop(page, text);
    await expect(page.getByLabel(label)).toBeVisible();
    for (const width of [320, 600, 920, 1440]) {
      await page.setViewportSize({ width, height: 810 });
      expect(await page.locator(".player input[placeholder]").evaluateAll(clippedHints), `at ${width}`).toEqual([]);
    }
  });
}
