// The core's tests proofread every picture, but with estimated widths of text. Only a browser has the
// real fonts, the real room for the picture, and the page around it.

import { LESSONS, expect, move, rest, test } from "./fixtures.js";

/** This lesson is a trace, so it has no experiment to offer. */
const RECORDING = "shell-pipeline";

/**
 * Runs in the page, since a round trip for each step would take most of the time. Steps to the end, and
 * gives the text that is too small, clipped, or on top of other text at any stop.
 */
async function proofreadToTheEnd() {
  const player = document.querySelector(".player");
  const position = () => player.querySelector(".position").textContent;
  const atEnd = () => player.querySelector(".next").matches(".onward, [aria-disabled]");
  const frame = () => new Promise(requestAnimationFrame);
  // A text's box is taller than its letters.
  const overlap = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 5 && b.top < a.bottom - 5;

  function proofread() {
    const picture = player.querySelector(".picture");
    const edges = picture.getBoundingClientRect();
    const scale = picture.getScreenCTM().a;
    const faults = document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [];
    const boxes = [];
    for (const text of picture.querySelectorAll("text")) {
      if (!text.textContent.trim()) continue;
      const box = text.getBoundingClientRect();
      if (parseFloat(getComputedStyle(text).fontSize) * scale < 11.99) faults.push(`small: ${text.textContent}`);
      if (box.left < edges.left - 1 || box.right > edges.right + 1) faults.push(`clipped: ${text.textContent}`);
      if (boxes.some((other) => overlap(box, other))) faults.push(`overlapping: ${text.textContent}`);
      boxes.push(box);
    }
    return faults.map((fault) => `${position()}: ${fault}`);
  }

  const faults = proofread();
  while (!atEnd()) {
    const before = position();
    player.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true, cancelable: true }));
    do await frame();
    while (position() === before);
    // A step that changes the room for the picture is drawn again after a frame.
    if (proofread().length) {
      await window.atRest();
      faults.push(...proofread());
    }
  }
  return faults;
}

/** Runs in the page: the text outside the picture that is under 12 px. */
function smallPrint() {
  const hasText = (element) => [...element.childNodes].some((node) => node instanceof Text && node.data.trim());
  const isSmall = (element) => element.checkVisibility() && parseFloat(getComputedStyle(element).fontSize) < 12;
  const elements = [...document.querySelectorAll("body :not(svg *)")];
  return elements.filter((element) => hasText(element) && isSmall(element)).map((element) => element.outerHTML);
}

async function playToTheEnd(page, lesson) {
  await rest(page);
  await expect(page.getByRole("button", { name: "Next step" })).not.toHaveAttribute("aria-disabled");
  expect(await page.evaluate(proofreadToTheEnd)).toEqual([]);
  expect(await page.evaluate(smallPrint)).toEqual([]);
  const visible = lesson !== RECORDING;
  await expect(page.getByRole("button", { name: "Try it:" }).first()).toBeVisible({ visible });
  await expect(page.locator(".problems")).toHaveCount(0);
}

for (const lesson of LESSONS) {
  test(`${lesson} plays to its end, legibly`, async ({ page, openLesson }) => {
    await page.emulateMedia({ reducedMotion: "reduce" });
    await openLesson(lesson);
    await test.step("on a laptop", () => playToTheEnd(page, lesson));
    await page.setViewportSize({ width: 390, height: 810 });
    await move(page, () => page.keyboard.press("Home"));
    await test.step("on a phone", () => playToTheEnd(page, lesson));
  });
}
