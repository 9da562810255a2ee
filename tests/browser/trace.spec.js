import { drop, expect, move, test } from "./fixtures.js";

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
  await page.getByLabel("Findings").getByRole("button").click();
  await expect(page.locator(".caption")).toContainText("/etc/<b>x");
  await expect(page.locator("img, .player b")).toHaveCount(0);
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
