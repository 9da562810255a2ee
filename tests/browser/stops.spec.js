// Every stop of every lesson, as a reader meets it on screens of four sizes.

import { LESSONS, expect, test } from "./fixtures.js";

test.use({ underTheHood: false, contextOptions: { reducedMotion: "reduce" } });

/**
 * Runs in the page, since a round trip for each stop would take most of the time. Presses → to the end.
 * For each stop it gives the faults, the number of shapes in focus, and the drawing's share of the window.
 */
async function readToTheEnd() {
  const player = document.querySelector(".player.story");
  const find = (selector) => player.querySelector(selector);
  const boxOf = (selector) => find(selector).getBoundingClientRect();
  const position = () => find(".position").textContent;
  const frame = () => new Promise(requestAnimationFrame);
  const screen = new DOMRect(0, 0, innerWidth, innerHeight);
  const SIDES = ["left", "top", "right", "bottom"];
  const isInside = (box, room) =>
    box.left >= room.left - 1 && box.top >= room.top - 1 && box.right <= room.right + 1 && box.bottom <= room.bottom + 1;

  /** Why `box` cannot be seen in the element that `selector` finds, if it cannot. */
  function hindrance(box, selector) {
    if (!box?.width && !box?.height) return "is not drawn";
    if (!isInside(box, screen)) return "is outside the window";
    if (!isInside(box, boxOf(selector))) return `is outside ${selector}`;
    const top = document.elementFromPoint(box.left + box.width / 2, box.top + box.height / 2);
    return find(selector).contains(top) ? null : `is under ${top?.tagName}.${top?.getAttribute("class")}`;
  }

  function firstLine() {
    const texts = document.createTreeWalker(find(".words"), NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const text = texts.currentNode;
      if (!text.data.trim() || !text.parentElement.closest(".caption, .prompt")) continue;
      const range = new Range();
      range.selectNodeContents(text);
      return range.getClientRects()[0];
    }
  }

  function share() {
    const boxes = [...player.querySelectorAll(".picture > g")].map((shape) => shape.getBoundingClientRect());
    const drawn = boxes.filter((box) => box.width || box.height);
    const [lefts, tops, rights, bottoms] = SIDES.map((side) => drawn.map((box) => box[side]));
    const stage = boxOf(".stage");
    const width = Math.min(stage.right, Math.max(...rights)) - Math.max(stage.left, Math.min(...lefts));
    const height = Math.min(stage.bottom, Math.max(...bottoms)) - Math.max(stage.top, Math.min(...tops));
    return drawn.length ? (width * height) / (innerWidth * innerHeight) : 0;
  }

  await document.fonts.ready;
  await window.atRest();
  const firstNext = boxOf(".next");

  function look() {
    const [shapes, next] = [[...player.querySelectorAll(".picture [data-focus]")], boxOf(".next")];
    const findings = [
      ...shapes.map((shape) => [shape.dataset.key, hindrance(shape.getBoundingClientRect(), ".stage")]),
      ["the first line", hindrance(firstLine(), ".words")],
      ["Next", hindrance(next, ".controls")],
      ["Next", SIDES.some((side) => Math.abs(next[side] - firstNext[side]) > 0.5) && "has moved"],
    ];
    const faults = findings.filter(([, fault]) => fault).map((finding) => `${position()}: ${finding.join(" ")}`);
    return { faults, inFocus: shapes.length, share: share() };
  }

  const stops = [look()];
  while (!find(".next").matches(".onward, [aria-disabled]")) {
    const before = position();
    player.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true, cancelable: true }));
    do await frame();
    while (position() === before);
    // A stop that changes the room for the picture is drawn again after a frame.
    if (look().faults.length) await window.atRest();
    stops.push(look());
  }
  return stops;
}

async function readTheCourse(page, openLesson) {
  const course = [];
  for (const lesson of LESSONS) {
    await openLesson(lesson);
    course.push({ lesson, stops: await page.evaluate(readToTheEnd) });
  }
  return course;
}

for (const [width, height] of [[390, 664], [844, 390], [1024, 768], [1440, 810]]) {
  test(`at ${width} × ${height} the focus and the words are in view, and Next stays put`, async ({ page, openLesson }) => {
    await page.setViewportSize({ width, height });
    const course = await readTheCourse(page, openLesson);
    const faults = course.flatMap(({ lesson, stops }) =>
      stops.flatMap((stop) => stop.faults.map((fault) => `${lesson}, ${fault}`)),
    );
    expect(faults).toEqual([]);
    const unfocused = course.filter(({ stops }) => stops.every((stop) => stop.inFocus === 0));
    expect(unfocused.map(({ lesson }) => lesson), "lessons with nothing in focus").toEqual([]);
  });
}

test("on a laptop a lesson takes few presses, and the drawing covers a third of the window", async ({ page, openLesson }) => {
  const course = await readTheCourse(page, openLesson);
  const presses = course.map(({ stops }) => stops.length - 1).sort((a, b) => a - b);
  const shares = course.flatMap(({ stops }) => stops.map((stop) => stop.share));
  const [median, most] = [presses[Math.floor(presses.length / 2)], presses.at(-1)];
  const share = shares.reduce((sum, share) => sum + share) / shares.length;
  console.log(`Presses: median ${median}, most ${most}. Drawing: ${(100 * share).toFixed(1)}%, over ${shares.length} stops.`);
  expect.soft(median).toBeLessThanOrEqual(16);
  expect.soft(most).toBeLessThanOrEqual(25);
  expect.soft(share).toBeGreaterThanOrEqual(1 / 3);
});
