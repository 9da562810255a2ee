// C programs and shell lines in the page: the source, the terminal, schedules and outcomes.

import { allReady, audit, button, drop, expect, inline, move, test } from "./fixtures.js";

test.use({ underTheHood: false });

const RACE = `#include <stdio.h>
#include <unistd.h>
int main(void) {
  printf("start ");
  puts(fork() ? "parent" : "child");
}`;

const terminal = (page) => page.locator(".terminal pre");
const next = (page) => move(page, () => page.locator("button.next").click());

async function open(page, server, text) {
  await page.goto(server.site);
  await drop(page, text);
  await expect(page.locator(".terminal")).toBeVisible();
}

async function type(page, label, line) {
  await page.getByLabel(label).fill(line);
  await page.keyboard.press("Enter");
}

test("fork copies the buffer, and the reader's choice of who runs is in the link", async ({ page, server, context }) => {
  await open(page, server, RACE);
  const choice = page.locator("[data-key^='run:']");
  await next(page);
  await next(page);
  await expect(choice).toHaveCount(2);
  await expect(page.locator(".picture").getByText("not yet written")).toHaveCount(2);
  await expect(page.locator(".source .markers > *")).toHaveText(["100", "101"]);
  await audit(page);
  await choice.last().dblclick();
  await expect(page).toHaveURL(/with=/);
  const other = await context.newPage();
  await other.goto(page.url());
  await other.locator("button.next").press("End");
  await expect(terminal(other).locator("span:not(.typed)")).toHaveText(["start child", "start parent"]);
  const colours = await terminal(other).locator("span").evaluateAll((spans) => spans.map((it) => getComputedStyle(it).color));
  expect(new Set(colours).size).toBe(3);
});

test("each outcome can be watched, and so can a hang", async ({ page, server }) => {
  await open(page, server, `#include <signal.h>
    #include <unistd.h>
    void nothing(int signal) {}
    int main(void) { signal(SIGUSR1, nothing); if (fork()) { pause(); write(1, "woken", 5); } else kill(getppid(), SIGUSR1); }`);
  await expect(page.locator(".outcomes h2")).toHaveText("All orders of the calls give one of 2 outcomes.");
  const hang = page.locator(".outcomes li button", { hasText: "then hangs" });
  await hang.click();
  await expect(hang).toContainText("this run");
  await page.locator("button.next").press("End");
  await expect(page.getByLabel("Problems")).toContainText("parent in pause on line 4");
});

test("the terminal takes input and shell lines, which outlast a reload", async ({ page, server }) => {
  const doubler = '#include <stdio.h>\nint main(void) { int n; while (scanf("%d", &n) == 1) printf("<b>%d\\n", 2 * n); }';
  await open(page, server, doubler);
  await type(page, "Input for the program", "21");
  await expect(terminal(page)).toContainText("21\n<b>42");
  await button(page, "Ctrl-D").click();
  await type(page, "A shell line", "echo 1 2 | ./a.out > out; sort -r out");
  await expect(terminal(page)).toContainText("<b>4\n<b>2");
  await page.waitForURL(/with=/);
  await page.reload();
  await page.locator("button.next").press("End");
  await expect(terminal(page)).toContainText("<b>4\n<b>2");
});

test("the editor colours C, completes it, marks the running line, and places an error", async ({ page, server }) => {
  await page.goto(`${server.site}#v=1&new=c`);
  await expect(page.locator(".fds-keyword").first()).toHaveText("int");
  await expect(page.locator(".fds-here")).toContainText("fork()");
  await page.getByLabel("Edit the scenario").fill("int main(void) {\n  int n = 1\n  return n;\n}\n");
  await expect(page.locator(".editor .problems li")).toHaveText([/Line 2:12 .*missing/]);
  await page.keyboard.type("socketp");
  await expect(page.locator(".cm-tooltip-autocomplete")).toContainText("socketpair");
});

test("a scenario that was meant as C can be run as C", async ({ page, server }) => {
  await page.goto(server.site);
  await drop(page, 'fork();\nfork();\nwrite(1, "x", 1);');
  await button(page, "Run it as C").click();
  await expect(page.locator(".terminal")).toBeVisible();
  await page.locator("button.next").press("End");
  await expect(terminal(page)).toContainText("xxxx");
});

test("an endless loop can be cancelled, and the page stays alive", async ({ page, server }) => {
  await page.goto(server.site);
  await drop(page, "int main(void) { for (;;); }");
  await button(page, "Cancel").click();
  await drop(page, "echo alive");
  await page.locator("button.next").press("End");
  await expect(terminal(page)).toContainText("alive");
});

test("a widget plays C and shell lines, and asks which outputs are possible", async ({ page, server }) => {
  const asking = `${RACE}\n//@ ask "Which?" => outputs from "start child\\nstart parent\\n", "start parent\\nchild\\n"`;
  await page.goto(server.post(inline(asking, "story") + inline("echo hi | wc -c", "figure")));
  await allReady(page);
  await page.getByRole("checkbox").first().check();
  await button(page, "Check").click();
  await expect(page.locator(".verdict")).toContainText("Right");
  await expect(page.locator("fd-scope[figure] .caption")).toContainText("pipe");
});
