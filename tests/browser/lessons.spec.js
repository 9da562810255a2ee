import { LESSONS, expect, move, position, test } from "./fixtures.js";

/** Runs in the page: text that is too small, clipped, or on top of other text, as really drawn. */
function proofread() {
  const picture = document.querySelector(".picture");
  const [frame, scale] = [picture.getBoundingClientRect(), picture.getScreenCTM().a];
  const faults = document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [];
  const texts = [...picture.querySelectorAll("text")].filter((text) => text.textContent.trim());
  const boxes = texts.map((text) => text.getBoundingClientRect());
  texts.forEach((text, i) => {
    const a = boxes[i];
    if (parseFloat(getComputedStyle(text).fontSize) * scale < 11.99) faults.push(`small: ${text.textContent}`);
    if (a.left < frame.left - 1 || a.right > frame.right + 1) faults.push(`clipped: ${text.textContent}`);
    // A text's box is taller than its letters.
    const covers = (b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 5 && b.top < a.bottom - 5;
    if (boxes.slice(0, i).some(covers)) faults.push(`overlapping: ${text.textContent}`);
  });
  return faults;
}

/** Runs in the page: the text outside the picture that is under 12 px. */
function smallPrint() {
  const hasText = (element) => [...element.childNodes].some((node) => node instanceof Text && node.data.trim());
  const small = (element) => hasText(element) && element.checkVisibility() && parseFloat(getComputedStyle(element).fontSize) < 12;
  return [...document.querySelectorAll("body :not(svg *)")].filter(small).map((element) => element.outerHTML);
}

for (const width of [390, 1440]) {
  for (const lesson of LESSONS) {
    test(`${lesson} plays to its end at ${width} px`, async ({ page, openLesson }) => {
      await page.setViewportSize({ width, height: 810 });
      await page.emulateMedia({ reducedMotion: "reduce" });
      await openLesson(lesson);
      const next = page.getByRole("button", { name: "Next step" });
      await expect(next).not.toHaveAttribute("aria-disabled");
      for (let step = await position(page); ; step = await move(page)) {
        await expect.poll(() => page.evaluate(proofread), `${lesson}, step ${step}`).toEqual([]);
        if (await next.getAttribute("aria-disabled")) break;
      }
      expect(await page.evaluate(smallPrint)).toEqual([]);
      await expect(page.getByText("Try it:").filter({ visible: true })).toHaveCount(1);
    });
  }
}
