import { LESSONS, expect, test } from "./fixtures.js";

/** Runs in the page: the steps at which a picture that was reached by movement differs from one painted afresh. */
async function differences(widget) {
  const describe = (node) => [
    node.tagName,
    [...node.attributes].map(({ name, value }) => `${name}=${value}`).sort(),
    node.children.length ? [...node.children].map(describe) : node.textContent,
  ];
  const picture = (widget) => JSON.stringify(describe(widget.shadowRoot.querySelector(".picture")));
  const frame = () => new Promise(requestAnimationFrame);
  await widget.ready;
  const differing = [];
  for (const share of [0.6, 1, 0.3]) {
    const goal = Math.floor((widget.steps - 1) * share);
    // Each of these steps interrupts the movement of the one before.
    for (let left = 8; left >= 0; left -= 1) {
      widget.seek(goal + (goal > widget.step ? -left : left));
      await frame();
    }
    const fresh = widget.cloneNode();
    fresh.setAttribute("step", goal);
    widget.before(fresh);
    await fresh.ready;
    const deadline = performance.now() + 3000;
    while (picture(widget) !== picture(fresh) && performance.now() < deadline) await frame();
    if (picture(widget) !== picture(fresh)) differing.push(goal);
    fresh.remove();
  }
  return differing;
}

for (const lesson of LESSONS.filter((_, index) => index % 3 === 0)) {
  test(`hurried steps leave nothing behind in ${lesson}`, async ({ page, server }) => {
    const style = "<style>fd-scope { position: absolute; top: 0; width: 800px }</style>";
    await page.goto(server.post(`${style}<fd-scope lesson="${lesson}" detail="all"></fd-scope>`));
    expect(await page.locator("fd-scope").evaluate(differences)).toEqual([]);
  });
}

/** Runs in the page: the step on screen after each seek, before any timer or frame, where each new shape seems to take 20 ms. */
async function seekWithSlowPainting(widget, steps) {
  await widget.ready;
  await window.atRest();
  let now = Date.now();
  Date.now = () => now;
  const picture = widget.shadowRoot.querySelector(".picture");
  picture.insertBefore = (...nodes) => ((now += 20), Node.prototype.insertBefore.apply(picture, nodes));
  const seen = [];
  for (const step of steps) {
    widget.seek(step);
    for (let turn = 0; turn < 20; turn += 1) await null;
    seen.push(Number(widget.shadowRoot.querySelector(".position").textContent.match(/\d+/)[0]));
  }
  return seen;
}

test("a picture that is slow to paint does not hold back the next seek", async ({ page, server }) => {
  await page.goto(server.post('<fd-scope lesson="ten-thousand-descriptors"></fd-scope>'));
  const steps = [9000, 50_000, 20_000];
  expect(await page.locator("fd-scope").evaluate(seekWithSlowPainting, steps)).toEqual(steps);
});
