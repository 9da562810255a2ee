// The <fd-ref> element: words of a post that light an object in a figure, or take the figure to a step.

import { fill } from "./shadow.js";

/** @typedef {import("./fdscope.js").FdScope} FdScope */

/** The method by which an <fd-scope> lends its player. It is no public API. */
export const USE = Symbol("use");

/** A server that renders a page imports this too, and has no DOM. @type {typeof HTMLElement} */
export const Base = globalThis.HTMLElement ?? Object;

// Nothing here takes room, so the text does not move when its colour comes.
const STYLES = `
  :host { border-radius: 0.2em; color: var(--_hue, inherit); background: var(--_wash, none); cursor: pointer }
  :host { box-shadow: 0 0 0 0.12em var(--_wash, transparent); -webkit-box-decoration-break: clone; box-decoration-break: clone }
  :host { text-decoration-line: underline; text-decoration-style: dotted; text-underline-offset: 0.2em }
  :host([step]) { text-decoration-style: solid }
  :host(:hover) { box-shadow: 0 0 0 0.12em currentcolor }`;

/**
 * A step's number or a mark's name, as the engine takes it. It ignores a name that is no mark's.
 * @param {unknown} value
 */
export function place(value) {
  const number = typeof value === "number" ? value : Number.parseFloat(String(value));
  if (Number.isNaN(number)) return typeof value === "string" ? value.trim() : "";
  return String(Math.trunc(Math.min(Math.max(number, 0), 2 ** 31 - 1)));
}

/** Those that are in a page. @type {Set<FdRef>} */
const connected = new Set();

/**
 * Gives the words about `figure` the colours of their objects.
 * @param {FdScope} figure
 */
export function colourRefs(figure) {
  for (const ref of connected) if (figureOf(ref) === figure) colour(ref, figure);
}

/**
 * The one that `for` names, or else the next in the page, or else the last.
 * @param {FdRef} ref
 * @returns {FdScope | undefined}
 */
function figureOf(ref) {
  const root = /** @type {Document | ShadowRoot} */ (ref.getRootNode());
  const figures = /** @type {FdScope[]} */ ([...root.querySelectorAll("fd-scope")]).filter((figure) => USE in figure);
  if (ref.hasAttribute("for")) return figures.find((figure) => figure.id === ref.getAttribute("for"));
  return figures.find((figure) => ref.compareDocumentPosition(figure) & Node.DOCUMENT_POSITION_FOLLOWING) ?? figures.at(-1);
}

/**
 * @param {FdRef} ref
 * @param {FdScope} figure
 */
function colour(ref, figure) {
  const object = ref.getAttribute("object");
  if (object === null || !figure.steps) return;
  figure[USE]((widget) => {
    const [hue, palette] = [widget.hue(object, place(ref.getAttribute("step"))), getComputedStyle(figure)];
    ref.style.setProperty("--_hue", palette.getPropertyValue(`--_${hue}`));
    ref.style.setProperty("--_wash", palette.getPropertyValue(`--_${hue}-wash`));
  });
}

export class FdRef extends Base {
  #root = this.attachShadow({ mode: "open" });

  constructor() {
    super();
    this.addEventListener("pointerenter", () => this.#light(true));
    this.addEventListener("pointerleave", () => this.#light(this.matches(":focus")));
    this.addEventListener("focus", () => this.#light(true));
    this.addEventListener("blur", () => this.#light(false));
    this.addEventListener("click", () => this.#follow());
    this.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      this.#follow();
    });
  }

  #recolour = () => {
    const figure = figureOf(this);
    if (figure) colour(this, figure);
  };

  #scheme = matchMedia("(prefers-color-scheme: dark)");

  connectedCallback() {
    fill(this.#root, STYLES, document.createElement("slot"));
    if (!this.hasAttribute("tabindex")) this.tabIndex = 0;
    if (!this.hasAttribute("role")) this.setAttribute("role", "button");
    connected.add(this);
    this.#scheme.addEventListener("change", this.#recolour);
    this.#recolour();
  }

  disconnectedCallback() {
    connected.delete(this);
    this.#scheme.removeEventListener("change", this.#recolour);
  }

  /** @param {boolean} on */
  #light(on) {
    const object = this.getAttribute("object");
    if (object !== null) figureOf(this)?.[USE]((widget) => widget.light(on ? object : undefined));
  }

  #follow() {
    const figure = figureOf(this);
    figure?.[USE]((widget) => widget.visit(place(this.getAttribute("step"))));
    this.#light(true);
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    figure?.scrollIntoView({ block: "nearest", behavior: still ? "auto" : "smooth" });
  }
}
